"""Validation on actual order books, on one invented border.

At noon balancing gains 15 EUR on each of the 100 MW that the limit allows from A to B. Each zone
buys 2,000 MW and can sell 5,000, so the border is full and a MW is worth the spread to energy.
"""

import subprocess
import sys
from datetime import timedelta
from pathlib import Path

import duckdb
import polars as pl
import pytest

from orchestration.balancing import allocating, allocations, inputs, reallocating
from orchestration.warehouse.store import open_store
from solvers.balancing.validation.books import reallocate
from tests.allocation import test_italy as italy
from tests.platforms import DAY, mtus, one_border


def day(number):
    return DAY + timedelta(days=number)


def books(spreads):
    return [
        (mtu, zone, *order)
        for number, spread in spreads.items()
        for mtu in mtus(day(number))
        for zone, price in (("A", 40), ("B", 40 + spread))
        for order in (("buy", 2000, 500), ("sell", 5000, price))
    ]


def write(folder, **given):
    hours = [mtu for number in range(3) for mtu in mtus(day(number))]
    capacities = [(mtu, *way, 1000) for mtu in hours for way in ("AB", "BA")]
    one_border(folder, capacities=capacities, **given)


def allocated(folder, monkeypatch, **given):
    """A store with `DAY` allocated. The gates have tests of their own."""
    monkeypatch.setattr(inputs, "require_pass", lambda *_: None)
    write(folder, **given)
    with open_store(folder / "output", "balancing") as store:
        inputs.ingest(store, folder)
        allocating.allocate_days(store, [DAY], False, lambda *_: None)
        allocations.make_firm(store)
    return store


def again(store, folder, **given):
    write(folder, **given)
    inputs.ingest(store, folder)
    return reallocating.reallocate_days(store, [DAY])


def amounts(results):
    return results["reallocation_results"].select(pl.col("^.*_(mw|eur)$")).rows()


@pytest.mark.parametrize("rules", ["nordic", "harmonised"])
@pytest.mark.parametrize(
    ("forecast", "actual", "expected"),
    [
        (9, 9, (100, 100, 1500, 1500, 0)),
        (9, 25, (100, 0, 1500, 0, 2500)),
        (25, 9, (0, 100, 0, 1500, -900)),
    ],
)
def test_a_day_is_valued_on_its_own_books(tmp_path, monkeypatch, rules, forecast, actual, expected):
    orders = books({-1: forecast, 0: actual})
    store = allocated(tmp_path, monkeypatch, rules=rules, spread=forecast, order_books=orders)
    assert amounts(reallocating.reallocate_days(store, [DAY])) == [pytest.approx(expected)]


def test_changed_bids_are_not_passed_off_as_the_published_allocation(tmp_path, monkeypatch):
    store = allocated(tmp_path, monkeypatch)
    results = again(store, tmp_path, order_books=books({0: 25}), offered_in_b_mw=150)
    assert amounts(results) == []
    assert "no longer give the published" in results["forecast_notes"]["message"].item()


def test_a_comparison_follows_corrected_books_and_outlives_them(tmp_path, monkeypatch):
    store = allocated(tmp_path, monkeypatch)
    lacking = again(store, tmp_path, order_books=books({-1: 9}))
    assert "The files hold none" in lacking["forecast_notes"]["message"].item()
    assert amounts(again(store, tmp_path, order_books=books({0: 25})))[0][-1] == 2500
    assert amounts(again(store, tmp_path, order_books=books({0: 30})))[0][-1] == 3000
    assert amounts(again(store, tmp_path))[0][-1] == 3000


def test_too_much_for_balancing_cuts_the_next_periods_limit_and_no_earlier_one(
    tmp_path, monkeypatch
):
    """Day 0 is forecast at 9 and clears at 25: 2,500 EUR of energy went for 1,500 of balancing."""
    validation = {"period_days": 1, "reductions": [{"above_percent": 50, "share": 0.3}]}
    given = {"days": 3, "order_books": books({-1: 9, 0: 25, 1: 9}), "validation": validation}
    store = allocated(tmp_path, monkeypatch, rules="harmonised", **given)
    command = [Path(sys.executable).with_name("crosszone"), "validate", tmp_path, "--day", str(DAY)]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout + done.stderr
    with duckdb.connect(store.output / "warehouse.duckdb", read_only=True) as warehouse:
        columns = "mean_error_percent, welfare_lost_eur, next_reduction_share, systematic_bias"
        periods = warehouse.sql(f"select {columns} from marts.validation_periods").fetchall()
    assert periods == [(100, 1000, 0.3, "too_few_days")]
    assert "Too few days" in (store.output / "report/index.html").read_text(encoding="utf-8")

    allocating.allocate_days(store, [DAY, day(2)], True, lambda *_: None)
    applied = allocations.applied(allocations.latest(store).values())
    rows = applied.filter(pl.col("allocated_mw") > 0).sort("delivery_day")
    assert rows["allocated_mw"].to_list() == [100, 70]


@pytest.mark.parametrize("rules", ["italy_north", "italy_north_inverted"])
def test_an_italian_day_is_compared_too(monkeypatch, rules):
    """The reference day's bids ask for capacity towards Italy; the day's own do not."""
    markets = [italy.market(italy.FRIDAY, books=True)]
    markets += [italy.market(italy.MONDAY, bids=(30, 5), books=True)]
    solve = italy.day_results
    monkeypatch.setattr(italy, "day_results", lambda *given: reallocate(*given, solve(*given)))
    rows = italy.run(rules, italy.MONDAY, markets)
    gained = rows["actual_market_value_eur"] - rows["forecast_market_value_eur"]
    assert (gained + rows["energy_welfare_lost_eur"]).sum() >= 0
    if rules == "italy_north":
        assert gained.sum() == 0
    else:
        assert rows["on_forecast_mw"].sum() == 0 < rows["energy_welfare_lost_eur"].sum()
