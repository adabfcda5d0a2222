"""Two scenarios and two weighted climate years, from the files to the report."""

import duckdb
import pytest

from tests import studies
from tests.platform.test_review_command import crosszone

# With 900 MW at S the split gains 3,600 EUR an hour. With 300 MW nothing is congested.
LOAD_MW = {1995: 900.0, 2008: 300.0}


@pytest.fixture(scope="module")
def warehouse(tmp_path_factory):
    folder = studies.triangle(
        tmp_path_factory.mktemp("scenarios"),
        climate_years={1995: 1, 2008: 3},
        tables={"loads": "loads.csv", "series": "series.csv"},
        sample={"redispatch_days": 50, "nodal_weeks": 8},
        sensitivities={"low load": {"scale": {"load": 0.25}, "projects": {"N-E": "out"}}},
    )
    (folder / "loads.csv").write_text("load,load_mw,load_series\nS,1,demand\n")
    rows = (
        f"{year},2025-01-06T{hour:02}:00Z,demand,{mw}\n"
        for year, mw in LOAD_MW.items()
        for hour in range(24)
    )
    (folder / "series.csv").write_text("climate_year,mtu_start_utc,series,factor\n" + "".join(rows))
    result = crosszone("review", folder)
    assert result.returncode == 0, result.stderr
    assert (folder / "output" / "report" / "index.html").exists()
    with duckdb.connect(folder / "output" / "warehouse.duckdb", read_only=True) as connection:
        yield connection


def test_the_benefit_weighs_the_climate_years_and_leaves_out_the_sensitivity(warehouse):
    ranking = warehouse.sql("select configuration, benefit_eur_per_year from marts.ranking")
    assert dict(ranking.fetchall())["split"] == pytest.approx(3600 * 8760 / 4)


def test_each_scenario_and_climate_year_is_solved_on_its_own_inputs(warehouse):
    costs = warehouse.sql(
        "select scenario, climate_year, avg(generation_cost_eur) from marts.nodal_welfare "
        "group by all"
    )
    found = {(scenario, year): eur for scenario, year, eur in costs.fetchall()}
    # The plant at N, at 10 EUR/MWh, serves all load that the lines can carry.
    assert found["main", 2008] == pytest.approx(3000)
    assert found["low load", 1995] == pytest.approx(2250)
    assert found["low load", 2008] == pytest.approx(750)
    assert found["main", 1995] > 9000
