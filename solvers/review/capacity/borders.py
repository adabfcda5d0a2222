"""How zones can trade: flow-based regions, NTC borders and HVDC links (BZR Art. 6(2))."""

from dataclasses import dataclass
from itertools import chain, count

import numpy as np
from scipy import sparse

from solvers.arrays import Array, Index, Mask
from solvers.grid import factors
from solvers.notes import Notes
from solvers.review.settings import CapacitySettings
from solvers.review.zones import Zones

NO_REGION = -1


@dataclass(frozen=True)
class Regions:
    """The flow-based region of each part of a zone."""

    names: list[str]
    of_part: Index


def flow_based_regions(zones: Zones, settings: CapacitySettings, notes: Notes) -> Regions:
    """The regions that the study lists, or else one for each synchronous area.

    Positions sum to zero only among zones that AC borders hold together, so a region in several
    pieces is calculated piece by piece.
    """
    listed = settings.flow_based_regions
    if listed is None:
        is_third = zones.wholly_in(settings.third_countries)[zones.part_zone]
        label = np.where(is_third, NO_REGION, zones.part_island)
    else:
        of_zone = np.full(zones.count, NO_REGION)
        for members_of in (zones.partly_in, zones.named):
            for number, members in enumerate(listed.values()):
                of_zone[members_of(members)] = number
        label = of_zone[zones.part_zone]
    first, second = zones.border_from, zones.border_to
    inner = (label[first] == label[second]) & (label[first] != NO_REGION)
    piece = factors.islands(zones.parts, first[inner], second[inner])
    names: list[str] = []
    of_part = np.full(zones.parts, NO_REGION)
    for parts in (np.flatnonzero(piece == p) for p in np.flatnonzero(np.bincount(piece) > 1)):
        stem = f"synchronous area {len(names) + 1}"
        if listed is not None:
            stem = list(listed)[label[parts[0]]]
        numbered = (f"{stem} ({number})" for number in count(2))
        of_part[parts] = len(names)
        names.append(next(name for name in chain([stem], numbered) if name not in names))
    if listed:
        alone = np.setdiff1d(zones.part_zone[label != NO_REGION], zones.part_zone[of_part >= 0])
        sentence = "These zones have no AC border within their region, and trade on NTCs only"
        notes.listing("fall_back", "Flow-based regions", sentence, zones.names.gather(alone))
    return Regions(names, of_part)


def no_regions(zones: Zones) -> Regions:
    """Every border on an NTC, as in the base case."""
    return Regions([], np.full(zones.parts, NO_REGION))


class Channels:
    """The market's trade variables, in order: the exchange on each NTC border, the flow on each
    link between zones, and the position of each part within its flow-based region."""

    def __init__(self, zones: Zones, regions: Regions) -> None:
        self.zones, self.regions = zones, regions
        grid, region = zones.grid, regions.of_part
        self.is_flow_based: Mask = (region[zones.border_from] == region[zones.border_to]) & (
            region[zones.border_from] != NO_REGION
        )
        self.ntc_borders = np.flatnonzero(~self.is_flow_based)
        self.coupled_parts = np.flatnonzero(region != NO_REGION)
        link_from, link_to = (
            zones.part_of_node[end[zones.border_links]] for end in (grid.link_from, grid.link_to)
        )
        sources = np.r_[zones.border_from[self.ntc_borders], link_from, self.coupled_parts]
        sinks = np.r_[zones.border_to[self.ntc_borders], link_to]
        self.count = len(sources)
        self.ntcs, self.links, self.positions = np.split(
            np.arange(self.count), [len(self.ntc_borders), len(sinks)]
        )
        self.part_exports = np.zeros((zones.parts, self.count))
        self.part_exports[sources, np.arange(self.count)] = 1.0
        self.part_exports[sinks, np.arange(len(sinks))] = -1.0

    def balance(self) -> sparse.csr_array:
        """Over the points (zones, then channels): each zone exports what its channels carry, and
        the positions of a region sum to zero."""
        zones, regions = self.zones, len(self.regions.names)
        exports = np.eye(zones.count)[zones.part_zone].T @ self.part_exports
        members = np.zeros((regions, zones.count + self.count))
        members[self.regions.of_part[self.coupled_parts], zones.count + self.positions] = 1.0
        return sparse.csr_array(np.vstack([np.hstack([np.eye(zones.count), -exports]), members]))

    def touching(self, parts: Mask) -> Mask:
        """The channels with an end in these parts."""
        return np.asarray(self.part_exports[parts].any(axis=0))

    def hub_positions(self, island: int) -> Array:
        """What each channel adds to each hub (zones, then links), seen from a synchronous area."""
        zones = self.zones
        hubs = np.zeros((zones.count + len(self.links), self.count))
        here = zones.part_island == island
        hubs[zones.part_zone[here]] = self.part_exports[here]
        hubs[zones.count + np.arange(len(self.links)), self.links] = 1.0
        return hubs

    def border_exchanges(self, carried: Array) -> Array:
        """The exchange on each AC border.

        A flow-based region fixes only positions. Its exchanges are those with the least sum of
        squares that add up to them.
        """
        zones, inner = self.zones, np.flatnonzero(self.is_flow_based)
        exchanges = np.zeros((len(carried), len(zones.border_from)))
        exchanges[:, self.ntc_borders] = carried[:, self.ntcs]
        if len(inner):
            parts = self.coupled_parts[:, None]
            incidence = 1.0 * (parts == zones.border_from[inner]) - (
                parts == zones.border_to[inner]
            )
            exchanges[:, inner] = carried[:, self.positions] @ np.linalg.pinv(incidence).T
        return exchanges
