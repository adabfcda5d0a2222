"""Proposing zones: on planted prices, and from a study's files."""

import subprocess
import sys
from pathlib import Path

import numpy as np
import polars as pl
import pytest

from orchestration.errors import InputError
from orchestration.ingest.review.study import read_study
from orchestration.quality.expectations import judge_in_background
from orchestration.review.proposing import Request, propose
from orchestration.warehouse.store import open_store
from solvers.errors import RefusedError
from solvers.review.proposals.merging import pieces_of
from solvers.review.proposals.search import Area, divide, price_features
from tests import studies

SIDE = 6
COLUMN = np.arange(SIDE**2) % SIDE
EDGES = np.array(
    [(n, n + 1) for n in range(SIDE**2) if COLUMN[n] < SIDE - 1]
    + [(n, n + SIDE) for n in range(SIDE**2 - SIDE)]
)


def lattice(prices, group=0, order=None):
    order = np.arange(SIDE**2) if order is None else order
    features = price_features(prices[order], np.ones(prices.shape[1]))
    groups = (group + 0 * COLUMN)[order]
    return Area(features, np.ones(SIDE**2), groups, np.argsort(order)[EDGES])


def partition(nodes, zones):
    return {frozenset(np.array(nodes)[np.array(zones) == zone].tolist()) for zone in set(zones)}


@pytest.mark.parametrize("seed", range(3))
def test_every_method_finds_a_step_in_noisy_prices(seed):
    draw = np.random.default_rng(seed)
    prices = np.outer(COLUMN >= 2, draw.uniform(10, 40, 12)) + draw.normal(0, 1, (SIDE**2, 12))
    order = draw.permutation(SIDE**2)
    found = divide(lattice(prices, order=order), 2, 0.1).zones
    assert set(found) == {"ward", "k_means", "spectral"}
    for zones in found.values():
        assert partition(order, zones) == partition(range(SIDE**2), COLUMN >= 2)


@pytest.mark.parametrize("seed", range(3))
def test_zones_are_connected_national_large_enough_and_blind_to_the_order_of_nodes(seed):
    draw = np.random.default_rng(seed)
    prices, country = draw.normal(50, 10, (SIDE**2, 8)), COLUMN // 3
    found = divide(lattice(prices, country), 4, 0.1).zones
    order = draw.permutation(SIDE**2)
    shuffled = divide(lattice(prices, country, order), 4, 0.1).zones
    for method, zones in found.items():
        assert len(set(zones)) == len(set(pieces_of(zones, EDGES))) == 4
        assert len(set(zip(zones, country, strict=True))) == 4
        assert np.bincount(zones).min() >= 0.1 * SIDE**2
        assert partition(order, shuffled[method]) == partition(range(SIDE**2), zones)


def test_a_node_that_is_fed_from_abroad_joins_its_countrys_zone_nearest_in_price():
    country = (COLUMN >= 4) * 1
    country[SIDE - 1] = 0
    found = divide(lattice(np.outer(COLUMN >= 2, [10.0, 20.0]), country), 3, 0.1)
    assert np.flatnonzero(found.is_detached).tolist() == [SIDE - 1]
    assert all(zones[SIDE - 1] == zones[2] != zones[0] for zones in found.zones.values())


def test_a_grid_without_congestion_gets_no_zones():
    with pytest.raises(RefusedError, match="too little congestion for 2 zones"):
        divide(lattice(np.full((SIDE**2, 3), 40.0)), 2, 0.1)


