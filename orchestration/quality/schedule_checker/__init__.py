"""The checker of a review's schedules. It shares no code with the solvers, and reads schema `raw`.

It proves that the market, redispatch and the nodal run keep the rules of `docs/review-method.md`,
and cost what is claimed. That nothing cheaper exists rests on the solvers' bounds.
"""

from orchestration.quality.rules import Rule
from orchestration.quality.schedule_checker.runs import FAULTS, check_schedules

__all__ = ["RULES", "check_schedules"]

_DESCRIPTIONS = {
    "generators_keep_their_limits": "A generator runs between its floor and what is available, "
    "and produces nothing while it is off.",
    "units_are_on_or_off": "A committed unit is on or off, unless commitment is relaxed, and it is "
    "off during an outage.",
    "minimum_times_are_kept": "Units keep their minimum up and down times, across weeks too.",
    "must_run_units_are_on": "Must-run keeps a unit on, unless an outage or a minimum time "
    "forbids it.",
    "ramps_are_kept": "Output changes within its ramps, also at a start and before a stop.",
    "stores_keep_their_limits": "A store keeps within its power and its energy capacity.",
    "levels_follow_from_output": "A store's level follows from the one before, its output, its "
    "inflow and its losses.",
    "load_is_served_or_accounted_for": "Load is as in the inputs. Shedding, elastic response and "
    "spill stay within what the node has.",
    "demand_response_keeps_its_limits": "Demand response keeps its power, its daily energy and "
    "its longest run.",
    "reserves_are_as_stated": "The reserves stated as held are what the schedule leaves free.",
    "costs_follow_from_the_schedule": "Costs, with starts and mark-ups, follow from the schedule "
    "and the inputs.",
    "fixed_units_are_not_moved": "A unit that is not available for redispatch keeps the market's "
    "schedule (BZR Art. 9(7)).",
    "stores_are_neutral_over_the_day": "Redispatch leaves each store's daily energy and last "
    "level as in the market (BZR Art. 9(8)(a)).",
    "starts_have_their_notice": "Redispatch uses no unit that is off at midnight within its "
    "start-up and shut-down time (BZR Art. 9(8)(b)).",
    "scopes_keep_their_balance": "Scopes of coordination trade no more redispatch than the "
    "settings allow (BZR Art. 9(10)).",
    "links_and_shifters_keep_their_ranges": "HVDC links and phase shifters stay in their ranges.",
    "flows_follow_from_injections": "Each stored flow is what a second load flow finds, and each "
    "limit is the rating less FRM.",
    "flows_are_secure_in_the_intact_grid": "After redispatch and in the nodal run, the second "
    "load flow finds every area balanced and no overload.",
    "flows_are_secure_after_each_contingency": "The second load flow finds no overload after any "
    "contingency, with curative actions and temporary limits applied.",
    "curative_actions_are_possible": "Curative actions are of an allowed kind, in range, and "
    "balanced in each synchronous area (BZR Art. 9(2)).",
}

RULES: tuple[Rule, ...] = tuple(
    Rule(name, description, f"select * exclude (rule) from {FAULTS} where rule = '{name}'")
    for name, description in _DESCRIPTIONS.items()
)
