"""The row of security of supply."""

import time
from collections.abc import Iterator
from unittest.mock import patch

import polars as pl

from benchmarks.measure import Measured, apart
from benchmarks.rows import Row, against_yardstick
from benchmarks.studies import variant
from orchestration.ingest.review.study import read_study
from orchestration.review import solving
from orchestration.review.cases import Case
from solvers.review.adequacy.simulation import adequacy_tables

_RATE = {"forced_outage_share": 0.06, "repair_hours": 50}
"""Invented, for every technology that has a committed unit."""


def sampled_years() -> Iterator[Row]:
    work = "rts-gmlc: 1,000 sampled years, given the chain's schedule"
    yield against_yardstick(work, apart(outage_seconds, {}), 10)


def outage_seconds(horizon: dict[str, str | int]) -> Measured:
    """The processor time of the Monte Carlo alone, after a chain with relaxed commitment."""
    with variant("rts-gmlc", horizon={"hours": 24}) as folder:
        tables = read_study(folder)
    committed = tables["generators"].join(tables["commitments"], "unit", how="semi")
    rates = {technology: dict(_RATE) for technology in committed["technology"]}
    adequacy = {"sampled_years": 1000, "outage_rates": rates}
    market = {"commitment": "relaxed"}
    with variant("rts-gmlc", horizon=horizon, market=market, adequacy=adequacy) as folder:
        tables = read_study(folder)
    seconds = []

    def timed(*arguments: object) -> dict[str, pl.DataFrame]:
        started = time.process_time()
        found = adequacy_tables(*arguments)  # type: ignore[arg-type]
        seconds.append(time.process_time() - started)
        return found

    case = Case("main", tables["climate_years"]["climate_year"][0], "three_areas")
    solver = solving.CaseSolver({name: table.lazy() for name, table in tables.items()}, case)
    state = None
    with patch.object(solving, "adequacy_tables", timed):
        for week in solver.weeks:
            _, state = solver.solve(week, state)
    return Measured(sum(seconds))


ROWS = {"adequacy": sampled_years}
