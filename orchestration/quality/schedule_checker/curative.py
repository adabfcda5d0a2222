"""The actions that redispatch plans for a contingency (BZR Art. 9(2))."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import polars as pl

from orchestration.quality.comparisons import SLACK_MW
from orchestration.quality.schedule_checker.faults import Faults
from orchestration.quality.schedule_checker.load_flow import Grid, Outage
from orchestration.quality.schedule_checker.reading import Array, Run, places
from orchestration.quality.schedule_checker.schedules import Bounds, Schedule

_RULE = "curative_actions_are_possible"
_SLACK_DEG = 1e-4


@dataclass(frozen=True)
class Plan:
    """One contingency's actions: each one's MTU, its place in `_action_labels`, and its change."""

    hours: Array
    actions: Array
    changes: Array

    def effects(self, grid: Grid) -> tuple[Array, Array, Array]:
        """The MTUs with an action, and in each the change of injections and of angles."""
        run = grid.run
        hours, rows = np.unique(self.hours, return_inverse=True)
        sizes = [len(run.branches), len(run.links), len(run.generators), len(run.responders)]
        changes = np.zeros((len(hours), sum(sizes) + len(run.nodes)))
        np.add.at(changes, (rows, self.actions), self.changes)
        angles, links, output, response, shed = np.split(changes, np.cumsum(sizes), axis=1)
        injections = (
            grid.link_injections(links)
            + run.at_nodes(output, run.generators)
            + run.at_nodes(response, run.responders)
            + shed
        )
        return hours, injections, angles

    def flow_changes(self, grid: Grid, hour_count: int) -> Array:
        """What the actions would do to the intact grid."""
        hours, injections, angles = self.effects(grid)
        changes = np.zeros((hour_count, angles.shape[1]))
        changes[hours] = grid.flows(injections, angles)
        return changes


def read_plans(
    faults: Faults, grid: Grid, outages: Sequence[Outage], bounds: Bounds, schedule: Schedule
) -> dict[str, Plan]:
    """The week's plans by contingency. Each action must be in range, and each plan balanced."""
    run, found = grid.run, faults.of(_RULE, ())
    rows = faults.week.read(
        "curative_actions",
        "contingency_kind || ' ' || contingency as outage, action_kind || ' ' || action as action, "
        "if(action_kind in ('line', 'transformer'), change_deg, change_mw) as change",
    )
    if rows.is_empty():
        return {}
    labels = _action_labels(run)
    rows = rows.with_columns(place=pl.Series(places(rows["action"], labels)))
    least, most = _room(run, bounds, schedule)
    known = {outage.label: outage for outage in outages}
    plans = {}
    for (label,), own in rows.group_by("outage"):
        hours, actions, changes = (own[name].to_numpy() for name in ("hour", "place", "change"))
        is_usable = (actions >= 0) & (label in known)
        if label in known:
            lost = known[label]
            first_link, first_generator = len(run.branches), len(run.branches) + len(run.links)
            gone = [lost.branches, first_link + lost.links, first_generator + lost.generators]
            is_usable &= ~np.isin(actions, np.concatenate(gone))
        low, high = least[hours, actions] * is_usable, most[hours, actions] * is_usable
        slack = np.where(actions < len(run.branches), _SLACK_DEG, SLACK_MW)
        for row in np.flatnonzero(~((changes >= low - slack) & (changes <= high + slack))):
            allowed = low[row] if changes[row] < low[row] else high[row]
            action = own["action"][int(row)]
            found.add(hours[row], action, f"change without {label}", changes[row], allowed)

        plans[label] = plan = Plan(hours[is_usable], actions[is_usable], changes[is_usable])
        planned_hours, injections, _ = plan.effects(grid)
        imbalances = np.abs(grid.by_area(injections)).max(axis=1)
        for row in np.flatnonzero(~(imbalances <= SLACK_MW)):
            found.add(planned_hours[row], label, "sum of the actions", imbalances[row], 0)
    return plans


def _action_labels(run: Run) -> list[str]:
    shedding = [f"shedding {node}" for node in run.nodes.rows["node"]]
    units = [*run.generators.labels, *run.responders.labels]
    return [*run.branches.labels, *run.links.labels, *units, *shedding]


def _room(run: Run, bounds: Bounds, schedule: Schedule) -> tuple[Array, Array]:
    """The lowest and the highest change of each action in each MTU."""
    generators, on, output = run.generators, schedule.on, schedule.generators["mw"]
    hour_share = run.setting("redispatch.curative.response_minutes") / 60
    rise = hour_share * generators.figure("ramp_up_mw_per_h", np.inf)
    fall = hour_share * generators.figure("ramp_down_mw_per_h", np.inf)
    may_move = ~generators.flag("is_fixed_in_redispatch")
    may_respond = ~run.responders.flag("is_fixed_in_redispatch")
    response, carried = schedule.responders["mw"], schedule.links["mw"]
    room = {
        "phase_shifter": (
            np.nan_to_num(run.branches.figure("min_shift_deg") - schedule.shift_deg),
            np.nan_to_num(run.branches.figure("max_shift_deg") - schedule.shift_deg),
        ),
        "link": (bounds.link_min_mw - carried, bounds.link_max_mw - carried),
        "generator": (
            np.maximum(bounds.floor_mw * on - output, -fall) * may_move,
            np.minimum(bounds.available_mw * on - output, rise) * may_move,
        ),
        "demand_response": (
            -response * may_respond,
            (bounds.response_max_mw - response) * may_respond,
        ),
        "shedding": (-schedule.nodes["shed_mw"], np.maximum(schedule.served_mw(), 0)),
    }
    allowed = run.setting("redispatch.curative.actions")
    least, most = (
        np.hstack([ends[side] * (kind in allowed) for kind, ends in room.items()])
        for side in (0, 1)
    )
    return least, most
