"""Curtailments that reach more than one border, or less than one MTU."""

from datetime import timedelta

import pytest
from pytest import approx

from solvers.balancing.curtailment import curtail
from solvers.balancing.settings import AllocationSettings
from tests.auctions import NOON, allocated, bid, need, table


@pytest.fixture(scope="module")
def transit():
    """A holds 60 MW at 5 for C, through B. C's own bid asks 20, and B's 50."""
    return allocated(
        [need("A", 0), need("B", 0), need("C", 60)],
        [bid("a", "A", 100, 5), bid("b", "B", 100, 50), bid("c", "C", 100, 20)],
        {("A", "B"): 3, ("B", "C"): 4},
    )


def totals(results, *cuts, minutes=60):
    rows = [
        {
            "mtu_start_utc": NOON + timedelta(minutes=minute),
            "mtu_minutes": minutes,
            "from_zone": border[0],
            "to_zone": border[1],
            "curtailed_capacity_mw": left_mw,
        }
        for border, left_mw, minute in cuts
    ]
    cut = curtail(results, table("curtailments", rows), AllocationSettings())
    names = "replacement_mw", "uncovered_mw", "stranded_cost_eur", "replacement_cost_eur"
    return cut.select(names).sum().row(0)


def test_reserve_cut_on_both_borders_of_its_route_is_paid_and_replaced_once(transit):
    assert totals(transit, ("AB", 500, 0), ("BC", 500, 0)) == approx((30, 0, 30 * 5, 30 * 20))


def test_a_transit_zone_replaces_only_what_it_must_still_deliver(transit):
    expected = (30, 0, 30 * 5, 15 * 50 + 15 * 20)
    assert totals(transit, ("AB", 500, 0), ("BC", 750, 0)) == approx(expected)


def test_a_quarter_hour_curtailment_counts_for_its_whole_hour_at_its_lowest(transit):
    cuts = ("AB", 900, 15), ("AB", 500, 30)
    assert totals(transit, *cuts, minutes=15) == approx((30, 0, 30 * 5, 30 * 50))
