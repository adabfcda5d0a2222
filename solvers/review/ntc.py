"""Net transfer capacities of AC borders (BZR Art. 6(17), 6(18))."""

from dataclasses import dataclass

import numpy as np
import polars as pl

from solvers.arrays import Array, totals
from solvers.notes import Notes
from solvers.review.system import System
from solvers.review.zones import Zones


@dataclass(frozen=True)
class Ntcs:
    """For each AC border, from its first zone to its second and back."""

    forward_mw: Array
    backward_mw: Array


def border_ntcs(
    system: System, zones: Zones, given: pl.DataFrame, ntc_share: float, notes: Notes
) -> Ntcs:
    """The given NTC, or else a share of the border's thermal ratings.

    `given` holds the rows of `ntcs` for this configuration, and those for all.
    """
    ratings = system.rating_mw[:, zones.crossing]
    unrated = zones.crossing[np.isnan(ratings).any(axis=0)]
    if len(unrated):
        notes.listing(
            "left_out",
            "Border ratings",
            "These border elements have no rating, so they add nothing to an NTC",
            system.grid.branches["element"].gather(unrated),
        )
    thermal = totals(np.nan_to_num(ratings), zones.border_of_crossing, len(zones.border_from))
    ordered = given.sort("configuration", nulls_last=False)
    known = {(a, b): mw for a, b, mw in ordered.select("from_zone", "to_zone", "ntc_mw").rows()}
    ends = [zones.names.gather(zones.part_zone[p]) for p in (zones.border_from, zones.border_to)]
    pairs = list(zip(*ends, strict=True))
    forward, backward = ntc_share * thermal, ntc_share * thermal
    assumed = set()
    for border, pair in enumerate(pairs):
        for ntc, way in ((forward, pair), (backward, pair[::-1])):
            if way in known:
                # Two zones can meet in more than one synchronous area.
                ntc[:, border] = known[way] / pairs.count(pair)
            else:
                assumed.add(" to ".join(way))
    if assumed:
        sentence = (
            f"With no NTC given, {ntc_share:.0%} of the border's thermal ratings is taken for"
        )
        notes.listing("assumed", "NTCs", sentence, sorted(assumed))
    return Ntcs(forward, backward)
