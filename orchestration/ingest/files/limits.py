"""How large and how deep an input may be. Each limit is well above any real file."""

from pathlib import Path

from orchestration.errors import InputError

MAX_FILE_BYTES = 2 * 1024**3
MAX_UNPACKED_BYTES = 4 * 1024**3
"""Of a workbook, or of an archive with all the archives and workbooks inside it."""
MAX_ARCHIVE_MEMBERS = 100_000
MAX_ARCHIVE_DEPTH = 3
MAX_TABLE_CELLS = 200_000_000
"""Rows times columns of a sheet or a table, empty cells included."""
MAX_CELL_CHARACTERS = 16 * 1024**2
MAX_TITLE_ROWS = 50
MAX_XML_DEPTH = 100
MAX_YAML_BYTES = 1024**2
MAX_YAML_DEPTH = 30
MAX_YAML_VALUES = 100_000
"""With every alias written out."""


def size_in_words(size_bytes: int) -> str:
    if size_bytes >= 1024**3:
        return f"{size_bytes / 1024**3:g} GB"
    return f"{size_bytes / 1024**2:g} MB"


def require_few_cells(path: Path, rows: int, columns: int) -> None:
    if rows * columns > MAX_TABLE_CELLS:
        problem = (
            f"a table reaches over {rows:,} rows and {columns:,} columns, which is more than the "
            f"limit of {MAX_TABLE_CELLS:,} cells"
        )
        raise InputError.at(path, problem, "Delete stray cells far from the table, or split it.")


def require_small_unpacked(path: Path, size_bytes: int) -> None:
    if size_bytes > MAX_UNPACKED_BYTES:
        limit = size_in_words(MAX_UNPACKED_BYTES)
        problem = f"this unpacks to more than the limit of {limit}"
        raise InputError.at(path, problem, "Check that it is the right file, or split it.")
