"""Each unit's cheapest on-off schedule, by a dynamic programme over all units at once."""

from dataclasses import dataclass

import numpy as np

from solvers.arrays import Array, Figure, Index, Mask


@dataclass(frozen=True)
class Rules:
    """What a schedule must respect. A start in an MTU keeps the unit on until `on_until`, and a
    stop keeps it off until `off_until`: the first MTUs in which it is free again."""

    was_on: Mask
    on_until: Index
    off_until: Index
    must_be_on: Mask
    must_be_off: Mask


def cheapest(
    rules: Rules, on_eur: Array, start_eur: Figure = 0.0, stop_eur: Figure = 0.0
) -> tuple[Mask, Array]:
    """The schedules and their costs. The cost is infinite where the rules allow none."""
    hours, units = on_eur.shape
    unit = np.arange(units)

    def during(values: np.ndarray, until: Index) -> Array:
        summed = np.vstack([np.zeros(units), np.cumsum(values, axis=0)])
        return summed[until, unit] - summed[:-1]

    run_eur = start_eur + during(on_eur, rules.on_until)
    run_eur[during(rules.must_be_off, rules.on_until) > 0] = np.inf
    pause_eur = np.where(during(rules.must_be_on, rules.off_until) > 0, np.inf, stop_eur)
    stay_on_eur = np.where(rules.must_be_off, np.inf, on_eur)
    stay_off_eur = np.where(rules.must_be_on, np.inf, 0.0)

    # The cost from an MTU onward, of a unit that was on, or off, and is free to switch.
    from_on, from_off = np.zeros((hours + 1, units)), np.zeros((hours + 1, units))
    stops, starts = np.zeros((hours, units), bool), np.zeros((hours, units), bool)
    for hour in reversed(range(hours)):
        stay = stay_on_eur[hour] + from_on[hour + 1]
        switch = pause_eur[hour] + from_off[rules.off_until[hour], unit]
        stops[hour], from_on[hour] = switch < stay, np.minimum(stay, switch)
        stay = stay_off_eur[hour] + from_off[hour + 1]
        switch = run_eur[hour] + from_on[rules.on_until[hour], unit]
        starts[hour], from_off[hour] = switch < stay, np.minimum(stay, switch)

    schedule = np.zeros((hours, units), bool)
    is_on, free_from = rules.was_on, np.zeros(units, np.int64)
    for hour in range(hours):
        switches = (free_from <= hour) & np.where(is_on, stops[hour], starts[hour])
        schedule[hour] = is_on = is_on ^ switches
        until = np.where(is_on, rules.on_until[hour], rules.off_until[hour])
        free_from = np.where(switches, until, free_from)
    return schedule, np.where(rules.was_on, from_on[0], from_off[0])
