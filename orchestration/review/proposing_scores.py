"""Scoring configurations through the chain, in relaxed mode, against nodal pricing."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import polars as pl

from orchestration.progress import Progress
from orchestration.review.cases import Case
from orchestration.review.solving import CaseSolver
from orchestration.warehouse.store import Store

_GROUP = "proposal_scores"
_YEAR_HOURS = 8760
_LEAST_GAP_EUR_PER_YEAR = float(_YEAR_HOURS)


@dataclass(frozen=True)
class Scores:
    """Gains over today's zones, in welfare less the cost of redispatch."""

    gain_eur_per_year: dict[str, float]
    nodal_gain_eur_per_year: float

    def gap_closed_share(self, configuration: str) -> float | None:
        """None where nodal pricing gains less than a euro an hour."""
        if self.nodal_gain_eur_per_year < _LEAST_GAP_EUR_PER_YEAR:
            return None
        return self.gain_eur_per_year[configuration] / self.nodal_gain_eur_per_year


def welfare_eur(tables: Mapping[str, pl.DataFrame], *, is_nodal: bool) -> float:
    """Utility, less the costs of generation, spill and redispatch, in one case's results."""
    prefix = "nodal_" if is_nodal else ""
    nodes, units = tables[f"{prefix}node_results"], tables[f"{prefix}unit_results"]
    costs = [nodes["spill_cost_eur"], units["generation_cost_eur"]]
    if not is_nodal:
        costs += [nodes["redispatch_cost_eur"], units["redispatch_cost_eur"]]
    return float(nodes["utility_eur"].sum()) - sum(float(cost.sum()) for cost in costs)


def score(
    store: Store, inputs: Mapping[str, pl.LazyFrame], names: Sequence[str], progress: Progress
) -> Scores:
    """The main scenario of each configuration, the first being today's, and of the nodal run."""
    is_mode = pl.col("setting") == "market.commitment"
    relaxed = pl.when(is_mode).then(pl.lit("relaxed")).otherwise("setting_value")
    # No samples: both ends of the gap must cover the same hours.
    inputs = {
        **inputs,
        "settings": inputs["settings"].with_columns(setting_value=relaxed),
        "representative_days": inputs["representative_days"].clear(),
        "representative_weeks": inputs["representative_weeks"].clear(),
    }
    years = inputs["climate_years"].filter(scenario="main").collect()
    hours = inputs["mtus"].filter(scenario="main").collect()["climate_year"]
    welfare: dict[str | None, float] = dict.fromkeys([*names, None], 0.0)
    for done, name in enumerate(welfare):
        progress("Scoring", done, len(welfare))
        for year, weight in years.select("climate_year", "weight").rows():
            annual = weight / years["weight"].sum() * _YEAR_HOURS / (hours == year).sum()
            welfare[name] += annual * _solved(store, CaseSolver(inputs, Case("main", year, name)))
    today = welfare[names[0]]
    return Scores({name: welfare[name] - today for name in names}, welfare[None] - today)


def _solved(store: Store, solver: CaseSolver) -> float:
    """The case's welfare, from the store if it is there."""
    unit = store.unit(_GROUP, solver.fingerprint())
    if not unit.exists():
        state, weeks = None, []
        for week in solver.weeks:
            tables, state = solver.solve(week, state)
            weeks.append(welfare_eur(tables, is_nodal=solver.case.configuration is None))
        store.write(unit, {"weeks": pl.DataFrame({"welfare_eur": weeks})})
    return float(unit.read()["weeks"]["welfare_eur"].sum())
