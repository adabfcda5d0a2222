"""Invented day-ahead markets: order books, a network, and the prices at which they clear."""

from dataclasses import dataclass
from datetime import datetime

import numpy as np
import polars as pl
from scipy import sparse
from scipy.optimize import linprog

from solvers.arrays import Array

_SELL_STEPS = 12
# Of a zone's load, the share bought at each price. The rest is bought at any.
_BUY_STEPS = ((0.92, 3000.0), (0.05, 160.0), (0.03, 70.0))


@dataclass(frozen=True)
class Zone:
    load_mw: float
    energy_eur_per_mwh: float
    """About the price at which it would meet its load alone."""
    reserve_mw: float
    reserve_eur_per_mw_h: float


@dataclass(frozen=True)
class Market:
    """With `is_flow_based`, each border is one line of that capacity, and all lines are alike."""

    zones: dict[str, Zone]
    capacities_mw: dict[tuple[str, str], float]
    is_flow_based: bool = False

    @property
    def incidence(self) -> Array:
        """By border and zone: 1 where it starts, and -1 where it ends."""
        return np.array(
            [[(zone == a) - (zone == b) for zone in self.zones] for a, b in self.capacities_mw],
            dtype=float,
        )

    @property
    def ptdfs(self) -> Array:
        """By border and zone, with the last zone as the slack."""
        lines = self.incidence
        ptdfs = lines @ np.linalg.pinv(lines.T @ lines)
        return (ptdfs - ptdfs[:, -1:]).round(5) + 0.0


def order_books(market: Market, hours: list[datetime], random: np.random.Generator) -> pl.DataFrame:
    """The same steps in every hour, at prices that follow each zone's weather."""
    weather = dict.fromkeys(market.zones, 0.0)
    rows = []
    for hour in hours:
        peak = max(np.exp(-(((hour.hour - centre) / 3) ** 2)) for centre in (8, 18))
        level = 0.75 + 0.3 * peak * (1.0 if hour.weekday() < 5 else 0.5)
        for name, zone in market.zones.items():
            weather[name] = 0.95 * weather[name] + random.normal(0, 0.02)
            steps = [("buy", share * level, price) for share, price in _BUY_STEPS]
            for step in range(_SELL_STEPS):
                multiple = 0.45 + 0.08 * step + weather[name]
                steps.append(("sell", 1.5 / _SELL_STEPS, zone.energy_eur_per_mwh * multiple))
            rows += [
                (f"{name}-{number}", hour, name, side, round(share * zone.load_mw), round(price, 2))
                for number, (side, share, price) in enumerate(steps, start=1)
            ]
    names = ["order_id", "mtu_start", "zone", "side", "volume_mw", "price_eur_per_mwh"]
    return pl.DataFrame(rows, names, orient="row")


def clearing_prices(market: Market, orders: pl.DataFrame) -> pl.DataFrame:
    """The shadow price of each zone's balance, with all capacity left to energy."""
    hours = orders["mtu_start"].unique(maintain_order=True)
    first = orders.filter(mtu_start=hours[0])
    sign = np.where(first["side"] == "sell", 1.0, -1.0)
    supply = np.array([sign * (first["zone"] == zone).to_numpy() for zone in market.zones])
    exports = market.incidence.T
    flows = market.ptdfs @ exports if market.is_flow_based else np.eye(exports.shape[1])
    limits = np.hstack([np.zeros((2 * len(flows), len(first))), np.vstack([flows, -flows])])
    free = np.full((len(hours), len(flows)), np.inf)

    def by_hour(column: str) -> Array:
        return orders[column].to_numpy().reshape(len(hours), -1)

    lower = np.hstack([0 * by_hour("volume_mw"), -free])
    upper = np.hstack([by_hour("volume_mw"), free])
    solved = linprog(
        np.hstack([sign * by_hour("price_eur_per_mwh"), np.zeros_like(free)]).ravel(),
        A_ub=sparse.block_diag([limits] * len(hours)),
        b_ub=np.tile(list(market.capacities_mw.values()), 2 * len(hours)),
        A_eq=sparse.block_diag([np.hstack([supply, -exports])] * len(hours)),
        b_eq=np.zeros(len(hours) * len(market.zones)),
        bounds=np.column_stack([lower.ravel(), upper.ravel()]),
    )
    zones = orders.select("mtu_start", "zone").unique(maintain_order=True)
    return zones.with_columns(price_eur_per_mwh=solved.eqlin.marginals.round(2))


def network(market: Market, hours: list[datetime]) -> pl.DataFrame:
    """Both directions of each border in each hour, as capacities or as CNECs."""
    rows: list[dict[str, object]] = []
    for (border, capacity_mw), ptdfs in zip(
        market.capacities_mw.items(), market.ptdfs, strict=True
    ):
        for sign in (1, -1):
            start, end = border[::sign]
            if market.is_flow_based:
                names = (f"ptdf_{zone}" for zone in market.zones)
                factors = dict(zip(names, sign * ptdfs + 0.0, strict=True))
                rows.append({"cnec": f"Line {start} to {end}", "ram_mw": capacity_mw, **factors})
            else:
                rows.append({"from_zone": start, "to_zone": end, "capacity_mw": capacity_mw})
    return pl.DataFrame({"mtu_start": hours}).join(
        pl.DataFrame(rows), how="cross", maintain_order="left_right"
    )
