"""Commitment, the `units` section and the horizon, from files to catalogue tables."""

import copy
from datetime import datetime
from functools import cache

import numpy as np
import polars as pl
import pytest
import yaml

from orchestration.errors import InputError
from orchestration.ingest.review.study import read_study, study_outline
from tests import studies

COMMITTED = {"committable": True, "p_min_pu": 0.4}


@cache
def _network():
    """The triangle over six hours, with a committable coal unit, wind and a battery."""
    network = studies.triangle_network(6)
    network.add(
        "Generator", "coal", bus="N", p_nom=200.0, carrier="coal", start_up_cost=900, **COMMITTED
    )
    wind = [1, 0.8, 0.6, 0.4, 0.2, 0]
    network.add("Generator", "wind", bus="E", p_nom=100.0, carrier="wind", p_max_pu=wind)
    network.add("StorageUnit", "battery", bus="S", p_nom=50.0, carrier="battery")
    return network


ZONES = {
    "country": {"N": "DE", "S": "DE", "E": "NO"},
    "market_node": {"N": "DE00", "S": "DE00", "E": "NOS0"},
    **studies.TRIANGLE_ZONES,
}


@pytest.fixture(scope="module")
def grid(tmp_path_factory):
    return studies.write_study(tmp_path_factory.mktemp("grid"), _network(), ZONES, grid="grid")


@pytest.fixture
def read(grid, tmp_path):
    """Read the grid with settings. A value of `units` that has several lines is a file's text."""

    def read(units=None, **settings):
        units = dict(units or {})
        for key, text in units.items():
            if "\n" in str(text):
                (tmp_path / f"{key}.csv").write_text(text)
                units[key] = f"{key}.csv"
        settings |= {"grid": str(grid / "grid"), "zones": str(grid / "zones.csv"), "units": units}
        (tmp_path / "study.yaml").write_text(yaml.safe_dump(settings))
        return read_study(tmp_path)

    return read


def row(tables, table, **key):
    return tables[table].filter(**key).row(0, named=True)


def hourly(tables, table, quantity, **key):
    found = row(tables, table, **key)
    constant = found.get(f"{quantity}_mw", found.get(f"{quantity}_eur_per_mwh"))
    if found[f"{quantity}_series"] is None:
        return [constant] * tables["mtus"].height
    factors = tables["series"].filter(series=found[f"{quantity}_series"])["factor"]
    return pytest.approx((constant * factors).to_list())


def notes(tables):
    return "\n".join(tables["input_notes"]["message"])


@pytest.mark.parametrize("form", ["grid.nc", "grid"])
def test_pypsas_commitment_arrives_in_mw_euros_and_hours(tmp_path, form):
    network = studies.triangle_network(2)
    network.add(
        "Generator",
        "coal",
        bus="N",
        p_nom=200.0,
        p_max_pu=[1, 0.1],
        start_up_cost=900,
        shut_down_cost=70,
        stand_by_cost=5,
        min_up_time=6,
        min_down_time=4,
        down_time_before=2,
        ramp_limit_up=0.25,
        ramp_limit_start_up=0.5,
        ramp_limit_shut_down=0.6,
        **COMMITTED,
    )
    network.add(
        "Generator", "idle", bus="N", p_nom=9.0, up_time_before=0, min_down_time=5, **COMMITTED
    )
    network.add("Generator", "warm", bus="N", p_nom=9.0, up_time_before=3, **COMMITTED)
    network.add("Generator", "slow", bus="N", p_nom=50.0, ramp_limit_down=0.1)
    tables = read_study(studies.triangle(tmp_path, network, grid=form))
    coal, idle, warm = tables["commitments"].drop("scenario").rows()
    assert coal == ("coal", 80, None, 900, 70, 5, 6, 4, 0, 0, 100, 120, False, 2)
    assert (idle[-2], idle[-1] >= 5, warm[-4:]) == (False, True, (None, None, True, 3))
    ramps = tables["generators"].select("ramp_up_mw_per_h", "ramp_down_mw_per_h").rows()
    assert ramps[3:] == [(50, None), (None, None), (None, None), (None, 5)]
    assert "Not modelled" not in notes(tables)


def test_a_unit_outranks_its_country_and_its_technology(read):
    tables = read(
        {
            "parameters": "technology,country,unit,committable,min_stable_share,min_stable_mw,"
            "start_up_hours,is_fixed_in_redispatch\n"
            ",,S,,,111,,\ngas,DE,,,0.2,,,\ngas,,,true,0.3,,2,\ncoal,,,false,,,,\n,,battery,,,,,yes\n"
        }
    )
    found = tables["commitments"].select("unit", "min_stable_mw", "start_up_hours").sort("unit")
    assert found.rows() == [("E", 300, 2), ("N", 200, 2), ("S", 111, 2)]
    assert row(tables, "stores", unit="battery")["is_fixed_in_redispatch"]
    assert "shut_down_hours. This concerns 3 units" in notes(tables)


