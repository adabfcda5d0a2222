"""Finding a table in a file by its header."""

import io
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import islice, zip_longest
from pathlib import Path

import polars as pl

from orchestration.errors import InputError
from orchestration.ingest.files.archives import unpack
from orchestration.ingest.files.limits import (
    MAX_TITLE_ROWS,
    require_few_cells,
    require_small_unpacked,
)
from orchestration.ingest.files.tables.delimited import cut_into_cells, first_rows, table_text
from orchestration.ingest.files.tables.table import Table
from orchestration.ingest.files.tables.workbooks import (
    WORKBOOK_STARTS,
    open_workbook,
    sheet_cells,
)
from orchestration.ingest.files.text import require_file
from orchestration.ingest.files.xml_documents import is_xml
from orchestration.ingest.notes import Notes
from orchestration.ingest.wording import listing


@dataclass(frozen=True)
class _Header:
    """The row of a sheet, or of a text cut at one delimiter, that most looks like the header."""

    index: int
    names: tuple[str, ...]
    found: int


def read_table(
    path: Path,
    required: Sequence[str],
    optional: Sequence[str] = (),
    *,
    notes: Notes,
    sheet: str | None = None,
    keep_others: bool = False,
) -> Table:
    """The table under the first row that holds the required columns.

    Those and the optional columns are found whatever their letter case, and take the spelling
    given here. Other columns are noted as ignored, or with `keep_others` stay as typed.
    """
    require_file(path)
    header, body = _from_bytes(path, path.read_bytes(), required, sheet, notes)
    if not any(header.names):
        cure = f"It needs a header{f' with {listing(required, None)}' if required else ''}."
        raise body.error(None, None, "the file is empty", cure)
    missing = [name for name in required if _folded(name) not in map(_folded, header.names)]
    if missing:
        problem = f"the header lacks {listing(missing, None)}"
        cure = f"Add or rename columns: it has {listing(filter(None, header.names), 12)}."
        raise body.error(None, None, problem, cure)
    notes.sheets[path] = body.sheet
    known = [*required, *optional]
    frame = _name_columns(body, header.names, known)
    others = [name for name in frame.columns if name not in known]
    if others and not keep_others:
        message = f"{path.name} has columns that are not read: {listing(others, None)}."
        notes.add("ignored", f"Columns of {path.name}", message)
        frame = frame.drop(others)
    return Table(path, frame, body.rows, body.sheet, body.delimiter)


def find_table(path: Path, data: bytes, clues: Sequence[str], notes: Notes) -> Table:
    """A table of unknown layout, under the row that holds most of the clues.

    All columns are kept, and those among the clues take the spelling given here.
    """
    header, body = _from_bytes(path, data, clues, None, notes)
    if not any(header.names):
        raise body.error(None, None, "the file is empty", "Save it again, or remove it.")
    frame = _name_columns(body, header.names, clues)
    return Table(path, frame, body.rows, body.sheet, body.delimiter)


def _from_bytes(
    path: Path, data: bytes, wanted: Sequence[str], sheet: str | None, notes: Notes
) -> tuple[_Header, Table]:
    (name, data), *others = islice(unpack(path, data), 2)
    if others:
        problem = f"the archive holds several files, such as {listing([name, others[0][0]])}"
        raise InputError.at(path, problem, "Unpack it, and name the one that holds this table.")
    if is_xml(data):
        cure = "Open it in a spreadsheet, and save it as .xlsx or CSV."
        raise InputError.at(path, "this is a web page or XML, not a table", cure)
    if data.startswith(b"PAR1"):
        return _from_parquet(path, data, wanted)
    if data.startswith(WORKBOOK_STARTS):
        return _from_workbook(path, data, wanted, sheet)
    return _from_text(path, data, wanted, notes)


def _folded(name: str) -> str:
    return re.sub(r"[\s_-]+", "_", name.strip().casefold())


def _find_header(rows: Sequence[Sequence[str | None]], required: Sequence[str]) -> _Header:
    wanted = set(map(_folded, required))
    initials = {name[:1] for name in wanted}
    best = _Header(0, (), -1)
    for index, row in enumerate(rows):
        names = tuple((cell or "").strip() for cell in row)
        likely = (name for name in names if name.casefold()[:1] in initials)
        found = len(wanted.intersection(map(_folded, likely)))
        if any(names) and found > best.found:
            best = _Header(index, names, found)
    return best


