"""Tables as people save them: CSV, Excel or Parquet. Every reader of tables goes through here."""

from orchestration.ingest.files.tables.files import find_table, read_table
from orchestration.ingest.files.tables.table import Table

__all__ = ["Table", "find_table", "read_table"]
