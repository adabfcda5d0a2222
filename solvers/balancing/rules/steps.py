"""The steps that rule sets share: from a day's inputs to its borders, and on to an auction."""

from datetime import date

import polars as pl

from solvers.balancing.assembly import BORDER, assemble
from solvers.balancing.auction import Auction
from solvers.balancing.calendar import mtu_starts_utc
from solvers.balancing.mtus import START, bids_in_mtus, in_mtus
from solvers.balancing.results.award import FORECAST
from solvers.balancing.rules.declaration import DayInputs
from solvers.balancing.settings import AllocationSettings, LimitSettings
from solvers.notes import Notes


def day_borders(inputs: DayInputs, forecast: pl.DataFrame | None = None) -> pl.DataFrame:
    """Each border in each MTU, with its capacity and its forecast. What is missing is null."""
    minutes, ends = inputs.minutes, BORDER[1:]
    capacities = in_mtus(inputs.capacities, ends, minutes, [pl.min("capacity_mw")])
    by_mtu = (
        pl.DataFrame({START: mtu_starts_utc(inputs.day, minutes)})
        .join(inputs.borders.select(ends), how="cross")
        .join(capacities, on=BORDER, how="left")
    )
    if forecast is None:
        unknown = dict.fromkeys(FORECAST, pl.lit(None, pl.Float64))
        return by_mtu.with_columns(reference_day=pl.lit(None, pl.Date), **unknown)
    forecast = in_mtus(forecast, ends, minutes, [pl.max("reference_day"), pl.mean(*FORECAST)])
    return by_mtu.join(forecast, on=BORDER, how="left")


def default_shares(limits: LimitSettings, day: date, default: pl.Expr | None = None) -> pl.Expr:
    """Each border's share on the day: its own where `limits.borders` gives one."""
    share = pl.lit(float(limits.default_share)) if default is None else default
    for limit in sorted(limits.borders, key=lambda limit: limit.since or date.min):
        if (limit.since or date.min) <= day:
            for source, sink in (limit.border, limit.border[::-1])[: 1 + limit.both_ways]:
                is_it = (pl.col("from_zone") == source) & (pl.col("to_zone") == sink)
                share = pl.when(is_it).then(float(limit.share)).otherwise(share)
    return share


def limited(borders: pl.DataFrame, share: pl.Expr, highest: pl.Expr | None = None) -> pl.DataFrame:
    """Limits as shares of each MTU's capacity. Scarcity can raise them up to `highest`."""
    capacity = pl.col("capacity_mw").fill_null(0.0).clip(lower_bound=0.0)
    highest = share if highest is None else highest
    return borders.with_columns(
        default_limit_share=share,
        scarcity_limit_share=highest,
        limit_mw=share * capacity,
        highest_limit_mw=highest * capacity,
    )


def auction_of(
    inputs: DayInputs, borders: pl.DataFrame, settings: AllocationSettings, notes: Notes
) -> Auction:
    """The day's demand and bids over `borders`, which have their limits and their
    `energy_value_eur_per_mwh`. For forecast bids, give `replace(inputs, bids=...)`."""
    minutes = inputs.minutes
    offers = bids_in_mtus(inputs.bids, inputs.demand, minutes)
    demand = in_mtus(
        inputs.demand, ["zone", "product", "direction"], minutes, [pl.max("demand_mw")]
    )
    notes.listing(
        "left_out",
        "MTUs without demand",
        "No zone has any demand in these MTUs (UTC), so nothing is allocated",
        (f"{mtu:%H:%M}" for mtu in sorted(set(borders[START]) - set(demand[START]))),
    )
    return assemble(
        minutes, demand, offers, borders, settings.procurement_limits, notes, settings.reserves
    )
