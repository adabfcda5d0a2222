"""Sharing, substitution, minimum local reserves and limits per pair, worked out on paper."""

import random
from datetime import timedelta

import polars as pl
import pytest
from pydantic import ValidationError
from pytest import approx

from solvers.balancing.curtailment import curtail
from solvers.balancing.settings import AllocationSettings
from tests.auctions import NOON, accepted, allocated, bid, exchanges, need, prices, table, zonal
from tests.checking import failed_checks

AB = {("A", "B"): 1}
MFRR = {"product": "mFRR"}


def sharing(provider, receiver, mw):
    return {"provider": provider, "receiver": receiver, "product": "aFRR", "max_mw": mw}


def figure_4(price_a=20, price_b=5, value=1, direction="up", **settings):
    """Section 6 of the worked examples: A needs 300 MW and B 200 MW."""
    way = {"direction": direction}
    return allocated(
        [need("A", 300, **way), need("B", 200, **way)],
        [bid("a", "A", 600, price_a, **way), bid("b", "B", 600, price_b, **way)],
        {("A", "B"): value, ("B", "A"): value},
        capacity=2000,
        **settings,
    )


def test_exchange_moves_reserve_and_leaves_the_total_at_500_mw():
    results = figure_4()
    assert exchanges(results) == {"BA": 200}
    assert accepted(results) == {"a": 100, "b": 400}


@pytest.mark.parametrize(("direction", "way"), [("up", "AB"), ("down", "BA")])
def test_sharing_100_mw_brings_the_total_down_to_400_mw(direction, way):
    results = figure_4(10, 10, direction=direction, reserves={"sharing": [sharing("A", "B", 100)]})
    assert accepted(results) == {"a": 300, "b": 100}
    assert exchanges(results) == {way: 100}
    assert results["product_allocations"]["shared_mw"].sum() == 100
    assert zonal(results, "procured_alone_mw") == {"A": 300, "B": 200}


def test_sharing_raises_no_price_and_earns_no_income():
    results = figure_4(10, 9.5, reserves={"sharing": [sharing("A", "B", 100)]})
    assert exchanges(results) == {"AB": 100}
    assert prices(results) == {"A": 10, "B": 9.5}
    assert results["product_allocations"]["congestion_income_eur"].sum() == 0


def test_nothing_is_shared_where_energy_values_the_capacity_as_much():
    results = figure_4(10, 10, value=10, reserves={"sharing": [sharing("A", "B", 100)]})
    assert exchanges(results) == {}


def test_sharing_and_exchange_keep_one_limit():
    results = figure_4(5, 20, reserves={"sharing": [sharing("A", "B", 150)]})
    row = results["product_allocations"].filter(from_zone="A")
    assert row.select("allocated_mw", "shared_mw").row(0) == (200, 150)
    assert accepted(results) == {"a": 350}


def test_zones_that_share_both_ways_still_hold_the_larger_demand():
    both = [sharing("A", "B", 999), sharing("B", "A", 999)]
    assert sum(accepted(figure_4(10, 10, reserves={"sharing": both})).values()) == approx(300)


def test_what_is_shared_with_a_zone_is_not_shared_onward():
    results = allocated(
        [need(zone, 50) for zone in "ABC"],
        [bid("a", "A", 50, 1), bid("b", "B", 50, 30), bid("c", "C", 50, 20)],
        AB | {("B", "C"): 1},
        reserves={"sharing": [sharing("A", "B", 50), sharing("B", "C", 50)]},
    )
    assert sum(accepted(results).values()) == approx(100)


def test_curtailed_sharing_is_replaced_and_strands_no_bid():
    results = figure_4(10, 10, reserves={"sharing": [sharing("A", "B", 100)]})
    cut = {"mtu_start_utc": NOON, "mtu_minutes": 60, "from_zone": "A", "to_zone": "B"}
    cuts = table("curtailments", [cut | {"curtailed_capacity_mw": 1000.0}])
    costs = curtail(results, cuts, AllocationSettings())
    assert costs.select("replacement_mw", "stranded_cost_eur", "firmness_cost_eur").rows() == [
        (50, 0, 500)
    ]


