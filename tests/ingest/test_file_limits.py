"""Files past the limits are refused, and nothing in a file is ever run or fetched."""

import io
import struct
import zipfile
from datetime import datetime

import polars as pl
import pytest
import xlsxwriter
from pydantic import BaseModel

from orchestration.errors import InputError
from orchestration.ingest.files import limits
from orchestration.ingest.files.archives import unpack
from orchestration.ingest.files.settings import read_settings
from orchestration.ingest.files.tables import read_table
from orchestration.ingest.files.xml_documents import parse_xml, require_safe_xml
from orchestration.ingest.notes import Notes

TABLE = b"node,mw\nA,1.5\n"


def zipped(members):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return packed.getvalue()


def stating(data, size_bytes):
    """The archive, with each member said to unpack to this size."""
    changed, start = bytearray(data), 0
    while (start := data.find(b"PK\x01\x02", start + 1)) > 0:
        struct.pack_into("<I", changed, start + 24, size_bytes)
    return bytes(changed)


def workbook(*more_cells):
    saved = io.BytesIO()
    with xlsxwriter.Workbook(saved) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["node", "mw"])
        sheet.write_row(1, 0, ["A", 1.5])
        for cell in more_cells:
            sheet.write(*cell)
    return saved.getvalue()


@pytest.fixture
def read(tmp_path):
    def read(data, columns=("node", "mw")):
        (tmp_path / "table").write_bytes(data)
        return read_table(tmp_path / "table", columns, notes=Notes())

    return read


@pytest.mark.parametrize("content", [TABLE, workbook(), zipped({"t.csv": TABLE})], ids=len)
def test_a_zipped_table_reads_like_the_table(read, content):
    table = read(zipped({"t": content, "__MACOSX/._t": b"\0", "README.md": b"Hello"}))
    assert table.numbers("mw").to_list() == [1.5]


REFUSED = {
    "several files": zipped({"a.csv": TABLE, "b.csv": TABLE}),
    "nested deeper than the limit of 3": zipped(
        {"a": zipped({"b": zipped({"c": zipped({"t.csv": TABLE})})})}
    ),
    "unpacks to more than the limit of 4 GB": stating(zipped({"a": b"", "b": b""}), 3 * 1024**3),
    "unpacks to more": stating(workbook(), 1024**3),
    "damaged": stating(zipped({"t.csv": TABLE * 1000}), 14),
    "1,048,576 rows and 16,384 columns": workbook((1_048_575, 16_383, "x")),
    "more than the limit of 200,000,000 cells": TABLE + b"," * 20_000 + b"\nB,1" * 20_000,
    "a web page": b"<html><table><tr><td>node</td></tr></table></html>",
    "gzip": b"\x1f\x8b\x08\x00",
    "row 3: the file is UTF-8, but": "node,mw\nKöln,1\n".encode() + "Brême,2".encode("cp1252"),
    "Git LFS pointer": b"version https://git-lfs.github.com/spec/v1\n",
}


@pytest.mark.parametrize("cause", REFUSED)
def test_a_file_that_cannot_be_used_is_refused_with_its_cause(read, cause):
    with pytest.raises(InputError, match=cause):
        read(REFUSED[cause])


def test_the_archives_inside_an_archive_share_one_limit(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 15_000)
    inner = zipped({"t.csv": b"0" * 10_000})
    assert [name for name, _ in unpack(tmp_path, zipped({"a": inner}))] == ["a/t.csv"]
    with pytest.raises(InputError, match="unpacks to more"):
        list(unpack(tmp_path, zipped({"a": inner, "b": inner})))


def test_a_parquet_file_is_measured_before_it_is_read(read, monkeypatch):
    monkeypatch.setattr(limits, "MAX_TABLE_CELLS", 100)
    saved = io.BytesIO()
    pl.DataFrame({"node": ["A"] * 51, "mw": [1.0] * 51}).write_parquet(saved)
    with pytest.raises(InputError, match="51 rows and 2 columns"):
        read(saved.getvalue())


