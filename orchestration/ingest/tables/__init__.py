"""Tables as people save them: CSV, Excel or Parquet. Every reader of tables goes through here."""

from orchestration.ingest.tables.files import read_table
from orchestration.ingest.tables.table import Table

__all__ = ["Table", "read_table"]
