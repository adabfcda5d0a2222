"""Target years, climate years, sensitivities and plain tables, as a study gives them."""

import io

import numpy as np
import polars as pl
import pytest
import yaml
from rich.console import Console
from scipy.stats import energy_distance

from orchestration.errors import InputError
from orchestration.ingest.notes import Notes
from orchestration.ingest.review.scenarios.picking import pick_years
from orchestration.ingest.review.study import read_study, study_outline
from orchestration.review.contents import print_inputs
from tests import studies


@pytest.fixture(scope="module")
def grids(tmp_path_factory):
    """The triangle over three hours, with wind, dates, and a load for each climate year."""
    folder = tmp_path_factory.mktemp("grids")
    network = studies.triangle_network(3)
    network.add("Line", "new", bus0="N", bus1="S", x=10.0, s_nom=400.0, build_year=2031)
    network.add(
        "Generator", "old", bus="E", p_nom=50.0, carrier="coal", build_year=1990, lifetime=40
    )
    network.add("Generator", "wind", bus="N", p_nom=100.0, carrier="wind")
    studies.triangle(folder, network)
    for year, mw in LOADS_MW.items():
        network.loads_t.p_set["S"] = mw
        network.generators_t.p_max_pu["wind"] = WIND[year]
        network.export_to_netcdf(folder / f"grid-{year}.nc")
    return folder


LOADS_MW = {2001: [100.0, 200.0, 300.0], 2002: [500.0] * 3, 2003: [900.0, 700.0, 800.0]}
WIND = {2001: [0.0] * 3, 2002: [0.1, 0.2, 0.4], 2003: [0.5, 0.25, 0.0]}


@pytest.fixture
def read(grids, tmp_path):
    def read_with(files=None, **settings):
        for name, text in (files or {}).items():
            (tmp_path / name).write_text(text)
        settings = {"grid": "grid.nc", "zones": str(grids / "zones.csv")} | settings
        settings["grid"] = str(grids / settings["grid"])
        (tmp_path / "study.yaml").write_text(yaml.safe_dump(settings, sort_keys=False))
        tables = read_study(tmp_path)
        cases = tables["climate_years"].join(tables["configurations"], how="cross")
        stored = cases.select("scenario", "climate_year", "configuration").rows()
        assert sorted(study_outline(tmp_path)) == sorted(stored)
        return tables

    return read_with


def hourly(tables, name, quantity, year, **row):
    (item,) = tables[name].filter(**row).to_dicts()
    series = tables["series"].filter(climate_year=year, series=item[f"{quantity}_series"])
    return (series["factor"] * item[f"{quantity}_mw"]).to_list()


def names(tables, scenario="main"):
    own = {name: tables[name].filter(scenario=scenario) for name in ("branches", "generators")}
    return {*own["branches"]["element"], *own["generators"]["unit"]}


def test_each_climate_year_keeps_its_own_hourly_values(read):
    tables = read(grid="grid-{climate_year}.nc", climate_years={2001: 1, 2002: 2, 2003: 1})
    assert tables["climate_years"]["weight"].to_list() == [1, 2, 1]
    for year, mw in LOADS_MW.items():
        assert hourly(tables, "loads", "load", year, load="S") == pytest.approx(mw)
        wind = hourly(tables, "generators", "max_output", year, unit="wind")
        assert wind == pytest.approx([100 * share for share in WIND[year]])


def test_the_middling_year_is_picked_and_a_sensitivity_keeps_it(read):
    tables = read(
        grid="grid-{climate_year}.nc",
        climate_years={"pick": 1},
        sensitivities={"high": {"scale": {"load": 2}}, "cold": {"climate_years": 2003}},
    )
    years = dict(tables["climate_years"].select("scenario", "climate_year").rows())
    assert years == {"main": 2002, "high": 2002, "cold": 2003}
    assert "mean 477 MW" in tables["input_notes"].filter(subject="Climate years")["message"].item()
    assert tables["input_files"].filter(role="grid").height == 3


@pytest.mark.parametrize("seed", range(3))
def test_no_pair_of_years_is_nearer_to_all_than_the_picked_one(seed):
    random = np.random.default_rng(seed)
    years = {year: random.normal(random.normal(0, 50), 60, 300) for year in range(1990, 1998)}
    every = np.concatenate(list(years.values()))

    def distance(pair):
        return energy_distance(np.concatenate([years[year] for year in pair]), every)

    picked = pick_years({year: {"A": mw} for year, mw in years.items()}, 2, Notes())
    least = min(distance((one, other)) for one in years for other in years if one < other)
    assert distance(picked) == pytest.approx(least, rel=0.02)


@pytest.mark.parametrize(
    ("year", "present"), [(None, {"new", "old"}), (2029, {"old"}), (2030, set()), (2031, {"new"})]
)
def test_build_years_and_lifetimes_decide_what_the_target_year_has(read, year, present):
    tables = read(target_year=year)
    assert names(tables) & {"new", "old"} == present
    assert ("new" in tables["contingencies"]["element"]) == ("new" in present)


