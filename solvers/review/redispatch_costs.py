"""What remedial actions cost (BZR Art. 9(4), 9(5))."""

from dataclasses import dataclass

import numpy as np

from solvers.arrays import Array
from solvers.review.coordination import Scopes, coordination_cost_eur
from solvers.review.settings import ChainSettings, RedispatchSettings
from solvers.review.system import Schedule, System, Units, unit_costs, unit_outputs


@dataclass(frozen=True)
class RedispatchCosts:
    """By unit (generators, then stores) and by node. `unit_eur` includes `markup_eur`."""

    unit_eur: Array
    markup_eur: Array
    node_eur: Array


def markups(system: System, units: Units, settings: RedispatchSettings) -> tuple[Array, Array]:
    """What a MWh up costs above marginal cost, and what a MWh down fails to save."""
    technology = units.table["technology"].to_numpy()
    country = system.grid.nodes["country"].to_numpy()[units.node]

    def by_unit(name: str) -> Array:
        values = np.full(len(technology), float(getattr(settings, name)))
        for rule in settings.markups:
            if getattr(rule, name) is not None:
                matches = (rule.technology is None) | (technology == rule.technology)
                matches &= (rule.country is None) | (country == rule.country)
                values[matches] = getattr(rule, name)
        return values

    upward, downward = (
        by_unit(f"{way}_markup_share") * np.abs(units.cost_eur_per_mwh)
        + by_unit(f"{way}_markup_eur_per_mwh")
        for way in ("upward", "downward")
    )
    return upward, downward


def short_notice_voll(settings: ChainSettings) -> float:
    """BZR Art. 9(5)."""
    return settings.redispatch.voll_eur_per_mwh or settings.market.voll_eur_per_mwh


def redispatch_costs(
    system: System, market: Schedule, after: Schedule, scopes: Scopes, settings: ChainSettings
) -> RedispatchCosts:
    """The cost that going from the market's schedule to another one adds (BZR Art. 9(1))."""
    both = (markups(system, u, settings.redispatch) for u in (system.generators, system.stores))
    upward, downward = (np.hstack(way) for way in zip(*both, strict=True))
    moved = unit_outputs(after) - unit_outputs(market)
    markup = upward * np.maximum(moved, 0.0) + downward * np.maximum(-moved, 0.0)
    shed = after.shed_mw - market.shed_mw
    voll = np.where(shed > 0, short_notice_voll(settings), settings.market.voll_eur_per_mwh)
    spill = settings.market.spill_penalty_eur_per_mwh * (after.spill_mw - market.spill_mw)
    responses, responded = system.responses, after.response_mw - market.response_mw
    notice = settings.redispatch.demand_response_markup_eur_per_mwh * np.maximum(responded, 0.0)
    response = system.at_nodes(responses.node, responses.price_eur_per_mwh * responded + notice)
    coordination = coordination_cost_eur(system, market, after, scopes, settings.redispatch)
    return RedispatchCosts(
        unit_eur=unit_costs(system, after) - unit_costs(system, market) + markup,
        markup_eur=markup,
        node_eur=voll * shed + spill + response + coordination,
    )


def system_cost_eur(system: System, schedule: Schedule, settings: ChainSettings) -> float:
    """The cost of output, load given up and spill, at the market's prices for them."""
    return float(
        unit_costs(system, schedule).sum()
        + settings.market.voll_eur_per_mwh * schedule.shed_mw.sum()
        + (system.responses.price_eur_per_mwh * schedule.response_mw).sum()
        + schedule.elastic_eur.sum()
        + settings.market.spill_penalty_eur_per_mwh * schedule.spill_mw.sum()
    )
