"""Two forecast values, put to the allocation function as an auction (Greece-Italy Art. 10)."""

import numpy as np
import polars as pl

from solvers.arrays import Array
from solvers.balancing.allocation import allocate
from solvers.balancing.assembly import BORDER, MARKET, areas_of
from solvers.balancing.auction import Auction
from solvers.balancing.reserve_settings import ReserveSettings
from solvers.balancing.reserves import agreed_sharing_mw
from solvers.balancing.settings import AllocationSettings

BALANCING_VALUE = "forecast_balancing_value_eur_per_mw_h"
_RECEIVER = [*MARKET, "receiver"]


def set_aside_mw(
    values: pl.DataFrame, borders: pl.DataFrame, settings: AllocationSettings
) -> pl.Series:
    """For each route of `values`, the MW that give the most surplus (Art. 10(2), 10(3)).

    `values` have the `provider` and the `receiver`, the receiver's `price` and `demand_mw`, and
    the `BALANCING_VALUE`. `borders` have `limit_mw` and `energy_value_eur_per_mwh`.

    The text values each border on its own, and means of spreads are no differences of zonal
    prices. So each use of a route gets a bid of its own, which undercuts the receiver's by what
    that use is worth, and nothing transits.
    """
    values = values.with_row_index("route").with_columns(open_mw=_open_mw(settings))
    shared_mw = pl.min_horizontal("open_mw", agreed_sharing_mw(settings.reserves))
    uses = pl.concat(
        [
            values.with_columns(worth=BALANCING_VALUE, volume_mw="open_mw"),
            # A shared MW saves the receiver its whole price (Art. 9(4)).
            values.with_columns(worth="price", volume_mw=shared_mw),
        ]
    ).filter(pl.col("worth") > 0, pl.col("open_mw") > 0, pl.col("volume_mw") > 0)
    mw: Array = np.zeros(0)
    if not uses.is_empty():
        mw = allocate(_auction(uses, borders, settings), max_gap=0.0).exchanged_mw
    return pl.Series(np.bincount(uses["route"].to_numpy(), mw, len(values)), dtype=pl.Float64)


def _open_mw(settings: AllocationSettings) -> pl.Expr:
    """The receiver's demand, less its own minimum for the product (Art. 10(5))."""
    demand, minimums = pl.col("demand_mw"), [pl.lit(0.0)]
    for limit in settings.procurement_limits:
        if len(limit.zones) == 1 and limit.product is not None:
            own = pl.when(receiver=limit.zones[0], product=limit.product, direction=limit.direction)
            minimums.append(own.then(limit.least_mw(demand)))
    return demand - pl.max_horizontal(minimums)


def _auction(uses: pl.DataFrame, borders: pl.DataFrame, settings: AllocationSettings) -> Auction:
    """The needs are the uses, in their order, and then the receivers. Each has one bid."""
    receivers = (
        uses.group_by(_RECEIVER, maintain_order=True)
        .agg(volume_mw=pl.max("open_mw"))
        .with_row_index("need", len(uses))
    )
    needs = pl.concat(
        [
            uses.select(*MARKET, "volume_mw", "worth", zone="provider", demand_mw=0.0),
            receivers.select(
                *MARKET, "volume_mw", worth=0.0, zone="receiver", demand_mw="volume_mw"
            ),
        ]
    ).with_columns(need=pl.int_range(pl.len()), given_mw="demand_mw")
    offers = needs.with_columns(
        **dict.fromkeys(("exclusive_group", "linked_group", "parent_bid"), pl.lit(None, pl.String)),
        bid=pl.col("need").cast(pl.String).str.zfill(9),
        lot="need",
        min_volume_mw=0.0,
        is_block=False,
        price_eur_per_mw_h=pl.max("worth") - pl.col("worth"),
    )
    # An exempt border's limit is infinite, and an auction's must be a number.
    limit_mw = pl.col("limit_mw").clip(upper_bound=receivers["volume_mw"].sum())
    borders = borders.sort(BORDER).with_columns(limit_mw=limit_mw, highest_limit_mw=limit_mw)
    routes = (
        uses.join(receivers, on=_RECEIVER, maintain_order="left")
        .join(borders.with_row_index("border"), on=BORDER, maintain_order="left")
        .select(
            *(*MARKET, "from_zone", "to_zone", "border"),
            provider=pl.int_range(pl.len()),
            receiver="need",
        )
    )
    agreed = ReserveSettings(pair_limits=settings.reserves.pair_limits)
    return Auction(1.0, needs, offers, borders, routes, areas_of(needs, ()), reserves=agreed)
