"""Representative days and weeks, and the availability cost, from the files to the benefit."""

import numpy as np
import pytest
from pytest import approx

from orchestration.errors import InputError
from orchestration.ingest.review.study import read_study
from orchestration.quality.review_publication import RULES
from orchestration.warehouse.connection import connect
from solvers.review.sampling import medoids
from tests.dbt.warehouses import build
from tests.solved import solve_study
from tests.studies import triangle, triangle_network

# Three weeks of the worked example's load, then six and two hours that congest nothing.
LOAD_MW = np.r_[np.full(3 * 168, 900.0), np.full(6 * 168 + 2, 300.0)]
BUSY_SHARE = 3 * 168 / len(LOAD_MW)
HEADER = "country,availability_formula,historical_cost_eur,historical_upward_mwh\n"


@pytest.fixture(scope="module")
def sampled(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sampled")
    network = triangle_network(len(LOAD_MW))
    network.loads_t.p_set["S"] = LOAD_MW
    (folder / "history.csv").write_text(HEADER + "DE,energy,3000,1000\n")
    sample = {"redispatch_days": 50, "nodal_weeks": 8}
    triangle(folder, network, sample=sample, redispatch_history="history.csv")
    with connect(build(solve_study(folder), folder / "built")) as connection:
        yield connection


def value(connection, query):
    return connection.sql(query).pl().item()


def test_a_sampled_study_passes_the_gate(sampled):
    failures = {rule.name: sampled.sql(rule.failing_rows_sql).fetchall()[:3] for rule in RULES}
    assert {name: rows for name, rows in failures.items() if rows} == {}


def test_only_the_sample_is_solved_and_published(sampled):
    assert value(sampled, "select count(*) from raw.solves where step = 'nodal'") == 8 + 1
    solved = (
        "select count(*) from raw.solves where step = 'redispatch' and configuration <> 'split'"
    )
    assert 0 < value(sampled, solved) < 21
    for table, column in (
        ("publication.b4_unit_redispatch", "after_redispatch_mw"),
        ("publication.b4_element_flows", "flow_after_redispatch_mw"),
        ("marts.zone_results", "net_position_after_redispatch_mw"),
        ("marts.redispatch_volumes", "upward_mw"),
    ):
        hours = f"select count(distinct mtu_start_utc) from {table} where {column} is not null"
        assert value(sampled, hours) == 50 * 24 + 2


def test_every_congested_day_has_its_cost_whether_simulated_or_not(sampled):
    costs = sampled.sql(
        "from marts.redispatch_costs where configuration = 'status_quo' order by day"
    ).pl()["rao_cost_eur"]
    assert costs[0] > 0
    assert costs.to_list() == approx([costs[0]] * 21 + [0] * 43)


def test_the_benefit_is_the_worked_examples_plus_the_availability_cost_saved(sampled):
    hourly = "select max(upward_mw) from marts.redispatch_volumes where configuration = '{}'"
    saved_mw = value(sampled, hourly.format("status_quo")) - value(sampled, hourly.format("split"))
    assert saved_mw > 0
    benefit = "select benefit_eur_per_year from marts.ranking where configuration = 'split'"
    assert value(sampled, benefit) == approx((3600 + 3 * saved_mw) * 8760 * BUSY_SHARE)


def test_the_mean_nodal_price_weighs_each_week_by_those_it_stands_for(sampled):
    busy = value(sampled, "select max(price_eur_per_mwh) from marts.nodal_prices where node = 'S'")
    mean = "select mean_price_eur_per_mwh from marts.node_summaries where node = 'S'"
    assert value(sampled, mean) == approx(busy * BUSY_SHARE + 10 * (1 - BUSY_SHARE))


def test_a_day_is_represented_by_one_with_like_wind(tmp_path):
    wind = np.random.default_rng(0).permutation(np.r_[np.linspace(0, 1, 50), np.linspace(0, 1, 50)])
    network = triangle_network(24 * len(wind))
    network.add("Generator", "wind", bus="N", p_nom=500.0, p_max_pu=np.repeat(wind, 24))
    days = read_study(triangle(tmp_path, network, sample={"redispatch_days": 50}))
    days = days["representative_days"]
    chosen = (days["representative_day"] - days["day"][0]).dt.total_days().to_numpy()
    assert len(set(chosen)) == 50
    assert wind[chosen] == approx(wind)


def test_each_cluster_is_represented_by_its_middle_member():
    days = np.array([[0.0], [100], [1], [2], [103], [50], [101]])
    assert medoids(days, 3).tolist() == [2, 6, 2, 2, 6, 5, 6]


@pytest.mark.parametrize(
    ("rows", "sample", "message"),
    [
        ("DE,peak,1,5\n", {}, "historical_peak_mw"),
        ("DE,,1,0\n", {}, "the volume is 0"),
        ("FR,,1,5\n", {}, "not a country of the grid"),
        ("DE,,1,5\n", {"redispatch_days": 49}, "redispatch_days"),
        ("DE,,1,5\n", {"nodal_weeks": 7}, "nodal_weeks"),
    ],
)
def test_an_unusable_history_or_too_small_a_sample_is_refused(tmp_path, rows, sample, message):
    (tmp_path / "history.csv").write_text(HEADER + rows)
    with pytest.raises(InputError, match=message):
        read_study(triangle(tmp_path, redispatch_history="history.csv", sample=sample))
