"""Markets small enough to work out on paper."""

import pytest
from pytest import approx

from solvers.balancing.curtailment import curtail
from solvers.balancing.settings import AllocationSettings
from solvers.errors import RefusedError
from tests.auctions import (
    NOON,
    accepted,
    allocated,
    bid,
    border,
    exchanges,
    need,
    prices,
    table,
    zonal,
)

AB = {("A", "B"): 10}


def one_border(value=10, offered=400, direction="up", **settings):
    way = {"direction": direction}
    return allocated(
        [need("A", 200, **way), need("B", 300, **way)],
        [bid("a", "A", 600, 5, **way), bid("b", "B", offered, 20, **way)],
        {("A", "B"): value},
        **settings,
    )


def test_cheap_reserve_takes_ten_per_cent_of_the_border():
    results = one_border()
    assert exchanges(results) == {"AB": 100}
    assert prices(results) == {"A": 5, "B": 20}
    row = results["product_allocations"].filter(from_zone="A")
    assert row.select("czc_price_eur_per_mw_h", "congestion_income_eur").row(0) == (15, 1500)
    assert border(results)["remaining_capacity_mw"] == 900
    assert (border(results)["limit_share"], border(results)["limit_reason"]) == (0.1, None)
    assert zonal(results, "procured_alone_mw") == {"A": 200, "B": 300}
    assert results["allocation_runs"]["objective_eur"][0] == approx(1500 + 4000 + 1000)


def test_a_tie_in_value_goes_to_energy():
    assert exchanges(one_border(value=15)) == {}
    assert exchanges(one_border(value=14.99)) == {"AB": 100}


def test_a_tie_goes_to_energy_between_indivisible_bids_too():
    bids = [bid("a", "A", 50, 5, minimum=50), bid("b", "B", 50, 15, minimum=50)]
    bids.append(bid("lump", "B", 80, 14, minimum=80))
    assert accepted(allocated([need("A", 0), need("B", 50)], bids, AB)) == {"b": 50}


def test_scarcity_raises_the_limit_only_as_far_as_needed():
    results = one_border(offered=160)
    assert exchanges(results) == {"AB": 140}
    assert border(results)["limit_share"] == approx(0.14)
    assert border(results)["limit_reason"] == "B needs 300 MW of aFRR up and is offered 160 MW."


def test_a_shortfall_is_flagged_and_sets_no_price():
    results = one_border(offered=50)
    assert (exchanges(results), border(results)["limit_share"]) == ({"AB": 200}, 0.2)
    assert zonal(results, "shortfall_mw") == {"A": 0, "B": 50}
    assert prices(results) == {"A": 5, "B": 20}
    assert "Shortfall" in results["allocation_notes"]["subject"]


def test_downward_reserve_uses_the_opposite_direction():
    results = one_border(direction="down")
    assert exchanges(results) == {"BA": 100}
    assert results["product_allocations"]["congestion_income_eur"].sum() == 1500


def test_a_border_has_its_own_default_limit_from_its_date():
    limits = [
        {"border": ["B", "A"], "share": 0.14, "since": "2025-01-15"},
        {"border": ["A", "B"], "share": 0.12},
        {"border": ["A", "B"], "share": 0.16, "since": "2025-01-16"},
        {"border": ["B", "A"], "share": 0.2, "since": "2025-01-15", "both_ways": False},
    ]
    assert exchanges(one_border(limits={"borders": limits})) == {"AB": 140}


def test_reserve_transits_a_third_zone_and_pays_for_both_borders():
    results = allocated(
        [need("A", 0), need("B", 0), need("C", 60)],
        [bid("a", "A", 100, 5), bid("c", "C", 100, 20)],
        {("A", "B"): 3, ("B", "C"): 4},
    )
    assert exchanges(results) == {"AB": 60, "BC": 60}
    assert prices(results) == {"A": 5, "B": 8, "C": 12}


def test_products_share_the_limit_and_its_price_without_netting():
    slow, down = {"product": "mFRR"}, {"direction": "down"}
    demand = [need("A", 0), need("B", 70), need("A", 0, **slow), need("B", 70, **slow)]
    demand += [need("A", 0, **down), need("B", 70, **down)]
    bids = [bid("a", "A", 99, 5), bid("b", "B", 99, 40)]
    bids += [bid("ma", "A", 99, 1, **slow), bid("mb", "B", 99, 15, **slow)]
    bids += [bid("da", "A", 99, 1, **down), bid("db", "B", 99, 9, **down)]
    results = allocated(demand, bids, AB)
    assert accepted(results) == {"a": 70, "ma": 30, "mb": 40, "da": 70}
    assert exchanges(results) == {"AB": 100, "BA": 70}
    assert prices(results, product="aFRR", direction="up") == {"A": 5, "B": 19}


def local(demand, *bids, **settings):
    needs = [need(z, mw * (z == "A"), hour=h) for h, mw in enumerate(demand) for z in "AB"]
    return allocated(needs, bids, AB, **settings)


