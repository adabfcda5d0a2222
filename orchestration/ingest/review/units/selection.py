"""Which units a row of a table is about: one by name, or all of a technology."""

from collections.abc import Mapping, Sequence
from pathlib import Path

import polars as pl

from orchestration.ingest.files.tables import Table, find_table, read_table
from orchestration.ingest.files.text import require_file
from orchestration.ingest.notes import Notes, Topic
from orchestration.ingest.review.series import MAX_HOURS
from orchestration.ingest.wording import counted, did_you_mean, listing

KINDS = {"generator": "generators", "storage": "stores"}
SELECTORS = ("unit", "kind", "technology", "country")
_REMARKS = ("comment", "source")


def read_unit_table(
    path: Path, required: Sequence[str], optional: Sequence[str], notes: Notes
) -> Table:
    """A table with a column `unit` or `technology`."""
    require_file(path)
    known = [*SELECTORS, *optional]
    found = find_table(path, path.read_bytes(), [*known, *required], Notes())
    key = next((name for name in ("unit", "technology") if name in found.frame), None)
    if key is None:
        cure = f"Add one: it has {listing(found.frame.columns, 12)}."
        raise found.error(None, None, "the header has neither 'unit' nor 'technology'", cure)
    return read_rows(path, [key, *required], [name for name in known if name != key], notes)


def read_rows(path: Path, required: Sequence[str], optional: Sequence[str], notes: Notes) -> Table:
    """A table with rows. An unknown column is refused: it may be an optional one, misspelt."""
    known = [*required, *optional, *_REMARKS]
    table = read_table(path, required, known[len(required) :], notes=notes, keep_others=True)
    for name in table.frame.columns:
        if name not in known:
            cure = f"{did_you_mean(name, known)}Remove it, or use one of {listing(known, None)}."
            raise table.error(None, name, "this column is not known", cure)
    if table.frame.is_empty():
        cure = "Add some, or take the file out of study.yaml."
        raise table.error(None, None, "the table has no rows", cure)
    return table


def all_units(tables: Mapping[str, pl.DataFrame]) -> pl.DataFrame:
    """Generators and stores, with their country."""
    columns = ("unit", "node", "technology", "capacity_mw")
    units = pl.concat(
        tables[name].select(*columns, kind=pl.lit(kind)) for kind, name in KINDS.items()
    )
    return units.join(tables["nodes"].select("node", "country"), "node", maintain_order="left")


def select_units(table: Table, tables: Mapping[str, pl.DataFrame]) -> pl.DataFrame:
    """Each `row` with each of its units. The narrower a row, the higher its `rank`."""
    units = all_units(tables)
    what = {
        "unit": "a generator or store in service",
        "kind": "a kind of unit in this study",
        "technology": "a technology of the study",
        "country": "a country with units",
    }
    given = pl.DataFrame(
        table.names_from(name, sorted(set(units[name])), what[name], optional=True)
        for name in SELECTORS
    ).with_row_index("row")
    by_name = given["unit"].is_not_null()
    table.refuse(
        ~by_name & given["technology"].is_null(),
        "unit" if "unit" in table.frame else "technology",
        "the row names no unit and no technology",
        "Give one of the two.",
    )
    found = pl.concat(
        given.filter(rows)
        .select("row", pl.col(SELECTORS).name.prefix("given_"))
        .join(units, left_on=f"given_{key}", right_on=key, coalesce=False)
        for key, rows in (("unit", by_name), ("technology", ~by_name))
    ).filter((pl.col(f"given_{name}") == pl.col(name)).fill_null(True) for name in SELECTORS)
    matches = given["row"].replace_strict(dict(found["row"].value_counts().rows()), default=0)
    for column, rows in (("unit", by_name), ("technology", ~by_name)):
        problem = "no unit fits '{}' together with the row's other names"
        table.refuse(rows & (matches == 0), column, problem, "Correct or clear one of them.")
    cure = "Add a column 'kind', with generator or storage."
    table.refuse(by_name & (matches > 1), "unit", "'{}' is a generator and a store", cure)
    narrowing = pl.col("given_country").is_not_null() * 2 + pl.col("given_kind").is_not_null()
    rank = pl.when(pl.col("given_unit").is_not_null()).then(4).otherwise(narrowing)
    return found.select("row", "kind", "unit", "capacity_mw", rank=rank).sort("row", "kind", "unit")


def rows_among(table: Table, rows: pl.Series) -> pl.Series:
    """For each row of the table, whether it is one of these."""
    return pl.int_range(table.frame.height, dtype=pl.UInt32, eager=True).is_in(rows.to_list())


def amounts(table: Table, column: str, *, optional: bool = False) -> pl.Series:
    """Numbers that are not negative; at most 1 if they are shares, and whole if they are hours."""
    values = table.numbers(column, optional=optional)
    table.refuse(values < 0, column, "{} is negative", "Give 0 or more.")
    if column.endswith("_share"):
        table.refuse(values > 1, column, "{} is above 1", "Give a share: 0.4 for 40%.")
    if column.endswith("_hours"):
        cure = f"Give whole hours, rounded up, and at most {MAX_HOURS:,}."
        bad = (values != values.round()) | (values > MAX_HOURS)
        table.refuse(bad, column, "{} is not a number of MTUs", cure)
    return values


def note_units(notes: Notes, units: pl.Series, topic: Topic, subject: str, statement: str) -> None:
    """Record a statement about some units, with their number and names."""
    if len(units):
        message = f"{statement}. This concerns {counted(len(units), 'unit')}: {listing(units)}."
        notes.add(topic, subject, message)
