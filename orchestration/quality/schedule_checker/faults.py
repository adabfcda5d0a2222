"""Comparing arrays, and keeping where they disagree."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import polars as pl

from orchestration.quality.comparisons import SLACK_MW
from orchestration.quality.schedule_checker.reading import Array, Week

SLACK_SHARE = 1e-4
SLACK_EUR = 0.5
# Of one comparison in one week, so that a warehouse that is all wrong still fits in memory.
_MOST_KEPT = 100

SCHEMA = pl.Schema(
    {
        "rule": pl.String(),
        "scenario": pl.String(),
        "climate_year": pl.Int32(),
        "configuration": pl.String(),
        "stage": pl.String(),
        "mtu_start_utc": pl.Datetime("us"),
        "item": pl.String(),
        "quantity": pl.String(),
        "found": pl.Float64(),
        "allowed": pl.Float64(),
    }
)


@dataclass(frozen=True)
class Faults:
    """Adds a row for each comparison that fails. Arrays are MTUs by items."""

    rows: list[tuple[Any, ...]]
    week: Week
    stage: str
    rule: str = ""
    labels: Sequence[str] = ()

    def of(self, rule: str, labels: Sequence[str]) -> "Faults":
        """The same list, for one rule about these items."""
        return replace(self, rule=rule, labels=labels)

    def at_most(self, quantity: str, found: Array, most: Any, slack: float = SLACK_MW) -> None:
        self._keep(quantity, found <= most + slack, found, most)

    def within(
        self, quantity: str, found: Array, least: Any, most: Any, slack: float = SLACK_MW
    ) -> None:
        holds = (found >= least - slack) & (found <= most + slack)
        self._keep(quantity, holds, found, np.where(found < least, least, most))

    def equal(self, quantity: str, found: Array, wanted: Any, slack: float = SLACK_MW) -> None:
        self._keep(quantity, np.abs(found - wanted) <= slack, found, wanted)

    def add(self, hour: int, item: str, quantity: str, found: float, allowed: float) -> None:
        place = (*self.week.run.key.values(), self.stage, self.week.times[int(hour)], item)
        self.rows.append((self.rule, *place, quantity, float(found), float(allowed)))

    def _keep(self, quantity: str, holds: Array, found: Array, allowed: Any) -> None:
        if holds.all():
            return
        found, allowed = np.broadcast_arrays(found, allowed)
        for hour, item in np.argwhere(~holds)[:_MOST_KEPT]:
            self.add(hour, self.labels[item], quantity, found[hour, item], allowed[hour, item])
