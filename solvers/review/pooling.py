"""Stores at one point that differ in nothing but size, dispatched as one."""

from dataclasses import replace

import numpy as np
import polars as pl

from solvers.arrays import Array, Index
from solvers.review.system import Boundary, Stores

_SHARES = ("charge_efficiency_share", "discharge_efficiency_share", "standing_loss_share")


class Pools:
    """`stores`, `points`, `price` and `boundary` are those of the pools."""

    def __init__(self, stores: Stores, points: Index, price: Array, boundary: Boundary) -> None:
        power, energy = np.abs(stores.figure("capacity_mw")), stores.figure("energy_capacity_mwh")
        size = np.where(power > 0, power, 1.0)
        levels = boundary.start_level_mwh, boundary.end_level_mwh
        extents = np.vstack([stores.lower_mw, stores.upper_mw, stores.inflow_mw, energy, *levels])
        traits = [(extents / size).round(11) + 0.0, *map(stores.figure, _SHARES), price, points]
        # Reserves are counted store by store.
        traits.append(np.where(stores.has_reserve_duty, np.arange(len(points)), -1))
        numbers: dict[bytes, int] = {}
        pool = [numbers.setdefault(each.tobytes(), len(numbers)) for each in np.vstack(traits).T]
        self._pool = np.array(pool, np.int64)
        self._share = size / np.bincount(self._pool, size, 1)[self._pool]
        first = np.unique(self._pool, return_index=True)[1]

        def summed(values: Array) -> Array:
            return values[..., first] / self._share[first]

        self.points, self.price = points[first], price[:, first]
        self.boundary = Boundary(summed(levels[0]), summed(levels[1]))
        self.stores = replace(
            stores,
            table=stores.table[first].with_columns(energy_capacity_mwh=pl.Series(summed(energy))),
            node=stores.node[first],
            point=stores.point[first],
            lower_mw=summed(stores.lower_mw),
            upper_mw=summed(stores.upper_mw),
            cost_eur_per_mwh=stores.cost_eur_per_mwh[:, first],
            inflow_mw=summed(stores.inflow_mw),
            has_reserve_duty=stores.has_reserve_duty[first],
        )

    def shared_out(self, figures: dict[str, Array]) -> dict[str, Array]:
        return {name: self._share * values[:, self._pool] for name, values in figures.items()}