def test_an_empty_cell_keeps_the_grids_value(read):
    tables = read({"parameters": "unit,start_cost_eur,min_up_hours\ncoal,,8\n"})
    coal = row(tables, "commitments", unit="coal")
    assert (coal["start_cost_eur"], coal["min_up_hours"], coal["min_stable_mw"]) == (900, 8, 80)


FUEL = "fuel_price_eur_per_gj,fuel_co2_kg_per_gj,efficiency_share,variable_om_eur_per_mwh"


def test_costs_are_built_from_fuel_and_co2(read):
    text = (
        f"technology,unit,{FUEL},start_fuel_gj_per_mw,start_cost_eur_per_mw,"
        "marginal_cost_eur_per_mwh\ncoal,,2,94,0.4,3,18,50,\ngas,,6,57,0.6,1.5,,,\n,E,,,,,,,7\n"
    )
    tables = read({"parameters": text, "co2_price_eur_per_t": 100})
    # Coal: 9 GJ a MWh, at 2 EUR and 9.40 EUR of CO2 each. Gas: 6 GJ, at 6 and 5.70.
    costs = dict(tables["generators"].select("unit", "marginal_cost_eur_per_mwh").rows())
    assert costs == pytest.approx({"coal": 105.6, "N": 71.7, "S": 71.7, "E": 7, "wind": 0})
    assert row(tables, "generators", unit="coal")["co2_t_per_mwh"] == pytest.approx(0.846)
    start_eur = row(tables, "commitments", unit="coal")["start_cost_eur"]
    assert start_eur == pytest.approx(200 * (18 * 11.4 + 50))


def test_maintenance_and_must_run_hold_in_their_hours_only(read):
    tables = read(
        {
            "maintenance": "unit,from,to,available_share,available_mw\n"
            "wind,2025-01-06 01:00,2025-01-06 03:00,0.5,\nwind,,2025-01-06 02:00,,70\n"
            "coal,2025-01-06T04:30+01:00,2025-01-06T05:10+01:00,0,\n"
            "battery,2025-01-06 05:00,,,20\nN,2024-01-01,2024-02-01,0,\n",
            "must_run": "technology,from,to,must_run_share\ncoal,2025-01-06 02:00,,0.5\n",
        }
    )
    assert hourly(tables, "generators", "max_output", unit="wind") == [70, 40, 30, 40, 20, 0]
    assert hourly(tables, "generators", "max_output", unit="coal") == [200, 200, 200, 0, 0, 200]
    assert hourly(tables, "generators", "min_output", unit="coal") == [0, 0, 100, 0, 0, 100]
    assert hourly(tables, "generators", "max_output", unit="N") == [1000] * 6
    assert hourly(tables, "stores", "min_output", unit="battery") == [-50] * 5 + [-20]
    assert "Must-run is cut to what is available" in notes(tables)
    assert "Outside the horizon: 1 of 5 periods" in notes(tables)
    assert tables["series"]["mtu_start_utc"].is_sorted()
    assert "max_output of generator wind" not in tables["series"]["series"]


def by_hour(template, values):
    return "".join(template.format(f"2025-01-06 0{h}:00", v) for h, v in enumerate(values))


RESPONSE = "unit,node,max_response_mw,activation_price_eur_per_mwh"
RESERVE = "area,reserve,direction,reserve_mw"


def test_demand_response_and_reserves_are_constant_or_hourly(read, tmp_path):
    values = [5, 0, 10, 20, 20, 15]
    tables = read(
        {
            "demand_response": f"{RESPONSE},max_duration_hours\nmill,S,20,300,2\nkiln,S,9,80,\n",
            "demand_response_hourly": "mtu_start,unit,available_mw\n"
            + by_hour("{},mill,{}\n", values),
            "reserves": f"{RESERVE},mtu_start\nDE,fcr,Both,30,\n"
            + by_hour("DE00,FRR,up,{1},{0}\n", values),
        }
    )
    assert hourly(tables, "demand_response", "max_response", unit="mill") == values
    assert hourly(tables, "demand_response", "max_response", unit="kiln") == [9] * 6
    assert tables["demand_response"]["max_duration_hours"].to_list() == [2, None]
    assert hourly(tables, "reserves", "reserve", area="DE00") == values
    fcr = tables["reserves"].filter(area="DE").select("reserve", "direction", "reserve_mw")
    assert fcr.rows() == [("FCR", "up", 30), ("FCR", "down", 30)]
    assert tables["generators"].filter("holds_reserves")["unit"].to_list() == ["coal"]
    assert "hold reserves. This concerns 2 units: 'coal', 'battery'" in notes(tables)
    assert "reserves.csv" in read_study(tmp_path)["input_files"]["file"]


