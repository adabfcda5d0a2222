"""The operational security analysis (BZR Art. 8), and its limits in a dispatch."""

from dataclasses import dataclass

import numpy as np

from solvers.arrays import Array, Index, Mask
from solvers.grid.outages import Overloads
from solvers.review.dispatch import ROW_TOLERANCE_MW, Dispatch, Limits
from solvers.review.system import Schedule, System, injections

VIOLATION_TOLERANCE_MW = 1e-3
_LIMITS_PER_ROUND = 20


@dataclass(frozen=True)
class Violations:
    """Overloaded branches, and the surplus of each synchronous area that is out of balance."""

    overloads: Overloads
    imbalance_mw: Array

    @property
    def in_hour(self) -> Mask:
        found = np.asarray(self.imbalance_mw.any(axis=1))
        found[self.overloads.hour] = True
        return found


def analyse(system: System, schedule: Schedule) -> Violations:
    """The load flow in the N state and after each contingency (BZR Art. 8(2), 8(4))."""
    grid, injected = system.grid, injections(system, schedule)
    imbalance = (grid.balance_by(grid.island, grid.islands) @ injected.T).T
    return Violations(
        system.outages.overloads(
            injected, system.limit_mw, VIOLATION_TOLERANCE_MW, system.flow_offset_mw
        ),
        np.where(np.abs(imbalance) > VIOLATION_TOLERANCE_MW, imbalance, 0.0),
    )


def secure_dispatch(system: System, fixed_mw: Array) -> Dispatch:
    """A dispatch at the grid's points with |flow| <= rating - FRM, in N and after each outage."""
    grid, outages, limit = system.grid, system.outages, system.limit_mw

    def violated(injected: Array) -> Limits:
        found = outages.worst(injected, limit, ROW_TOLERANCE_MW, system.flow_offset_mw)
        # Neighbouring branches overload together, and relieving the worst relieves most of them.
        excess = np.abs(found.flow_mw) - limit[found.hour, found.element]
        order = np.lexsort((-excess, found.hour))
        rank = np.arange(len(order)) - np.searchsorted(found.hour[order], found.hour[order])
        chosen = order[rank < _LIMITS_PER_ROUND]
        hour, element, outage = found.hour[chosen], found.element[chosen], found.outage[chosen]
        opposite = found.flow_mw[chosen] < 0
        factors = outages.sensitivity(element, outage)
        factors[opposite] *= -1.0
        key = np.ravel_multi_index((element, outage, opposite), _key_shape(system))
        offset = outages.offset(system.flow_offset_mw, hour, element, outage)
        room = limit[hour, element] - np.where(opposite, -offset, offset)
        return Limits(hour, np.asarray(key), factors, room)

    return Dispatch(grid.balance_by(grid.island, grid.islands), fixed_mw, violated)


def limit_of(system: System, key: Index) -> tuple[Index, ...]:
    """The element, the outage and whether the flow is opposite, for keys of a secure dispatch."""
    return np.unravel_index(key, _key_shape(system))


def _key_shape(system: System) -> tuple[int, int, int]:
    return max(len(system.outages.monitored), 1), len(system.outages.names), 2
