"""Curtailment of a firm allocation, and the cost of firmness (Nordic Art. 9(3), 9(4))."""

from collections.abc import Mapping

import numpy as np
import polars as pl

from solvers.balancing.allocation import allocate
from solvers.balancing.assembly import BORDER, MARKET, NEED, assemble
from solvers.balancing.auction import reserve_ends
from solvers.balancing.mtus import START, in_mtus
from solvers.balancing.results.award import BID
from solvers.balancing.settings import AllocationSettings
from solvers.errors import RefusedError
from solvers.notes import Notes

_FIGURES = (
    *("curtailed_capacity_mw", "curtailed_mw", "curtailed_energy_mw", "replacement_mw"),
    *("uncovered_mw", "stranded_cost_eur", "replacement_cost_eur", "firmness_cost_eur"),
)
# Shared reserve goes on serving its provider, so a curtailment neither frees nor strands it.
_SHARED_MW = pl.sum_horizontal(pl.lit(0.0), pl.col("^shared_mw$"))


def curtail(
    results: Mapping[str, pl.DataFrame], curtailments: pl.DataFrame, settings: AllocationSettings
) -> pl.DataFrame:
    """Cut balancing and energy by the same share. The bids that are cut off stay paid, and the
    importing zone replaces them from its own bids that were not taken."""
    minutes = int(results["allocation_runs"]["mtu_minutes"][0])
    hours = minutes / 60
    lost_share = (1 - pl.col("curtailed_capacity_mw") / pl.col("capacity_mw")).clip(0.0, 1.0)
    borders = results["border_allocations"].filter(pl.col("capacity_mw") > 0)
    prices = results["procurement_results"].select(*MARKET, "price_eur_per_mw_h", provider="zone")
    curtailments = _in_whole_mtus(curtailments, minutes)
    _require_capacity(results["border_allocations"].join(curtailments, on=BORDER, how="semi"))
    cut = (
        curtailments.join(
            borders.select(*BORDER, "capacity_mw", "remaining_capacity_mw"), on=BORDER
        )
        .join(results["product_allocations"], on=BORDER)
        .with_columns(
            curtailed_mw=lost_share * pl.col("allocated_mw"),
            unpaid_mw=lost_share * _SHARED_MW,
            curtailed_energy_mw=lost_share * pl.col("remaining_capacity_mw"),
            **reserve_ends(),
        )
        .rename({"receiver": "zone"})
        .join(prices, on=[*MARKET, "provider"])
    )
    ends = _lost_and_freed(cut)
    replaced = _replace(results, ends.filter(pl.col("lost_mw") > 0), minutes, settings.max_gap)
    # Reserve that only passed through a zone is stranded once, where it is held.
    stranded = ends.select(
        *MARKET,
        provider="zone",
        stranded_share=(1 - pl.col("lost_mw") / pl.col("freed_mw")).clip(lower_bound=0.0),
    )

    def own_part(total: pl.Expr) -> pl.Expr:
        return _where_cut(total * pl.col("curtailed_mw") / pl.col("lost_mw"))

    cut_off_mw = pl.col("curtailed_mw") - pl.col("unpaid_mw")
    return (
        cut.join(replaced, on=NEED, how="left")
        .join(stranded, on=[*MARKET, "provider"], how="left")
        .with_columns(
            replacement_mw=own_part(pl.col("bought_mw")),
            uncovered_mw=own_part(pl.col("unmet_mw")),
            stranded_cost_eur=_where_cut(
                pl.when(cut_off_mw > 0)
                .then(pl.col("stranded_share") * cut_off_mw * pl.col("price_eur_per_mw_h") * hours)
                .otherwise(0.0)
            ),
            replacement_cost_eur=own_part(pl.col("paid_eur_per_h") * hours),
        )
        .with_columns(
            firmness_cost_eur=pl.col("stranded_cost_eur") + pl.col("replacement_cost_eur")
        )
        .select(*BORDER, "product", "direction", "mtu_minutes", "requested_by", *_FIGURES)
        .sort(*BORDER, "product", "direction")
    )


def _require_capacity(borders: pl.DataFrame) -> None:
    unknown = borders.filter(pl.col("capacity_mw").is_null(), pl.col("allocated_mw") > 0)
    if not unknown.is_empty():
        start, source, sink = unknown.select(BORDER).sort(BORDER).row(0)
        raise RefusedError(
            f"{source} to {sink} had no capacity of its own at {start:%H:%M} UTC, as in a "
            "flow-based domain, so the share that is lost is unknown. Take the row out of "
            "'curtailments'."
        )