@pytest.mark.parametrize(
    ("key", "text", "message"),
    [
        ("parameters", "unit,min_up_hours\ncoall,3", "row 2.*Did you mean 'coal'"),
        ("parameters", "technology,holds_reserves\nGas,true", "Did you mean 'gas'"),
        ("parameters", "technology,country,holds_reserves\ncoal,NO,true", "no unit fits 'coal'"),
        ("parameters", "name,min_up_hours\ncoal,3", "neither 'unit' nor 'technology'"),
        ("parameters", "unit,min_up_time\ncoal,3", "not known.*'min_up_hours'"),
        ("parameters", "unit,min_up_hours\ncoal,", "gives no parameter"),
        ("parameters", "unit,min_up_hours\ncoal,1.5", "whole hours"),
        ("parameters", "unit,min_up_hours\ncoal,1\ncoal,2", "appears twice"),
        ("parameters", "unit,min_up_hours\nwind,3", "Set 'committable' to true"),
        ("parameters", "unit,ramp_up_mw_per_h\nbattery,3", "only generators"),
        ("parameters", "unit,committable\nN,true", "without a minimum stable output"),
        ("parameters", "unit,min_stable_mw\ncoal,201", "above its capacity"),
        ("parameters", "unit,min_stable_share\ncoal,40", "0.4 for 40%"),
        ("parameters", "unit,min_stable_share,min_stable_mw\ncoal,0.4,80", "min_stable_mw twice"),
        ("parameters", "unit,efficiency_share\ncoal,0.4", "lacks 'fuel_price_eur_per_mwh'"),
        ("parameters", f"unit,{FUEL}\ncoal,2,94,0.4,3", "Set units.co2_price_eur_per_t"),
        ("parameters", f"unit,{FUEL},start_fuel_mwh\ncoal,2,0,0.4,3,9", "lacks 'start_cost_eur'"),
        ("parameters", f"unit,{FUEL},marginal_cost_eur_per_mwh\nN,2,0,0.4,3,9", "has both"),
        ("maintenance", "unit,from,to\ncoal,2025-01-06,2025-01-07", "exactly one of"),
        ("maintenance", "unit,from,to,available_mw\nN,2025-01-06,2025-01-06,0", "the next day"),
        ("maintenance", "unit,start,end,available_mw\nN,2025-01-06,2025-01-07,0", "lacks 'from'"),
        ("must_run", "unit,from,to,must_run_mw\ncoal,,,300", "more than the 200 MW of 'coal'"),
        ("must_run", "unit,from,to,must_run_mw\nbattery,,,3", "a store cannot be must-run"),
        ("demand_response", f"{RESPONSE}\nmill,N,20,300", "node 'N' has no load"),
        ("demand_response", f"{RESPONSE}\nmill,S,20,", "the cell is empty"),
        ("demand_response", f"{RESPONSE},max_duration_hours\nmill,S,2,3,0", "never respond"),
        ("reserves", f"{RESERVE}\nFR,FCR,up,1", "'FR' is not a country or market node"),
        ("reserves", f"{RESERVE}\nNO,FCR,up,1", "no unit in 'NO' holds reserves"),
        ("reserves", f"{RESERVE}\nDE,FCR,up,1\nDE,FCR,both,2", "row 3.*'DE FCR up' is given twice"),
        (
            "reserves",
            f"{RESERVE},mtu_start\nDE,RR,up,1,2025-01-06 00:00",
            "01:00 UTC, the first of 5",
        ),
        ("reserves", f"{RESERVE},mtu_start\nDE,RR,up,1,2025-01-06 00:15", "no MTU starts at"),
    ],
)
def test_a_bad_table_is_refused_with_its_cure(read, key, text, message):
    with pytest.raises(InputError, match=f"{key}.csv.*{message}"):
        read({key: text})


