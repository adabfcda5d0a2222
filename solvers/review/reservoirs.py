"""Levels for the end of each week, from a coarse run over the horizon (BZR Art. 7(5)(d)(ii)).

The run knows no zones and no grid, so every configuration and the nodal run get the same levels.
"""

from collections.abc import Iterable

import numpy as np
from scipy import sparse

from solvers.arrays import Array
from solvers.lp import earlier
from solvers.review.bids import merit_order
from solvers.review.dispatch import Dispatch, RowKind
from solvers.review.settings import MarketSettings
from solvers.review.system import DAY_HOURS, System

_BLOCKS = 4


def week_end_levels(weeks: Iterable[System], market: MarketSettings) -> Array:
    """Week x store. A store that empties within a day ends each week where it began."""
    blocks: list[dict[str, Array]] = []
    for system in weeks:
        blocks.append(_in_blocks(system))
    energy = {name: np.concatenate([week[name] for week in blocks]) for name in blocks[0]}
    stores, count = system.stores, len(blocks)
    demand, lower, upper, cost = (energy[name] for name in ("load", "lower", "upper", "cost"))

    dispatch = Dispatch(sparse.csr_array([[1.0]]), -demand)
    here = np.zeros(1, np.int64)
    guess = merit_order(lower, upper, cost, demand[:, 0])
    dispatch.offer(here.repeat(cost.shape[1]), lower, upper, cost, guess)
    dispatch.offer(here, 0.0, np.maximum(demand, 0.0), market.voll_eur_per_mwh)
    dispatch.offer(
        here,
        -np.abs(demand) - upper.clip(0.0).sum(axis=1, keepdims=True),
        0.0,
        -market.spill_penalty_eur_per_mwh,
    )

    at = here.repeat(len(stores.node))
    discharge = dispatch.offer(at, 0.0, energy["discharge"], energy["store_cost"])
    charge = dispatch.offer(at, 0.0, energy["charge"], 0.0, injects=-1.0)

    initial, size = stores.figure("initial_level_mwh"), stores.figure("energy_capacity_mwh")
    is_steered = np.tile(size > DAY_HOURS * stores.figure("capacity_mw"), (count, 1))
    is_steered[-1] = False
    level = dispatch.add_variables(
        here, np.where(is_steered, 0.0, initial), np.where(is_steered, size, initial)
    )
    kept = (1.0 - stores.figure("standing_loss_share")) ** energy["hours"]
    carried = np.zeros(level.shape)
    carried[0] = kept[0] * initial
    terms = [(level, np.ones(1)), (earlier(level), -kept)]
    for block in range(_BLOCKS):
        terms.append((charge[block::_BLOCKS], -stores.figure("charge_efficiency_share")))
        terms.append((discharge[block::_BLOCKS], 1 / stores.figure("discharge_efficiency_share")))
    inflow = energy["inflow"]
    kind = RowKind.AT_ONCE | RowKind.BREAKABLE
    dispatch.add_rows(carried + np.minimum(inflow, 0.0), terms, carried + inflow, kind)
    dispatch.solve()
    return dispatch.accepted(level)


def _in_blocks(system: System) -> dict[str, Array]:
    """A week's energies, summed over blocks of hours from the slackest to the tightest."""
    generators, stores = system.generators, system.stores
    load = system.load_mw.sum(axis=1, keepdims=True)
    order = np.argsort(load[:, 0] - generators.upper_mw.sum(axis=1), kind="stable")
    member = np.zeros((_BLOCKS, system.hours))
    member[np.arange(system.hours) * _BLOCKS // system.hours, order] = 1.0
    mean = member / np.maximum(member.sum(axis=1, keepdims=True), 1.0)
    return {
        "load": member @ load,
        "lower": member @ generators.lower_mw,
        "upper": member @ generators.upper_mw,
        "cost": mean @ generators.cost_eur_per_mwh,
        "discharge": member @ np.maximum(stores.upper_mw, 0.0),
        "charge": member @ np.maximum(-stores.lower_mw, 0.0),
        "store_cost": mean @ stores.cost_eur_per_mwh,
        "inflow": stores.inflow_mw.sum(axis=0, keepdims=True),
        "hours": np.array([[float(system.hours)]]),
    }
