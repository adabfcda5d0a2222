"""What the allocation function is given, and what it returns. No rule set shows here."""

from dataclasses import dataclass, replace

import numpy as np
import polars as pl

from solvers.arrays import Array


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
    """

    hours: float
    needs: pl.DataFrame
    offers: pl.DataFrame
    borders: pl.DataFrame
    routes: pl.DataFrame
    areas: pl.DataFrame

    @property
    def lots(self) -> pl.DataFrame:
        return self.offers.unique("lot", keep="first").sort("lot")

    def without_exchange(self) -> "Auction":
        return replace(self, routes=self.routes.clear())

    def by_need(self, offer_mw: Array) -> Array:
        return np.bincount(self.offers["need"].to_numpy(), offer_mw, len(self.needs)).astype(float)


@dataclass(frozen=True)
class Award:
    """By offer, route, need and area. A price is NaN where nothing is bought in or for a zone."""

    accepted_mw: Array
    exchanged_mw: Array
    shortfall_mw: Array
    price_eur_per_mw_h: Array
    minimum_missed_mw: Array
    cost_eur: float
    bound_eur: float
    status: str