@pytest.mark.parametrize(
    ("section", "values", "message"),
    [
        ("market", {"elasticity": -0.1}, "without a reference price"),
        ("market", {"elasticity_by_country": {"FR": -0.1}}, "'FR' is not a country"),
        ("market", {"reserve_penalty_eur_per_mw_h": 9}, "Give units.reserves"),
        ("redispatch", {"demand_response_markup_eur_per_mwh": 9}, "without demand response"),
        ("redispatch", {"cross_scope_markup_eur_per_mwh": 9}, "a single scope"),
        ("redispatch", {"coordination": "zone", "cross_scope_limit_mw": 9}, "do not trade"),
        ("redispatch", {"coordination": {"a": ["DE"], "b": ["DE"]}}, "scopes 'a' and 'b'"),
        ("redispatch", {"coordination": {"a": ["DK"]}}, "'DK' is not a country"),
        ("redispatch", {"coordination": {"NO": ["DE"]}}, "Rename the scope"),
        ("redispatch", {"coordination": "countries"}, "'redispatch.coordination' cannot be"),
        ("redispatch", {"coordination": {"a": "DE"}}, "'redispatch.coordination.a' is a list"),
        ("redispatch", {"curative": {"response_minutes": 5}}, "Add generator"),
        ("units", {"co2_price_eur_per_t": 80}, "give 'parameters'"),
        ("units", {"simplify_below_mw": 150}, "less than or equal to 100"),
        ("horizon", {"start": "2025-01-07"}, "Choose one from 2025-01-06 00:00"),
        ("horizon", {"start": "2025"}, "Write a day or a time"),
        ("horizon", {"weeks": 1}, "168 hours.*only 6"),
        ("horizon", {"weeks": 1, "hours": 2}, "not both"),
    ],
)
def test_a_setting_that_cannot_work_is_refused(read, section, values, message):
    with pytest.raises(InputError, match=f"study.yaml, line .*{message}"):
        read(**{section: values})


def test_a_country_that_no_scope_lists_is_its_own(read):
    redispatch = {"coordination": {"core": ["DE"]}, "cross_scope_markup_eur_per_mwh": 5}
    assert "a scope of its own: 'NO'" in notes(read(redispatch=redispatch))


def test_the_horizon_sets_the_hours_the_days_and_the_climate_year(tmp_path):
    network = studies.triangle_network(400)
    network.set_snapshots(studies.empty_network(400, "2024-12-30").snapshots)
    network.loads_t.p_set["S"] = np.arange(400.0)
    horizon = {"start": "2025-01-01T07:00+01:00", "weeks": 2}
    folder = studies.triangle(tmp_path, network, horizon=horizon)
    tables = read_study(folder)
    assert hourly(tables, "loads", "load", load="S") == list(range(54, 54 + 336))
    assert tables["mtus"]["mtu_start_utc"][0] == datetime(2025, 1, 1, 6)
    assert tables["mtus"]["week"].to_list() == [1] * 168 + [2] * 168
    assert (
        {case[1] for case in study_outline(folder)} == {*tables["mtus"]["climate_year"]} == {2025}
    )


def test_a_small_unit_carries_its_start_cost_in_its_marginal_cost(tmp_path):
    network = copy.deepcopy(_network())
    costs = {"start_up_cost": 100, "stand_by_cost": 100, "marginal_cost": [10, 20] * 3}
    network.add("Generator", "engine", bus="N", p_nom=50.0, **costs, **COMMITTED)
    tables = read_study(studies.triangle(tmp_path, network, units={"simplify_below_mw": 100}))
    assert tables["commitments"]["unit"].to_list() == ["coal"]
    assert hourly(tables, "generators", "marginal_cost", unit="engine") == [17, 27] * 3


@pytest.mark.parametrize("seed", range(3))
def test_small_units_are_simplified_up_to_the_caps_of_every_configuration(tmp_path, seed):
    random = np.random.default_rng(seed)
    network = studies.triangle_network(1)
    for node, count, large_mw in (("N", 14, 3000.0), ("S", 6, 100.0), ("E", 2, 500.0)):
        sizes = [*random.uniform(40, 99, count), large_mw]
        names = [f"{node} {index}" for index in range(count + 1)]
        network.add("Generator", names, bus=node, p_nom=sizes, **COMMITTED)
    tables = read_study(studies.triangle(tmp_path, network, units={"simplify_below_mw": 100}))
    is_kept = pl.col("unit").is_in(tables["commitments"]["unit"].to_list())
    units = tables["generators"].filter(pl.col("unit").str.contains(" "))
    for node in "NSE":
        # Each node is a zone of the configuration `split`.
        own = units.filter(node=node)
        cap_mw = min(400, own["capacity_mw"].sum() / 2)
        simplified, kept = (own.filter(rows)["capacity_mw"] for rows in (~is_kept, is_kept))
        assert simplified.max() < 100
        assert simplified.sum() <= cap_mw
        assert kept.min() >= 100 or simplified.sum() + kept.min() > cap_mw
    assert "Still committed" in notes(tables)
