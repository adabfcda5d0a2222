"""The reserve that each zone needs (BZR Art. 15(15)(a)(ii)(1))."""

from collections.abc import Mapping

import numpy as np

from solvers.arrays import Array, shares, totals
from solvers.errors import SolveError
from solvers.review.balancing_welfare.settings import Need
from solvers.review.zones import Zones

_A_MW, _B_MW = 10.0, 150.0
RULE = f"sqrt({_A_MW:g} x load + {_B_MW:g}^2) - {_B_MW:g} MW"


def dimensioned_mw(load_mw: Array) -> Array:
    """The empirical rule for secondary reserve of the UCTE Operation Handbook, Policy 1."""
    return np.sqrt(_A_MW * load_mw + _B_MW**2) - _B_MW


def node_needs(
    zones: Zones, load_mw: Array, configuration: str, given: Mapping[str, Mapping[str, Need]] | None
) -> Array:
    """Direction x MTU x node: each zone's need, spread by load, or evenly where it has none."""
    zone_load = totals(load_mw, zones.of_node, zones.count)
    if given is None:
        need = np.stack([dimensioned_mw(zone_load)] * 2)
    else:
        own = given.get(configuration, {})
        if set(own) != set(zones.names):
            raise SolveError(
                f"'balancing.needs' has {', '.join(sorted(own)) or 'no zone'} for {configuration}. "
                f"Give exactly its zones: {', '.join(zones.names)}"
            )
        need = np.array([(own[zone].up_mw, own[zone].down_mw) for zone in zones.names]).T[:, None]
    weights = np.where(zone_load[:, zones.of_node] > 0, load_mw, 1.0)
    return need[:, :, zones.of_node] * shares(weights, zones.of_node, zones.count)
