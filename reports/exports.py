"""The publication tables as Parquet and CSV files."""

from pathlib import Path

from reports.page import templates
from reports.warehouse import Connection, Row, open_warehouse, rows, setting

FORMAT_VERSION = 1
LARGE_TABLE_ROWS = 200_000

# A spreadsheet runs a cell that starts with = + - or @, even after white space. Text that starts
# with an apostrophe gets another too, so that taking one off always gives the name back.
_FORMULA_START = r"^(\s*[-=+@]|[\t\r\n''])"


def export_publication(warehouse: Path, folder: Path) -> None:
    """Write every table of schema `publication` to the folder, with a README that lists them."""
    folder.mkdir(parents=True, exist_ok=True)
    with open_warehouse(warehouse) as connection:
        large_csv = (setting(connection, "publication.large_csv") or "").lower() == "true"
        tables = rows(
            connection,
            "select table_name as name, table_comment as meaning from information_schema.tables "
            "where table_schema = 'publication' order by name",
        )
        if not tables:
            raise ValueError(f"{warehouse} has no publication tables: dbt has not run on it")
        is_balancing = setting(connection, "rules") is not None
        written = [
            table | _export(connection, table["name"], folder, large_csv) for table in tables
        ]
        columns = rows(
            connection,
            "select distinct column_name as name, comment as meaning from duckdb_columns() "
            "where schema_name = 'publication' and comment is not null order by name",
        )
    readme = (
        templates()
        .get_template("publication.md")
        .render(
            is_balancing=is_balancing,
            tables=written,
            columns=columns,
            format_version=FORMAT_VERSION,
            large_rows=LARGE_TABLE_ROWS,
        )
    )
    (folder / "README.md").write_text(readme, encoding="utf-8")


def _export(connection: Connection, name: str, folder: Path, large_csv: bool) -> Row:
    table = connection.sql(f'from publication."{name}"')
    row_count = table.shape[0]
    is_large = row_count > LARGE_TABLE_ROWS
    if not is_large:
        connection.execute(
            f'create or replace temp table sorted as from publication."{name}" order by all'
        )
        table = connection.table("sorted")
    table.write_parquet(str(folder / f"{name}.parquet"), compression="zstd")

    csv = folder / f"{name}.csv"
    has_csv = large_csv or not is_large
    if has_csv:
        cells = map(_csv_cell, table.columns, map(str, table.types))
        table.project(", ".join(cells)).write_csv(
            str(csv), header=True, timestamp_format="%Y-%m-%dT%H:%M:%SZ"
        )
    else:
        csv.unlink(missing_ok=True)
    return {"row_count": row_count, "has_csv": has_csv}


def _csv_cell(column: str, sql_type: str) -> str:
    name = f'"{column}"'
    if sql_type != "VARCHAR":
        return name
    return f"if(regexp_matches({name}, '{_FORMULA_START}'), '''' || {name}, {name}) as {name}"