def test_30_june_is_the_last_day_and_a_sensitivity_can_delay_a_project(read):
    dates = "element,project,commissioning_date\nnew,Corridor,30.06.2030\nwind,,2030-07-01\n"
    tables = read(
        {"dates.csv": dates, "frms.csv": "element,frm_mw\nnew,5\n"},
        target_year=2030,
        commissioning="dates.csv",
        capacity={"frms": "frms.csv"},
        sensitivities={"late": {"projects": {"Corridor": "out", "wind": "in"}}},
    )
    assert names(tables) & {"new", "wind"} == {"new"}
    assert names(tables, "late") & {"new", "wind"} == {"wind"}
    assert tables["frms"]["scenario"].to_list() == ["main"]


def test_a_sensitivity_changes_only_what_it_names_and_check_shows_it(read):
    scale = {"load": {"DE": 1.1}, "capacity": {"wind": 2}, "marginal_cost": {"gas": 1.5}}
    tables = read(
        capacity={"frm_share": 0.2, "gsk": "flat"},
        sensitivities={"x": {"scale": scale, "capacity": {"frm_share": 0.05}}},
    )
    assert tables["loads"]["load_mw"].to_list() == pytest.approx([900, 990])
    assert tables["generators"].filter(unit="wind")["max_output_mw"].to_list() == [100, 200]
    costs = tables["generators"].filter(unit="N")["marginal_cost_eur_per_mwh"]
    assert costs.to_list() == [10, 15]
    own = dict(tables["settings"].filter(scenario="x").select("setting", "setting_value").rows())
    assert (own["capacity.frm_share"], own["capacity.gsk"]) == ("0.05", "flat")
    print_inputs(Console(file=(out := io.StringIO()), width=200), tables)
    main, sensitivity = " ".join(out.getvalue().split()).split("Sensitivity x")
    assert "A gas 2 2,000.0" in main and "A 2025 900.0 900.0" in main
    assert "market.max_gap: 0.001" in main
    assert "A wind 1 200.0" in sensitivity and "A gas" not in sensitivity


def test_a_plain_table_changes_adds_and_removes_rows_and_keeps_its_sheet(read, tmp_path):
    rows = pl.DataFrame({"load": ["S", "E"], "node": [None, "E"], "load_mw": [800, 20]})
    rows.write_excel(tmp_path / "loads.xlsx", worksheet="Demand")
    tables = read(
        {"lines.csv": "element;kind;rating_mw;remove\nN-S;line;450,5;\nnew;line;;yes\n"},
        tables={"loads": "loads.xlsx", "branches": "lines.csv"},
    )
    assert tables["loads"].select("node", "load_mw").rows() == [("S", 800), ("E", 20)]
    ratings = dict(tables["branches"].select("element", "rating_mw").rows())
    assert ratings == {"N-S": 450.5, "N-E": 1000, "S-E": 1000}
    assert tables["input_files"].filter(file="loads.xlsx")["sheet"].item() == "Demand"


@pytest.mark.parametrize(
    ("settings", "text", "message"),
    [
        ({"climate_years": [1995, 2008]}, "", "only one set of series"),
        ({"grid": "grid-{climate_year}.nc", "climate_years": 1995}, "", "no series for .* '1995'"),
        ({"climate_years": {"pick": 3}}, "", "3 cannot be picked from 0"),
        ({"scale": {"capacity": {"wnd": 2}}}, "", "reaches nothing. Did you mean 'wind'"),
        ({"projects": {"neww": "out"}}, "", "Did you mean 'new'"),
        ({"sensitivities": {"x": {"market": {"sed": 1}}}}, "", "'x'.* line 6.*mean 'seed'"),
        ({"sensitivities": {"x": {"market": {"seed": 0}}}}, "", "changes nothing"),
        ({"sensitivities": {"x": {"zones": "t.csv"}}}, "", "all scenarios share"),
        ({"tables": {"load": "t.csv"}}, "", "Did you mean 'loads'"),
        ({"tables": {"loads": "t.csv"}}, "load,load_mw\nX,5", "row 2.*give 'node' too"),
        ({"tables": {"generators": "t.csv"}}, "unit,capacity_mw\nN,5", "Give max_output_mw"),
        (
            {"tables": {"series": "t.csv"}},
            "mtu_start_utc,series,factor\n2025-01-06T00:00Z,a,1",
            "'a' has no value for 2025-01-06 01:00",
        ),
        ({"commissioning": "t.csv"}, "element,commissioning_date\nnew,2030", "Set 'target_year'"),
    ],
)
def test_a_mistake_is_named_with_its_cure(read, settings, text, message):
    with pytest.raises(InputError, match=message):
        read({"t.csv": text}, **settings)
