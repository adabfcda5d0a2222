"""A second warehouse that holds only what may be published."""

import re
from collections.abc import Sequence
from importlib.resources import files
from pathlib import Path

from duckdb import DuckDBPyConnection as Connection

from orchestration.ingest.review.confidentiality import ConfidentialSettings
from orchestration.review.public_edition import names, prose
from orchestration.review.public_edition.columns import Treatment, treatment_of
from orchestration.review.public_edition.queries import Relation, public_query
from orchestration.warehouse.connection import allow_memory, connect, identifier, literal
from reports.warehouse import allowed_memory_mb

_OF_MTU = {"scenario", "climate_year", "mtu_start_utc"}


def derive(
    full: Path, public: Path, settings: ConfidentialSettings, key: str, notice: str
) -> list[Relation]:
    """Write the public warehouse, with the notice among its notes. Returns what it is made from."""
    with connect(full, read_only=True) as connection:
        memory_mb = allowed_memory_mb(connection)
    with connect(public) as connection:
        allow_memory(connection, memory_mb)
        connection.execute(f"attach {literal(str(full))} as full_edition (read_only)")
        relations = _relations(connection)
        names.prepare(connection, settings, key)
        _strike_texts(connection, relations)
        renamed = connection.execute("from names where family = 'label' and is_withheld").fetchall()
        weeks = _week_filters(connection)
        for relation in relations:
            connection.execute(f"create schema if not exists {identifier(relation.schema)}")
            statement = f"create table {relation.path} as"
            for row_filter in weeks if relation.types.keys() >= _OF_MTU else ["true"]:
                query = public_query(
                    relation, row_filter, settings.coordinate_step_deg, bool(renamed)
                )
                connection.execute(f"{statement} {query}")
                statement = f"insert into {relation.path}"
            if {"scenario", "topic", "subject", "message"} <= relation.types.keys():
                connection.execute(
                    f"insert into {relation.path} (scenario, topic, subject, message) "
                    "values ('main', 'left_out', 'Public edition', ?)",
                    [notice],
                )
        _mark_index(connection, relations, settings)
        _copy_comments(connection, relations)
    return relations


def _week_filters(connection: Connection) -> list[str]:
    """In an order that says nothing of a scenario's name, which may be withheld."""
    found = connection.execute(
        "select row_filter from full_edition.staging.stg_week_batches "
        "order by scenario <> 'main', anonymous('label', scenario), row_filter"
    )
    return [row_filter for (row_filter,) in found.fetchall()]


def _relations(connection: Connection) -> list[Relation]:
    """The publication tables, and whatever else the exports and the report name in their code."""
    sources = (path.read_text("utf-8") for path in Path(str(files("reports"))).rglob("*.py"))
    read = set(re.findall(r"\b(\w+)\.(?=(\w+))", "\n".join(sources)))
    found = connection.execute(
        """select schema_name, table_name, list(column_name order by column_index),
            list(data_type order by column_index)
        from duckdb_columns() where database_name = 'full_edition' and not internal
        group by all order by all"""
    ).fetchall()
    return [
        Relation(schema, name, dict(zip(columns, types, strict=True)))
        for schema, name, columns, types in found
        if schema in ("publication", "meta") or (schema, name) in read
    ]


def _strike_texts(connection: Connection, relations: list[Relation]) -> None:
    """Make the tables `prose` and `setting_values`, which give each text its public form."""
    withheld = names.listed(connection, is_withheld=True)
    open_names = names.listed(connection, is_withheld=False)
    selects = [
        f"select {identifier(column)} from full_edition.{relation.path}"
        for relation in relations
        for column in relation.types
        if treatment_of(column) is Treatment.PROSE
    ]
    texts = {text for (text,) in connection.execute(" union ".join(selects)).fetchall()} - {None}
    shown = prose.struck(texts, withheld, open_names)
    _store(connection, "prose", ["text", "shown"], list(shown.items()))

    def public(setting: str, value: str, is_default: bool) -> str:
        if setting == "name":
            return f"{prose.struck([value], withheld, open_names)[value]} (public edition)"
        return value if is_default else prose.public_setting(value, withheld, open_names)

    settings = connection.execute(
        "select setting, setting_value, bool_or(is_default) from full_edition.raw.settings "
        "where setting_value is not null group by all"
    ).fetchall()
    rows = [(name, value, public(name, value, is_default)) for name, value, is_default in settings]
    _store(connection, "setting_values", ["setting", "text", "shown"], rows)


def _store(
    connection: Connection, name: str, columns: list[str], rows: Sequence[Sequence[str]]
) -> None:
    cells = ", ".join(f"unnest(?::varchar[]) as {column}" for column in columns)
    values = [[row[place] for row in rows] for place in range(len(columns))]
    connection.execute(f"create temp table {name} as select {cells}", values)


def _mark_index(
    connection: Connection, relations: list[Relation], settings: ConfidentialSettings
) -> None:
    """An item of the annexes is published only in part if one of its tables lost detail."""
    published = [relation for relation in relations if relation.schema == "publication"]
    if not any(relation.name == "annex_index" for relation in published):
        return
    reduced = [
        relation.name
        for relation in published
        if relation.unclassified
        or (settings.units and "unit" in relation.types)
        or (settings.network and "longitude_deg" in relation.types)
    ]
    connection.execute(
        """update publication.annex_index
        set item_status = 'in_part', absence_reason = concat_ws(' ', absence_reason,
            'Confidential detail is aggregated or withheld (Article 16(5)).')
        where annex_item in (
            select annex_item from publication.annex_index
            where list_contains(?::varchar[], publication_table)
        )""",
        [reduced],
    )


def _copy_comments(connection: Connection, relations: list[Relation]) -> None:
    """The meanings of tables and columns, which come from crosszone's code and not from a study."""
    copied = {(relation.schema, relation.name) for relation in relations}
    comments = connection.execute(
        """select schema_name, table_name, column_name, comment from duckdb_columns()
        where database_name = 'full_edition' and comment is not null
        union all
        select table_schema, table_name, null, table_comment from information_schema.tables
        where table_catalog = 'full_edition' and table_comment is not null"""
    ).fetchall()
    statements = [
        f"comment on {'column' if path[2] else 'table'} "
        f"{'.'.join(identifier(part) for part in path if part)} is {literal(comment)}"
        for *path, comment in comments
        if (path[0], path[1]) in copied
    ]
    connection.execute(";".join(["begin", *statements, "commit"]))
