"""The data dictionary, from the catalogue and the dbt models. `make dictionary` writes it.

Only a built warehouse knows which columns a model has, so each page is made from one.
"""

import sys
from itertools import takewhile
from pathlib import Path

import duckdb

from orchestration import catalogue
from orchestration.catalogue import meta
from orchestration.ingest.review.scenarios.settings import OVERRIDABLE
from tests.manual.pages import DOCS, ROOT, text_of

_OPENING = """\
<!-- Written by `make dictionary`. Edit orchestration/catalogue or the dbt models instead. -->
# Data dictionary: {job}

Every [public](public-interface.md) table of `warehouse.duckdb`, and then [every column](#columns).
A column has one meaning in all tables. A null is unknown or does not apply, and never zero.
{terms}
"""
_TERMS = {
    "review": (
        "A *case* is a scenario, climate year and configuration, and a *run* is a case or the\n"
        "nodal run. An MTU is an hour. Articles are those of ACER Decision 29/2020 (BZR)."
    ),
    "balancing": (
        "Articles are those of the Nordic methodology, unless another is named. Other rule sets\n"
        "export these tables [under their own articles](balancing-outputs.md)."
    ),
}
_COLUMNS = """
    select schema_name, table_name, any_value(table_comment),
        list((column_name, lower(duckdb_columns.data_type)) order by column_index)
    from duckdb_columns()
    join information_schema.tables using (table_name)
    where schema_name = table_schema and schema_name in ('marts', 'publication', 'meta', 'raw')
    group by all order by all
"""


def page_of(job):
    return DOCS / f"{job}-dictionary.md"


def dictionary(job, warehouse):
    """The job's page. A table without a grain, or a column without a meaning, is an error."""
    with duckdb.connect(warehouse, read_only=True) as connection:
        tables = connection.sql(_COLUMNS).fetchall()
    sections = {
        "marts": "## Schema `marts`",
        "publication": "## Schema `publication`\n\nThese are exported to `publication/`.",
        "meta": "## Schema `meta`",
    }
    if job == "review":
        sections["raw"] = (
            "## Input tables\n\nA study can give these under "
            "[`tables`](review-scenarios.md#inputs-as-plain-tables), without `scenario`."
        )
    lines, types = [_OPENING.format(job=job, terms=_TERMS[job])], {}
    for section, heading in sections.items():
        lines += [heading, "", "| Table | Content and grain | Columns |", "|---|---|---|"]
        for schema, table, comment, columns in tables:
            if schema == section and (schema != "raw" or table in OVERRIDABLE):
                names = ", ".join(f"`{name}`" for name, _ in columns)
                lines.append(f"| `{table}` | {_content(job, schema, table, comment)} | {names} |")
                for name, sql_type in columns:
                    assert name in catalogue.FIELDS, f"{table}.{name} is not in the catalogue"
                    assert types.setdefault(name, sql_type) == sql_type, f"{table}.{name}"
        lines.append("")
    lines += ["## Columns", "", "| Column | Type | Unit | Meaning |", "|---|---|---|---|"]
    for name, sql_type in sorted(types.items()):
        field = catalogue.FIELDS[name]
        assert field.meaning, f"{name} has no meaning"
        lines.append(f"| `{name}` | {sql_type} | {field.unit or ''} | {field.explanation} |")
    return "\n".join([*lines, ""])


def assert_is_current(job, warehouse):
    fresh, kept = dictionary(job, warehouse), text_of(page_of(job))
    assert kept.splitlines() == fresh.splitlines(), "The page is stale: run `make dictionary`"


def _content(job, schema, table, comment):
    if schema == "raw":
        declared = catalogue.TABLES[table]
        return f"{declared.meaning} One row per {', '.join(f'`{key}`' for key in declared.key)}."
    text = meta.MEANINGS[table] if schema == "meta" else comment or _heading(job, table)
    assert "One row" in text, f"{schema}.{table} does not state its grain"
    return " ".join(text.split())


def _heading(job, model):
    """The comment with which the model's SQL opens."""
    [path] = (ROOT / "dbt_project" / "models" / job).rglob(f"{model}.sql")
    comments = takewhile(lambda line: line.startswith("--"), text_of(path).splitlines())
    return " ".join(line.removeprefix("--") for line in comments)


if __name__ == "__main__":
    for job, output in zip(_TERMS, sys.argv[1:], strict=True):
        text = dictionary(job, Path(output) / "warehouse.duckdb")
        page_of(job).write_text(text, encoding="utf-8")
