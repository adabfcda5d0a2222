"""The publication tables as Parquet, CSV and workbooks, with their dictionary and manifest."""

import re
from collections.abc import Sequence
from pathlib import Path

from reports.balancing.texts import NORDIC_CITATION, TEXTS
from reports.exports_manifest import write_manifest
from reports.exports_workbooks import MAX_SHEET_CELLS, write_workbook
from reports.page import templates
from reports.warehouse import Connection, Row, open_warehouse, rows, setting

FORMAT_VERSION = 1
LARGE_TABLE_ROWS = 200_000

# A spreadsheet runs a cell that starts with = + - or @, even after white space. Text that starts
# with an apostrophe gets another too, so that taking one off always gives the name back.
_FORMULA_START = r"^(\s*[-=+@]|[\t\r\n''])"

# The default level takes half as long again, for files that are 1% smaller.
_PARQUET = "format parquet, compression zstd, compression_level 1"
_INDEX = "annex_index"
_DICTIONARY: Row = {
    "name": "data_dictionary",
    "meaning": "Each column's type, unit and meaning. One row per table and column.",
}
# A column's comment is its meaning, then its unit in brackets.
_COLUMNS = r"""
    select
        publication_table,
        column_index as position,
        column_name,
        data_type,
        nullif(regexp_extract(comment, ' \[([^\[\]]+)\]$', 1), '') as column_unit,
        regexp_replace(comment, ' \[[^\[\]]+\]$', '') as meaning
    from exported_columns
"""


def export_publication(warehouse: Path, folder: Path) -> None:
    """Write a review's publication tables, or a rule set's, with all that describes them."""
    folder.mkdir(parents=True, exist_ok=True)
    with open_warehouse(warehouse) as connection:
        large_csv = (setting(connection, "publication.large_csv") or "").lower() == "true"
        listed = rows(
            connection,
            "select table_name as name, table_comment as meaning, 'publication.' || name as source "
            "from information_schema.tables where table_schema = 'publication' order by name",
        )
        if not listed:
            raise ValueError(f"{warehouse} has no publication tables: dbt has not run on it")
        if rules := setting(connection, "rules"):
            listed = TEXTS[rules].exported(listed)
        _list_columns(connection, listed, rules)
        queries = [(table, f"from {table['source']}") for table in listed]
        tables = [
            table | _export(connection, table["name"], query, folder, large_csv)
            for table, query in [*queries, (_DICTIONARY, _COLUMNS)]
        ]
        items = _annex_items(connection, tables)
        workbooks = _workbooks(tables, items)
        for name, sheets in workbooks.items():
            write_workbook(connection, folder / name, sheets)

        readme = templates().get_template("publication.md")
        text = readme.render(
            is_balancing=rules is not None,
            methodology=TEXTS[rules] if rules else None,
            public_notice=_public_notice(connection) if items else None,
            tables=tables,
            items=items,
            workbooks=workbooks,
            columns=rows(
                connection,
                "select distinct column_name as name, comment as meaning from exported_columns "
                "where comment is not null order by name",
            ),
            format_version=FORMAT_VERSION,
            large_rows=LARGE_TABLE_ROWS,
            sheet_cells=MAX_SHEET_CELLS,
        )
        (folder / "README.md").write_text(text, encoding="utf-8")
        about = {
            "format_version": FORMAT_VERSION,
            "row_counts": {table["name"]: table["row_count"] for table in tables},
            "annex_items": items,
        }
        files = [file for table in tables for file in table["files"]]
        write_manifest(connection, folder, ["README.md", *workbooks, *files], about)


def _list_columns(connection: Connection, tables: Sequence[Row], rules: str | None) -> None:
    """The temporary table `exported_columns`, with each column's comment."""
    connection.execute(
        """create temp table exported_columns as
        select publication_table, column_index, column_name, data_type,
            if($is_foreign, regexp_replace(comment, $citation, '', 'g'), comment) as comment
        from (select unnest($names) as publication_table, unnest($sources) as source)
        join duckdb_columns() on source = schema_name || '.' || table_name""",
        {
            "names": [table["name"] for table in tables],
            "sources": [table["source"] for table in tables],
            "is_foreign": rules not in (None, "nordic"),
            "citation": NORDIC_CITATION,
        },
    )


def _export(connection: Connection, name: str, query: str, folder: Path, large_csv: bool) -> Row:
    """Write one table's files. One that fits on a sheet is kept in a temporary table."""
    parquet, csv = folder / f"{name}.parquet", folder / f"{name}.csv"
    kept = f'"sorted_{name}"'
    # The limit, so that a large view is computed in full only once: when it is written.
    [(first_rows,)] = connection.execute(
        f"create temp table {kept} as {query} limit {LARGE_TABLE_ROWS + 1}"
    ).fetchall()
    is_large = first_rows > LARGE_TABLE_ROWS
    if not is_large:
        query = f"from {kept}"
        connection.execute(f"create or replace temp table {kept} as {query} order by all")
    table = connection.sql(query)
    [(row_count,)] = connection.execute(
        f"copy ({query}) to ? ({_PARQUET})", [str(parquet)]
    ).fetchall()

    has_csv = large_csv or not is_large
    if has_csv:
        cells = map(_csv_cell, table.columns, map(str, table.types))
        table.project(", ".join(cells)).write_csv(
            str(csv), header=True, timestamp_format="%Y-%m-%dT%H:%M:%SZ"
        )
    else:
        csv.unlink(missing_ok=True)

    fits_sheet = not is_large and row_count * len(table.columns) <= MAX_SHEET_CELLS
    if not fits_sheet:
        connection.execute(f"drop table if exists {kept}")
    return {
        "row_count": row_count,
        "has_csv": has_csv,
        "files": [parquet.name, csv.name] if has_csv else [parquet.name],
        "sheet_query": f"from {kept}" if fits_sheet else None,
    }


def _csv_cell(column: str, sql_type: str) -> str:
    name = f'"{column}"'
    if sql_type != "VARCHAR":
        return name
    return f"if(regexp_matches({name}, '{_FORMULA_START}'), '''' || {name}, {name}) as {name}"


def _annex_items(connection: Connection, tables: Sequence[Row]) -> list[Row]:
    """The index, one row per item, with the files that were written for it."""
    files = {table["name"]: table["files"] for table in tables}
    if _INDEX not in files:
        return []
    items = rows(
        connection,
        "select annex_item, item_name, item_status, absence_reason, "
        "list_sort(list_distinct(list(publication_table))) as tables "
        f"from publication.{_INDEX} group by all order by min(position)",
    )
    return [
        item | {"files": [file for name in item["tables"] for file in files[name]]}
        for item in items
    ]


def _public_notice(connection: Connection) -> str | None:
    """What a public edition says that it withholds."""
    notes = rows(connection, "from publication.a6_notes where subject = 'Public edition'")
    return notes[0]["message"] if notes else None


def _workbooks(tables: Sequence[Row], items: Sequence[Row]) -> dict[str, Sequence[Row]]:
    """Each workbook's tables. A review has one for each part of Annex Ia, and for Annex II."""
    if not items:
        return {"tables.xlsx": tables}
    guides = [table for table in tables if table["name"] in (_INDEX, _DICTIONARY["name"])]
    nodal = {name for item in items if item["annex_item"][:2] == "II" for name in item["tables"]}
    return {
        "annex_ia_part_a.xlsx": guides + [t for t in tables if re.match(r"a\d", t["name"])],
        "annex_ia_part_b.xlsx": guides + [t for t in tables if re.match(r"b\d", t["name"])],
        "annex_ii.xlsx": guides + [t for t in tables if t["name"] in nodal],
    }
