"""What capacity calculation hands to the market (BZR Art. 6(20))."""

from dataclasses import dataclass

from solvers.arrays import Array
from solvers.review.capacity.borders import Channels
from solvers.review.capacity.constraints import Constraints
from solvers.review.capacity.domain import Domain
from solvers.review.capacity.ntc import Ntcs
from solvers.review.zones import Zones


@dataclass(frozen=True)
class Capacity:
    """`shift_deg` is the phase shifters' position in the grid model that the capacity rests on."""

    channels: Channels
    ntcs: Ntcs
    constraints: Constraints
    domains: list[Domain]
    shift_deg: Array

    @property
    def zones(self) -> Zones:
        return self.channels.zones
