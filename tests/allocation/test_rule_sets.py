"""`harmonised`, `co_optimised` and their comparison, on markets small enough to clear by hand."""

from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import polars as pl
import pytest

from orchestration import catalogue
from orchestration.errors import InputError
from orchestration.ingest.balancing.settings import read_platform_settings
from solvers.balancing.calendar import mtu_starts_utc
from solvers.balancing.comparison import compare_day
from solvers.balancing.day import DayInputs, day_results
from solvers.balancing.day_books import books_of
from solvers.balancing.settings import AllocationSettings
from solvers.errors import RefusedError
from tests.auctions import DAY, NOON, accepted, bid, exchanges, need, table

BEFORE = DAY - timedelta(days=1)
# Energy from A saves 10 a MW in B for the last 150 MW of the border, and 40 before that.
BOOK = [("A", "sell", 5000, 20), ("B", "buy", 1000, 4000)]
BOOK += [("B", "sell", 150, 30), ("B", "sell", 5000, 60)]
BIDS = [bid("a", "A", 600, 5), bid("b", "B", 400, 20)]


def hourly(name, day, rows):
    mtus = [{"delivery_day": day, "mtu_start_utc": t} for t in mtu_starts_utc(day, 60)]
    dated = [mtu | row | {"mtu_minutes": 60} for mtu in mtus for row in rows]
    return pl.DataFrame(dated, schema=catalogue.schema_of(name))


def orders(day, book=BOOK):
    names = ("zone", "side", "volume_mw", "price_eur_per_mwh")
    rows = [dict(zip(names, o, strict=True), order_id=f"o{i}") for i, o in enumerate(book)]
    return hourly("energy_orders", day, rows)


def market(books, bids=BIDS, pairs=("AB",), **tables):
    ends = [{"from_zone": a, "to_zone": b} for pair in pairs for a, b in (pair, pair[::-1])]
    capacities = hourly("border_capacities", DAY, [e | {"capacity_mw": 1000} for e in ends])
    demand = table("reserve_demand", [need(zone, 300) for zone in sorted(set("".join(pairs)))])
    if books:
        tables["energy_orders"] = pl.concat(books)
    return DayInputs(DAY, pl.DataFrame(ends), capacities, demand, table("bids", bids), None, tables)


def run(inputs, rules, **settings):
    return day_results(inputs, AllocationSettings.model_validate(settings | {"rules": rules}))


def subjects(results):
    return set(results["allocation_notes"]["subject"])


def test_the_limit_is_a_tenth_and_is_lifted_inside_an_lfc_block():
    inputs = market([orders(BEFORE)])
    assert exchanges(run(inputs, "harmonised")) == {"AB": 100}
    lifted = run(inputs, "harmonised", harmonised={"lfc_blocks": [["A", "B"]]})
    assert exchanges(lifted) == {"AB": 150}


@pytest.mark.parametrize(("reduces_result", "mw"), [(False, 100), (True, 75)])
def test_a_reduction_halves_the_limit_or_the_result(reduces_result, mw):
    inputs = replace(market([orders(BEFORE)]), reduction_share=0.5, reduces_result=reduces_result)
    assert exchanges(run(inputs, "harmonised", limits={"default_share": 0.2})) == {"AB": mw}


def test_without_books_the_reference_spread_counts_and_is_recorded():
    rows = [{"zone": "A", "price_eur_per_mwh": 20}, {"zone": "B", "price_eur_per_mwh": 34.5}]
    inputs = market([], day_ahead_prices=hourly("day_ahead_prices", BEFORE, rows))
    results = run(inputs, "harmonised")
    assert exchanges(results) == {"AB": 100}
    assert "No order books" in subjects(results)


@pytest.mark.parametrize(
    ("reference", "age"), [("latest_day", 3), ("same_day_type", 5), ("same_weekday", 7)]
)
def test_a_wednesday_takes_the_latest_books_that_its_reference_rule_admits(reference, age):
    sunday_friday_wednesday = [orders(DAY - timedelta(days=days)) for days in (3, 5, 7)]
    results = run(
        market(sunday_friday_wednesday), "harmonised", harmonised={"reference": reference}
    )
    assert set(results["border_allocations"]["reference_day"]) == {DAY - timedelta(days=age)}


def test_a_bid_above_the_price_cap_is_not_taken_even_in_scarcity():
    results = run(market([orders(BEFORE)], [BIDS[0], bid("b", "B", 400, 4001)]), "harmonised")
    assert accepted(results) == {"a": 400}
    assert {"Bids above the price cap", "Shortfall"} <= subjects(results)


def test_co_optimisation_refuses_a_zone_without_orders():
    with pytest.raises(RefusedError, match="no day-ahead orders of A"):
        run(market([orders(DAY, BOOK[1:])]), "co_optimised")


def test_only_one_step_sees_what_a_linked_bid_costs_the_energy_market():
    linked = pl.when(order_id="o2").then(pl.lit("unit")).alias("exclusive_group")
    bids = [BIDS[0], bid("b", "B", 400, 6), bid("unit", "B", 300, 5, exclusive_group="unit")]
    book = [*BOOK[:1], ("B", "buy", 1150, 4000), *BOOK[2:]]
    inputs = market([orders(DAY, book).with_columns(linked)], bids)
    assert accepted(run(inputs, "co_optimised")) == {"a": 300, "b": 300}
    two_steps = run(inputs, "co_optimised", co_optimised={"steps": 2})
    assert accepted(two_steps) == {"a": 300, "unit": 300}
    prices = two_steps["energy_results"].filter(mtu_start_utc=NOON, zone="B")
    assert prices["price_eur_per_mwh"].item() == 60


