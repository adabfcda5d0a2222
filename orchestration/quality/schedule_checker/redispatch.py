"""What redispatch may not change (BZR Art. 9(7) to 9(10))."""

import numpy as np

from orchestration.quality.schedule_checker.faults import SLACK_SHARE, Faults
from orchestration.quality.schedule_checker.reading import Array, Week, places, summed
from orchestration.quality.schedule_checker.schedules import Checked, Schedule


def check_fixed_units(
    faults: Faults, market: Schedule, after: Schedule, is_simulated: bool
) -> None:
    """A fixed unit keeps the market's schedule (Art. 9(7)), as all do on a day not simulated."""
    run = faults.week.run
    for units, quantity, change in (
        (run.generators, "output", after.generators["mw"] - market.generators["mw"]),
        (run.generators, "state", after.on - market.on),
        (run.stores, "output", after.stores["mw"] - market.stores["mw"]),
        (run.responders, "response", after.responders["mw"] - market.responders["mw"]),
    ):
        is_fixed = units.flag("is_fixed_in_redispatch") | (not is_simulated)
        faults.of("fixed_units_are_not_moved", units.labels).equal(
            f"change of {quantity}", change * is_fixed, 0
        )


def check_daily_energy(faults: Faults, market: Checked, after: Checked) -> None:
    """A store ends each day at the market's level, with the same net energy (Art. 9(8)(a))."""
    week = faults.week
    found = faults.of("stores_are_neutral_over_the_day", week.run.stores.labels)
    ends_day = week.daily(np.ones((week.hours, 1))) > 0
    gained = after.schedule.stores["level_mwh"] - market.schedule.stores["level_mwh"]
    found.equal("change of level", gained * ends_day, 0)
    old_least, old_most, least, most = map(week.daily, (*market.used_mwh, *after.used_mwh))
    found.within("net energy used", least, old_least - (most - least), old_most)


_MUST_RUN = "min_output_mw", "min_output_series"


def check_notice(
    faults: Faults, market: Schedule, after: Schedule, last_on: tuple[Array, Array]
) -> None:
    """Near midnight, a unit that is off has no time to start or to stop (Art. 9(8)(b)).

    `last_on` is the state before the week, in the market and after redispatch.
    """
    week, units = faults.week, faults.week.run.generators
    notice = units.figure("start_up_hours", 0) + units.figure("shut_down_hours", 0)
    is_off = market.on <= SLACK_SHARE
    was_off = np.vstack([np.maximum(*last_on), np.maximum(market.on, after.on)]) <= SLACK_SHARE
    barred = np.zeros_like(is_off)
    for day in week.days:
        is_near = np.arange(day.stop - day.start)[:, None] < notice
        barred[day] = was_off[day.start] & is_near & np.logical_and.accumulate(is_off[day])
        if day.stop < week.hours:
            stays_off = np.logical_and.accumulate(is_off[day][::-1])
            barred[day] |= (is_off[day.stop] & is_near & stays_off)[::-1]
    # A minimum up time outranks the notice, if it runs from must-run or from the day before.
    up_hours, must_run = units.figure("min_up_hours", 0), week.hourly(units, *_MUST_RUN) > 0
    for day in week.days:
        since = np.arange(day.stop - day.start)[:, None]
        was_on = np.vstack([last_on[1], after.on])[day.start] > SLACK_SHARE
        latest = np.maximum.accumulate(
            np.where(must_run[day], since, np.where(was_on, -1, -np.inf))
        )
        barred[day] &= since >= latest + np.maximum(up_hours, 1)
    faults.of("starts_have_their_notice", units.labels).at_most(
        "on", after.on, 1.0 - barred, SLACK_SHARE
    )


def check_scopes(faults: Faults, market: Schedule, after: Schedule) -> Array:
    """Each scope keeps its injections (Art. 9(10)). Returns what scopes trade in each MTU."""
    week, run = faults.week, faults.week.run
    scopes = _scopes(week)
    names = sorted(set(scopes))
    moved = after.injections_mw(week) - market.injections_mw(week)
    change = summed(moved, places(scopes, names), len(names))
    most = run.setting("redispatch.cross_scope_limit_mw")
    if run.setting("redispatch.cross_scope_markup_eur_per_mwh") is None:
        most = 0.0
    found = faults.of("scopes_keep_their_balance", names)
    found.at_most("change of injections", np.abs(change), np.inf if most is None else most)
    return np.abs(change).sum(axis=1) / 2


def _scopes(week: Week) -> list[str]:
    """Each node's scope by the settings. Only where they are silent does the stored one count."""
    run = week.run
    nodes, coordination = run.nodes.rows, run.setting("redispatch.coordination")
    if coordination == "full":
        return ["all"] * len(nodes)
    if coordination == "country":
        return nodes["country"].to_list()
    if coordination == "zone":
        zones = dict(run.read("node_zones", "node, zone").rows())
        return [zones[node] for node in nodes["node"]]
    named = {country: name for name, countries in coordination.items() for country in countries}
    stored = dict(run.read("node_scopes", "node, scope", f"week = {week.number}").rows())
    return [
        named.get(country) or stored.get(node, country)
        for node, country in nodes.select("node", "country").rows()
    ]