def _in_whole_mtus(curtailments: pl.DataFrame, minutes: int) -> pl.DataFrame:
    """Reserve is held for a whole MTU, so a shorter curtailment counts for all of it."""
    lowest = [pl.min("curtailed_capacity_mw"), pl.min("requested_by")]
    widened = (
        curtailments.with_columns(
            pl.col(START).dt.truncate(f"{minutes}m"),
            pl.col("mtu_minutes").clip(lower_bound=minutes),
        )
        .group_by(*BORDER, "mtu_minutes")
        .agg(lowest)
    )
    return in_mtus(widened, BORDER[1:], minutes, lowest)


def _lost_and_freed(cut: pl.DataFrame) -> pl.DataFrame:
    """For each zone, the imports that it loses and the exports that it can no longer deliver."""
    imports = cut.select(*NEED, lost_mw="curtailed_mw", freed_mw=0.0)
    freed_mw = pl.col("curtailed_mw") - pl.col("unpaid_mw")
    exports = cut.select(*MARKET, zone="provider", lost_mw=0.0, freed_mw=freed_mw)
    return pl.concat([imports, exports], how="diagonal").group_by(NEED).sum()


def _where_cut(figure: pl.Expr) -> pl.Expr:
    return pl.when(pl.col("curtailed_mw") > 0).then(figure).otherwise(0.0)


def _replace(
    results: Mapping[str, pl.DataFrame], lost: pl.DataFrame, minutes: int, max_gap: float
) -> pl.DataFrame:
    """A local auction for what each importing zone now lacks."""
    if lost.is_empty():
        return lost.with_columns(bought_mw=0.0, unmet_mw=0.0, paid_eur_per_h=0.0)
    net = _counted_beside_own_bids(results)
    spare = (pl.col("procured_mw") + pl.col("net_mw") - pl.col("demand_mw")).clip(lower_bound=0.0)
    lacking = (pl.col("lost_mw") - pl.col("freed_mw") - spare).clip(lower_bound=0.0)
    demand = (
        lost.join(results["procurement_results"], on=NEED)
        .join(net.group_by(NEED).sum(), on=NEED)
        .select(*NEED, "lost_mw", demand_mw=lacking)
    )
    no_borders = (
        results["border_allocations"]
        .clear()
        .with_columns(limit_mw=0.0, highest_limit_mw=0.0, energy_value_eur_per_mwh=0.0)
    )
    bids = _left_over(results["bid_results"]).join(demand, on=NEED, how="semi")
    auction = assemble(minutes, demand, bids, no_borders, (), Notes())
    award = allocate(auction, max_gap)
    bought_mw = auction.by_need(award.accepted_mw)
    if results["allocation_runs"].row(0, named=True).get("pricing_rule") == "pay_as_bid":
        paid = auction.by_need(award.accepted_mw * auction.offers["price_eur_per_mw_h"].to_numpy())
    else:
        paid = np.where(bought_mw > 0, bought_mw * award.price_eur_per_mw_h, 0.0)
    outcome = auction.needs.select(NEED).with_columns(
        bought_mw=bought_mw,
        unmet_mw=award.shortfall_mw,
        paid_eur_per_h=paid,
    )
    return demand.select(*NEED, "lost_mw").join(outcome, on=NEED)


def _counted_beside_own_bids(results: Mapping[str, pl.DataFrame]) -> pl.DataFrame:
    """What each exchange and substitution adds to what a zone counts against its demand."""
    flows = results["product_allocations"].with_columns(**reserve_ends())
    parts = [
        flows.select(*MARKET, zone="receiver", net_mw="allocated_mw"),
        flows.select(*MARKET, zone="provider", net_mw=_SHARED_MW - pl.col("allocated_mw")),
    ]
    if (swaps := results.get("substitution_results")) is not None:
        parts += [
            swaps.with_columns(product=product).select(*NEED, net_mw=way * pl.col("substituted_mw"))
            for product, way in (("replaced_product", 1), ("product", -1))
        ]
    return pl.concat(parts)


def _left_over(bids: pl.DataFrame) -> pl.DataFrame:
    """What can still be bought for one MTU alone: no block, no linked bid, and nothing that an
    accepted bid excludes."""
    is_taken = pl.col("accepted_mw") > 0
    is_free = pl.col("exclusive_group").is_null() | ~is_taken.any().over("exclusive_group", START)
    return bids.filter(
        ~pl.col("is_block"),
        pl.col("linked_group").is_null() & pl.col("parent_bid").is_null(),
        is_free | is_taken,
    ).select(
        *BID,
        volume_mw=pl.col("volume_mw") - pl.col("accepted_mw"),
        min_volume_mw=pl.when(is_taken).then(0.0).otherwise("min_volume_mw"),
    )
