"""Flow-based capacity calculation (BZR Art. 6(7) to 6(16))."""

from dataclasses import dataclass

import numpy as np

from solvers.arrays import Array, Index, Mask
from solvers.grid.outages import INTACT
from solvers.review.borders import Channels, Regions, no_regions
from solvers.review.settings import CapacitySettings
from solvers.review.shift_keys import zonal_ptdfs
from solvers.review.system import Schedule, System, injections
from solvers.review.zones import Zones

SIGNS = np.array([1.0, -1.0])
"""The directions of a CNEC: direct, then opposite."""


@dataclass(frozen=True)
class BaseCase:
    """The dispatch around which capacity is calculated, and its exchange on each AC border."""

    schedule: Schedule
    exchange_mw: Array


@dataclass(frozen=True)
class Domain:
    """The CNECs of one region. Flows count in the direct direction; `amr_mw` and `ram_mw` are
    MTU x CNEC x direction, and `ptdfs` is MTU x CNEC x hub."""

    region: int
    island: int
    element: Index
    outage: Index
    is_cross_zonal: Mask
    is_selected: Mask
    ptdfs: Array
    fmax_mw: Array
    frm_mw: Array
    fref_mw: Array
    f0_all_mw: Array
    f0_ccr_mw: Array
    amr_mw: Array
    ram_mw: Array

    def hub_positions(self, channels: Channels) -> Array:
        """Hub x channel, for the exchanges that load these CNECs in the market."""
        counted = channels.touching(channels.regions.of_part == self.region)
        return channels.hub_positions(self.island) * counted

    def flows(self, hub_positions_mw: Array) -> Array:
        return (self.ptdfs @ hub_positions_mw[:, :, None])[:, :, 0]


def minimum_ram_adjustment(
    f0_all_mw: Array, frm_mw: Array, fmax_mw: Array, maczt_share: Array | float
) -> Array:
    """The margin added so that trade gets its minimum share of Fmax (BZR Art. 6(14))."""
    return np.maximum(0.0, f0_all_mw + frm_mw - (1.0 - maczt_share) * fmax_mw)


def remaining_margin(fmax_mw: Array, frm_mw: Array, f0_ccr_mw: Array, amr_mw: Array) -> Array:
    """BZR Art. 6(16)."""
    return fmax_mw - frm_mw - f0_ccr_mw + amr_mw


def flow_based_domain(
    system: System,
    zones: Zones,
    regions: Regions,
    region: int,
    base_case: BaseCase,
    keys: Array,
    settings: CapacitySettings,
) -> Domain:
    """Select a region's CNECs in each MTU, and find their PTDFs and margins."""
    grid, parts = system.grid, regions.of_part == region
    island = int(zones.part_island[parts][0])
    element, outage, is_cross_zonal, is_selected = _cnecs(system, zones, parts, keys, settings)
    sensitivity = system.outages.sensitivity(element, outage)
    of_links = sensitivity[:, grid.link_points[zones.border_links]]
    ptdfs = np.concatenate(
        [zonal_ptdfs(sensitivity, zones, keys), np.tile(of_links, (system.hours, 1, 1))], axis=2
    )

    injected, link_mw = injections(system, base_case.schedule), base_case.schedule.link_mw
    hubs_mw = np.hstack([np.zeros((system.hours, zones.count)), link_mw[:, zones.border_links]])
    here = zones.part_island == island
    hubs_mw[:, zones.part_zone[here]] = zones.part_positions(injected)[:, here]
    fref = injected @ sensitivity.T
    f0_all = fref - (ptdfs @ hubs_mw[:, :, None])[:, :, 0]  # Art. 6(13)

    # Art. 6(15). An exchange that touches the region loads its CNECs in the market, so only the
    # others stay in F0.
    base = Channels(zones, no_regions(zones))
    exchanges = np.hstack([base_case.exchange_mw, link_mw[:, zones.border_links]])
    outside_mw = (exchanges * ~base.touching(parts)) @ base.hub_positions(island).T
    f0_ccr = f0_all + (ptdfs @ outside_mw[:, :, None])[:, :, 0]

    fmax, frm = system.fmax_mw[:, element, None], system.frm_mw[:, element, None]
    directed_f0 = f0_ccr[:, :, None] * SIGNS
    amr = np.maximum(
        minimum_ram_adjustment(f0_all[:, :, None] * SIGNS, frm, fmax, settings.min_maczt_share),
        minimum_ram_adjustment(directed_f0, frm, fmax, settings.min_ram_share),
    )
    return Domain(
        region=region,
        island=island,
        element=element,
        outage=outage,
        is_cross_zonal=is_cross_zonal,
        is_selected=is_selected,
        ptdfs=ptdfs,
        fmax_mw=fmax[:, :, 0],
        frm_mw=frm[:, :, 0],
        fref_mw=fref,
        f0_all_mw=f0_all,
        f0_ccr_mw=f0_ccr,
        amr_mw=amr,
        ram_mw=remaining_margin(fmax, frm, directed_f0, amr),
    )


def _cnecs(
    system: System, zones: Zones, parts: Mask, keys: Array, settings: CapacitySettings
) -> tuple[Index, Index, Mask, Mask]:
    """Cross-zonal elements, and internal ones whose highest zone-to-zone PTDF reaches the
    threshold (BZR Art. 6(7), 6(8)), each in N and with the contingencies that load it."""
    grid, monitored = system.grid, system.outages.monitored
    inside = parts[zones.part_of_node]
    candidates = np.flatnonzero(inside[grid.from_node[monitored]] & inside[grid.to_node[monitored]])
    branches = monitored[candidates]
    has_injection = np.asarray(system.load_mw.any(axis=0))
    has_injection[np.r_[system.generators.node, system.stores.node]] = True
    has_injection[np.r_[grid.link_from, grid.link_to]] = True
    is_cross_zonal = zones.cross_zonal(has_injection)[branches]
    ptdfs = zonal_ptdfs(grid.sensitivity[branches], zones, keys)[:, :, zones.part_zone[parts]]
    is_cne = is_cross_zonal | (np.ptp(ptdfs, axis=2) >= settings.ptdf_threshold - 1e-9)

    cnes = np.flatnonzero(is_cne.any(axis=0))
    paired = system.outages.loading(candidates[cnes], settings.lodf_threshold)
    paired[:, INTACT] = True
    row, outage = np.nonzero(paired)
    return candidates[cnes[row]], outage, is_cross_zonal[cnes[row]], is_cne[:, cnes[row]]
