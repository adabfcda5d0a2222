"""Order books and flow-based domains in the allocation function."""

import itertools
from dataclasses import replace

import numpy as np
import polars as pl
import pytest
from scipy.optimize import linprog

from solvers.balancing.allocation import allocate
from solvers.balancing.assembly import assemble
from solvers.balancing.energy import clear_energy
from solvers.balancing.flow_based import with_domain
from solvers.balancing.mtus import bids_in_mtus
from solvers.errors import RefusedError
from solvers.notes import Notes
from tests.auctions import NOON, bid, need, table

LINKS = {"exclusive_group": pl.String, "parent_bid": pl.String}
TRIANGLE = {"AC": (2 / 3, 1 / 3, 0), "BA": (-1 / 3, 1 / 3, 0), "BC": (1 / 3, 2 / 3, 0)}


def order(zone, side, mw, price, **links):
    row = {"mtu_start_utc": NOON, "zone": zone, "side": side}
    return row | {"volume_mw": float(mw), "price_eur_per_mwh": float(price)} | links


def auction_of(demand, bids, orders=(), pairs=("AB",), capacity=100.0, share=1.0, value=0.0):
    ends = [way for pair in pairs for way in (tuple(pair), tuple(pair[::-1]))]
    borders = pl.DataFrame(ends, ["from_zone", "to_zone"], orient="row").with_columns(
        mtu_start_utc=NOON,
        capacity_mw=capacity,
        limit_mw=share * capacity,
        highest_limit_mw=share * capacity,
        energy_value_eur_per_mwh=value,
    )
    demand = table("reserve_demand", demand)
    offers = bids_in_mtus(table("bids", bids), demand, 60)
    auction = assemble(60, demand, offers, borders, (), Notes())
    rows = [dict.fromkeys(LINKS) | row | {"order_id": f"o{n}"} for n, row in enumerate(orders)]
    return replace(auction, orders=pl.DataFrame(rows, schema_overrides=LINKS if rows else None))


def in_domain(auction, ptdfs, ram, **shares):
    cnecs = pl.DataFrame({"cnec": list(ptdfs), "ram_mw": np.array(ram, float)})
    rows = [(c, z, float(f)) for c, own in ptdfs.items() for z, f in zip("ABC", own, strict=True)]
    factors = pl.DataFrame(rows, ["cnec", "zone", "ptdf"], orient="row")
    dated = (t.with_columns(mtu_start_utc=NOON) for t in (cnecs, factors))
    return with_domain(auction, *dated, **shares)


def on_route(auction, values, name):
    is_it = auction.routes["from_zone"] + auction.routes["to_zone"] == name
    return values[is_it.to_numpy()].item()


def two_zones(reserve_price, orders=None):
    """Energy gains 30 on each of the first 60 MW from A to B, and 10 on each of the rest."""
    orders = orders or [
        order("A", "sell", 500, 20),
        order("B", "buy", 300, 900),
        order("B", "sell", 240, 30),
        order("B", "sell", 500, 50),
    ]
    bids = [bid("a", "A", 200, 5), bid("b", "B", 200, reserve_price)]
    return auction_of([need("A", 0), need("B", 80)], bids, orders)


@pytest.mark.parametrize(
    ("reserve_price", "reserved", "spread"), [(15, 0, 10), (25, 40, 20), (35, 40, 30), (36, 80, 30)]
)
def test_capacity_goes_to_balancing_only_where_it_is_worth_strictly_more(
    reserve_price, reserved, spread
):
    auction = two_zones(reserve_price)
    award = allocate(auction, 0.0)
    assert on_route(auction, award.exchanged_mw, "AB") == reserved
    assert award.energy.zones["net_position_mw"].to_list() == [100 - reserved, reserved - 100]
    assert award.energy.zones["price_eur_per_mwh"].to_list() == [20, 20 + spread]
    lost = 10 * min(reserved, 40) + 30 * max(reserved - 40, 0)
    assert award.cost_eur == pytest.approx(5 * reserved + reserve_price * (80 - reserved) + lost)
    if reserved:
        assert on_route(auction, award.capacity_price_eur_per_mw_h, "AB") == spread
    after, before = clear_energy(auction, award), clear_energy(auction)
    assert before.welfare_eur - after.welfare_eur == pytest.approx(lost)


