"""A published day, allocated again on its actual order books (HCZCAM, forecast validation)."""

from collections.abc import Mapping
from dataclasses import replace
from math import isclose

import polars as pl

from solvers.arrays import Array
from solvers.balancing.allocation import allocate
from solvers.balancing.auction import Auction, Award, rounded
from solvers.balancing.day import decide
from solvers.balancing.day_books import unlinked
from solvers.balancing.energy import clear_energy
from solvers.balancing.mtus import START
from solvers.balancing.rules.coupled import whole_books
from solvers.balancing.rules.declaration import DayInputs, Decision
from solvers.balancing.settings import AllocationSettings
from solvers.errors import RefusedError
from solvers.notes import Notes


def reallocate(
    inputs: DayInputs, settings: AllocationSettings, published: Mapping[str, pl.DataFrame]
) -> pl.DataFrame:
    """The day's rows of `reallocation_results`. `published` holds its result tables."""
    books = unlinked(whole_books(inputs, inputs.today("energy_orders"))).drop("is_filled")
    decision = decide(inputs, settings, Notes())
    _require_same(decision, published)
    if inputs.reduces_result and inputs.reduction_share > 0:
        # A cut in the result is no error of the forecast, and no limit that both runs could share.
        decision = decide(replace(inputs, reduction_share=0.0), settings, Notes())
    actual = _on_books(decision, books)
    best = allocate(actual, settings.max_gap)
    alone = allocate(decision.auction.without_exchange(), settings.max_gap)
    price_limit = settings.technical_price_limit_eur_per_mw_h
    mtus = actual.needs.select(START).unique().sort(START)

    def total(rows: pl.DataFrame, values: Array | pl.Series) -> pl.Series:
        sums = rows.select(START).with_columns(value=pl.Series(values, dtype=pl.Float64))
        sums = sums.group_by(START).agg(pl.sum("value"))
        return mtus.join(sums, on=START, how="left", maintain_order="left")["value"].fill_null(0.0)

    def cost_eur(award: Award) -> pl.Series:
        bids = total(actual.offers, actual.offers["price_eur_per_mw_h"] * award.accepted_mw)
        return (bids + total(actual.needs, award.shortfall_mw) * price_limit) * actual.hours

    def energy_eur(auction: Auction, award: Award) -> pl.Series:
        zones = clear_energy(auction, award).zones
        return total(zones, zones["welfare_eur"])

    left = decision.less_unused(actual)
    amounts = {
        "on_forecast_mw": total(actual.routes, decision.award.exchanged_mw),
        "on_actual_mw": total(actual.routes, best.exchanged_mw),
        "forecast_market_value_eur": cost_eur(alone) - cost_eur(decision.award),
        "actual_market_value_eur": cost_eur(alone) - cost_eur(best),
        "energy_welfare_lost_eur": energy_eur(actual, best) - energy_eur(left, decision.award),
    }
    return mtus.with_columns(
        delivery_day=inputs.day,
        mtu_minutes=round(60 * actual.hours),
        **{name: rounded(values.to_numpy()) for name, values in amounts.items()},
    )


def _on_books(decision: Decision, books: pl.DataFrame) -> Auction:
    """The same bids and limits, with no mark-up or threshold, and nothing decided beforehand."""
    auction = decision.auction
    borders = auction.borders.drop("threshold_eur_per_mw_h", strict=False)
    routes = auction.routes
    if auction.is_set_aside:
        limit_mw = pl.col("default_limit_share") * pl.col("capacity_mw").fill_null(0.0).clip(0.0)
        borders = borders.with_columns(limit_mw=limit_mw, highest_limit_mw=limit_mw)
        routes = routes.drop("cap_mw", strict=False)
    borders = borders.with_columns(energy_value_eur_per_mwh=0.0)
    books = books.join(auction.needs, on=START, how="semi", maintain_order="left")
    return replace(auction, borders=borders, routes=routes, orders=books, is_set_aside=False)


def _require_same(decision: Decision, published: Mapping[str, pl.DataFrame]) -> None:
    again = decision.auction.offers.select(START, "bid").with_columns(mw=decision.award.accepted_mw)
    both = published["bid_results"].join(again, on=[START, "bid"], how="full")
    is_same = ((both["accepted_mw"] - both["mw"]).abs() < 1e-4).fill_null(False).all()
    objective_eur = published["allocation_runs"]["objective_eur"].item()
    if not (is_same and isclose(objective_eur, decision.award.cost_eur, abs_tol=0.01)):
        raise RefusedError(
            "The inputs and settings no longer give the published allocation. Restore them, or "
            "allocate the day with --replace."
        )
