"""Three weeks on one border, through the command and through Dagster.

The first five days are the five rows of the worked example: A offers 600 MW at 5 and needs 200,
B offers 400 MW at 20 and needs 300, and B was 9 EUR/MWh dearer on the reference day.
"""

import shutil
import subprocess
import sys
from datetime import timedelta
from pathlib import Path

import dagster as dg
import duckdb
import polars as pl
import pytest

from orchestration.balancing import allocating
from orchestration.defs.balancing.assets import balancing_definitions
from orchestration.defs.launch import range_tags
from orchestration.defs.run import Site
from orchestration.errors import CrosszoneError, GateError
from tests.platforms import DAY, flat_prices, mtus, one_border, write_platform

COMMAND = shutil.which("crosszone", path=Path(sys.executable).parent)
TIE, SCARCE, SHORT, DOWNWARD, CLASHING, LAST, LATER = 1, 2, 3, 4, 10, 20, 21
QUIET = {"loggers": {"console": {"config": {"log_level": "CRITICAL"}}}}


def day(number):
    return DAY + timedelta(days=number)


def write(folder, spreads=None, price_in_b=20, days=range(LATER + 3)):
    spreads = {TIE - 1: 14} | (spreads or {})
    prices, capacities, demand, bids = [], [], [], []
    for number in (days[0] - 1, *days):
        prices += flat_prices(day(number), A=40, B=40 + spreads.get(number, 9))
    for number in days:
        noon, way = mtus(day(number))[12], "down" if number == DOWNWARD else "up"
        offered_mw = {SCARCE: 160, SHORT: 50}.get(number, 400)
        capacities += [(noon, "A", "B", 1000), (noon, "B", "A", 1000)]
        demand += [(noon, "A", "aFRR", way, 200), (noon, "B", "aFRR", way, 300)]
        bids += [("a", noon, "A", "aFRR", way, 600, 5)]
        bids += [("b", noon, "B", "aFRR", way, offered_mw, price_in_b)]
        if number == CLASHING:
            capacities += [(noon, "A", "B", 700)]
    return write_platform(folder, prices=prices, capacities=capacities, demand=demand, bids=bids)


def start(*words):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    return subprocess.Popen([COMMAND, *map(str, words)], text=True, **pipes)


def crosszone(*words):
    return subprocess.run([COMMAND, *map(str, words)], capture_output=True, text=True, check=False)


def launch(folder, job, first, last=None, *, config=None, **options):
    definitions = balancing_definitions(Site(folder, folder / "output"))
    return definitions.resolve_job_def(job).execute_in_process(
        run_config=QUIET | {"ops": config or {}},
        tags=range_tags(str(day(first)), str(day(first if last is None else last))),
        **options,
    )


def query(folder, sql, *values):
    with duckdb.connect(folder / "output" / "warehouse.duckdb", read_only=True) as connection:
        return connection.execute(sql, values).fetchall()


def versions(folder):
    return query(folder, "select delivery_day, version from raw.allocation_runs order by all")


def allocated(folder, number, way="A"):
    return query(
        folder,
        "select allocated_mw, limit_share from marts.allocations "
        "where delivery_day = ? and from_zone = ? and hour(mtu_start_utc) = 11",
        day(number),
        way,
    )


def forecast(folder, number):
    return query(
        folder,
        "select distinct forecast_value_eur_per_mwh, actual_value_eur_per_mwh, "
        "positive_error_eur_per_mwh from marts.forecasts "
        "where delivery_day = ? and from_zone = 'A'",
        day(number),
    )


@pytest.fixture(scope="module")
def first_run(tmp_path_factory):
    folder = write(tmp_path_factory.mktemp("balancing") / "réserve d'hiver [1]")
    return folder, crosszone("allocate", folder, "--day", DAY, "--to", day(LAST))


@pytest.fixture
def platform(first_run, tmp_path):
    """A copy of the platform with twenty published days, to change."""
    return shutil.copytree(first_run[0], tmp_path / "platform")


