"""Seasonal ratings, as the rating series that every step reads (BZR Art. 6(4), 6(9))."""

from pathlib import Path

import polars as pl

from orchestration.ingest.notes import Notes
from orchestration.ingest.review.capacity import columns
from orchestration.ingest.review.capacity.columns import Grid, Seasons

_ELEMENT = ["element", "kind"]


def with_seasonal_ratings(
    path: Path, grid: Grid, seasons: Seasons, notes: Notes
) -> dict[str, pl.DataFrame]:
    """`branches` and `series`. In its season a `rating_mw` replaces the grid's rating, and a
    `rating_share` multiplies it."""
    optional = ["kind", "rating_mw", "rating_share"]
    table = columns.read_rows(path, "seasonal_ratings", ["element", "season"], optional, notes)
    keys = [*columns.branches(table, grid), columns.season_names(table, seasons, optional=False)]
    table.require_unique(keys, "the rating of", "Keep one row for each element and season.")
    amount, share = (table.numbers(name, optional=True) for name in optional[1:])
    columns.require_one_of(table, amount, share)
    for given in (amount, share):
        table.refuse(given <= 0, given.name, "{} is not above 0", "Give a positive figure.")
    table.refuse(share > 3, "rating_share", "{} is not a share", "Write 1.1 for 110%.")
    rows = pl.DataFrame(keys).join(grid["branches"], _ELEMENT, "left", maintain_order="left")
    cure = "Give it a rating in the grid, or remove the row."
    table.refuse(rows["rating_mw"].is_null(), "element", "'{}' has no rating in the grid", cure)
    rows = rows.select(
        *_ELEMENT,
        "season",
        pl.col("rating_series").cast(pl.String),
        fixed=amount / rows["rating_mw"],
        scale=share,
    )

    # Elements with the same factors share a series, named for the first of them.
    profiles = (
        columns.by_month(rows, seasons)
        .sort(*_ELEMENT, "month")
        .group_by(*_ELEMENT, "rating_series", maintain_order=True)
        .agg(months=pl.struct("month", "fixed", "scale"))
        .with_columns(
            name=pl.format("seasonal rating of {} {}", "kind", "element")
            .first()
            .over("rating_series", "months")
        )
    )
    branches = grid["branches"].join(
        profiles.select(*_ELEMENT, "name"), _ELEMENT, "left", maintain_order="left"
    )
    return {
        "branches": branches.with_columns(rating_series=pl.coalesce("name", "rating_series")).drop(
            "name"
        ),
        "series": _with_series(profiles.unique("name", maintain_order=True), grid),
    }


def _with_series(profiles: pl.DataFrame, grid: Grid) -> pl.DataFrame:
    series = grid["series"].cast({"series": pl.String})
    when = [column for column in series.columns if column not in ("series", "factor")]
    months = profiles.select("name", "months").explode("months").unnest("months")
    own = pl.when(pl.col("rating_series").is_null()).then(1.0).otherwise("factor")
    added = (
        grid["mtus"]
        .select(*when, month=pl.col("mtu_start_utc").dt.month().cast(pl.Int32))
        .join(profiles.select("name", "rating_series"), how="cross")
        .join(series.rename({"series": "rating_series"}), [*when, "rating_series"], "left")
        .join(months, ["name", "month"], "left")
        .with_columns(
            series="name", factor=pl.coalesce("fixed", own * pl.col("scale").fill_null(1))
        )
    )
    return pl.concat([series, added.select(series.columns)]).sort(*when, "series")