def test_an_indivisible_bid_is_taken_above_demand_where_that_is_cheaper():
    results = local([90], bid("lump", "A", 100, 8, minimum=100), bid("fine", "A", 100, 10))
    assert (accepted(results), prices(results)["A"]) == ({"lump": 100}, 8)
    results = local([70], bid("lump", "A", 100, 8, minimum=100), bid("fine", "A", 100, 10))
    assert (accepted(results), prices(results)["A"]) == ({"fine": 70}, 10)


def test_free_bids_are_not_taken_above_demand_and_equal_bids_go_by_name():
    assert accepted(local([70], bid("z", "A", 50, 0), bid("y", "A", 50, 0))) == {"y": 50, "z": 20}


def test_a_block_lifts_its_cheapest_hours_until_it_breaks_even():
    block = bid("block", "A", 50, 10, minimum=50, until=3)
    results = local([60, 50, 50], block, bid("peak", "A", 20, 15))
    assert [prices(results, hour)["A"] for hour in range(3)] == [15, 7.5, 7.5]


def test_exclusive_linked_and_child_bids():
    dear = bid("dear", "A", 100, 30)
    either = [bid(n, "A", 40, p, exclusive_group="g") for n, p in (("x", 1), ("y", 2))]
    assert accepted(local([60], dear, *either)) == {"x": 40, "dear": 20}
    both = [bid(n, "A", 40, p, linked_group="g") for n, p in (("x", 1), ("y", 20))]
    assert accepted(local([60], dear, *both)) == {"x": 30, "y": 30}
    family = bid("parent", "A", 40, 35, minimum=40), bid("child", "A", 40, 1, parent_bid="parent")
    assert accepted(local([60], dear, *family)) == {"parent": 40, "child": 20}
    assert accepted(local([30], dear, *family)) == {"dear": 30}


def test_limits_on_procurement():
    least = {"zones": ["B"], "direction": "up", "min_mw": 260}
    assert exchanges(one_border(procurement_limits=[least])) == {"AB": 40}
    most = {"zones": ["A"], "direction": "up", "product": "aFRR", "max_mw": 230}
    assert exchanges(one_border(procurement_limits=[most])) == {"AB": 30}
    results = one_border(procurement_limits=[least | {"zones": ["A", "B"], "min_mw": 1100}])
    assert results["procurement_limit_results"]["minimum_missed_mw"].to_list() == [100, 100]


def test_hourly_and_quarter_hourly_zones_meet_in_quarter_hours():
    quarters = [need("B", 20 * n, hour=n / 4, mtu_minutes=15) for n in range(4)]
    bids = [bid("a", "A", 600, 5), *(bid("b", "B", 99, 20, hour=n / 4) for n in range(4))]
    results = allocated([need("A", 10), *quarters], bids, AB)
    rows = results["product_allocations"].filter(from_zone="A")
    assert rows["allocated_mw"].to_list() == [0, 20, 40, 60]
    assert rows["congestion_income_eur"].sum() == approx(120 * 10 / 4)


def test_a_zone_without_its_bids_or_demand_is_left_out():
    results = allocated([need("A", 200), need("B", 50)], [bid("a", "A", 600, 5)], AB)
    assert (exchanges(results), zonal(results, "shortfall_mw")) == ({}, {"A": 0, "B": 50})
    assert "Missing bids" in results["allocation_notes"]["subject"]
    results = allocated([need("B", 50)], [bid("a", "A", 600, 5), bid("b", "B", 60, 20)], AB)
    assert (accepted(results), zonal(results, "demand_mw")) == ({"b": 50}, {"A": None, "B": 50})
    assert "Missing demand" in results["allocation_notes"]["subject"]


def test_a_missing_capacity_refuses_the_day_by_name():
    with pytest.raises(RefusedError, match="no capacity for A to B, B to A"):
        one_border(capacity=None)


@pytest.mark.parametrize(
    ("offered", "left_mw", "expected"),
    [
        (400, 600, (40, 360, 40, 0, 40 * 5 + 40 * 20)),
        (210, 600, (40, 360, 10, 30, 40 * 5 + 10 * 20)),
        (200, 0, (100, 900, 0, 100, 100 * 5)),
        (400, 1200, (0, 0, 0, 0, 0)),
    ],
)
def test_curtailment_is_pro_rata_and_firmness_has_a_cost(offered, left_mw, expected):
    row = {"mtu_start_utc": NOON, "mtu_minutes": 60, "from_zone": "A", "to_zone": "B"}
    given = table("curtailments", [row | {"curtailed_capacity_mw": left_mw}])
    cut = curtail(one_border(offered=offered), given, AllocationSettings())
    names = "curtailed_mw", "curtailed_energy_mw", "replacement_mw", "uncovered_mw"
    assert cut.select(*names, "firmness_cost_eur").row(0) == approx(expected)