def test_twenty_days_are_published_and_the_one_that_clashes_is_refused_by_name(first_run):
    folder, result = first_run
    assert result.returncode == 2, result.stderr
    assert f"Not allocated: {day(CLASHING)}." in result.stderr
    assert "capacities.csv" in result.stderr
    assert "Traceback" not in result.stderr
    assert versions(folder) == [(day(n), 1) for n in range(LAST + 1) if n != CLASHING]


def test_the_worked_example_gives_its_prices_and_congestion_income(first_run):
    folder, _ = first_run
    prices = "select price_eur_per_mw_h from marts.procurement where delivery_day = ? order by zone"
    assert query(folder, prices, DAY) == [(5,), (20,)]
    assert query(
        folder,
        "select allocated_mw, czc_price_eur_per_mw_h, congestion_income_eur "
        "from marts.allocations where delivery_day = ? and allocated_mw > 0",
        DAY,
    ) == [(100, 15, 1500)]


@pytest.mark.parametrize(
    ("number", "way", "mw", "share"),
    [
        (TIE, "A", 0, 0.1),
        (SCARCE, "A", 140, 0.14),
        (SHORT, "A", 200, 0.2),
        (DOWNWARD, "A", 0, 0.1),
        (DOWNWARD, "B", 100, 0.1),
    ],
)
def test_each_change_of_the_worked_example(first_run, number, way, mw, share):
    assert allocated(first_run[0], number, way) == [pytest.approx((mw, share))]


def test_the_summary_names_shortfalls_raised_limits_and_the_report(first_run):
    folder, result = first_run
    assert f"B aFRR up: up to 50.0 MW in 1 MTU ({day(SHORT)})" in result.stdout
    assert f"A to B: up to 20.0% in 2 MTUs ({day(SCARCE)} to {day(SHORT)})" in result.stdout
    assert str(folder / "output" / "report" / "index.html") in result.stdout
    assert (folder / "output" / "report" / "index.html").is_file()


def test_a_published_day_changes_only_on_request_and_keeps_its_earlier_version(platform):
    write(platform, price_in_b=6)
    launch(platform, "allocate", 0)
    assert allocated(platform, 0) == [(100, 0.1)]

    result = crosszone("allocate", platform, "--day", DAY, "--replace")
    assert result.returncode == 0, result.stderr
    assert "Replaced by version 2" in result.stdout
    assert allocated(platform, 0) == [(0, 0.1)]
    assert query(
        platform,
        "select version, max(allocated_mw) from raw.border_allocations where delivery_day = ? "
        "group by all order by all",
        DAY,
    ) == [(1, 100), (2, 0)]
    assert allocated(platform, 5) == [(100, 0.1)]


def test_a_late_correction_changes_errors_and_later_days_but_nothing_published(platform):
    launch(platform, "validate", LAST - 1, LAST)
    assert forecast(platform, LAST) == [(10, 9, 0)]

    write(platform, spreads={LAST - 1: 12, LAST: 30})
    launch(platform, "allocate", LATER)
    assert forecast(platform, LAST) == [(10, 30, 21)]
    assert allocated(platform, LAST) == [(100, 0.1)]
    assert allocated(platform, LATER) == [(0, 0.1)]

    # The old files are archived, and the bid file is a failed export.
    write(platform, days=range(LATER + 2, LATER + 3))
    header = (platform / "bids.csv").read_text().splitlines()[0]
    (platform / "bids.csv").write_text(f"{header}\n")
    with pytest.raises(GateError, match="bid_files_are_not_empty"):
        launch(platform, "allocate", LATER + 2)
    launch(platform, "validate", LATER + 2)
    assert forecast(platform, LAST - 1) == [(10, 12, 3)]
    assert forecast(platform, LATER + 2) == [(10, 9, 0)]
    assert allocated(platform, 0) == [(100, 0.1)]
    assert len(versions(platform)) == 21
    kept = "select message from raw.input_notes where subject like 'Prices kept%' order by all"
    assert f"of A for {day(-1)} to {day(LATER)}" in query(platform, kept)[0][0]


