"""Limits on how fast output changes (BZR Art. 4(6)(c))."""

import numpy as np

from solvers.arrays import Array, Index, Mask
from solvers.lp import Term, earlier
from solvers.review.dispatch import Dispatch, RowKind
from solvers.review.system import State, System


class Ramps:
    """The largest rise and fall of some generators into each MTU, while they are on.

    A rising floor or a falling availability widens them, so that they can always be met.
    """

    def __init__(self, system: System, state: State, generator: Index) -> None:
        self._floor_mw, available = system.floor_mw[:, generator], system.available_mw[:, generator]
        self.first_output_mw = state.output_mw[generator]
        """In the MTU before the period. NaN before the horizon."""
        self.floor_before_mw = np.vstack([state.floor_mw[generator], self._floor_mw[:-1]])
        self.available_before_mw = np.vstack([state.available_mw[generator], available[:-1]])
        up, down = (
            np.nan_to_num(system.generators.figure(column)[generator], nan=np.inf, posinf=np.inf)
            for column in ("ramp_up_mw_per_h", "ramp_down_mw_per_h")
        )
        widest_up = np.maximum(available - self.floor_before_mw, 0.0)
        widest_down = np.maximum(self.available_before_mw - self._floor_mw, 0.0)
        self.up_mw = np.minimum(
            up + np.maximum(self._floor_mw - self.floor_before_mw, 0), widest_up
        )
        self.down_mw = np.minimum(
            down + np.maximum(self.available_before_mw - available, 0.0), widest_down
        )
        is_known = np.ones(available.shape, bool)
        is_known[0] = ~np.isnan(self.first_output_mw)
        self.up_can_bind: Mask = is_known & (self.up_mw < widest_up)
        self.down_can_bind: Mask = is_known & (self.down_mw < widest_down)

    def lowest_mw(self) -> Array:
        """The least output of a unit that stays on."""
        lowest, before = self._floor_mw.copy(), self.first_output_mw
        for hour, ramp in zip(lowest, self.down_mw, strict=True):
            before = np.fmax(hour, before - ramp, out=hour)
        return lowest

    def jumps(self, output_mw: Array) -> Mask:
        """Which units cannot reach this schedule's first output."""
        rise = output_mw[0] - self.first_output_mw
        return (rise > self.up_mw[0] + 1e-6) | (-rise > self.down_mw[0] + 1e-6)

    def change(self, output: list[Term], sign: float) -> tuple[list[Term], Array]:
        """sign x (output - output before), as terms less a constant."""
        terms: list[Term] = []
        for variables, factor in output:
            weights = np.broadcast_to(np.multiply(sign, factor), variables.shape)
            terms += [(variables, weights), (earlier(variables), -np.roll(weights, 1, axis=0))]
        before = np.zeros(self.up_mw.shape)
        before[0] = sign * np.nan_to_num(self.first_output_mw)
        return terms, before

    def limit(self, dispatch: Dispatch, output: list[Term]) -> None:
        """-ramp down <= output - output before <= ramp up, for units that are always on."""
        terms, before = self.change(output, 1.0)
        lower = np.where(self.down_can_bind, before - self.down_mw, -np.inf)
        upper = np.where(self.up_can_bind, before + self.up_mw, np.inf)
        where = self.up_can_bind | self.down_can_bind
        dispatch.add_rows(lower, terms, upper, RowKind.BREAKABLE, where)
