"""The rows of whole studies, and of how they scale."""

import tempfile
import time
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path

from benchmarks.measure import Measured, apart, command
from benchmarks.rows import Row, against_yardstick
from benchmarks.studies import largest_gap, review, review_into, variant
from orchestration.ingest.review.study import read_study
from orchestration.review.cases import Case
from orchestration.review.solving import CaseSolver


def germany(hours: int = 168) -> Iterator[Row]:
    work = "germany-week, files to report, two workers"
    yield against_yardstick(work, _germany(2, hours), 10, 3)


def publication(hours: int = 168) -> Iterator[Row]:
    """A second run finds every case solved, and does only the steps around the solvers."""
    _germany(2, hours)
    with variant("germany-week", horizon={"hours": hours}) as folder:
        measured = command("review", folder, "--out", _output(2, hours).name)
    yield against_yardstick("germany-week: dbt, gates, exports and report", measured, 3, 3)


def two_workers(hours: int = 168) -> Iterator[Row]:
    one, two = _germany(1, hours), _germany(2, hours)
    yield Row("germany-week, files to report, one worker", one)
    ratio = one.seconds / two.seconds
    yield Row(f"Two workers: {ratio:.2f} times as fast", two, "1.7 times", ratio >= 1.7)


def europe(hours: int = 168) -> Iterator[Row]:
    with variant("central-europe", horizon={"hours": hours}) as folder:
        measured = apart(_case_week, folder, "DE5")
    yield against_yardstick("central-europe, DE5, one week, every step", measured, 10, 6)


def ten_times_the_weeks(hours: int = 168) -> Iterator[Row]:
    def reviewed(times: int) -> Measured:
        horizon = {"hours": times * hours}
        with variant("rts-gmlc", horizon=horizon, market={"commitment": "relaxed"}) as folder:
            return review(folder, 1)

    one, ten = reviewed(1), reviewed(10)
    yield Row("rts-gmlc, relaxed, files to report, one week", one)
    slower, larger = ten.seconds / one.seconds, (ten.peak_gb or 0) / (one.peak_gb or 1)
    work = f"Ten weeks: {slower:.1f} times the time, {larger:.2f} times the memory"
    yield Row(work, ten, "11 times, 1.3 times", slower <= 11 and larger <= 1.3)


def examples() -> Iterator[Row]:
    """The review and the allocation of `make demo`, without its validation."""
    with tempfile.TemporaryDirectory() as folder:
        study, platform = Path(folder) / "review", Path(folder) / "balancing"
        steps = [
            command("init", "review", study),
            command("review", study),
            command("init", "balancing", platform),
            command("allocate", platform, "--day", "2025-02-08", "--to", "2025-02-14"),
        ]
    peak = max(step.peak_gb or 0 for step in steps)
    both = Measured(sum(step.seconds for step in steps), peak_gb=peak)
    yield against_yardstick("The two examples", both, 4)


def help_text() -> Iterator[Row]:
    yield against_yardstick("crosszone --help", command("--help"), 1 / 50)


@cache
def _germany(workers: int, hours: int) -> Measured:
    with variant("germany-week", horizon={"hours": hours}) as folder:
        return review_into(folder, Path(_output(workers, hours).name), workers)


@cache
def _output(workers: int, hours: int) -> tempfile.TemporaryDirectory[str]:
    """Kept until the benchmark ends, for the rows that need a solved study."""
    return tempfile.TemporaryDirectory()


def _case_week(folder: Path, configuration: str) -> Measured:
    """From the input tables to the result tables."""
    inputs = read_study(folder)
    scenario, year = inputs["climate_years"].select("scenario", "climate_year").row(0)
    lazy, started = {name: table.lazy() for name, table in inputs.items()}, time.perf_counter()
    solver = CaseSolver(lazy, Case(scenario, year, configuration))
    tables, _ = solver.solve(solver.weeks[0], None)
    return Measured(time.perf_counter() - started, gap_share=largest_gap(tables["solves"]))


ROWS: dict[str, Callable[[], Iterator[Row]]] = {
    "germany-week": germany,
    "publication": publication,
    "workers": two_workers,
    "central-europe": europe,
    "weeks": ten_times_the_weeks,
    "examples": examples,
    "help": help_text,
}