def on_one_cnec():
    """A MW from A to B takes half a MW of its 400."""
    cnecs = hourly("flow_based_cnecs", DAY, [{"cnec": "line", "ram_mw": 400}])
    rows = [{"cnec": "line", "zone": zone, "ptdf": p} for zone, p in (("A", 0.5), ("B", 0.0))]
    book = [*BOOK[:1], ("B", "buy", 800, 4000), *BOOK[2:]]
    return market(
        [orders(BEFORE, book)],
        flow_based_cnecs=cnecs,
        flow_based_ptdfs=hourly("flow_based_ptdfs", DAY, rows),
    )


@pytest.mark.parametrize(("ptdf_threshold", "mw"), [(0.4, 40), (0.6, 80)])
def test_a_border_passes_its_share_only_to_a_cnec_above_the_threshold(ptdf_threshold, mw):
    limits = {"borders": [{"border": ["A", "B"], "share": 0.05}], "ptdf_threshold": ptdf_threshold}
    assert exchanges(run(on_one_cnec(), "harmonised", limits=limits)) == {"AB": mw}


def test_a_flow_based_domain_limits_the_cnec_and_not_the_border():
    results = run(on_one_cnec(), "harmonised")
    assert exchanges(results) == {"AB": 80}
    assert results["cnec_allocations"].filter(mtu_start_utc=NOON)["allocated_mw"].item() == 40
    assert results["border_allocations"]["capacity_mw"].is_null().all()


def test_the_hour_that_a_reference_day_lacks_takes_the_hour_before():
    short, day = date(2025, 3, 30), date(2025, 3, 31)
    numbered = orders(short, BOOK[:1]).with_columns(price_eur_per_mwh=pl.int_range(23))
    assert books_of(numbered, short, day, 60)["price_eur_per_mwh"].to_list() == [
        0,
        1,
        *range(1, 23),
    ]


def gains(inputs, **settings):
    rows = compare_day(lambda *_: inputs, AllocationSettings.model_validate(settings))
    return dict(rows.drop_nulls("welfare_gain_eur").select("rules", "welfare_gain_eur").rows())


def test_each_mw_gains_the_difference_of_the_bids_less_its_worth_to_energy():
    found = gains(market([orders(BEFORE), orders(DAY)]))
    expected = {"no_exchange": 0, "harmonised": 100 * (15 - 10), "co_optimised": 150 * (15 - 10)}
    assert {name: found[name] for name in expected} == pytest.approx(expected, abs=1e-3)


@pytest.mark.parametrize("seed", range(3))
def test_no_rule_set_beats_co_optimisation_and_a_perfect_forecast_equals_it(seed):
    draw = np.random.default_rng(seed).integers

    def book():
        sold = [(z, "sell", int(draw(600, 1500)), int(draw(0, 90))) for z in "ABC" * 3]
        return sold + [(z, "buy", int(draw(500, 1800)), 4000) for z in "ABC"]

    bids = [
        bid(f"b{i}", z, 200, int(draw(1, 60)), minimum=100 * int(draw(0, 2)))
        for i, z in enumerate("ABC" * 3)
    ]
    inputs = market([orders(BEFORE, book()), orders(DAY, book())], bids, ("AB", "BC"))
    years = [{"border": list(b), "year": 2024, "max_mw": 1000} for b in ("AB", "BC")]
    inputs = replace(
        inputs,
        forecast=inputs.capacities.with_columns(
            reference_day=BEFORE,
            initial_value_eur_per_mwh=5.0,
            markup_eur_per_mwh=1.0,
            forecast_value_eur_per_mwh=6.0,
        ),
    )
    found = gains(
        inputs,
        max_gap=0,
        harmonised={"lfc_blocks": [list("ABC")]},
        italy_north={"yearly_capacities": years},
    )
    assert {"nordic", "harmonised", "italy_north", "italy_north_inverted"} <= set(found)
    assert found["co_optimised"] > 0
    assert max(found.values()) <= found["co_optimised"] + 0.01
    assert found["perfect_foresight"] == pytest.approx(found["co_optimised"], abs=0.01)


@pytest.mark.parametrize(
    ("lines", "key"),
    [
        ("pricing: pay_as_bid", "pricing"),
        ("rules: co_optimised\nlimits: {default_share: 0.1}", "limits.default_share"),
        ("rules: harmonised\nlimits: {scarcity_share: 0.3}", "limits.scarcity_share"),
        ("rules: harmonised\nforecast: {method: learned}", "forecast.method"),
        ("validation: {reduces: result}", "validation.reduces"),
    ],
)
def test_a_setting_that_the_rules_would_ignore_is_refused(tmp_path, lines, key):
    text = f"start: 2025-01-01\nborders: [[A, B]]\nprices: p.csv\n{lines}\n"
    (tmp_path / "platform.yaml").write_text(text)
    with pytest.raises(InputError, match=f"do not use '{key}'"):
        read_platform_settings(tmp_path)
