"""Allocation constraints: limits on what a zone or a country imports and exports (Art. 6(19))."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np
import polars as pl

from solvers.arrays import Array
from solvers.notes import Notes
from solvers.review.capacity.periods import in_force
from solvers.review.zones import Zones

_SIGNS = {"export": 1.0, "import": -1.0}


@dataclass(frozen=True)
class Constraints:
    """`weights @ net positions <= limit_mw`, which is infinite in MTUs without a limit."""

    labels: pl.DataFrame
    weights: Array
    limit_mw: Array


def allocation_constraints(
    zones: Zones, rows: pl.DataFrame, times: np.ndarray, notes: Notes
) -> Constraints:
    """A constraint on a zone lapses in a configuration that does not have that zone."""
    limits: dict[tuple[str, str, str], Array] = defaultdict(lambda: np.full(len(times), np.inf))
    lapsed = set()
    for row, holds in in_force(rows, times):
        if row["applies_to_kind"] == "zone" and row["applies_to"] not in zones.names:
            lapsed.add(row["applies_to"])
        else:
            limits[row["applies_to"], row["applies_to_kind"], row["trade"]][holds] = row[
                "max_trade_mw"
            ]
    sentence = "This configuration does not have these zones, so their constraints do not apply"
    notes.listing("left_out", "Allocation constraints", sentence, sorted(lapsed))
    keys = sorted(limits)
    weights = [
        _SIGNS[trade] * (zones.named if kind == "zone" else zones.partly_in)([area])
        for area, kind, trade in keys
    ]
    return Constraints(
        pl.DataFrame(
            keys, dict.fromkeys(("applies_to", "applies_to_kind", "trade"), pl.String), orient="row"
        ),
        np.reshape(weights, (len(keys), zones.count)),
        np.reshape([limits[key] for key in keys], (len(keys), len(times))).T,
    )
