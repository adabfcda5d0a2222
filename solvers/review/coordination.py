"""Imperfect coordination of redispatch (BZR Art. 9(10))."""

from dataclasses import dataclass

import numpy as np
import polars as pl

from solvers.arrays import Array, Index, positions, shares, totals
from solvers.review.dispatch import Dispatch, RowKind
from solvers.review.settings import RedispatchSettings
from solvers.review.system import Schedule, System, injections
from solvers.review.zones import Zones

WHOLE_GRID = "all"


@dataclass(frozen=True)
class Scopes:
    names: pl.Series
    of_node: Index


def redispatch_scopes(zones: Zones, settings: RedispatchSettings) -> Scopes:
    """A country that no named scope lists is a scope of its own."""
    country = zones.grid.nodes["country"]
    if isinstance(settings.coordination, dict):
        named = {each: name for name, listed in settings.coordination.items() for each in listed}
        scope = country.replace(named) if named else country
    elif settings.coordination == "full":
        scope = pl.Series([WHOLE_GRID] * len(country))
    else:
        scope = country if settings.coordination == "country" else zones.names.gather(zones.of_node)
    names = scope.unique().sort()
    return Scopes(names, positions(scope, names))


def balance_scopes(
    dispatch: Dispatch,
    system: System,
    market: Schedule,
    scopes: Scopes,
    settings: RedispatchSettings,
) -> None:
    """A scope's injections - its exports + its imports of redispatch = the market's injections."""
    count, markup = len(scopes.names), settings.cross_scope_markup_eur_per_mwh
    if count == 1:
        return
    members = np.eye(count)[:, scopes.of_node] @ _own_injections(system)
    hour = np.arange(system.hours).repeat(count)
    entries, fixed = dispatch.injected(hour, np.tile(members, (system.hours, 1)))
    if markup is not None:
        limit = np.inf if settings.cross_scope_limit_mw is None else settings.cross_scope_limit_mw
        for sign in (-1.0, 1.0):
            # Each MWh leaves one scope and enters another.
            traded = dispatch.add_variables(hour, 0.0, limit, markup / 2, from_start=True)
            entries.append((np.arange(len(hour)), traded, sign))
    kept = (injections(system, market) @ members.T).ravel() - fixed
    dispatch.add_sums(kept, entries, kept, RowKind.AT_ONCE | RowKind.WIDE | RowKind.BREAKABLE)


def coordination_cost_eur(
    system: System, market: Schedule, after: Schedule, scopes: Scopes, settings: RedispatchSettings
) -> Array:
    """The mark-up on redispatch between scopes, booked to nodes by how far they moved."""
    moved = (injections(system, after) - injections(system, market)) @ _own_injections(system).T
    count, markup = len(scopes.names), settings.cross_scope_markup_eur_per_mwh or 0.0
    cost = markup / 2 * np.abs(totals(moved, scopes.of_node, count))
    return cost[:, scopes.of_node] * shares(np.abs(moved), scopes.of_node, count)


def _own_injections(system: System) -> Array:
    """Node x point, without what links carry."""
    grid = system.grid
    return grid.to_nodes.multiply(~np.isin(np.arange(grid.points), grid.link_points)).tocsr()
