"""The rows of the bidding zone review."""

import time
from collections.abc import Iterator
from dataclasses import replace

from benchmarks import scigrid
from benchmarks.measure import Measured, apart, study
from benchmarks.rows import Row, against_yardstick, yardstick
from benchmarks.studies import review


def secure_hour() -> Iterator[Row]:
    row = against_yardstick("That hour, solver only", apart(_secure, 1), 1 / 100)
    ours, theirs = row.measured.cost_eur, yardstick().cost_eur
    agrees = ours is not None and theirs is not None and abs(ours / theirs - 1) <= 1e-6
    yield replace(row, target=f"{row.target}, same cost", is_met=row.is_met and agrees)


def secure_day() -> Iterator[Row]:
    yield against_yardstick("All 24 hours, solver only", apart(_secure, 24), 1 / 30)


def scigrid_review() -> Iterator[Row]:
    yield Row("scigrid-de, files to report, two workers", review(study("scigrid-de"), 2))


def _secure(hours: int) -> Measured:
    tables = scigrid.reference_inputs(study("scigrid-de"), hours)
    started = time.perf_counter()
    _, result = scigrid.solve(tables)
    return Measured(time.perf_counter() - started, result.solves[0].objective_eur)


ROWS = {"hour": secure_hour, "day": secure_day, "scigrid-de": scigrid_review}