def bottleneck(folder, seed):
    """Two rings joined by 100 MW. The first has power at 10 EUR/MWh, and the second at 50."""
    draw = np.random.default_rng(seed)
    names = [f"n{number}" for number in draw.permutation(8)]
    network = studies.empty_network()
    for node in draw.permutation(8):
        network.add("Bus", names[node], v_nom=380, x=8.0 + node, y=50.0 + node % 2)
        network.add("Load", names[node], bus=names[node], p_set=100)
    lines = [(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (4, 5), (5, 6), (6, 7), (7, 3)]
    for one, other in draw.permutation(lines):
        ends = {"bus0": names[one], "bus1": names[other]}
        rating = 100 if (one, other) == (2, 3) else 5000
        network.add("Line", names[one] + names[other], x=10, s_nom=rating, **ends)
    for node, cost in ((0, 10), (5, 50)):
        network.add("Generator", f"at {cost}", bus=names[node], p_nom=2000, marginal_cost=cost)
    capacity = {"frm_share": 0, "gsk": "flat"}
    zones = {"status_quo": dict.fromkeys(sorted(names), "DE")}
    studies.write_study(
        folder, network, zones, **studies.TRIANGLE_SETTINGS | {"capacity": capacity}
    )
    return {frozenset(names[:3]), frozenset(names[3:])}


@pytest.fixture(scope="module")
def run():
    with judge_in_background() as judge:

        def proposed(folder, request, steps=None):
            steps = [] if steps is None else steps
            with open_store(folder / "output") as store:
                return propose(store, folder, request, judge, lambda step, *_: steps.append(step))

        yield proposed


@pytest.mark.parametrize("seed", range(2))
def test_a_planted_bottleneck_is_found_whatever_the_order_and_names_of_nodes(tmp_path, run, seed):
    planted = bottleneck(tmp_path, seed)
    table = run(tmp_path, Request(2)).table
    assert partition(table["node"], table[:, -1]) == planted


def test_a_zone_takes_in_two_countries_only_where_that_is_asked(tmp_path, run):
    planted = bottleneck(tmp_path, 0)
    abroad = min(max(planted, key=len))
    zones = pl.read_csv(tmp_path / "zones.csv")
    country = pl.when(pl.col("node") == abroad).then(pl.lit("CZ")).otherwise(pl.lit("DE"))
    zones.with_columns(country=country).write_csv(tmp_path / "zones.csv")
    national = run(tmp_path, Request(3, min_share=0.01)).table
    assert frozenset([abroad]) in partition(national["node"], national[:, -1])
    across = run(tmp_path, Request(2, across_borders=True)).table
    assert partition(across["node"], across[:, -1]) == planted


def test_a_split_at_the_bottleneck_saves_the_mark_ups_and_closes_the_gap(tmp_path, run):
    """Today 400 MW are moved up in every hour, at a mark-up of 20% of 50 EUR/MWh."""
    bottleneck(tmp_path, 2)
    run(tmp_path, Request(2))
    steps = []
    scores = run(tmp_path, Request(2, evaluate=True), steps).scores
    assert "Solving weeks (1 already stored)" in steps
    assert scores.nodal_gain_eur_per_year == pytest.approx(400 * 10 * 8760)
    assert scores.gap_closed_share("ward_2") == pytest.approx(1)


@pytest.mark.parametrize(
    ("asked", "message"),
    [
        (Request(9), "9 zones cannot be made of 8 nodes"),
        (Request(2, ("FR",)), "No node of the grid lies in 'FR'"),
        (Request(3, min_share=0.4), "3 zones cannot each have 40.0%"),
    ],
)
def test_a_request_that_cannot_be_met_is_refused_before_any_solve(tmp_path, run, asked, message):
    bottleneck(tmp_path, 0)
    with pytest.raises(InputError, match=message):
        run(tmp_path, asked)
    assert not (tmp_path / "output/store/results").exists()


def test_the_command_writes_maps_and_zones_that_a_review_reads(tmp_path):
    planted = bottleneck(tmp_path, 3)
    words = ["propose", str(tmp_path), "--zones", "2", "--country", "de"]
    command = [Path(sys.executable).with_name("crosszone"), *words]
    result = subprocess.run(command, capture_output=True, text=True, check=False)
    assert "The best proposal is ward_2" in result.stdout, result.stderr
    assert "Map of the zones of ward_2" in (tmp_path / "output/proposed_zones.html").read_text()
    (tmp_path / "output/proposed_zones.csv").replace(tmp_path / "zones.csv")
    zones = read_study(tmp_path)["node_zones"].filter(pl.col("configuration") == "ward_2")
    assert partition(zones["node"], zones["zone"]) == planted
