"""NTCs from thermal ratings, and given ones (BZR Art. 6(17)(a), (c))."""

from dataclasses import dataclass

import numpy as np
import polars as pl

from solvers.arrays import Array, Index, Mask, totals
from solvers.notes import Notes
from solvers.review.capacity.periods import in_force
from solvers.review.settings import CapacitySettings
from solvers.review.system import System
from solvers.review.zones import Zones

METHODS = ("thermal", "cnec", "given")
THERMAL, CNEC, GIVEN = range(3)


@dataclass(frozen=True)
class Ntcs:
    """Arrays of MTU x channel x direction. The channels are the AC borders, then the links
    between zones. The first direction runs from `ends[:, 0]` to `ends[:, 1]`, which are zones.

    Until its NTC is calculated, a border with the method `CNEC` has that of `THERMAL`.
    """

    ends: Index
    thermal_mw: Array
    ntc_mw: Array
    method: Index
    is_default: Mask


def border_ntcs(
    system: System, zones: Zones, given: pl.DataFrame, settings: CapacitySettings
) -> Ntcs:
    """Each direction of a border takes its row of `given`, or else the study's method."""
    grid, links, count = system.grid, zones.border_links, len(zones.border_from)
    ends = np.c_[
        np.r_[zones.part_zone[zones.border_from], zones.of_node[grid.link_from[links]]],
        np.r_[zones.part_zone[zones.border_to], zones.of_node[grid.link_to[links]]],
    ]
    ratings = np.nan_to_num(system.rating_mw[:, zones.crossing])
    ac = totals(ratings, zones.border_of_crossing, count)
    limits = system.link_upper_mw[:, links], -system.link_lower_mw[:, links]
    physical = np.stack([np.hstack([ac, limit]) for limit in limits], axis=2)
    thermal = np.maximum(physical, 0.0)
    is_link = (np.arange(len(ends)) >= count)[:, None]
    default_share = np.where(is_link, settings.hvdc_share, settings.ntc_share)
    ntc = default_share * thermal
    method = np.where(is_link, THERMAL, METHODS.index(settings.ntc_method)) + np.zeros_like(
        ntc, int
    )
    is_default = np.ones(ntc.shape, bool)

    names = zones.names.to_numpy()[ends]
    for row, holds in in_force(given, system.times):
        way = (names == row["from_zone"]) & (names[:, ::-1] == row["to_zone"])
        way &= is_link == (row["border_kind"] == "hvdc")
        at = holds[:, None, None] & way
        if row["ntc_mw"] is None:
            value = thermal * (default_share if row["ntc_share"] is None else row["ntc_share"])
            method[at] = METHODS.index(row["ntc_method"] or "thermal")
        else:
            value, method[at] = row["ntc_mw"] * _shares_of_border(thermal, way), GIVEN
        ntc[at], is_default[at] = value[at], False
    # A link carries no more than it can, and no less than it must.
    ntc = np.where(is_link, np.clip(ntc, -physical[:, :, ::-1], physical), ntc)
    return Ntcs(ends, thermal, ntc, method, is_default)


def _shares_of_border(thermal: Array, way: Mask) -> Array:
    """Two zones can meet on several links, or in more than one synchronous area."""
    total = (thermal * way).sum(axis=(1, 2), keepdims=True)
    evenly = np.full(thermal.shape, 1.0 / max(way.sum(), 1))
    return np.divide(thermal, total, out=evenly, where=total > 0)


def note_ntcs(
    system: System,
    zones: Zones,
    ntcs: Ntcs,
    is_flow_based: Mask,
    settings: CapacitySettings,
    notes: Notes,
) -> None:
    """Record the NTCs that were assumed, those that go unused, and those below the minimum."""
    links = np.zeros(len(zones.border_links), bool)
    is_ac, is_inner = np.r_[np.ones_like(is_flow_based), links], np.r_[is_flow_based, links]
    is_unused = is_inner & (settings.base_case != "ntc")
    names = zones.names.to_numpy()[ntcs.ends]

    def record(topic: str, sentence: str, found: Mask, channels: Mask) -> None:
        channel, way = np.nonzero(found.any(axis=0) & channels[:, None])
        ways = {f"{names[c, w]} to {names[c, 1 - w]}" for c, w in zip(channel, way, strict=True)}
        notes.listing(topic, "NTCs", sentence, sorted(ways))

    is_thermal = ntcs.method == THERMAL
    record(
        "assumed",
        f"With no NTC given, {settings.ntc_share:.0%} of the border's thermal ratings is taken for",
        ntcs.is_default & is_thermal,
        is_ac & ~is_unused,
    )
    record(
        "ignored",
        "A nodal base case needs no NTC on a flow-based border, so what the study sets is not "
        "used for",
        ~ntcs.is_default | ~is_thermal,
        is_unused,
    )
    record(
        "assumed",
        f"These HVDC capacities are below {settings.min_maczt_share:.0%} of the rating, which "
        "takes a derogation or an action plan (BZR Art. 6(17))",
        ntcs.ntc_mw < settings.min_maczt_share * ntcs.thermal_mw - 1e-6,
        ~is_ac,
    )
    from_ratings = (ntcs.method != GIVEN).any(axis=(0, 2)) & ~is_unused
    is_unrated = np.isnan(system.rating_mw[:, zones.crossing]).any(axis=0)
    notes.listing(
        "left_out",
        "Border ratings",
        "These border elements have no rating, so they add nothing to an NTC",
        system.grid.branches["element"].gather(
            zones.crossing[is_unrated & from_ratings[zones.border_of_crossing]]
        ),
    )