def _name_columns(body: Table, names: Sequence[str], known: Sequence[str]) -> pl.DataFrame:
    spelling = {_folded(name): name for name in known}
    columns: dict[str, pl.Series] = {}
    for position, (typed, values) in enumerate(zip_longest(names, body.frame.get_columns())):
        name = spelling.get(_folded(typed or ""), typed)
        if not name and position == 0 and values.count():
            # The unnamed index that pandas writes.
            name = "(index)"
        if not name:
            if values.count():
                index = values.is_not_null().arg_true()[0]
                problem = f"'{values[index]}' stands in column {position + 1}, which has no header"
                cure = "Name the column or empty it. Put quotes round a value that holds a comma."
                raise body.error(index, None, problem, cure)
        elif name in columns:
            raise body.error(None, name, "two columns have this name", "Rename or remove one.")
        else:
            columns[name] = values
    return pl.DataFrame(columns)


def _below(header: _Header, table: Table) -> Table:
    """The rows under the header that are not empty."""
    if not table.frame.width:
        return table
    frame = table.frame.select(pl.all().str.strip_chars().replace("", None))
    is_kept = pl.any_horizontal(pl.all().is_not_null()) & (pl.int_range(pl.len()) > header.index)
    return replace(table, frame=frame).filter(frame.select(is_kept).to_series())


def _from_text(
    path: Path, data: bytes, required: Sequence[str], notes: Notes
) -> tuple[_Header, Table]:
    text = table_text(path, data, notes)
    headers = {mark: _find_header(first_rows(path, text, mark), required) for mark in ",;\t|"}
    delimiter = max(headers, key=lambda mark: (headers[mark].found, len(headers[mark].names)))
    header = headers[delimiter]
    return header, _below(header, cut_into_cells(path, text, delimiter))


def _from_workbook(
    path: Path, data: bytes, required: Sequence[str], sheet: str | None
) -> tuple[_Header, Table]:
    with open_workbook(path, data) as workbook:
        if sheet is not None and sheet not in workbook.sheet_names:
            cure = f"Its sheets are {listing(workbook.sheet_names, None)}."
            raise InputError.at(path, f"there is no sheet '{sheet}'", cure)
        sheets = {
            name: sheet_cells(workbook, name)
            for name in (workbook.sheet_names if sheet is None else [sheet])
        }
    headers = {
        name: _find_header(cells.head(MAX_TITLE_ROWS + 1).rows(), required)
        for name, cells in sheets.items()
    }
    most = max(header.found for header in headers.values())
    is_found = most > 0 or not required
    complete = [name for name, header in headers.items() if is_found and header.found == most]
    if len(complete) > 1:
        problem = f"the sheets {listing(complete)} all have the columns of this table"
        raise InputError.at(path, problem, "Keep one of them in this workbook.")
    name = max(headers, key=lambda name: headers[name].found)
    rows = pl.int_range(1, sheets[name].height + 1, eager=True)
    return headers[name], _below(headers[name], Table(path, sheets[name], rows, sheet=name))


def _from_parquet(path: Path, data: bytes, required: Sequence[str]) -> tuple[_Header, Table]:
    import pyarrow as pa
    import pyarrow.parquet as pq

    try:
        stated = pq.read_metadata(io.BytesIO(data))
        require_few_cells(path, stated.num_rows, stated.num_columns)
        groups = map(stated.row_group, range(stated.num_row_groups))
        require_small_unpacked(path, sum(group.total_byte_size for group in groups))
        frame = pl.read_parquet(io.BytesIO(data))
    except (pl.exceptions.PolarsError, pa.ArrowException, OSError):
        raise InputError.at(path, "this Parquet file is damaged", "Write it again.") from None
    for name, dtype in frame.schema.items():
        if dtype.is_nested():
            raise InputError.at(path, "the cells are lists", "Give one value each.", column=name)
    rows = pl.int_range(1, frame.height + 1, eager=True)
    return _find_header([frame.columns], required), Table(path, frame, rows)
