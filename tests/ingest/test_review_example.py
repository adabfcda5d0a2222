"""The study that `crosszone init review` writes."""

import polars as pl
import pytest

from orchestration.errors import InputError
from orchestration.examples.review import write_example
from orchestration.ingest.review.study import read_study


@pytest.fixture(scope="module")
def tables(tmp_path_factory):
    folder = tmp_path_factory.mktemp("example")
    write_example(folder)
    return read_study(folder)


def test_the_example_is_labelled_as_invented_and_nothing_of_it_is_ignored(tables):
    assert "Invented" in tables["settings"].filter(setting="name")["setting_value"][0]
    assert not {"ignored", "fall_back"} & set(tables["input_notes"]["topic"])


def test_the_example_has_three_climate_years_and_a_sensitivity(tables):
    years = tables["climate_years"].select("scenario", "climate_year").rows()
    assert set(years) == {("main", 1995), ("main", 2008), ("main", 2009), ("less_wind", 2008)}
    wind = tables["generators"].filter(technology="wind_onshore")
    total_mw = dict(wind.group_by("scenario").agg(pl.sum("capacity_mw")).rows())
    assert total_mw == pytest.approx({"main": 9100, "less_wind": 0.85 * 9100})


def test_the_examples_units_come_from_its_workbooks(tables):
    coal = tables["generators"].filter(scenario="main", technology="hard_coal")
    assert coal["capacity_mw"].sum() == pytest.approx(1600 + 1500)
    cost = 3.6 * (2.0 + 0.095 * 60) / 0.42 + 3
    assert coal["marginal_cost_eur_per_mwh"].to_list() == pytest.approx([cost] * coal.height)
    assert set(coal["unit"]) <= set(tables["commitments"]["unit"])
    assert tables["demand_response"].filter(scenario="main")["max_response_mw"].sum() == 230
    assert set(tables["reserves"]["area"]) == {"XA00", "XB00", "XC00"}
    assert tables["stores"].filter(scenario="main")["node"].to_list() == ["Highlake"]


def test_the_example_replaces_no_file(tmp_path):
    (tmp_path / "zones.csv").write_text("mine")
    with pytest.raises(InputError, match="exists already"):
        write_example(tmp_path)
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("zones.csv", "mine")]
