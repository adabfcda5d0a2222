"""Curtailments that reach more than one border, or less than one MTU."""

from datetime import timedelta

import polars as pl
import pytest
from pytest import approx

from solvers.balancing.curtailment import curtail
from solvers.balancing.settings import AllocationSettings
from solvers.errors import RefusedError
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


@pytest.mark.parametrize(
    ("pricing", "cost_eur"), [("pay_as_cleared", 30 * 25), ("pay_as_bid", 10 * 20 + 20 * 25)]
)
def test_a_replacement_is_paid_by_the_days_pricing_rule(pricing, cost_eur):
    results = allocated(
        [need("A", 0), need("B", 60)],
        [bid("a", "A", 100, 5), bid("b1", "B", 10, 20), bid("b2", "B", 100, 25)],
        {("A", "B"): 3},
    )
    runs = results["allocation_runs"].with_columns(pricing_rule=pl.lit(pricing))
    found = totals(results | {"allocation_runs": runs}, ("AB", 500, 0))
    assert found == approx((30, 0, 30 * 5, cost_eur))


def test_a_curtailment_of_an_unknown_capacity_is_refused(transit):
    borders = transit["border_allocations"].with_columns(capacity_mw=pl.lit(None, pl.Float64))
    with pytest.raises(RefusedError, match="A to B had no capacity of its own"):
        totals(transit | {"border_allocations": borders}, ("AB", 500, 0))
