"""The prices that earlier publications rested on.

A mark-up depends on every day since `start`. So that archiving an old file changes neither
mark-ups nor errors, a zone's day that the files no longer give keeps its last prices.
"""

from collections.abc import Mapping

import polars as pl

from orchestration import catalogue
from orchestration.balancing import inputs
from orchestration.balancing.days import label_of
from orchestration.warehouse.store import Store

_TABLE = "day_ahead_prices"


def prices(store: Store) -> pl.DataFrame:
    """The files' prices, and the kept ones."""
    given = inputs.stored(store).scan()[_TABLE].collect()
    return pl.concat([given, kept(store)]).sort("zone", "mtu_start_utc")


def with_kept_prices(store: Store) -> dict[str, pl.DataFrame]:
    """Every input table, as the solvers are given it."""
    return inputs.stored(store).read() | {_TABLE: prices(store)}


def kept(store: Store) -> pl.DataFrame:
    """The published prices of each zone and day for which the files now have none."""
    unit = store.unit("history")
    if not unit.exists():
        return catalogue.empty(_TABLE)
    tables = inputs.stored(store).scan()
    zones = tables["platform_borders"].select(zone="from_zone")
    earlier = unit.scan()[_TABLE].join(zones, on="zone", how="semi")
    return earlier.join(tables[_TABLE], on=["delivery_day", "zone"], how="anti").collect()


def additions(store: Store) -> Mapping[str, pl.DataFrame]:
    """The rows that the warehouse adds to the inputs: the kept prices, and a note of each."""
    rows = kept(store)
    notes = [
        {
            "scenario": "main",
            "topic": "fall_back",
            "subject": "Prices kept from an earlier run",
            "message": f"The files no longer give usable prices of {zone} for {label_of(days)}. "
            "Those of the last publication are used.",
        }
        for zone, days in rows.group_by("zone").agg(pl.col("delivery_day").unique()).rows()
    ]
    return {
        _TABLE: rows,
        "input_notes": pl.DataFrame(notes, schema=catalogue.schema_of("input_notes")),
    }


def remember(store: Store) -> None:
    """Keep the prices of the publication in hand."""
    store.write(store.unit("history"), {_TABLE: prices(store)})
