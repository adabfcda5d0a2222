"""Catalogue tables given as plain files, and laid over those that the other inputs gave."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path

import polars as pl

from orchestration import catalogue
from orchestration.catalogue.schema import DATE, FLAG, TEXT, TIMESTAMP
from orchestration.ingest.files.tables import Table
from orchestration.ingest.notes import Notes
from orchestration.ingest.review.units.selection import read_rows
from orchestration.ingest.wording import counted, did_you_mean, listing

REMOVE = "remove"
_CLEAR = "none"
_NOT_GIVEN = ("scenario", "country", "market_node")
_TIME = "mtu_start_utc"


def given_columns(name: str) -> tuple[list[str], list[str]]:
    """The required and the optional columns of a table as a user gives it."""
    table = catalogue.TABLES[name]
    hidden = _NOT_GIVEN if name == "nodes" else _NOT_GIVEN[:1]
    columns = [column for column in table.columns if column not in hidden]
    needed = table.columns if name == "series" else set(table.key) - table.nullable
    required = [column for column in columns if column in needed and column != "climate_year"]
    others = [column for column in columns if column not in required]
    return required, others if name == "series" else [*others, REMOVE]


def read_given(name: str, path: Path, notes: Notes) -> Table:
    """A file of `tables`."""
    return read_rows(path, *given_columns(name), notes)


def series_years(files: Iterable[Table]) -> list[int]:
    """The climate years that series tables name."""
    columns = (_typed(table, "climate_year", optional=True) for table in files)
    return sorted({year for column in columns for year in column.drop_nulls().unique()})


def series_mtus(files: Iterable[Table], year: int | None) -> pl.Series:
    """Every hour from the first to the last that series tables give for a climate year."""
    times = pl.concat(_of_year(table, year).timestamps(_TIME) for table in files).sort()
    if times.is_empty():
        return times
    return pl.datetime_range(times[0], times[-1], "1h", eager=True).alias(_TIME)


def overridden(
    tables: Mapping[str, pl.DataFrame],
    files: Mapping[str, list[Table]],
    names: Iterable[str],
    year: int,
    notes: Notes,
) -> dict[str, pl.DataFrame]:
    """The tables after the files of these names, in their order."""
    tables = dict(tables)
    for name in names:
        for table in files.get(name, []):
            own = _of_year(table, year)
            if name == "series":
                tables[name] = _with_series(own, tables)
                continue
            rows = tables[name] = _with_rows(name, own, tables, notes)
            if name == "generators":
                committed = tables["commitments"]
                tables["commitments"] = committed.join(rows, "unit", "semi", maintain_order="left")
    return tables


def _of_year(table: Table, year: int | None) -> Table:
    if "climate_year" not in table.frame:
        return table
    years = _typed(table, "climate_year", optional=True)
    return table.filter(years.is_null() | years.eq_missing(year))


def _with_series(table: Table, tables: Mapping[str, pl.DataFrame]) -> pl.DataFrame:
    """A series that is given replaces the whole of the one with its name."""
    mtus, names = tables["mtus"][_TIME], table.text("series")
    given = pl.DataFrame([table.timestamps(_TIME), names, table.numbers("factor")])
    if given.select(_TIME, "series").is_duplicated().any():
        table.require_unique([given[_TIME], names], "the hour", "Keep one row for each hour.")
    is_off = given[_TIME].is_between(mtus[0], mtus[-1]) & ~given[_TIME].is_in(mtus.implode())
    table.refuse(is_off, _TIME, "no MTU starts at {}", "Give one value for each whole hour.")
    every = mtus.to_frame().join(
        names.unique(maintain_order=True).to_frame(), how="cross", maintain_order="left_right"
    )
    rows = every.join(given, [_TIME, "series"], "left", maintain_order="left")
    for time, name, _ in rows.filter(pl.col("factor").is_null()).head(1).rows():
        problem = f"the series '{name}' has no value for {time:%Y-%m-%d %H:%M} UTC"
        cure = "Give every hour of each climate year: a missing value is never taken as zero."
        raise table.error(None, _TIME, problem, cure)
    kept = tables["series"].filter(~pl.col("series").is_in(names.unique().implode()))
    return kept.select(rows.columns).merge_sorted(rows, _TIME)


def _with_rows(
    name: str, table: Table, tables: Mapping[str, pl.DataFrame], notes: Notes
) -> pl.DataFrame:
    declared, (required, optional) = catalogue.TABLES[name], given_columns(name)
    columns = [c for c in (*required, *optional) if c not in (REMOVE, "climate_year")]
    key = [column for column in columns if column in declared.key]
    schema = pl.Schema({column: catalogue.FIELDS[column].dtype for column in columns})
    before = pl.concat(
        [schema.to_frame(), tables.get(name, pl.DataFrame())], how="diagonal_relaxed"
    )
    before = before.with_columns(pl.col(column).cast(dtype) for column, dtype in schema.items())

    cleared = {
        column: (table.text(column, optional=True).str.to_lowercase() == _CLEAR).fill_null(False)
        for column in columns
        if column in declared.nullable and column in table.frame
    }
    blanked = (pl.when(~is_none).then(column).alias(column) for column, is_none in cleared.items())
    table = replace(table, frame=table.frame.with_columns(blanked))
    given = pl.DataFrame([_typed(table, c, optional=c not in required) for c in columns])
    table.require_unique([given[column] for column in key], "the row", "Keep one for each.")
    for column in {"node", "from_node", "to_node"} & set(columns) if name != "nodes" else ():
        table.names_from(column, set(tables["nodes"]["node"]), "a node of the grid", optional=True)

    old = given.select(key).join(
        before.with_row_index("position"), key, "left", nulls_equal=True, maintain_order="left"
    )
    is_new = old["position"].is_null()
    is_removed = table.flags(REMOVE, optional=True).fill_null(False)
    rows = old.with_columns(given[column].fill_null(old[column]) for column in columns)
    rows = rows.with_columns(pl.when(~none).then(c).alias(c) for c, none in cleared.items())
    lacking = [c for c in columns if c not in declared.nullable]
    is_short = rows.select(pl.any_horizontal(pl.col(lacking).is_null())).to_series()
    for index in (is_new & (is_short | is_removed)).arg_true().head(1):
        label = str(given[key[0]][index])
        hint = did_you_mean(label, before[key[0]].drop_nulls().cast(pl.String))
        missing = listing((c for c in lacking if rows[c][index] is None), None)
        cure = "Correct it." if is_removed[index] else f"To add it, give {missing} too."
        raise table.error(index, key[0], f"the {name} have no row '{label}'", hint + cure)
    if "capacity_mw" in columns:
        table.refuse(
            (rows["capacity_mw"] != old["capacity_mw"]) & given["max_output_mw"].is_null(),
            "capacity_mw",
            "a capacity of {} alone would leave the unit's output as it is",
            "Give max_output_mw too.",
        )
    counts = {"changes": ~is_new & ~is_removed, "adds": is_new, "removes": is_removed}
    done = (f"{verb} {counted(int(n.sum()), 'row')}" for verb, n in counts.items() if n.any())
    notes.add("assumed", f"Table of {name}", f"{table.path.name} {', '.join(done) or 'is unused'}.")
    untouched = before.with_row_index("position").join(old, "position", "anti")
    both = pl.concat([untouched, rows.filter(~is_removed).select(untouched.columns)])
    return both.sort("position", nulls_last=True, maintain_order=True).drop("position")


def _typed(table: Table, column: str, *, optional: bool) -> pl.Series:
    field = catalogue.FIELDS[column]
    if field.choices:
        return table.names_from(column, field.choices, f"a known {column}", optional=optional)
    if field.dtype == TEXT:
        return table.text(column, optional=optional)
    if field.dtype == FLAG:
        return table.flags(column, optional=optional)
    if field.dtype in (TIMESTAMP, DATE):
        return table.timestamps(column, optional=optional).cast(field.dtype)
    values = table.numbers(column, optional=optional)
    if field.dtype.is_integer():
        is_odd = (values != values.round()) | (values.abs() > 1e9)
        table.refuse(is_odd, column, "'{}' is not a whole number up to a billion", "Correct it.")
    return values.cast(field.dtype)