def test_a_threshold_keeps_capacity_with_energy():
    auction = two_zones(25)
    borders = auction.borders.with_columns(threshold_eur_per_mw_h=10.0)
    assert not allocate(replace(auction, borders=borders), 0.0).exchanged_mw.any()


def test_an_exchange_can_be_capped_or_fixed_beforehand():
    auction = two_zones(36)
    for column, mw in (("cap_mw", 25.0), ("fixed_mw", 90.0)):
        given = pl.when(pl.col("from_zone") == "A").then(mw).alias(column)
        award = allocate(replace(auction, routes=auction.routes.with_columns(given)), 0.0)
        assert on_route(auction, award.exchanged_mw, "AB") == mw


@pytest.mark.parametrize(("set_aside", "price"), [(0.5, 31), (0.9, 0)])
def test_capacity_set_aside_is_free_unless_all_of_it_is_used(set_aside, price):
    bids = [bid("a", "A", 200, 5), bid("b", "B", 200, 36)]
    auction = auction_of([need("A", 0), need("B", 80)], bids, share=set_aside, value=99.0)
    award = allocate(replace(auction, is_set_aside=True), 0.0)
    assert on_route(auction, award.exchanged_mw, "AB") == min(80, 100 * set_aside)
    assert on_route(auction, award.capacity_price_eur_per_mw_h, "AB") == price
    assert award.price_eur_per_mw_h.tolist() == [5, 5 + price]


def test_the_flow_based_example_of_the_harmonised_methodology():
    """Worked example 7, from orders and bids that are marginal at its prices."""
    orders = [order("A", "sell", 999, 0), order("B", "sell", 999, 10)]
    orders += [order("C", "sell", 999, 100), order("C", "buy", 900, 4000)]
    bids = [bid("b", "B", 200, 50), bid("a", "A", 200, 300)]
    auction = auction_of([need("A", 60), need("B", 0)], bids, orders, ("AB", "BC", "AC"))
    auction = in_domain(auction, TRIANGLE, [150, 50, 9999], standard_share=1.0)
    award = allocate(auction, 0.0)
    assert award.cnec_reserved_mw == pytest.approx([0, 40, 20])
    for energy in (award.energy, clear_energy(auction, award)):
        assert energy.zones["net_position_mw"].to_list() == pytest.approx([140, 170, -310])
        assert energy.zones["price_eur_per_mwh"].to_list() == pytest.approx([0, 10, 100])
        assert energy.cnec_flow_mw == pytest.approx([150, 10, 160])
        assert energy.cnec_shadow_price_eur_per_mwh == pytest.approx([190, 80, 0])
    assert on_route(auction, award.capacity_price_eur_per_mw_h, "BA") == pytest.approx(80 * 2 / 3)


@pytest.mark.parametrize("minimum", [0, 30])
def test_on_a_forecast_value_the_price_of_capacity_comes_from_the_full_cnec(minimum):
    """10% of 200 MW lets 30 MW through at a PTDF of 2/3. Of the 20 EUR between the zones, 2 are
    the forecast value, and 18 / (2/3) is the shadow price."""
    bids = [bid("b", "B", 200, 10), bid("a", "A", 30 if minimum else 200, 30, minimum=minimum)]
    auction = auction_of([need("A", 60), need("B", 0)], bids, share=0.1, value=2.0)
    auction = in_domain(auction, TRIANGLE, [150, 200, 9999])
    award = allocate(auction, 0.0)
    assert on_route(auction, award.exchanged_mw, "BA") == 30
    assert award.price_eur_per_mw_h.tolist() == [30, 10]
    assert award.cnec_price_eur_per_mw_h == pytest.approx([0, 27, 0])
    assert on_route(auction, award.capacity_price_eur_per_mw_h, "BA") == pytest.approx(20)


