"""Stores in a dispatch (BZR Art. 4(7))."""

import numpy as np

from solvers.arrays import Array, Index
from solvers.lp import ABSENT, Term
from solvers.review.dispatch import Dispatch, RowKind
from solvers.review.system import DAY_HOURS, Boundary, Schedule, Stores

_SOFT = RowKind.WIDE | RowKind.BREAKABLE
_END_WEIGHT = 0.5
"""Where the last level is out of reach, this makes it the cheapest row to break."""


class Storage:
    """level = kept level + efficiency x charge - discharge / efficiency + inflow - spill.

    A level is a variable only at the end of a day, or where reserves need it. In between, a row
    holds it within the store's size only where it would leave it. The last level is the boundary's.
    Given the market's schedule, stores start from it, and those fixed in redispatch keep to it.
    """

    def __init__(
        self,
        dispatch: Dispatch,
        stores: Stores,
        points: Index,
        price: Array,
        boundary: Boundary,
        market: Schedule | None = None,
    ) -> None:
        self._dispatch, self._start_mwh = dispatch, boundary.start_level_mwh
        self._inflow_mw, self._size_mwh = stores.inflow_mw, stores.figure("energy_capacity_mwh")
        self._kept = 1.0 - stores.figure("standing_loss_share")
        stored = stores.figure("charge_efficiency_share")
        used = 1.0 / stores.figure("discharge_efficiency_share")
        is_fixed = stores.flag("is_fixed_in_redispatch") & (market is not None)
        discharged, charged = self._inflow_mw / used, np.zeros_like(price)
        spilled = charged
        if market is not None:
            discharged, charged = market.discharge_mw, market.charge_mw
            before = self._kept * np.vstack([self._start_mwh, market.level_mwh[:-1]])
            gained = self._inflow_mw + stored * charged - used * discharged
            spilled = before + gained - market.level_mwh

        def power(lower: Array, upper: Array, cost: Array, guess: Array, sign: float) -> Index:
            low, high = (np.where(is_fixed, guess, end.clip(0.0)) for end in (lower, upper))
            return dispatch.offer(points, low, high, cost, guess, injects=sign)

        hour = np.arange(dispatch.hours)[:, None]
        self.discharge = power(stores.lower_mw, stores.upper_mw, price, discharged, 1.0)
        self.charge = power(-stores.upper_mw, -stores.lower_mw, 0.0 * price, charged, -1.0)
        spill = dispatch.add_variables(hour, 0.0, self._inflow_mw.clip(0.0), 0.0, spilled)
        self._flows: list[Term] = [(self.charge, stored), (self.discharge, -used), (spill, -1.0)]

        self.flows = np.array([variables for variables, _ in self._flows])
        """Charge, discharge and spill, by MTU and store."""

        is_day_end = ((hour + 1) % DAY_HOURS == 0) | (hour == dispatch.hours - 1)
        has_level = is_day_end | stores.has_reserve_duty
        when, own = np.nonzero(has_level)
        self.level = np.full(has_level.shape, ABSENT)
        self.level[has_level] = dispatch.add_variables(
            when, 0.0, self._size_mwh[own], from_start=True
        )
        self._add_level_rows()
        end = _END_WEIGHT * boundary.end_level_mwh
        dispatch.add_rows(end, [(self.level[-1], _END_WEIGHT)], end, RowKind.AT_ONCE | _SOFT)

    def read(self) -> dict[str, Array]:
        """The stores' part of a schedule."""
        accepted = self._dispatch.accepted
        level = self._inflow_mw + sum(accepted(flow) * np.asarray(by) for flow, by in self._flows)
        before = self._start_mwh
        for hour in level:
            before = np.add(hour, self._kept * before, out=hour)
        return {
            "discharge_mw": accepted(self.discharge),
            "charge_mw": accepted(self.charge),
            "level_mwh": np.clip(level, 0.0, self._size_mwh),
        }

    def _add_level_rows(self) -> None:
        """Each level, from the last one that is a variable and the flows since."""
        hour, store = np.indices(self.level.shape)
        has_level = self.level != ABSENT
        latest = np.maximum.accumulate(np.where(has_level, hour, -1))
        since = np.vstack([np.full_like(latest[:1], -1), latest[:-1]])
        carried = self._kept ** (hour - since)
        terms: list[Term] = [(np.where(since >= 0, self.level[since, store], ABSENT), carried)]
        known = np.where(since < 0, carried * self._start_mwh, 0.0)
        for lag in range(int((hour - since).max(initial=0))):
            weight, then = (hour - lag > since) * self._kept**lag, (hour - lag, store)
            known += weight * self._inflow_mw[then]
            terms += [(flow[then], weight * np.asarray(by)) for flow, by in self._flows]
        add = self._dispatch.add_rows
        add(-known, [*terms, (self.level, -1.0)], -known, RowKind.AT_ONCE | _SOFT, has_level)
        by_store: list[Term] = [(variables.T, np.transpose(by)) for variables, by in terms]
        add(-known.T, by_store, (self._size_mwh - known).T, RowKind.RUNNING | _SOFT, ~has_level.T)