def test_a_day_that_fails_the_gate_is_not_published_and_stops_no_other(platform, monkeypatch):
    solve, rested_on = allocating._solve, {}

    def overstate(store, delivery_day, given, earlier, *arguments):
        rested_on[delivery_day] = max(each.day for each in earlier)
        tables = dict(solve(store, delivery_day, given, earlier, *arguments))
        if delivery_day == day(LATER):
            more = pl.col("accepted_mw") + 500
            tables["bid_results"] = tables["bid_results"].with_columns(more)
        return tables

    monkeypatch.setattr(allocating, "_solve", overstate)
    instance = dg.DagsterInstance.ephemeral()
    with pytest.raises(CrosszoneError, match=f"Not allocated: {day(LATER)}\\. ") as raised:
        launch(platform, "allocate", LATER, LATER + 1, instance=instance)
    assert raised.value.exit_code == 3
    assert versions(platform)[-2:] == [(day(LAST), 1), (day(LATER + 1), 1)]
    assert rested_on[day(LATER + 1)] == day(LAST)
    marked = instance.get_materialized_partitions(dg.AssetKey("allocated_days"))
    assert marked == {str(day(LATER + 1))}

    with pytest.raises(GateError, match="Nothing was published"):
        launch(platform, "allocate", LATER)
    with pytest.raises(CrosszoneError, match="This day was not published"):
        launch(platform, "allocate", LATER, asset_selection=[dg.AssetKey("allocated_days")])
    monkeypatch.undo()
    launch(platform, "allocate", LATER)
    assert versions(platform)[-2:] == [(day(LATER), 1), (day(LATER + 1), 1)]


def test_commands_started_together_wait_their_turn(tmp_path):
    folder = one_border(tmp_path, days=2, actual_spread=12)
    runs = [
        start("allocate", folder, "--day", DAY),
        start("allocate", folder, "--day", day(1)),
        start("validate", folder, "--day", DAY, "--to", day(1)),
    ]
    said = [run.communicate() for run in runs]
    assert [run.returncode for run in runs] == [0, 0, 0], said
    assert sum("Waiting for another run" in errors for _, errors in said) == 2
    assert versions(folder) == [(DAY, 1), (day(1), 1)]
    assert forecast(folder, 0) == [(10, 12, 3)]


def test_clashing_prices_refuse_their_day_in_validation_and_the_next_in_allocation(platform):
    with (platform / "prices.csv").open("a") as file:
        file.write(f"{mtus(day(LAST))[3]},B,77\n")
    for job, number in (("validate", LAST), ("allocate", LATER)):
        with pytest.raises(CrosszoneError, match=rf"(?s){day(number)}: .*prices\.csv") as raised:
            launch(platform, job, number)
        assert raised.value.exit_code == 2
    assert len(versions(platform)) == 20


def test_a_lost_store_never_lets_published_days_be_solved_again(platform):
    shutil.rmtree(platform / "output" / "store")
    with pytest.raises(CrosszoneError, match="Restore the folder"):
        launch(platform, "allocate", 0)
    assert len(versions(platform)) == 20


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (("allocate", "--day", "15.01.2025"), "YYYY-MM-DD"),
        (("allocate", "--day", "2025-01-14"), "before the platform's first day"),
        (("validate", "--day", "2025-01-17", "--to", "2025-01-16"), "is before --day"),
        (("review",), "holds platform.yaml"),
    ],
)
def test_an_unusable_command_says_why_and_writes_nothing(tmp_path, words, message):
    result = crosszone(words[0], one_border(tmp_path), *words[1:])
    assert (result.returncode, message in result.stderr) == (2, True), result.stderr
    assert not (tmp_path / "output").exists()
