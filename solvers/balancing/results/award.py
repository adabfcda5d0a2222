"""An award as the rows of the result tables (Nordic Art. 8(5), 10, 11(1))."""

import polars as pl

from solvers.arrays import Array
from solvers.balancing.assembly import BORDER, MARKET, NEED
from solvers.balancing.auction import Auction, Award, rounded
from solvers.balancing.flow_based import Domain
from solvers.balancing.mtus import START

FORECAST = ["initial_value_eur_per_mwh", "markup_eur_per_mwh", "forecast_value_eur_per_mwh"]
BID = [
    *NEED,
    *("bid", "bid_start_utc", "is_block", "price_eur_per_mw_h"),
    *("exclusive_group", "linked_group", "parent_bid"),
]


def award_tables(auction: Auction, award: Award, alone: Award) -> dict[str, pl.DataFrame]:
    """`alone` is the award with no exchange."""
    is_given = pl.col("demand_mw").is_not_null()
    procurement = _with(
        auction.needs.select(*NEED, "is_coupled", demand_mw="given_mw"),
        procured_mw=rounded(auction.by_need(award.accepted_mw)),
        shortfall_mw=award.shortfall_mw,
        price_eur_per_mw_h=award.price_eur_per_mw_h,
        procured_alone_mw=rounded(auction.by_need(alone.accepted_mw)),
        shortfall_alone_mw=alone.shortfall_mw,
        price_alone_eur_per_mw_h=alone.price_eur_per_mw_h,
    ).with_columns(pl.when(is_given).then(pl.col("shortfall_mw", "shortfall_alone_mw")))
    bids = auction.offers.select(
        *BID, volume_mw="offered_volume_mw", min_volume_mw="offered_min_volume_mw"
    )
    tables = {
        "border_allocations": _borders(auction, award),
        "product_allocations": _products(auction, award, procurement),
        "bid_results": _with(
            bids, accepted_mw=award.accepted_mw, accepted_alone_mw=alone.accepted_mw
        ),
        "procurement_results": procurement,
    }
    minutes = round(auction.hours * 60)
    limits = auction.areas.drop("needs").rename(
        {"min_mw": "min_procured_mw", "max_mw": "max_procured_mw"}
    )
    return {name: table.with_columns(mtu_minutes=minutes) for name, table in tables.items()} | {
        "procurement_limit_results": _with(
            limits, minimum_missed_mw=award.minimum_missed_mw
        ).explode("zone", empty_as_null=False)
    }


def with_set_aside(borders: pl.DataFrame, set_aside_mw: Array) -> pl.DataFrame:
    """`border_allocations` where capacity was decided first, and procurement came after. What
    that does not need returns too late for the day-ahead market."""
    return borders.with_columns(set_aside_mw=set_aside_mw).with_columns(
        released_mw=(pl.col("set_aside_mw") - pl.col("allocated_mw")).round(6).clip(lower_bound=0),
        remaining_capacity_mw=pl.col("capacity_mw") - pl.col("set_aside_mw"),
    )


def awaiting_spread(products: pl.DataFrame) -> pl.DataFrame:
    """Pay-as-bid, capacity costs the day-ahead spread, which is not known yet."""
    return products.with_columns(
        czc_price_eur_per_mw_h=pl.lit(None, pl.Float64),
        congestion_income_eur=pl.when(pl.col("allocated_mw") <= 0).then(0.0),
    )


def _is_flow_based(auction: Auction) -> pl.Series:
    return pl.Series("is_flow_based", Domain.of(auction).is_inside)


def _with(frame: pl.DataFrame, **columns: Array) -> pl.DataFrame:
    return frame.hstack([pl.Series(name, v, nan_to_null=True) for name, v in columns.items()])


