"""Seeded random markets in whole MW, against a search of every possible outcome."""

import itertools
import random

import polars as pl
import pytest
from polars.testing import assert_frame_equal
from pytest import approx

from tests.auctions import allocated, at, bid, need

ZONES, HOURS = "ABC", (0, 1)
CAPACITY, LIMIT, HIGHEST = 10, 1, 2


def random_market(seed):
    draw = random.Random(seed)
    values = {(a, b): draw.choice([0.1, 1, 3]) for a, b in ("AB", "BA", "BC", "CB")}
    demand = {(zone, hour): draw.randint(0, 4) for zone in ZONES for hour in HOURS}
    bids = []
    for number in range(8):
        volume, is_block = draw.randint(1, 4), draw.random() < 0.3
        minimum = volume if is_block else draw.choice([0, volume, draw.randint(0, volume)])
        when = {"until": 2} if is_block else {"hour": draw.choice(HOURS)}
        group = "group" if draw.random() < 0.3 else None
        price = draw.randint(0, 9)
        zone = ZONES[number % 3]
        bids.append(
            bid(f"b{number}", zone, volume, price, minimum=minimum, exclusive_group=group, **when)
        )
    return demand, bids, values


def hours_of(offer):
    return [h for h in HOURS if offer["is_block"] or offer["mtu_start_utc"] == at(h)]


def best_exchange(lacking, values):
    """The least (shortfall, rise, value of capacity) for one hour. Flows point from A to C."""
    outcomes = []
    for ab, bc in itertools.product(range(-HIGHEST, HIGHEST + 1), repeat=2):
        unmet = [max(mw - net, 0) for mw, net in zip(lacking[0], (-ab, ab - bc, bc), strict=True)]
        if all(mw <= demand for mw, demand in zip(unmet, lacking[1], strict=True)):
            used = {("A", "B"): ab, ("B", "A"): -ab, ("B", "C"): bc, ("C", "B"): -bc}
            rise = sum(max(mw - LIMIT, 0) for mw in used.values())
            outcomes.append(
                (sum(unmet), rise, sum(max(mw, 0) * values[b] for b, mw in used.items()))
            )
    return min(outcomes)


def brute_force(demand, bids, values):
    choices = [{0, *range(b["min_volume_mw"], b["volume_mw"] + 1)} for b in bids]
    spans, known, outcomes = [hours_of(offer) for offer in bids], {}, []
    for taken in itertools.product(*choices):
        rows = [(offer, mw, span) for offer, mw, span in zip(bids, taken, spans, strict=True) if mw]
        grouped = [h for offer, _, span in rows if offer["exclusive_group"] for h in span]
        if len(grouped) > len(set(grouped)):
            continue
        total = [0, 0, sum(offer["price_eur_per_mw_h"] * mw * len(s) for offer, mw, s in rows)]
        for hour in HOURS:
            needed = tuple(demand[zone, hour] for zone in ZONES)
            own = [sum(mw for o, mw, s in rows if o["zone"] == z and hour in s) for z in ZONES]
            lacking = tuple(n - mw for n, mw in zip(needed, own, strict=True)), needed
            if lacking not in known:
                known[lacking] = best_exchange(lacking, values)
            total = [a + b for a, b in zip(total, known[lacking], strict=True)]
        outcomes.append(tuple(total))
    return min(outcomes)


def solve(demand, bids, values):
    needs = [need(zone, mw, hour=hour) for (zone, hour), mw in demand.items()]
    return allocated(needs, bids, values, CAPACITY)


@pytest.mark.parametrize("seed", range(60))
def test_the_allocation_is_the_best_there_is_and_no_bid_loses_money(seed):
    market = random_market(seed)
    results = solve(*market)
    rise = (results["border_allocations"]["allocated_mw"] - LIMIT).clip(0).sum()
    unmet = results["procurement_results"]["shortfall_mw"].sum()
    cost = results["allocation_runs"]["objective_eur"][0]
    assert (unmet, rise, cost) == approx(brute_force(*market), abs=1e-6)

    paid = (
        results["bid_results"]
        .filter(pl.col("accepted_mw") > 0)
        .join(results["procurement_results"], on=["mtu_start_utc", "zone"], suffix="_paid")
    )
    margin = pl.col("price_eur_per_mw_h_paid") - pl.col("price_eur_per_mw_h")
    assert (paid.group_by("bid").agg(margin=margin.sum())["margin"] > -1e-5).all()
    for row in results["product_allocations"].filter(pl.col("allocated_mw") > 0).to_dicts():
        assert row["czc_price_eur_per_mw_h"] > market[2][row["from_zone"], row["to_zone"]] - 1e-5


@pytest.mark.parametrize("seed", range(8))
def test_the_order_of_rows_never_matters(seed):
    demand, bids, values = random_market(seed)
    first = solve(demand, bids, values)
    second = solve(dict(reversed(demand.items())), bids[::-1], dict(reversed(values.items())))
    for name in ("bid_results", "procurement_results", "product_allocations"):
        assert_frame_equal(first[name], second[name])
