"""Every stored cost, from the schedules and the inputs (BZR Art. 7(6), 9(4), 9(5))."""

import numpy as np

from orchestration.quality.schedule_checker.faults import SLACK_EUR, Faults
from orchestration.quality.schedule_checker.reading import Array, Items, Run
from orchestration.quality.schedule_checker.schedules import Bounds, Checked, Schedule, Span

_RULE = "costs_follow_from_the_schedule"


def check_dispatch_costs(faults: Faults, bounds: Bounds, checked: Checked) -> None:
    """The costs and the utility of the market or of the nodal run."""
    run, schedule = faults.week.run, checked.schedule
    for units, stored, cost in (
        (run.generators, schedule.generators, checked.generators_eur),
        (run.stores, schedule.stores, checked.stores_eur),
    ):
        found = faults.of(_RULE, units.labels)
        found.within("cost", stored["generation_cost_eur"], cost[0], cost[1], SLACK_EUR)

    nodes, found = schedule.nodes, faults.of(_RULE, run.nodes.labels)
    penalty = run.setting("market.spill_penalty_eur_per_mwh") * nodes["spill_mw"]
    found.equal("cost of spill", nodes["spill_cost_eur"], penalty, SLACK_EUR)
    voll = run.setting("market.voll_eur_per_mwh")
    unused = bounds.response_max_mw - schedule.responders["mw"]
    discount = (voll - run.responders.figure("activation_price_eur_per_mwh")) * unused
    utility = voll * schedule.served_mw() - run.at_nodes(discount, run.responders)
    if run.setting("market.reference_price_eur_per_mwh") is None:
        found.equal("utility", nodes["utility_eur"], utility, SLACK_EUR)
    else:
        found.at_most("utility", nodes["utility_eur"], utility, SLACK_EUR)


def check_redispatch_costs(
    faults: Faults, bounds: Bounds, market: Checked, after: Checked, traded_mw: Array
) -> None:
    """What redispatch adds at each unit and node. `traded_mw` goes between scopes in each MTU."""
    run, old, new = faults.week.run, market.schedule, after.schedule
    for units, before, stored, marginal, (least, most) in (
        (
            run.generators,
            old.generators,
            new.generators,
            bounds.generator_cost_eur_per_mwh,
            _rise(market.generators_eur, after.generators_eur),
        ),
        (
            run.stores,
            old.stores,
            new.stores,
            bounds.store_cost_eur_per_mwh,
            _rise(market.stores_eur, after.stores_eur),
        ),
    ):
        move = stored["mw"] - before["mw"]
        markup = np.maximum(move, 0) * _markup(run, units, "upward", marginal)
        markup += np.maximum(-move, 0) * _markup(run, units, "downward", marginal)
        found = faults.of(_RULE, units.labels)
        found.equal("mark-up", stored["markup_cost_eur"], markup, SLACK_EUR)
        found.within("cost", stored["redispatch_cost_eur"] - markup, least, most, SLACK_EUR)

    # What is left at the nodes is the mark-up between scopes.
    left = new.nodes["redispatch_cost_eur"] - _node_costs(run, old, new)
    price = run.setting("redispatch.cross_scope_markup_eur_per_mwh") or 0
    between = price * traded_mw[:, None]
    faults.of(_RULE, run.nodes.labels).within("unexplained cost", left, 0, between, SLACK_EUR)
    faults.of(_RULE, ["all nodes"]).equal(
        "mark-up between scopes", left.sum(axis=1, keepdims=True), between, SLACK_EUR
    )


def _rise(old: Span, new: Span) -> Span:
    return new[0] - old[1], new[1] - old[0]


def _node_costs(run: Run, old: Schedule, new: Schedule) -> Array:
    voll = run.setting("market.voll_eur_per_mwh")
    short_notice = run.setting("redispatch.voll_eur_per_mwh") or voll
    shed = new.nodes["shed_mw"] - old.nodes["shed_mw"]
    spilled = new.nodes["spill_mw"] - old.nodes["spill_mw"]
    response = new.responders["mw"] - old.responders["mw"]
    activation = response * run.responders.figure("activation_price_eur_per_mwh")
    markup = np.maximum(response, 0) * run.setting("redispatch.demand_response_markup_eur_per_mwh")
    return (
        shed * np.where(shed > 0, short_notice, voll)
        + spilled * run.setting("market.spill_penalty_eur_per_mwh")
        + run.at_nodes(activation + markup, run.responders)
    )


def _markup(run: Run, units: Items, way: str, marginal_eur_per_mwh: Array) -> Array:
    """A share of marginal cost plus an amount. Of the exceptions that match, the last counts."""
    traits = {
        "technology": units.rows["technology"].to_numpy(),
        "country": run.nodes.rows["country"].to_numpy()[run.node_of(units)],
    }
    parts = []
    for name in (f"{way}_markup_share", f"{way}_markup_eur_per_mwh"):
        values = np.full(len(units), float(run.setting(f"redispatch.{name}")))
        for exception in run.setting("redispatch.markups"):
            matches = np.full(len(units), exception.get(name) is not None)
            for trait, own in traits.items():
                if exception.get(trait) is not None:
                    matches &= own == exception[trait]
            values[matches] = exception.get(name)
        parts.append(values)
    return parts[0] * np.abs(marginal_eur_per_mwh) + parts[1]
