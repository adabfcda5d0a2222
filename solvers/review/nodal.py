"""The nodal run and its locational marginal prices (BZR Art. 11)."""

from dataclasses import dataclass, replace

from solvers.arrays import Array, Index
from solvers.review.clearing import Venue, clear
from solvers.review.dispatch import Dispatch
from solvers.review.security import secure_dispatch
from solvers.review.settings import MarketSettings
from solvers.review.system import Boundary, Schedule, Solve, System


@dataclass(frozen=True)
class NodalResult:
    schedule: Schedule
    price_eur_per_mwh: Array
    shadow_prices: tuple[Index, Index, Array]
    solve: Solve


def nodal_dispatch(system: System, boundary: Boundary, market: MarketSettings) -> NodalResult:
    """The least-cost dispatch that is secure in N and after every contingency."""
    grid = system.grid

    def with_grid(fixed_mw: Array) -> Dispatch:
        dispatch = secure_dispatch(system, fixed_mw)
        dispatch.offer(grid.link_points, system.link_lower_mw, system.link_upper_mw, 0.0)
        dispatch.offer(grid.shifter_points, *grid.shift_range_deg, 0.0, system.shift_deg)
        return dispatch

    venue = Venue("nodal", grid.node_points, system.generators.point, grid.points, with_grid)
    schedule, dispatch, solve = clear(system, venue, boundary, market)
    at = dispatch.injections
    return NodalResult(
        replace(schedule, link_mw=at[:, grid.link_points], shift_deg=at[:, grid.shifter_points]),
        dispatch.prices[:, grid.node_points],
        dispatch.shadow_prices(),
        solve,
    )
