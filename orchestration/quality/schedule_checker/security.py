"""Flows and their limits, in N and after each contingency (BZR Art. 8, 9(3)(d), 11(5))."""

import numpy as np

from orchestration.quality.comparisons import SLACK_MW
from orchestration.quality.schedule_checker.curative import Plan, read_plans
from orchestration.quality.schedule_checker.faults import Faults
from orchestration.quality.schedule_checker.load_flow import Grid, Outage, read_outages
from orchestration.quality.schedule_checker.reading import Array, Run, Week
from orchestration.quality.schedule_checker.schedules import Bounds, Schedule

_SLACK_DEG = 1e-4
_OUTAGES_AT_ONCE = 256
_AFTER_OUTAGE = "flows_are_secure_after_each_contingency"


class Security:
    """Checks the flows of one run."""

    def __init__(self, run: Run) -> None:
        self._run = run
        self._grid = Grid(run)
        self._outages = read_outages(run)

    def check(self, faults: Faults, bounds: Bounds, schedule: Schedule) -> None:
        """Stored flows must follow from the injections. Only the market's may be overloads."""
        week, run, grid = faults.week, self._run, self._grid
        self._check_ranges(faults, bounds, schedule)
        injections = schedule.injections_mw(week) + grid.link_injections(schedule.links["mw"])
        offset = np.nan_to_num(schedule.branches["flow_offset_mw"])
        flows = grid.flows(injections, schedule.shift_deg) + offset
        limits = self._limits(week)
        stored = faults.of("flows_follow_from_injections", run.branches.labels)
        stored.equal("flow", schedule.branches["mw"], flows)
        stored_limits = np.nan_to_num(schedule.branches["limit_mw"], nan=np.inf)
        stored.within("limit", stored_limits, limits, limits)
        if schedule.stage == "market":
            return

        rule = "flows_are_secure_in_the_intact_grid"
        faults.of(rule, run.branches.labels).at_most("flow", np.abs(flows), limits)
        firsts = np.unique(grid.area, return_index=True)[1]
        areas = [f"the area of {run.nodes.labels[node]}" for node in firsts]
        faults.of(rule, areas).equal("imbalance", grid.by_area(injections), 0)
        plans = {} if run.is_nodal else read_plans(faults, grid, self._outages, bounds, schedule)
        for outage in self._suspects(flows, limits, set(plans)):
            self._check_outage(faults, outage, schedule, flows, limits, plans.get(outage.label))

    def _limits(self, week: Week) -> Array:
        """The rating less FRM, and infinite where the branch is not monitored (Art. 8(4))."""
        run = self._run
        rating = week.hourly(run.branches, "rating_mw", "rating_series")
        is_monitored = run.branches.figure("voltage_kv") >= run.setting("network.min_voltage_kv")
        share = run.branches.figure("frm_share", run.setting("capacity.frm_share"))
        given_mw = run.branches.figure("frm_mw")
        frm = np.where(np.isnan(given_mw), share * rating, given_mw)
        return np.where(is_monitored & run.branches.flag("is_closed"), rating - frm, np.inf)

    def _check_ranges(self, faults: Faults, bounds: Bounds, schedule: Schedule) -> None:
        rule, branches = "links_and_shifters_keep_their_ranges", self._run.branches
        faults.of(rule, self._run.links.labels).within(
            "flow", schedule.links["mw"], bounds.link_min_mw, bounds.link_max_mw
        )
        given = branches.figure("phase_shift_deg")
        least = np.fmin(branches.figure("min_shift_deg"), given)
        most = np.fmax(branches.figure("max_shift_deg"), given)
        faults.of(rule, branches.labels).within(
            "angle", schedule.shift_deg, least, most, _SLACK_DEG
        )

    def _suspects(self, flows: Array, limits: Array, planned: set[str]) -> list[Outage]:
        """Every outage but the single branches whose loss overloads nothing."""
        plain = [o for o in self._outages if o.is_one_branch and o.label not in planned]
        suspects = [o for o in self._outages if not o.is_one_branch or o.label in planned]
        margins = (limits + SLACK_MW - np.abs(flows)).min(axis=0)
        for first in range(0, len(plain), _OUTAGES_AT_ONCE):
            outages = plain[first : first + _OUTAGES_AT_ONCE]
            lost = np.concatenate([outage.branches for outage in outages])
            lodfs = self._grid.single_lodfs(lost)
            # No MTU moves more than |LODF| x the lost branch's highest flow.
            at_risk = np.abs(lodfs) * np.abs(flows[:, lost]).max(axis=0)[:, None] > margins
            for row in np.flatnonzero(at_risk.any(axis=1)):
                watched = np.flatnonzero(at_risk[row])
                after = flows[:, watched] + flows[:, lost[row], None] * lodfs[row, watched]
                if (np.abs(after) > limits[:, watched] + SLACK_MW).any():
                    suspects.append(outages[row])
        return suspects

    def _check_outage(
        self,
        faults: Faults,
        outage: Outage,
        schedule: Schedule,
        flows: Array,
        limits: Array,
        plan: Plan | None,
    ) -> None:
        grid, name = self._grid, f"flow without {outage.label}"
        if len(outage.links) + len(outage.generators):
            output, carried = schedule.generators["mw"], schedule.links["mw"]
            flows = flows + grid.lost_injection_flows(outage, output, carried)
        after = grid.without(outage.branches, flows)
        if after is None:
            return
        found = faults.of(_AFTER_OUTAGE, self._run.branches.labels)
        if plan is None:
            found.at_most(name, np.abs(after), limits)
            return
        temporary = limits * self._run.setting("redispatch.curative.temporary_limit_share")
        found.at_most(f"{name}, before curative actions", np.abs(after), temporary)
        cured = grid.without(outage.branches, flows + plan.flow_changes(grid, len(flows)))
        assert cured is not None
        found.at_most(f"{name}, after curative actions", np.abs(cured), limits)