def substituting(fast_price, most):
    return allocated(
        [need("A", 100), need("A", 80, **MFRR)],
        [bid("fast", "A", 500, fast_price), bid("slow", "A", 500, 10, **MFRR)],
        AB,
        reserves={
            "substitution": [{"zone": "A", "product": "aFRR", "replaces": "mFRR", "max_mw": most}]
        },
    )


@pytest.mark.parametrize(
    ("fast_price", "most", "taken"),
    [
        (4, 30, {"fast": 130, "slow": 50}),
        (4, 999, {"fast": 180}),
        (10, 30, {"fast": 100, "slow": 80}),
    ],
)
def test_a_faster_product_replaces_a_slower_one_only_where_it_is_cheaper(fast_price, most, taken):
    results = substituting(fast_price, most)
    assert accepted(results) == taken
    volumes = results["substitution_results"].select("substituted_mw", "substituted_alone_mw")
    assert volumes.rows() == [(taken["fast"] - 100,) * 2]


def test_a_minimum_local_share_keeps_dear_reserve_at_home():
    half = {"zones": ["A"], "direction": "up", "min_demand_share": 0.5}
    assert accepted(figure_4(procurement_limits=[half])) == {"a": 150, "b": 350}


def test_a_pair_limit_caps_the_sum_over_products_even_in_scarcity():
    results = allocated(
        [need("A", 0), need("B", 50), need("A", 0, **MFRR), need("B", 50, **MFRR)],
        [bid("fast", "A", 99, 1), bid("slow", "A", 99, 2, **MFRR), bid("b", "B", 10, 50)],
        AB,
        reserves={"pair_limits": [{"provider": "A", "receiver": "B", "max_mw": 60}]},
    )
    assert exchanges(results) == {"AB": 60}
    assert results["procurement_results"]["shortfall_mw"].sum() == approx(30)


def random_market(seed):
    draw = random.Random(seed)
    kinds = [
        {"product": product, "direction": direction, "hour": hour}
        for product in ("aFRR", "mFRR")
        for direction in ("up", "down")
        for hour in range(4)
    ]
    demand = [need(zone, draw.randrange(120), **kind) for zone in "ABC" for kind in kinds]
    offers = [(zone, draw.randrange(1, 90), kind) for zone in "AABBCC" for kind in kinds]
    bids = [
        bid(f"b{n}", zone, mw, draw.randrange(1, 40), minimum=mw * (draw.random() < 0.1), **kind)
        for n, (zone, mw, kind) in enumerate(offers)
    ]
    reserves = {
        "sharing": [sharing(a, b, draw.randrange(80)) for a, b in ("AB", "BA", "BC")],
        "substitution": [
            {"zone": zone, "product": "aFRR", "replaces": "mFRR", "max_mw": 40} for zone in "BC"
        ],
        "pair_limits": [{"provider": "B", "receiver": "C", "max_mw": 50}],
    }
    local = [{"zones": ["C"], "direction": "up", "min_demand_share": 0.4}]
    values = {("A", "B"): draw.randrange(1, 9), ("B", "C"): draw.randrange(1, 9)}
    return allocated(demand, bids, values, reserves=reserves, procurement_limits=local)


def test_random_markets_with_every_agreement_pass_the_checker():
    days = [
        {
            name: rows.with_columns(pl.col(pl.Date, pl.Datetime) + timedelta(days=seed))
            for name, rows in random_market(seed).items()
        }
        for seed in range(3)
    ]
    assert all(day["product_allocations"]["shared_mw"].sum() > 0 for day in days)
    assert all(day["substitution_results"]["substituted_mw"].sum() > 0 for day in days)
    assert failed_checks(*days) == {}


@pytest.mark.parametrize(
    ("reserves", "message"),
    [
        ({"sharing": [sharing("A", "B", 1), sharing("A", "B", 2)]}, "given twice"),
        (
            {"substitution": [{"zone": "A", "product": "RR", "replaces": "aFRR", "max_mw": 1}]},
            "RR cannot replace aFRR",
        ),
    ],
)
def test_an_agreement_that_makes_no_sense_is_refused(reserves, message):
    with pytest.raises(ValidationError, match=message):
        AllocationSettings.model_validate({"reserves": reserves})
