"""What the allocation function is given, and what it returns. No rule set shows here."""

from dataclasses import dataclass, field, replace

import numpy as np
import polars as pl

from solvers.arrays import Array
from solvers.balancing.reserve_settings import ReserveSettings


@dataclass(frozen=True)
class Auction:
    """One delivery day. Rows are referred to by their position.

    `needs`: one per MTU, zone, product and direction, with `demand_mw`.
    `offers`: one per bid and MTU, with its `need`, its `lot` and the columns of the bid. A lot is
        what one decision covers: a bid in one MTU, or a whole block.
    `borders`: one per MTU and direction of a border, with `limit_mw`, `highest_limit_mw` and
        `energy_value_eur_per_mwh`.
    `routes`: the ways to exchange, with the `provider` and `receiver` needs and the `border`.
    `areas`: limits on procurement, with `min_mw`, `max_mw` and a list of `needs`.

    What follows is optional. All tables are in the auction's MTUs, keyed by `mtu_start_utc`.

    `orders`: day-ahead orders, with `order_id`, `zone`, `side`, `volume_mw`, `price_eur_per_mwh`
        and optionally `exclusive_group` and `parent_bid`, which link to bids. They are cleared
        with the bids, within `capacity_mw` of the borders, and take the place of
        `energy_value_eur_per_mwh`. In an MTU with routes, each zone of a border needs an order.
    `cnecs`, `ptdfs`: a flow-based domain, as `flow_based.with_domain` sets it. `cnecs` has `cnec`,
        `ram_mw`, `limit_mw` and `highest_limit_mw`; `ptdfs` has `cnec`, `zone` and `ptdf`.
    `is_set_aside`: the limits are capacity that was set aside earlier. Using it costs nothing, and
        its price is 0 where not all is used.
    `borders.threshold_eur_per_mw_h`: what balancing must gain beyond the value for energy. With or
        without it, capacity goes to balancing only where it is worth strictly more there.
    `routes.cap_mw`, `routes.fixed_mw`: an exchange capped or fixed beforehand; null where free.
    `reserves`: what the TSOs have agreed on sharing, substitution and limits per pair.
    """

    hours: float
    needs: pl.DataFrame
    offers: pl.DataFrame
    borders: pl.DataFrame
    routes: pl.DataFrame
    areas: pl.DataFrame
    orders: pl.DataFrame = field(default_factory=pl.DataFrame, kw_only=True)
    cnecs: pl.DataFrame = field(default_factory=pl.DataFrame, kw_only=True)
    ptdfs: pl.DataFrame = field(default_factory=pl.DataFrame, kw_only=True)
    is_set_aside: bool = field(default=False, kw_only=True)
    reserves: ReserveSettings = field(default_factory=ReserveSettings, kw_only=True)

    @property
    def lots(self) -> pl.DataFrame:
        return self.offers.unique("lot", keep="first").sort("lot")

    @property
    def has_orders(self) -> bool:
        """Whether energy orders are cleared with the bids."""
        return not (self.orders.is_empty() or self.is_set_aside)

    @property
    def charge_eur_per_mw_h(self) -> Array:
        """What the allocation counts for each MW on a route, beside any orders it displaces."""
        charge = optional(self.borders, "threshold_eur_per_mw_h", 0.0)
        if self.is_set_aside:
            charge = np.zeros(len(charge))
        elif not self.has_orders:
            charge = charge + self.borders["energy_value_eur_per_mwh"].to_numpy()
        return charge[self.routes["border"].to_numpy()]

    def by_border(self, route_mw: Array) -> Array:
        return np.bincount(self.routes["border"].to_numpy(), route_mw, len(self.borders)) + 0.0

    def without_exchange(self) -> "Auction":
        return replace(self, routes=self.routes.clear())

    def by_need(self, offer_mw: Array) -> Array:
        return np.bincount(self.offers["need"].to_numpy(), offer_mw, len(self.needs)).astype(float)


@dataclass(frozen=True)
class EnergyClearing:
    """The day-ahead market on the capacity that balancing leaves.

    `zones`: one row per `mtu_start_utc` and `zone`, with `price_eur_per_mwh`, `net_position_mw`,
        `consumer_surplus_eur`, `producer_surplus_eur` and `welfare_eur`, the worth of what the zone
        buys less the cost of what it sells. Only the sum of that over zones is a surplus.
    The arrays are by order, border and CNEC. A flow-based border has no flow or shadow price: NaN.
    """

    zones: pl.DataFrame
    accepted_mw: Array
    border_flow_mw: Array
    border_shadow_price_eur_per_mwh: Array
    cnec_flow_mw: Array
    cnec_shadow_price_eur_per_mwh: Array
    welfare_eur: float


@dataclass(frozen=True)
class Award:
    """By offer, route, need and area. A price is NaN where nothing is bought in or for a zone.

    `cost_eur`: the accepted bids, thresholds and the value of the capacity for energy. With orders,
        that value is the day-ahead welfare lost against a market with all capacity and orders.
    `capacity_price_eur_per_mw_h`: by route, pay-as-cleared. Over an NTC it is the difference of the
        zonal prices; in a flow-based domain it comes from the CNECs' prices.
    `cnec_reserved_mw`, `cnec_price_eur_per_mw_h`: by CNEC, the burdening flows of the exchanges and
        the shadow price of a MW of them.
    `energy`: the orders as they were cleared with the bids, where there are any.
    `shared_mw`: by route, the part of the exchange that the provider goes on counting.
    `substituted_mw`: by row of `reserves.substitutions`.
    """

    accepted_mw: Array
    exchanged_mw: Array
    shortfall_mw: Array
    price_eur_per_mw_h: Array
    minimum_missed_mw: Array
    cost_eur: float
    bound_eur: float
    status: str
    capacity_price_eur_per_mw_h: Array = field(default_factory=lambda: np.zeros(0), kw_only=True)
    cnec_reserved_mw: Array = field(default_factory=lambda: np.zeros(0), kw_only=True)
    cnec_price_eur_per_mw_h: Array = field(default_factory=lambda: np.zeros(0), kw_only=True)
    energy: EnergyClearing | None = field(default=None, kw_only=True)
    shared_mw: Array = field(default_factory=lambda: np.zeros(0), kw_only=True)
    substituted_mw: Array = field(default_factory=lambda: np.zeros(0), kw_only=True)


def reserve_ends(source: str = "from_zone", sink: str = "to_zone") -> dict[str, pl.Expr]:
    """The `provider` and the `receiver`, from the two ends of the capacity. Upward reserve held in
    A for B uses capacity from A to B; downward reserve, from B to A."""
    is_up = pl.col("direction") == "up"
    return {
        "provider": pl.when(is_up).then(source).otherwise(sink),
        "receiver": pl.when(is_up).then(sink).otherwise(source),
    }


def rounded(values: Array) -> Array:
    """Without a solver's noise, and without minus zero."""
    return np.round(values, 6) + 0.0


def optional(table: pl.DataFrame, column: str, default: float) -> Array:
    """A column that a table need not have, or fill."""
    if column not in table.columns:
        return np.full(len(table), default)
    return table[column].cast(pl.Float64).fill_null(default).to_numpy()
