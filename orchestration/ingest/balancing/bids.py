"""The bids of many files as one list, without those that cannot be used."""

import polars as pl

from orchestration import catalogue
from orchestration.ingest.balancing.rows import (
    END,
    START,
    delivery_day,
    flag,
    once,
    place,
    refusals,
    stamp,
)

_VOLUME, _MINIMUM = pl.col("volume_mw"), pl.col("min_volume_mw")
_NAME = ("delivery_day", "bid")


def merge_bids(rows: pl.DataFrame) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The table `bids`, and its refusals."""
    columns = list(catalogue.TABLES["bids"].columns)
    rows = rows.with_columns(_MINIMUM.fill_null(0.0), pl.col("is_block").fill_null(False))
    rows = _flag_orphans(
        _flag_duplicates(_flag_values(once(rows, ("mtu_start_utc", "bid"), columns)))
    )
    kept = rows.filter(pl.col("problem").is_null()).select(columns).sort("mtu_start_utc", "bid")
    return kept, refusals("bids", rows)


def _about(problem: str, *values: pl.Expr | str) -> pl.Expr:
    return pl.format(f"bid '{{}}' {problem}", "bid", *values)


def _flag_values(rows: pl.DataFrame) -> pl.DataFrame:
    rows = flag(rows, pl.col("bid").is_null(), "the bid has no name. Fill in 'bid'.")
    for name in ("volume_mw", "price_eur_per_mw_h"):
        rows = flag(rows, pl.col(name).is_null(), _about(f"has no {name}. Fill it in."))
    for name in ("volume_mw", "min_volume_mw", "price_eur_per_mw_h"):
        problem = _about(f"has a negative {name} ({{}}). Give 0 or more.", name)
        rows = flag(rows, pl.col(name) < 0, problem)
    problem = _about(
        "has a minimum of {} MW, above its volume of {} MW. Lower the minimum.", _MINIMUM, _VOLUME
    )
    rows = flag(rows, _MINIMUM > _VOLUME, problem)
    last_day = delivery_day(END - pl.duration(minutes=1))
    problem = _about("runs into {}. Split it at midnight, CET/CEST.", last_day)
    rows = flag(rows, last_day > pl.col("delivery_day"), problem)
    # The next day lacks its part of the bid as well.
    crossing = rows.filter(last_day == pl.col("delivery_day") + pl.duration(days=1))
    return pl.concat([rows, crossing.with_columns(delivery_day=last_day)])


def _flag_duplicates(rows: pl.DataFrame) -> pl.DataFrame:
    rows = rows.sort("bid", "delivery_day", "mtu_start_utc", maintain_order=True)

    def is_same_bid(step: int) -> pl.Expr:
        return pl.all_horizontal(pl.col(name) == pl.col(name).shift(step) for name in _NAME)

    # An overlap with any earlier row makes some pair of neighbours overlap.
    for step, overlaps in ((1, END.shift(1) > START), (-1, START.shift(-1) < END)):
        problem = _about(
            "at {} is also given in {}. Remove one, or give each bid its own name.",
            stamp(START),
            place().shift(step),
        )
        rows = flag(rows, is_same_bid(step) & overlaps, problem)
    if rows["problem"].is_null().all():
        return rows
    within = END.cum_max().shift(1).over(_NAME) > START
    problem = _about("at {} lies within a longer bid of that name. Rename one.", stamp(START))
    return flag(rows, within, problem)


def _flag_orphans(rows: pl.DataFrame) -> pl.DataFrame:
    """A parent must be on offer throughout its child's period, and so must the parent's own."""
    parent = pl.col("parent_bid")
    rows = flag(rows, parent == pl.col("bid"), _about("is its own parent. Empty 'parent_bid'."))
    rows = rows.with_row_index("index")
    problem = _about(
        "has the parent '{}', which is missing or refused in some of its MTUs. "
        "Add or correct the parent, or empty 'parent_bid'.",
        parent,
    )
    while True:
        usable = rows.filter(pl.col("problem").is_null())
        parents = usable.select("delivery_day", parent_bid="bid", first=START, last=END)
        shared = pl.min_horizontal(END, "last") - pl.max_horizontal(START, "first")
        covered = pl.when(pl.col("first").is_not_null()).then(shared.dt.total_minutes().clip(0))
        orphans = (
            usable.filter(parent.is_not_null())
            .join(parents, ["delivery_day", "parent_bid"], "left")
            .group_by("index")
            .agg(is_orphan=covered.sum() < (END - START).dt.total_minutes().first())
            .filter("is_orphan")
        )
        if orphans.is_empty():
            return rows.drop("index")
        rows = flag(rows, pl.col("index").is_in(orphans["index"].to_list()), problem)
