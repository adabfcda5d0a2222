"""Branches that a TSO opens or closes (BZR Art. 4(2)(f))."""

import numpy as np
import polars as pl

from solvers.arrays import positions
from solvers.grid import factors

_BRANCH = ["element", "kind"]


def open_branches(changes: pl.DataFrame) -> pl.DataFrame:
    """Of one case's changes, those that leave a branch open. Its own override those for all."""
    ordered = changes.sort("configuration", nulls_last=False, maintain_order=True)
    return ordered.unique(_BRANCH, keep="last", maintain_order=True).filter(~pl.col("is_closed"))


def switched(branches: pl.DataFrame, opened: pl.DataFrame) -> pl.DataFrame:
    """An open branch keeps its row, with no susceptance and no rating, so it carries nothing."""
    nothing = opened.select(*_BRANCH).with_columns(susceptance_mw_per_rad=0.0, rating_mw=0.0)
    return branches.update(nothing, on=_BRANCH)


def cut_off_nodes(nodes: pl.Series, branches: pl.DataFrame, opened: pl.DataFrame) -> pl.Series:
    """The nodes that opening these branches parts from the bulk of their synchronous area."""
    before, after = (
        factors.islands(len(nodes), *(positions(rows[e], nodes) for e in ("from_node", "to_node")))
        for rows in (branches, branches.join(opened, _BRANCH, "anti"))
    )
    bulk = np.array([np.bincount(after[before == area]).argmax() for area in np.unique(before)])
    return nodes.filter(after != bulk[before])
