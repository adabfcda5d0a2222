"""What the study sets for each element and CNEC: FRM and minimum MACZT (BZR Art. 6(3), 6(10))."""

import numpy as np
import polars as pl

from solvers.arrays import Array, Index
from solvers.grid.outages import Outages
from solvers.review.system import System
from solvers.review.zones import Zones


def element_frms(outages: Outages, rating_mw: Array, given: pl.DataFrame, share: float) -> Array:
    """The FRM of each monitored element: its row without a contingency, or else the share."""
    fmax, general = rating_mw[:, outages.monitored], given.filter(pl.col("contingency").is_null())
    return _given_frms(outages.grid.quantities[outages.monitored], general, fmax, share * fmax)


def cnec_frms(system: System, element: Index, outage: Index, given: pl.DataFrame) -> Array:
    """The FRM of each CNEC: its own row, or else its element's."""
    outages = system.outages
    labels = system.grid.quantities[outages.monitored[element]].hstack(outages.names[outage])
    return _given_frms(labels, given, system.fmax_mw[:, element], system.frm_mw[:, element])


def maczt_shares(zones: Zones, branches: Index, given: pl.DataFrame, default: float) -> Array:
    """An element's own target, or else the lower of those at its two ends. A zone's target
    overrides its country's, and a configuration's own row one for all."""
    grid = zones.grid
    given = given.sort(pl.col("configuration").is_not_null(), maintain_order=True)
    at_node = np.full(len(grid.nodes), default)
    places = {"country": grid.nodes["country"], "zone": zones.names.gather(zones.of_node)}
    for kind, place in places.items():
        for area, share in given.filter(applies_to_kind=kind)[
            "applies_to", "min_maczt_share"
        ].rows():
            at_node[(place == area).to_numpy()] = share
    own = given.select("min_maczt_share", element="applies_to", kind="applies_to_kind")
    own = own.unique(["element", "kind"], keep="last")
    found = grid.quantities[branches].join(own, ["element", "kind"], "left", maintain_order="left")
    share = found["min_maczt_share"].to_numpy()
    at_ends = np.minimum(at_node[grid.from_node[branches]], at_node[grid.to_node[branches]])
    return np.where(np.isnan(share), at_ends, share)


def _given_frms(labels: pl.DataFrame, given: pl.DataFrame, fmax: Array, default: Array) -> Array:
    if given.is_empty():
        return default
    # A configuration's own row overrides the one that holds for all.
    given = given.sort(pl.col("configuration").is_not_null()).unique(labels.columns, keep="last")
    found = labels.join(given, labels.columns, "left", maintain_order="left")
    amount, share = found["frm_mw"].to_numpy(), found["frm_share"].to_numpy()
    return np.where(np.isnan(amount), np.where(np.isnan(share), default, share * fmax), amount)
