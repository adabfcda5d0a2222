"""The Parquet store, the DuckDB load and the format version."""
