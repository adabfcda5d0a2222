"""What the way a day ends costs the days after it."""

from dataclasses import dataclass

import numpy as np

from solvers.arrays import Array, Figure
from solvers.review.system import Schedule, System


@dataclass(frozen=True)
class Outlook:
    """Added to the cost of being on, and of a stop, by MTU and committed unit."""

    on_eur: Array
    stop_eur: Array


def outlook(
    system: System, plan: Schedule, day: slice, markup_eur_per_mwh: Figure, voll_eur_per_mwh: float
) -> Outlook | None:
    """From a plan for the whole period. The last day has none.

    Ending in another state than the plan's next costs a switch. A late stop also keeps a unit from
    the plan's output: the dearest unit that runs stands in for it, and must-run counts at VOLL.
    """
    units, generators, end = system.commitments, system.generators, day.stop
    if end >= system.hours:
        return None
    later = np.s_[end:, units.generator]
    output, cost = plan.output_mw[later], generators.cost_eur_per_mwh[later]
    margin = np.where(output > 0, cost, 0.0).max(axis=1, keepdims=True, initial=0.0) - cost
    markup = np.broadcast_to(markup_eur_per_mwh, plan.output_mw.shape)[later]
    worth = output * (margin.clip(0.0) + markup)
    worth += voll_eur_per_mwh * generators.lower_mw[later].clip(0.0)
    lost = np.vstack([np.zeros(len(units.generator)), np.cumsum(worth, axis=0)])
    blocked = np.arange(day.start - end, 0)[:, None] + units.down_hours
    stop_eur = np.take_along_axis(lost, blocked.clip(0, len(worth)), axis=0)
    on_eur, tomorrow = np.zeros(stop_eur.shape), plan.on_share[end]
    on_eur[-1] = (1 - tomorrow) * units.figure("stop_cost_eur")
    on_eur[-1] -= tomorrow * units.figure("start_cost_eur")
    return Outlook(on_eur, stop_eur)
