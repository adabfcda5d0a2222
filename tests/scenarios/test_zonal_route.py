"""The zonal route from market tables in the published templates."""

import polars as pl
import pytest

from orchestration.examples.templates import write_templates
from orchestration.ingest.review.study import read_study, study_outline
from tests import studies

DEMAND_MW = {1995: 300.0, 2008: 500.0, 2009: 900.0}


def fill(folder, name, **columns):
    path = folder / "fleet" / "tables" / f"{name}.csv"
    pl.concat([pl.read_csv(path), pl.DataFrame(columns)], how="diagonal_relaxed").write_csv(path)
    return {name: path.relative_to(folder).as_posix()}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("zonal")
    write_templates(folder)
    hours = {
        "market_node": "DE00",
        "climate_year": [year for year in DEMAND_MW for _ in range(8760)],
        "hour": [*range(1, 8761)] * 3,
    }
    demand = [DEMAND_MW[year] for year in hours["climate_year"]]
    tables = (
        fill(folder, "demand", **hours, hourly_mw=demand)
        | fill(folder, "capacity_factors", **hours, profile="wind_onshore", hourly_share=0.25)
        | fill(
            folder, "capacities", market_node="DE00", technology=["wind_onshore"], capacity_mw=400
        )
    )
    (folder / "more.csv").write_text("market_node,technology,capacity_mw\nDE00,wind_onshore,800\n")
    network = studies.triangle_network(1)
    network.generators["carrier"] = "wind_onshore"
    more_wind = {"capacities": [tables["capacities"], "more.csv"]}
    return studies.write_study(
        folder,
        network,
        studies.TRIANGLE_ZONES | {"market_node": dict.fromkeys("NSE", "DE00")},
        target_year=2030,
        horizon={"hours": 2},
        fleet={"tables": tables},
        climate_years={"pick": 1},
        sensitivities={
            "windy": {"fleet": {"tables": more_wind}, "projects": {"E": "out", "N-E": "out"}},
            "years": {"climate_years": [1995, 2009], "scale": {"load": {"DE00": 2}}},
        },
    )


def test_sensitivities_and_climate_years_keep_the_market_tables_totals(folder):
    tables = read_study(folder)
    cases = [("main", 2008), ("windy", 2008), ("years", 1995), ("years", 2009)]
    assert tables["climate_years"].select("scenario", "climate_year").rows() == cases
    assert [case[:2] for case in study_outline(folder)[::2]] == cases
    capacity = tables["generators"].group_by("scenario").agg(pl.sum("capacity_mw"))
    assert dict(capacity.rows()) == pytest.approx({"main": 400, "windy": 800, "years": 400})
    assert "E" not in tables["generators"].filter(scenario="windy")["node"]
    load = (
        tables["loads"]
        .join(tables["mtus"], "scenario")
        .rename({"load_series": "series"})
        .join(tables["series"], ["scenario", "climate_year", "mtu_start_utc", "series"], "left")
        .group_by("scenario", "climate_year")
        .agg((pl.col("load_mw") * pl.col("factor").fill_null(1)).sum() / 2)
        .sort("scenario", "climate_year")
    )
    assert load["load_mw"].to_list() == pytest.approx([500, 500, 600, 1800])
    assert {"more.csv", "fleet/tables/demand.csv"} <= set(tables["input_files"]["file"])
