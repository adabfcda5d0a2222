"""Columns that several of the capacity files share."""

from collections.abc import Mapping, Sequence
from pathlib import Path

import polars as pl

from orchestration.ingest.files.tables import Table, read_table
from orchestration.ingest.notes import Notes

Grid = Mapping[str, pl.DataFrame]
Seasons = Mapping[str, Sequence[int]]


def read_rows(
    path: Path, setting: str, required: Sequence[str], optional: Sequence[str], notes: Notes
) -> Table:
    """The file of a setting, which must not be empty."""
    table = read_table(path, required, optional, notes=notes)
    if table.frame.is_empty():
        cure = f"Add rows, or unset 'capacity.{setting}'."
        raise table.error(None, None, "the file has no rows", cure)
    return table


def require_one_of(table: Table, *columns: pl.Series) -> None:
    """Each row fills exactly one of these columns."""
    filled = pl.DataFrame(columns).select(pl.sum_horizontal(pl.all().is_not_null())).to_series()
    cure = f"Fill in exactly one of the columns {', '.join(column.name for column in columns)}."
    table.refuse(filled == 0, columns[0].name, "the cell is empty", cure)
    table.refuse(filled > 1, columns[0].name, "the row gives more than one choice", cure)


def shares(table: Table, column: str, *, optional: bool = True) -> pl.Series:
    values = table.numbers(column, optional=optional)
    cure = "Give a share from 0 to 1, such as 0.7 for 70%."
    table.refuse(~values.is_between(0, 1), column, "{} is not a share", cure)
    return values


def amounts(table: Table, column: str, cure: str = "Give 0 or more.") -> pl.Series:
    values = table.numbers(column, optional=True)
    table.refuse(values < 0, column, "{} is negative", cure)
    return values


def configurations(table: Table, grid: Grid) -> pl.Series:
    names = grid["configurations"]["configuration"].to_list()
    return table.names_from("configuration", names, "a configuration", optional=True)


def zones(table: Table, column: str, grid: Grid, *, optional: bool = False) -> pl.Series:
    """Zones of the row's configuration, or of any where it names none."""
    known = grid["node_zones"].select("configuration", "zone").unique(maintain_order=True)
    names = known["zone"].unique(maintain_order=True).to_list()
    found = table.names_from(column, names, "a zone", optional=optional)
    pairs = set(known.rows())
    rows = zip(configurations(table, grid), found, strict=True)
    is_foreign = pl.Series([None not in row and row not in pairs for row in rows])
    problem = "'{}' is not a zone of this row's configuration"
    table.refuse(is_foreign, column, problem, "Correct the zone or the configuration.")
    return found


def countries(table: Table, grid: Grid) -> pl.Series:
    names = grid["nodes"]["country"].unique().sort().to_list()
    return table.names_from("country", names, "a country of the study", optional=True)


def branches(table: Table, grid: Grid, *, optional: bool = False) -> tuple[pl.Series, pl.Series]:
    """Each row's line or transformer, and its kind, which only a shared name needs."""
    known = grid["branches"].select("element", "kind")
    names = table.names_from(
        "element", known["element"].to_list(), "a line or transformer", optional=optional
    )
    return names, kinds_of(table, names, "kind", known)


def kinds_of(table: Table, names: pl.Series, column: str, known: pl.DataFrame) -> pl.Series:
    """The kind of each name. `known` holds names and kinds."""
    kinds: dict[str, list[str]] = {}
    for name, kind in known.unique(maintain_order=True).rows():
        kinds.setdefault(name, []).append(kind)
    found: list[str | None] = []
    given = table.text(column, optional=True).str.to_lowercase()
    for index, (name, kind) in enumerate(zip(names, given, strict=True)):
        matches = [each for each in kinds.get(name, []) if kind in (None, each)]
        if name is not None and len(matches) != 1:
            problem = f"'{name}' is a {' and a '.join(kinds[name])}"
            raise table.error(index, column, problem, f"Give its kind in the column '{column}'.")
        found.append(matches[0] if matches else None)
    return pl.Series(column, found, pl.String)


def season_names(table: Table, seasons: Seasons, *, optional: bool = True) -> pl.Series:
    return table.names_from("season", list(seasons), "in capacity.seasons", optional=optional)


def by_month(rows: pl.DataFrame, seasons: Seasons) -> pl.DataFrame:
    """A row for each month of its `season`. A row without one keeps a null month."""
    months = [(season, month) for season, own in seasons.items() for month in own]
    calendar = pl.DataFrame(months, {"season": pl.String, "month": pl.Int32}, orient="row")
    return rows.join(calendar, "season", "left", maintain_order="left").drop("season")