def test_scarcity_raises_the_limit_of_a_cnec_no_further_than_needed():
    bids = [bid("b", "B", 200, 10), bid("a", "A", 15, 30)]
    auction = auction_of([need("A", 60), need("B", 0)], bids, share=0.1)
    auction = replace(auction, borders=auction.borders.with_columns(highest_limit_mw=20.0))
    award = allocate(in_domain(auction, TRIANGLE, [150, 200, 9999], highest_share=0.2), 0.0)
    assert award.cnec_reserved_mw[1] == pytest.approx(30)
    assert not award.shortfall_mw.any()


def test_a_border_passes_its_own_limit_to_the_cnecs_that_it_loads():
    auction = auction_of([need("A", 0)], [bid("a", "A", 1, 1)], pairs=("AB", "BC"), share=0.1)
    own = pl.when(from_zone="B", to_zone="A").then(5.0).otherwise(10.0)
    auction = replace(auction, borders=auction.borders.with_columns(limit_mw=own))
    limits = in_domain(auction, TRIANGLE, [100, 100, 100], ptdf_threshold=0.4).cnecs["limit_mw"]
    assert limits.to_list() == pytest.approx([10, 5, 10])


def test_missing_orders_and_ptdfs_are_refused():
    with pytest.raises(RefusedError, match="no energy orders for B"):
        allocate(two_zones(25, [order("A", "sell", 5, 1)]), 0.0)
    auction = in_domain(two_zones(25), TRIANGLE, [1, 1, 1])
    with pytest.raises(RefusedError, match="'AC' has no PTDF for A"):
        allocate(replace(auction, ptdfs=auction.ptdfs[1:]), 0.0)


def least_cost(demand, bids, orders, ptdfs, ram, share):
    """Every choice of indivisible bids and of exclusive members, each as a dense programme over
    the shares of bids and orders, then the reserves and the energy on the six directed borders."""
    ways = list(itertools.permutations("ABC", 2))
    moved = np.array([[(z == b) - (z == a) for a, b in ways] for z in "ABC"], float)
    sold = [o["volume_mw"] * (1 if o["side"] == "sell" else -1) for o in orders]
    held = np.array([[b["volume_mw"] * (b["zone"] == z) for b in bids] for z in "ABC"])
    net = np.array([np.array(sold) * [o["zone"] == z for o in orders] for z in "ABC"])
    items = [*bids, *orders]
    cost = [b["volume_mw"] * b["price_eur_per_mw_h"] for b in bids]
    cost += [mw * o["price_eur_per_mwh"] for mw, o in zip(sold, orders, strict=True)] + [0] * 12

    def rows(*parts):
        height = max(len(part) for part in parts if part is not None)
        sized = zip(parts, (len(bids), len(orders), 6, 6), strict=True)
        return np.hstack([np.zeros((height, n)) if p is None else p for p, n in sized])

    limits = [(rows(-held, None, -moved, None), -np.array(demand))]
    if ptdfs is None:
        limits += [(rows(None, None, np.eye(6), np.eye(6)), np.full(6, 100.0))]
        limits += [(rows(None, None, np.eye(6), None), np.full(6, 100.0 * share))]
    else:
        burden = np.maximum(-ptdfs @ moved, 0)
        limits += [(rows(None, ptdfs @ net, burden, None), ram)]
        limits += [(rows(None, None, burden, None), share * ram)]
    unit = np.eye(len(cost))
    for n, item in enumerate(items):
        if parent := item.get("parent_bid"):
            limits.append((unit[[n]] - unit[[int(parent)]], np.zeros(1)))
    below, bound = (np.concatenate(part) for part in zip(*limits, strict=True))
    whole = [n for n, b in enumerate(bids) if b["min_volume_mw"]]
    group = [n for n, item in enumerate(items) if item.get("exclusive_group")]
    best = np.inf
    for kept, *taken in itertools.product(group, *[(0, 1)] * len(whole)):
        bounds = [(0, 1)] * len(items) + [(0, None)] * 12
        for n, value in [*zip(whole, taken, strict=True), *((n, 0) for n in group if n != kept)]:
            bounds[n] = (value, value)
        found = linprog(cost, below, bound, rows(None, net, None, moved), np.zeros(3), bounds)
        best = min(best, found.fun if found.success else np.inf)
    return best


