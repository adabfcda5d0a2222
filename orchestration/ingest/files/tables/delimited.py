"""Cutting text into cells at a delimiter."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice, zip_longest
from pathlib import Path

import polars as pl

from orchestration.errors import InputError
from orchestration.ingest.files import limits
from orchestration.ingest.files.tables.table import Table
from orchestration.ingest.files.text import decode_text, note_encoding
from orchestration.ingest.notes import Notes


def table_text(path: Path, data: bytes, notes: Notes) -> str:
    """The text with one kind of line end, and without Excel's hint at the delimiter."""
    text, encoding = decode_text(path, data)
    note_encoding(path, encoding, notes)
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    return re.sub(r'\A"?sep=."?(?=\n)', "", text)


def first_rows(path: Path, text: str, delimiter: str) -> list[list[str]]:
    """The rows among which a header can be, if this is the delimiter. It may not be."""
    records = _records(path, text, delimiter, strict=False)
    return [cells for _, cells in islice(records, limits.MAX_TITLE_ROWS + 1)]


def cut_into_cells(path: Path, text: str, delimiter: str) -> Table:
    """Every row as text, as wide as the longest. An empty cell is null."""
    cut = _cut_quoted if '"' in text else _cut_plain
    frame, rows = cut(path, text, delimiter)
    return Table(path, frame.select(pl.all().replace("", None)), rows, delimiter=delimiter)


def _cut_plain(path: Path, text: str, delimiter: str) -> tuple[pl.DataFrame, pl.Series]:
    """Several times as fast, which counts for hundreds of files of hourly series."""
    lines = pl.Series(text.removesuffix("\n").split("\n"))
    width = int(lines.str.count_matches(delimiter, literal=True).to_numpy().max()) + 1
    limits.require_few_cells(path, len(lines), width)
    frame = lines.str.split_exact(delimiter, width - 1).struct.unnest()
    return frame, pl.int_range(1, len(lines) + 1, eager=True)


def _cut_quoted(path: Path, text: str, delimiter: str) -> tuple[pl.DataFrame, pl.Series]:
    records = list(_records(path, text, delimiter, strict=True))
    limits.require_few_cells(path, len(records), max(len(cells) for _, cells in records))
    columns = zip_longest(*(cells for _, cells in records))
    frame = pl.DataFrame([pl.Series(str(i), cells, pl.String) for i, cells in enumerate(columns)])
    return frame, pl.Series([line for line, _ in records])


def _records(
    path: Path, text: str, delimiter: str, strict: bool
) -> Iterator[tuple[int, list[str]]]:
    # The outline of a line or a zone is one long cell.
    csv.field_size_limit(limits.MAX_CELL_CHARACTERS)
    reader = csv.reader(
        io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=strict
    )
    line = 1
    try:
        for cells in reader:
            yield line, cells
            line = reader.line_num + 1
    except csv.Error as error:
        if strict:
            problem = f"this row cannot be cut into cells ({error})"
            raise InputError.at(path, problem, "Check its quotation marks.", row=line) from None
