"""The power and the level of stores (BZR Art. 4(7))."""

import numpy as np

from orchestration.quality.schedule_checker.faults import Faults
from orchestration.quality.schedule_checker.reading import Run
from orchestration.quality.schedule_checker.schedules import Bounds, Schedule, Span


class Stores:
    """Checks one stage's weeks in order, and carries the levels from each to the next."""

    def __init__(self, run: Run, is_level_known: bool) -> None:
        self._units = units = run.stores
        initial, capacity = units.figure("initial_level_mwh"), units.figure("energy_capacity_mwh")
        self._last_mwh = (initial, initial) if is_level_known else (0 * capacity, capacity)

    def check(self, faults: Faults, bounds: Bounds, schedule: Schedule) -> tuple[Span, Span]:
        """Returns what each store costs in each MTU, and the energy that it uses less stores.

        Only net output is stored. A store may also charge and discharge in one MTU, as far as its
        power allows and its level shows the loss, so both figures are spans.
        """
        units, output, level = self._units, schedule.stores["mw"], schedule.stores["level_mwh"]
        limits = faults.of("stores_keep_their_limits", units.labels)
        limits.within("output", output, bounds.store_min_mw, bounds.store_max_mw)
        limits.within("level", level, 0, units.figure("energy_capacity_mwh"))

        charge, discharge = np.maximum(-output, 0), np.maximum(output, 0)
        stored = units.figure("charge_efficiency_share")
        drawn = 1 / units.figure("discharge_efficiency_share")
        leak = units.figure("standing_loss_share")
        used = drawn * discharge - stored * charge
        before = [np.vstack([last, level[:-1]]) for last in self._last_mwh]
        least, most = ((1 - leak) * each + bounds.inflow_mw - used for each in before)
        self._last_mwh = level[-1], level[-1]

        spare = np.minimum(bounds.store_max_mw - discharge, -bounds.store_min_mw - charge)
        cycle_loss = np.maximum(drawn - stored, 1e-9)
        cycled = np.clip((most - level) / cycle_loss, 0, np.maximum(spare, 0))
        spillable = np.maximum(bounds.inflow_mw, 0)
        faults.of("levels_follow_from_output", units.labels).within(
            "level", level, least - spillable - cycled * cycle_loss, most
        )
        costs = [bounds.store_cost_eur_per_mwh * mw for mw in (discharge, discharge + cycled)]
        used = used + leak * before[1]
        return (np.minimum(*costs), np.maximum(*costs)), (used, used + cycled * cycle_loss)