@pytest.mark.parametrize("seed", range(12))
def test_co_optimisation_finds_the_best_of_all_choices(seed):
    draw, share = np.random.default_rng(seed), 0.4
    demand = draw.integers(5, 30, 3).astype(float)
    bids = [bid(str(n), "ABC"[n % 3], 60, int(draw.integers(1, 60))) for n in range(6)]
    for indivisible in bids[3:5]:
        indivisible["min_volume_mw"] = 60
    bids[5]["exclusive_group"] = "unit"
    orders = [
        order(zone, side, draw.integers(5, 40), draw.integers(0, 60) + level)
        for zone, level in zip("ABC", draw.integers(0, 40, 3), strict=True)
        for side in ("buy", "sell") * 15
    ]
    orders += [order("C", "sell", 150, 10, exclusive_group="unit")]
    orders += [order("A", "sell", 90, 5, parent_bid="3"), order("B", "buy", 70, 99, parent_bid="1")]
    needs = [need(zone, mw) for zone, mw in zip("ABC", demand, strict=True)]
    auction = auction_of(needs, bids, orders, ("AB", "BC", "AC"), share=share)
    ptdfs, ram = None, draw.uniform(15, 60, 16)
    if seed % 2:
        ptdfs = draw.uniform(-0.5, 0.5, (16, 3))
        named = {f"c{n:02}": row for n, row in enumerate(ptdfs)}
        auction = in_domain(auction, named, ram, standard_share=share)
    award = allocate(auction, 0.0)
    energy, offered = award.energy, auction.offers["price_eur_per_mw_h"].to_numpy()
    best = least_cost(demand, bids, orders, ptdfs, ram, share)
    assert award.accepted_mw @ offered - energy.welfare_eur == pytest.approx(best, abs=1e-2)
    assert clear_energy(auction, award).welfare_eur == pytest.approx(energy.welfare_eur, abs=1e-2)

    price = dict(energy.zones["zone", "price_eur_per_mwh"].rows())
    for row, mw in list(zip(orders, energy.accepted_mw, strict=True))[:-3]:
        gain = (price[row["zone"]] - row["price_eur_per_mwh"]) * (-1) ** (row["side"] == "buy")
        assert abs(gain) < 1e-4 or mw == pytest.approx(row["volume_mw"] * (gain > 0), abs=1e-5)
    used, routes = award.exchanged_mw > 0, auction.routes
    zonal = award.price_eur_per_mw_h
    difference = zonal[routes["receiver"].to_numpy()] - zonal[routes["provider"].to_numpy()]
    assert award.capacity_price_eur_per_mw_h[used] == pytest.approx(difference[used], abs=1e-4)
    shuffled = replace(auction, orders=auction.orders.reverse())
    assert allocate(shuffled, 0.0).energy.accepted_mw[::-1] == pytest.approx(energy.accepted_mw)


@pytest.mark.parametrize("seed", range(6))
def test_many_orders_of_one_price_do_not_stall_the_allocation(seed):
    """Each MW of reserve from A saves 20, and costs energy the spread of 10."""
    random = np.random.default_rng(seed)
    orders = [order("B", "buy", 700, 900)]
    for zone, price in (("A", 20), ("B", 30)):
        orders += [order(zone, "sell", mw, price) for mw in random.integers(5, 40, 60)]
    bids = [bid("a", "A", 200, 5), bid("b", "B", 200, 25)]
    auction = auction_of([need("A", 0), need("B", 8)], bids, orders)
    assert allocate(auction, 0).cost_eur == pytest.approx(8 * (5 + 10))
