"""Load, shedding, spill, elasticity and explicit demand response (BZR Art. 4(5))."""

import numpy as np

from orchestration.quality.schedule_checker.faults import Faults
from orchestration.quality.schedule_checker.reading import Run
from orchestration.quality.schedule_checker.schedules import Bounds, Schedule

_RESPONDS_MW = 0.001
# The ends of the elastic demand curve, as multiples of the reference price.
_LOWEST_PRICE, _HIGHEST_PRICE = 0.25, 10.0


class Demand:
    """Checks one stage's weeks in order, and carries each run of response into the next."""

    def __init__(self, run: Run) -> None:
        self._run = run
        self._run_hours = np.zeros(len(run.responders))
        self._elasticity = np.zeros(len(run.nodes))
        if run.setting("market.reference_price_eur_per_mwh") is not None:
            usual, own = (
                run.setting("market.elasticity"),
                run.setting("market.elasticity_by_country"),
            )
            self._elasticity[:] = [own.get(country, usual) for country in run.nodes.rows["country"]]

    def check(self, faults: Faults, bounds: Bounds, schedule: Schedule) -> None:
        self._check_nodes(faults, bounds, schedule)
        self._check_response(faults, bounds, schedule)

    def _check_nodes(self, faults: Faults, bounds: Bounds, schedule: Schedule) -> None:
        run, nodes = self._run, schedule.nodes
        found = faults.of("load_is_served_or_accounted_for", run.nodes.labels)
        found.equal("load", nodes["load_mw"], bounds.load_mw)
        load = np.maximum(bounds.load_mw, 0)
        left = load - nodes["response_mw"] - nodes["elastic_mw"]
        found.within("shedding", nodes["shed_mw"], 0, left)
        outside = load - run.at_nodes(bounds.response_max_mw, run.responders)
        found.within(
            "elastic response",
            nodes["elastic_mw"],
            outside * (1 - _LOWEST_PRICE**self._elasticity),
            outside * (1 - _HIGHEST_PRICE**self._elasticity),
        )
        produced = (
            run.at_nodes(np.maximum(schedule.generators["mw"], 0), run.generators)
            + run.at_nodes(np.maximum(schedule.stores["mw"], 0), run.stores)
            + np.maximum(-bounds.load_mw, 0)
        )
        found.within("spill", nodes["spill_mw"], 0, produced)

    def _check_response(self, faults: Faults, bounds: Bounds, schedule: Schedule) -> None:
        run, units, response = self._run, self._run.responders, schedule.responders["mw"]
        rule = "demand_response_keeps_its_limits"
        faults.of(rule, run.nodes.labels).equal(
            "response", schedule.nodes["response_mw"], run.at_nodes(response, units)
        )
        found = faults.of(rule, units.labels)
        found.equal("availability", schedule.responders["available_mw"], bounds.response_max_mw)
        found.within("response", response, 0, bounds.response_max_mw)
        daily_mwh = faults.week.daily(response)
        found.at_most("energy of the day", daily_mwh, units.figure("max_daily_energy_mwh", np.inf))
        lengths = np.zeros_like(response)
        for hour, responds in enumerate(response > _RESPONDS_MW):
            lengths[hour] = self._run_hours = (self._run_hours + 1) * responds
        found.at_most("hours in a row", lengths, units.figure("max_duration_hours", np.inf))
