"""CNECs, their PTDFs and their margins (BZR Art. 6(7) to 6(16))."""

from dataclasses import dataclass

import numpy as np

from solvers.arrays import Array, Figure, Index, Mask
from solvers.grid.outages import INTACT
from solvers.review.capacity.borders import Channels, no_regions
from solvers.review.capacity.margins import cnec_frms, maczt_shares
from solvers.review.capacity.shift_keys import zonal_ptdfs
from solvers.review.model import Model
from solvers.review.settings import CapacitySettings
from solvers.review.system import System
from solvers.review.zones import Zones

SIGNS = np.array([1.0, -1.0])
"""The directions of a CNEC: direct, then opposite."""


@dataclass(frozen=True)
class BaseCase:
    """The dispatch around which capacity is calculated: what it injects at the grid's points,
    its exchange on each AC border, and the shift keys that go with it."""

    injected: Array
    exchange_mw: Array
    keys: Array


@dataclass(frozen=True)
class Domain:
    """The CNECs of one region. Flows count in the direct direction; `amr_mw` and `ram_mw` are
    MTU x CNEC x direction, `ptdfs` is MTU x CNEC x hub, and `psdfs` CNEC x phase shifter."""

    parts: Mask
    island: int
    element: Index
    outage: Index
    is_cross_zonal: Mask
    is_selected: Mask
    ptdfs: Array
    psdfs: Array
    maczt_share: Array
    fmax_mw: Array
    frm_mw: Array
    fref_mw: Array
    f0_all_mw: Array
    f0_ccr_mw: Array
    amr_mw: Array
    ram_mw: Array

    def hub_positions(self, channels: Channels) -> Array:
        """Hub x channel, for the exchanges that load these CNECs in the market."""
        return channels.hub_positions(self.island) * channels.touching(self.parts)

    def flows(self, hub_positions_mw: Array) -> Array:
        return _flows(self.ptdfs, hub_positions_mw)


def minimum_ram_adjustment(
    f0_all_mw: Array, frm_mw: Array, fmax_mw: Array, maczt_share: Figure
) -> Array:
    """The margin added so that trade gets its minimum share of Fmax (BZR Art. 6(14))."""
    return np.maximum(0.0, f0_all_mw + frm_mw - (1.0 - maczt_share) * fmax_mw)


def remaining_margin(fmax_mw: Array, frm_mw: Array, f0_ccr_mw: Array, amr_mw: Array) -> Array:
    """BZR Art. 6(16)."""
    return fmax_mw - frm_mw - f0_ccr_mw + amr_mw


def cnec_domain(
    model: Model, system: System, zones: Zones, base: BaseCase, borders: Mask, *, hybrid: bool
) -> Domain:
    """Select the CNECs of the region that these AC borders make up, and find their margins.

    Where `hybrid`, every exchange with an end in the region loads its CNECs in the market.
    Otherwise only those on its own borders do. The others stay in F0 (BZR Art. 6(15)).
    """
    grid, settings = system.grid, model.settings.capacity
    parts = np.isin(np.arange(zones.parts), [zones.border_from[borders], zones.border_to[borders]])
    island = int(zones.part_island[parts][0])
    cnecs = _cnecs(system, zones, parts, borders, base.keys, settings)
    element, outage, is_cross_zonal, is_selected = cnecs
    sensitivity = system.outages.sensitivity(element, outage)
    link_points = grid.link_points[zones.border_links]
    ptdfs = np.empty((system.hours, len(element), zones.count + len(link_points)))
    ptdfs[:, :, : zones.count] = zonal_ptdfs(sensitivity, zones, base.keys)
    ptdfs[:, :, zones.count :] = sensitivity[:, link_points]

    link_mw, here = base.injected[:, link_points], zones.part_island == island
    hubs_mw = np.hstack([np.zeros((system.hours, zones.count)), link_mw])
    hubs_mw[:, zones.part_zone[here]] = zones.part_positions(base.injected)[:, here]
    fref = base.injected @ sensitivity.T
    channels, exchanges = Channels(zones, no_regions(zones)), np.hstack([base.exchange_mw, link_mw])

    def flow_with_only(kept: Mask) -> Array:
        kept_mw = (exchanges * kept) @ channels.hub_positions(island).T
        return fref - _flows(ptdfs, hubs_mw - kept_mw)

    is_third = zones.wholly_in(settings.third_countries)[zones.part_zone]
    f0_all = flow_with_only(channels.touching(is_third))  # Art. 6(13)
    own = channels.touching(parts) if hybrid else np.r_[borders, np.zeros(len(link_points), bool)]
    f0_ccr = flow_with_only(~own)

    branches, targets = system.outages.monitored[element], model.tables["maczt_targets"]
    share = maczt_shares(zones, branches, targets, settings.min_maczt_share)
    fmax = system.fmax_mw[:, element, None]
    frm = cnec_frms(system, element, outage, model.tables["frms"])[:, :, None]
    directed_f0 = f0_ccr[:, :, None] * SIGNS
    amr = np.maximum(
        minimum_ram_adjustment(f0_all[:, :, None] * SIGNS, frm, fmax, share[:, None]),
        minimum_ram_adjustment(directed_f0, frm, fmax, settings.min_ram_share),
    )
    return Domain(
        parts=parts,
        island=island,
        element=element,
        outage=outage,
        is_cross_zonal=is_cross_zonal,
        is_selected=is_selected,
        ptdfs=ptdfs,
        psdfs=sensitivity[:, grid.shifter_points],
        maczt_share=share,
        fmax_mw=fmax[:, :, 0],
        frm_mw=frm[:, :, 0],
        fref_mw=fref,
        f0_all_mw=f0_all,
        f0_ccr_mw=f0_ccr,
        amr_mw=amr,
        ram_mw=remaining_margin(fmax, frm, directed_f0, amr),
    )


def _flows(ptdfs: Array, hub_positions_mw: Array) -> Array:
    return (ptdfs @ hub_positions_mw[:, :, None])[:, :, 0]


def _cnecs(
    system: System,
    zones: Zones,
    parts: Mask,
    borders: Mask,
    keys: Array,
    settings: CapacitySettings,
) -> tuple[Index, Index, Mask, Mask]:
    """Cross-zonal elements, and internal ones whose highest zone-to-zone PTDF reaches the
    threshold (BZR Art. 6(7), 6(8)), each in N and with the contingencies that load it."""
    grid, monitored = system.grid, system.outages.monitored
    inside = parts[zones.part_of_node[grid.from_node]]
    inside[zones.crossing] = borders[zones.border_of_crossing]
    candidates = np.flatnonzero(inside[monitored])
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
