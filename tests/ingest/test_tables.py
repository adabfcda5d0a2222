"""A table gives the same result however it was saved, or a message that names the cause."""

import csv
import random
from datetime import UTC, datetime

import polars as pl
import pytest
import xlsxwriter

from orchestration.errors import InputError
from orchestration.ingest.files.tables import read_table
from orchestration.ingest.notes import Notes

CLEAN = "node,weight\n001,1.5\n1,1200.25\nNA,-3\nNO,0\nKöln,4e2\n"
ROWS = [("001", 1.5), ("1", 1200.25), ("NA", -3), ("NO", 0), ("Köln", 400)]


def read(path, notes=None):
    table = read_table(path, ["node", "weight"], notes=notes or Notes())
    return list(zip(table.text("node"), table.numbers("weight"), strict=True))


@pytest.fixture
def saved(tmp_path):
    def save(text, encoding="utf-8"):
        (tmp_path / "keys.csv").write_bytes(text.encode(encoding))
        return tmp_path / "keys.csv"

    return save


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_names_stay_as_typed_in_any_encoding(saved, encoding):
    notes = Notes()
    assert read(saved(CLEAN, encoding), notes) == ROWS
    assert ("Windows-1252" in str(notes.rows)) == (encoding == "cp1252")


@pytest.mark.parametrize(
    "text",
    [
        CLEAN.replace(",", ";").replace(".", ","),
        CLEAN.replace(",", ";").replace(".", ",").replace("1200", "1.200"),
        CLEAN.replace("1200.25", '"1,200.25"'),
        CLEAN.replace(",", "\t"),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("\n", ",,\n,,\n"),
        CLEAN.replace(",", " , "),
        CLEAN.replace("node,weight", "NODE,Weight"),
        CLEAN.replace("-", "\u2212"),
        "sep=;\n" + CLEAN.replace(",", ";"),
        "Shift keys; draft, 2030\n\n" + CLEAN,
    ],
)
def test_a_spreadsheets_way_of_saving_changes_nothing(saved, text):
    assert read(saved(text)) == ROWS


def test_any_name_and_number_survives_a_csv_file(tmp_path):
    draw = random.Random(1)
    for delimiter in ",;\t|":
        rows = [
            (f"a{''.join(draw.choices(',;|01 é{}' + chr(34), k=6))}z", draw.uniform(-1e6, 1e6))
            for _ in range(50)
        ]
        with (tmp_path / "keys.csv").open("w", newline="", encoding="utf-8") as file:
            csv.writer(file, delimiter=delimiter).writerows([("node", "weight"), *rows])
        assert read(tmp_path / "keys.csv") == rows


def workbook(path, rows):
    with xlsxwriter.Workbook(path) as book:
        book.add_worksheet("About").write(0, 0, "Read me")
        sheet = book.add_worksheet("Keys")
        sheet.write(1, 1, "Shift keys")
        for index, row in enumerate([("Node", "Weight"), *rows]):
            sheet.write_row(3 + index, 1, row)
    return path


def test_a_table_is_found_in_a_workbook_by_its_header(tmp_path):
    assert read(workbook(tmp_path / "keys.xlsx", [*ROWS, (7, 2)])) == [*ROWS, ("7", 2)]


def test_a_bad_cell_of_a_workbook_is_named_by_sheet_row_and_column(tmp_path):
    with pytest.raises(InputError, match="sheet 'Keys', row 6, column 'weight': '5 MW' is not"):
        read(workbook(tmp_path / "keys.xlsx", [("a", 1), ("b", "5 MW")]))


def test_a_decimal_comma_in_one_cell_does_not_turn_a_workbooks_decimals_into_thousands(tmp_path):
    with pytest.raises(InputError, match=r"row 6.*'1,5' is not a number"):
        read(workbook(tmp_path / "keys.xlsx", [("a", 1.234), ("b", "1,5")]))


def test_parquet_reads_like_csv(tmp_path):
    rows = [(name, float(weight)) for name, weight in ROWS]
    pl.DataFrame(rows, ["node", "weight"], orient="row").write_parquet(tmp_path / "keys.parquet")
    assert read(tmp_path / "keys.parquet") == ROWS


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "the file is empty"),
        ("node,wieght\na,1\n", "the header lacks 'weight'.*'wieght'"),
        ("node,weight,Weight\na,1,2\n", "two columns have this name"),
        ("Title\n\nnode,weight\na,1\n\nb,\n", "row 6, column 'weight': the cell is empty"),
        ("node,weight\na,NaN\n", "row 2, column 'weight': the cell is empty"),
        ("node,weight\na,inf\n", "row 2.*not finite"),
        ("node,weight\na,1,5\n", "row 2: '5' stands in column 3"),
        ('node,weight\n"a,1\nb,2\n', "row 2.*quotation marks"),
        ("node;weight\na;1.234\n", "row 2.*'1.234'.*thousands separator"),
        ('node,weight\na,"1,234"\n', "row 2.*'1,234'.*thousands separator"),
        ("node;weight\na;1,5\nb;2.5\n", "row 3.*one decimal mark"),
        ("PK\x03\x04 cut short", "not a workbook"),
        ("PAR1 cut short", "Parquet file is damaged"),
    ],
)
def test_what_cannot_be_read_is_refused_at_its_place(saved, text, message):
    with pytest.raises(InputError, match=f"keys.csv.*{message}"):
        read(saved(text))


def test_a_column_that_is_not_read_is_noted(saved):
    notes = Notes()
    read(saved("node,weight,zone\na,1,A\n"), notes)
    assert "not read: 'zone'" in notes.rows[0][2]


def times(saved, *cells):
    path = saved("\n".join(["time", *cells]))
    return read_table(path, ["time"], notes=Notes()).timestamps("time").to_list()


@pytest.mark.parametrize(
    "cell",
    [
        "2025-03-31T14:00Z",
        "2025-03-31 14:00:00",
        "2025-03-31T16:00:00+02:00",
        "2025-03-31T16:00+0200",
        "2025-03-31T14:00:00.000Z",
        "31.03.2025 14:00",
        "31/03/2025 14:00",
        "3/31/2025 2:00 PM",
    ],
)
def test_a_time_reads_the_same_in_every_spelling(saved, cell):
    assert times(saved, cell) == [datetime(2025, 3, 31, 14)]


def test_times_in_a_workbook_and_in_parquet_are_read(tmp_path):
    pl.DataFrame({"time": [datetime(2025, 3, 31, 14)]}).write_excel(tmp_path / "t.xlsx")
    aware = pl.Series("time", [datetime(2025, 3, 31, 14, tzinfo=UTC)])
    aware.dt.convert_time_zone("CET").to_frame().write_parquet(tmp_path / "t.parquet")
    for name in ("t.xlsx", "t.parquet"):
        table = read_table(tmp_path / name, ["time"], notes=Notes())
        assert table.timestamps("time").to_list() == [datetime(2025, 3, 31, 14)]


def test_day_and_month_are_never_guessed(saved):
    with pytest.raises(InputError, match=r"row 2.*day cannot be told from the month"):
        times(saved, "01/02/2025 00:00")
    assert times(saved, "01/02/2025 00:00", "13/02/2025 00:00")[0] == datetime(2025, 2, 1)


@pytest.mark.parametrize("cell", ["31.03.25 14:00", "2025-02-30 00:00", "soon"])
def test_a_doubtful_time_is_refused(saved, cell):
    with pytest.raises(InputError, match=r"row 2.*is not a time"):
        times(saved, cell)
