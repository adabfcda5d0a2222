"""How large and how deep an input may be. Each limit is well above any real file."""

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