def test_a_file_past_the_limit_is_refused_unread(tmp_path):
    with (tmp_path / "t.csv").open("wb") as file:
        file.truncate(limits.MAX_FILE_BYTES + 1)
    with pytest.raises(InputError, match="larger than the limit of 2 GB"):
        read_table(tmp_path / "t.csv", ["node"], notes=Notes())


@pytest.mark.parametrize("reader", [parse_xml, require_safe_xml])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_xml_entities_and_deep_nesting_are_refused(tmp_path, reader, encoding):
    (other := tmp_path / "other.txt").write_text("text")
    for entity in ('"ha"', f'SYSTEM "{other.as_uri()}"'):
        with pytest.raises(InputError, match="declares entities"):
            reader(tmp_path, f"<!DOCTYPE a [<!ENTITY e {entity}>]><a>&e;</a>".encode(encoding))
    reader(tmp_path, ("<a>" * 100 + "</a>" * 100).encode(encoding))
    with pytest.raises(InputError, match="limit of 100 levels"):
        reader(tmp_path, ("<a>" * 101 + "</a>" * 101).encode(encoding))


class Anything(BaseModel):
    a: object


@pytest.mark.parametrize(
    "text",
    [
        "a: &a [*a]",
        "a: " + "[" * 40 + "]" * 40,
        "a: " + "[" * 600 + "]" * 600,
        "a: [&t " + "x" * 20_000 + ", *t" * 100 + "]",
        "a: &k0 [1]\n" + "".join(f"k{n + 1}: &k{n + 1} [{f'*k{n}, ' * 9}]\n" for n in range(9)),
    ],
    ids=["circle", "deep", "deeper", "long text repeated", "lists of lists"],
)
def test_settings_that_swell_are_refused(tmp_path, text):
    (tmp_path / "s.yaml").write_text(text)
    with pytest.raises(InputError, match="limit"):
        read_settings(tmp_path / "s.yaml", Anything)


def test_a_yaml_tag_runs_nothing(tmp_path):
    (tmp_path / "s.yaml").write_text(f"a: !!python/object/apply:os.mkdir ['{tmp_path / 'made'}']")
    with pytest.raises(InputError, match="is not allowed"):
        read_settings(tmp_path / "s.yaml", Anything)
    assert not (tmp_path / "made").exists()


@pytest.mark.parametrize(
    "cell",
    [
        "20250331T1400Z",
        "20250331T160000+0200",
        "202503311400",
        "Mar 31, 2025, 2:00 PM",
        "Monday, March 31, 2025 14:00",
        "Mon, 31 Mar 2025 14:00:00 GMT",
        "31.03.2025,  14:00",
    ],
)
def test_compact_and_written_out_times_are_read(read, cell):
    table = read(f'time\n"{cell}"\n'.encode(), ["time"])
    assert table.timestamps("time").to_list() == [datetime(2025, 3, 31, 14)]


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        ("45747.5", "day number"),
        ("31.03.25 14:00", "year of two digits"),
        ("2025-03-31 14:00 CEST", "names its time zone"),
        ("2025-03-31 24:00", "24:00, which"),
    ],
)
def test_an_ambiguous_time_is_refused_with_its_cause(read, cell, cause):
    with pytest.raises(InputError, match=f"row 2, column 'time'.*{cause}"):
        read(f"time\n{cell}\n".encode(), ["time"]).timestamps("time")


@pytest.mark.parametrize("error", ["#DIV/0!", "#REF!"])
def test_a_formulas_error_is_not_taken_for_an_empty_cell(read, error):
    saved = io.BytesIO()
    with xlsxwriter.Workbook(saved) as book:
        sheet = book.add_worksheet()
        sheet.write_column("C3", ["node", "A", "B"])
        sheet.write_column("D3", ["mw", 1])
        sheet.write_formula("D5", "=1/0", None, error)
    with pytest.raises(InputError, match=f"row 5, column 'mw': '{error}' is not a number"):
        read(saved.getvalue()).numbers("mw", optional=True)