def _borders(auction: Auction, award: Award) -> pl.DataFrame:
    allocated = rounded(auction.by_border(award.exchanged_mw))
    is_raised = pl.col("allocated_mw") > pl.col("limit_mw") + 1e-5
    raised_share = (pl.col("allocated_mw") / pl.col("capacity_mw")).round(12)
    return (
        _with(auction.borders, allocated_mw=allocated)
        # Inside a flow-based domain, the CNECs hold the capacity and the limits.
        .with_columns(pl.when(~_is_flow_based(auction)).then(pl.col("capacity_mw", "limit_mw")))
        .join(_reasons(auction, award), on=BORDER, how="left", maintain_order="left")
        .select(
            *BORDER,
            *FORECAST,
            *("reference_day", "capacity_mw", "default_limit_share", "scarcity_limit_share"),
            "allocated_mw",
            limit_share=pl.when(is_raised)
            .then(raised_share.clip(upper_bound="scarcity_limit_share"))
            .otherwise("default_limit_share"),
            limit_reason=pl.when(is_raised).then(
                pl.col("limit_reason").fill_null(
                    "Links between bids or limits on procurement leave too few bids to meet demand."
                )
            ),
            remaining_capacity_mw=pl.col("capacity_mw") - pl.col("allocated_mw"),
        )
    )


def _reasons(auction: Auction, award: Award) -> pl.DataFrame:
    """For each border, the zones it serves that are offered less than they need (Art. 5(1)(b))."""
    offered = auction.by_need(auction.offers["volume_mw"].to_numpy())
    short = (
        _with(auction.needs, offered_mw=offered)
        .filter(pl.col("offered_mw") < pl.col("demand_mw"))
        .join(_served(auction, award), on="need", maintain_order="left")
    )
    offered_mw, demand_mw = (
        pl.col(name).round(1).cast(pl.String).str.strip_suffix(".0")
        for name in ("offered_mw", "demand_mw")
    )
    sentence = pl.format(
        "{} needs {} MW of {} {} and is offered {} MW.",
        *("zone", demand_mw, "product", "direction", offered_mw),
    )
    return short.group_by(BORDER).agg(limit_reason=sentence.str.join(" "))


def _served(auction: Auction, award: Award) -> pl.DataFrame:
    """The needs that each border's exchanges reach, directly or in transit."""
    used = auction.routes.filter(award.exchanged_mw > 0)
    onward = used.select(need="provider", next_need="receiver")
    served = newest = used.select("from_zone", "to_zone", need="receiver")
    while not newest.is_empty():
        reached = newest.join(onward, on="need").select("from_zone", "to_zone", need="next_need")
        newest = reached.unique().join(served, on=served.columns, how="anti")
        served = pl.concat([served, newest])
    return served


def _products(auction: Auction, award: Award, procurement: pl.DataFrame) -> pl.DataFrame:
    key = [*MARKET, "from_zone", "to_zone"]
    exchanged = _with(auction.routes.select(key), allocated_mw=award.exchanged_mw)
    rows = (
        auction.needs.select(MARKET)
        .unique()
        .join(auction.borders.select(BORDER), on=START)
        .join(exchanged, on=key, how="left")
        .with_columns(pl.col("allocated_mw").fill_null(0.0))
    )
    for end in ("from", "to"):
        named = {f"{end}_zone": "zone", f"{end}_price": "price_eur_per_mw_h"}
        rows = rows.join(procurement.select(*MARKET, **named), on=[*MARKET, f"{end}_zone"])
    spread = pl.col("to_price") - pl.col("from_price")
    price = pl.when(direction="up").then(spread).otherwise(-spread).round(6).clip(lower_bound=0.0)
    if len(auction.cnecs):  # Nordic Art. 10(3)
        shadow = _with(auction.routes.select(key), shadow=award.capacity_price_eur_per_mw_h)
        inside = _is_flow_based(auction).gather(auction.routes["border"])
        rows = rows.join(shadow.filter(inside), on=key, how="left")
        price = pl.coalesce("shadow", price)
    return rows.sort(key).select(
        *key,
        "allocated_mw",
        czc_price_eur_per_mw_h=price,
        congestion_income_eur=pl.when(pl.col("allocated_mw") > 0)
        .then(pl.col("allocated_mw") * price * auction.hours)
        .otherwise(0.0),
    )
