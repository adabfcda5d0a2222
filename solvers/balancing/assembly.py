"""From a day's demand, bids and borders to an auction. Missing is never zero."""

from collections.abc import Sequence

import polars as pl

from solvers.balancing.auction import Auction, reserve_ends
from solvers.balancing.mtus import START
from solvers.balancing.reserve_settings import ReserveSettings
from solvers.balancing.settings import ProcurementLimit
from solvers.errors import RefusedError
from solvers.notes import Notes

MARKET = [START, "product", "direction"]
NEED = [*MARKET, "zone"]
BORDER = [START, "from_zone", "to_zone"]


def assemble(
    minutes: int,
    demand: pl.DataFrame,
    bids: pl.DataFrame,
    borders: pl.DataFrame,
    limits: Sequence[ProcurementLimit],
    notes: Notes,
    reserves: ReserveSettings | None = None,
) -> Auction:
    """The inputs have one row per MTU. Rows are sorted here, so their order never matters."""
    borders = borders.sort(BORDER)
    needs = _needs(demand, bids, borders, notes).with_row_index("need")
    offers = _offers(bids, needs)
    routes = _routes(needs, borders)
    areas, agreed = areas_of(needs, limits), reserves or ReserveSettings()
    return Auction(minutes / 60, needs, offers, borders, routes, areas, reserves=agreed)


def _needs(
    demand: pl.DataFrame, bids: pl.DataFrame, borders: pl.DataFrame, notes: Notes
) -> pl.DataFrame:
    zones = pl.concat(
        [borders.select(zone="from_zone"), demand.select("zone"), bids.select("zone")]
    )
    needs = (
        pl.concat([demand.select(MARKET), bids.select(MARKET)])
        .unique()
        .join(zones.unique(), how="cross")
        .join(demand.select(*NEED, given_mw="demand_mw"), on=NEED, how="left")
        .sort(NEED)
    )
    has_demand = pl.col("given_mw").is_not_null()
    needs_any = (pl.col("given_mw") > 0).any().over("zone")
    lacks_bids = ~pl.col("zone").is_in(bids["zone"].unique().implode()) & needs_any
    notes.listing(
        "fall_back",
        "Missing bids",
        "These zones sent no bids for the day. They are left out, and their demand is a shortfall "
        "to procure locally",
        needs.filter(lacks_bids)["zone"].unique().sort(),
    )
    gaps = needs.filter(~has_demand).group_by("zone", "product", "direction").len()
    notes.listing(
        "fall_back",
        "Missing demand",
        "With no demand given, these are left out and procure locally",
        sorted(
            f"{zone} {product} {way} ({count} MTUs)" for zone, product, way, count in gaps.rows()
        ),
    )
    return needs.with_columns(
        is_coupled=has_demand & ~lacks_bids, demand_mw=pl.col("given_mw").fill_null(0.0)
    )


def _offers(bids: pl.DataFrame, needs: pl.DataFrame) -> pl.DataFrame:
    if len(twice := bids.filter(pl.struct("bid", START).is_duplicated()).sort(START, "bid")):
        raise RefusedError(
            f"Bid '{twice['bid'][0]}' is given twice for {twice[START][0]:%Y-%m-%d %H:%M} UTC. "
            "Give overlapping bids different names."
        )
    lot = pl.struct("bid_start_utc", "bid").rank("dense") - 1
    offers = bids.join(needs.select(*NEED, "need", "given_mw"), on=NEED).with_columns(lot=lot)
    # A zone that is left out procures for itself, so its bids are not the platform's to take.
    is_open = pl.col("given_mw").is_not_null().all().over("lot")
    return offers.with_columns(
        pl.col("volume_mw", "min_volume_mw").name.prefix("offered_"),
        pl.when(is_open).then(pl.col("volume_mw", "min_volume_mw")).otherwise(0.0),
    ).sort(START, "bid")


def _routes(needs: pl.DataFrame, borders: pl.DataFrame) -> pl.DataFrame:
    coupled = needs.filter("is_coupled")
    routes = (
        borders.with_row_index("border")
        .join(coupled.select(*MARKET, from_zone="zone", source="need"), on=[START, "from_zone"])
        .join(coupled.select(*MARKET, to_zone="zone", sink="need"), on=[*MARKET, "to_zone"])
        .with_columns(**reserve_ends("source", "sink"))
        .sort("border", "provider")
    )
    for column, lacking, cure in (
        ("capacity_mw", "capacity", "Supply it, with 0 where the border is out of service."),
        ("energy_value_eur_per_mwh", "forecast", "Supply the day-ahead prices of an earlier day."),
    ):
        if len(missing := routes.filter(pl.col(column).is_null())):
            named = sorted({f"{a} to {b}" for a, b in missing["from_zone", "to_zone"].rows()})
            raise RefusedError(
                f"There is no {lacking} for {', '.join(named)} in {missing[START].n_unique()} of "
                f"the MTUs, the first at {missing[START][0]:%Y-%m-%d %H:%M} UTC. {cure}"
            )
    return routes.select(*MARKET, "from_zone", "to_zone", "border", "provider", "receiver")


def areas_of(needs: pl.DataFrame, limits: Sequence[ProcurementLimit]) -> pl.DataFrame:
    """Each limit, in the MTUs in which its product is procured."""
    procured = needs.filter(pl.col("given_mw").is_not_null().any().over(MARKET))

    def area(number: int, limit: ProcurementLimit) -> pl.DataFrame:
        members = procured.filter(
            pl.col("zone").is_in(limit.zones),
            pl.col("direction") == limit.direction,
            pl.lit(True) if limit.product is None else pl.col("product") == limit.product,
        )
        least = limit.least_mw(pl.col("demand_mw").sum())
        return (
            members.group_by(START, maintain_order=True)
            .agg(needs="need", zone=pl.col("zone").unique(maintain_order=True), min_mw=least)
            .with_columns(
                procurement_limit=number,
                product=pl.lit(limit.product, pl.String),
                direction=pl.lit(limit.direction),
                max_mw=pl.lit(limit.max_mw, pl.Float64),
            )
        )

    layout = area(0, ProcurementLimit(zones=("",), direction="up", min_mw=0)).clear()
    return pl.concat([layout, *(area(number, limit) for number, limit in enumerate(limits, 1))])
