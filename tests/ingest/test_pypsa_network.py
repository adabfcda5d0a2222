"""A network means here what it means to PyPSA, and what is not modelled is named."""

import numpy as np
import pandas as pd
import polars as pl
import pytest
from polars.testing import assert_frame_equal

from orchestration.ingest.review.study import read_study
from tests.studies import empty_network, pypsa, triangle, triangle_network, write_study

FORMATS = pytest.mark.parametrize("grid", ["grid.nc", "grid"])


def one_zone(folder, network, /, **settings):
    zones = {"status_quo": dict.fromkeys(network.buses.index, "A")}
    return read_study(write_study(folder, network, zones, **settings))


def hourly(tables, table, quantity, unit="mw"):
    """The last row's constant times its series."""
    row = tables[table].row(-1, named=True)
    factors = tables["series"].filter(series=row[f"{quantity}_series"])["factor"].to_numpy()
    return row[f"{quantity}_{unit}"] * factors


def notes(tables):
    return "\n".join(tables["input_notes"]["message"])


def assert_flows_match_pypsa(tables, network):
    """Our susceptances and shifts, at PyPSA's angles, give PyPSA's flows."""
    hour = network.snapshots[0]
    network.lpf([hour])
    angle = network.buses_t.v_ang.loc[hour]
    flows = {
        "line": network.lines_t.p0.loc[hour],
        "transformer": network.transformers_t.p0.loc[hour],
    }
    for row in tables["branches"].iter_rows(named=True):
        across = (
            angle[row["from_node"]] - angle[row["to_node"]] - np.radians(row["phase_shift_deg"])
        )
        expected = flows[row["kind"]][row["element"]]
        assert row["susceptance_mw_per_rad"] * across == pytest.approx(expected, abs=1e-6)
    assert flows["line"].abs().max() > 1


def meshed_network(seed):
    draw = np.random.default_rng(seed).uniform
    network = triangle_network(3)
    network.add("Bus", ["a", "b"], v_nom=220.0)
    network.add("LineType", "own", x_per_length=draw(0.2, 0.4), r_per_length=0.03, f_nom=50.0)
    for kind, ends in (("own", "ab"), ("Al/St 240/40 4-bundle 380.0", "NS")):
        size = {"length": draw(20, 90), "num_parallel": draw(1, 3), "s_nom": 500.0}
        network.add("Line", ends, bus0=ends[0], bus1=ends[1], type=kind, **size)
    taps = {"tap_ratio": draw(0.9, 1.1), "phase_shift": draw(-9, 9), "r": 0.01, "b": 0.02}
    network.add("Transformer", "ab", bus0="N", bus1="a", x=draw(0.1, 0.2), s_nom=600.0, **taps)
    taps = {"type": "160 MVA 380/110 kV", "tap_position": 3, "num_parallel": 2.0}
    network.add("Transformer", "typed", bus0="S", bus1="b", **taps)
    network.add("Line", "off", bus0="N", bus1="E", x=1.0, s_nom=100.0, active=False)
    network.add("Load", "b", bus="b", p_set=draw(50, 90, 3))
    return network


@FORMATS
@pytest.mark.parametrize("seed", [1, 2])
def test_types_taps_and_shifts_give_pypsas_own_flows(tmp_path, grid, seed):
    network = meshed_network(seed)
    tables = one_zone(tmp_path, network, grid=grid)
    assert tables["branches"].height == 7
    assert_flows_match_pypsa(tables, network)


def test_scigrid_gives_pypsas_own_flows(reference_data):
    folder = reference_data / "studies" / "scigrid-de"
    tables = read_study(folder)
    assert [tables[name].height for name in ("nodes", "branches", "stores")] == [585, 948, 38]
    assert_flows_match_pypsa(tables, pypsa.Network(folder / "grid.nc"))


@pytest.mark.parametrize("study", ["germany-week", "central-europe", "rts-gmlc"])
def test_the_published_studies_keep_their_load_and_available_output(reference_data, study):
    folder = reference_data / "studies" / study
    tables, network = read_study(folder), pypsa.Network(folder / "grid.nc")
    hours = tables["series"].group_by("series").agg(pl.col("factor").sum())

    def energy_mwh(table, quantity):
        rows = tables[table].join(
            hours, left_on=f"{quantity}_series", right_on="series", how="left"
        )
        return (rows[f"{quantity}_mw"] * rows["factor"].fill_null(tables["mtus"].height)).sum()

    dense = network.get_switchable_as_dense
    available = dense("Generator", "p_max_pu") * network.generators.p_nom
    assert energy_mwh("loads", "load") == pytest.approx(dense("Load", "p_set").sum().sum())
    assert energy_mwh("generators", "max_output") == pytest.approx(available.sum().sum())
    assert energy_mwh("stores", "inflow") == pytest.approx(
        dense("StorageUnit", "inflow").sum().sum()
    )


def test_netcdf_and_a_csv_folder_give_the_same_tables(tmp_path):
    first = one_zone(tmp_path / "a", meshed_network(1))
    second = one_zone(tmp_path / "b", meshed_network(1), grid="grid")
    for name in first.keys() - {"settings", "input_files"}:
        assert_frame_equal(first[name], second[name])


@FORMATS
def test_awkward_node_names_stay_apart(tmp_path, grid):
    names = ["001", "1", "NA", "NO"]
    network = empty_network(2)
    network.add("Bus", names, v_nom=380.0)
    network.add("Line", names[1:], bus0=names[:-1], bus1=names[1:], x=1.0, s_nom=10.0)
    network.add("Generator", "NA", bus="NA", p_nom=10.0)
    network.add("Load", "001", bus="001", p_set=[1.0, 2.0])
    tables = read_study(
        write_study(tmp_path, network, {"status_quo": {name: name for name in names}}, grid=grid)
    )
    assert tables["node_zones"].select("node", "zone").rows() == [(name, name) for name in names]
    assert tables["loads"].select("load", "node", "load_mw").rows() == [("001", "001", 2)]


def test_a_line_and_a_transformer_that_share_a_name_stay_apart(tmp_path):
    tables = one_zone(tmp_path, meshed_network(1), network={"min_voltage_kv": 220})
    for table in ("branches", "contingencies"):
        assert tables[table].filter(element="ab")["kind"].to_list() == ["line", "transformer"]


def test_lower_voltages_are_not_outaged_and_need_no_rating(tmp_path):
    network = meshed_network(1)
    network.lines.loc["ab", "s_nom"] = 0.0
    tables = one_zone(tmp_path, network)
    assert set(tables["contingencies"]["element"]) == {"N-S", "N-E", "S-E", "NS"}
    assert tables["branches"].filter(element="ab")["rating_mw"].to_list() == [None, 600]


@FORMATS
def test_what_varies_is_a_constant_times_a_shared_series(tmp_path, grid):
    network, shape = triangle_network(3), np.array([0.3, 0.7, 0.1])
    network.add("Line", "x", bus0="N", bus1="S", x=9.0, s_nom=200.0, s_max_pu=shape)
    network.add("Load", "x", bus="S", p_set=37 * shape)
    network.add("Link", "x", bus0="N", bus1="S", p_nom=50.0, p_min_pu=-shape)
    network.add("Generator", "x", bus="N", p_nom=9.0, p_max_pu=shape, marginal_cost=[-5.0, 0, 4])
    tables = one_zone(tmp_path, network, grid=grid)
    assert hourly(tables, "branches", "rating") == pytest.approx(200 * shape)
    assert hourly(tables, "loads", "load") == pytest.approx(37 * shape)
    assert hourly(tables, "links", "min_flow") == pytest.approx(-50 * shape)
    assert hourly(tables, "generators", "max_output") == pytest.approx(9 * shape)
    assert hourly(tables, "generators", "marginal_cost", "eur_per_mwh") == pytest.approx([-5, 0, 4])
    assert tables["series"]["series"].n_unique() == 2


def test_a_cyclic_store_starts_half_full_and_another_where_it_is_told(tmp_path):
    network = triangle_network()
    size = {"bus": "S", "p_nom": 100.0, "max_hours": 6.0, "state_of_charge_initial": 50.0}
    network.add("StorageUnit", ["a", "b"], cyclic_state_of_charge=[True, False], **size)
    tables = read_study(triangle(tmp_path, network))
    columns = ("min_output_mw", "energy_capacity_mwh", "initial_level_mwh")
    assert tables["stores"].select(columns).rows() == [(-100, 600, 300), (-100, 600, 50)]
    assert "starts and ends half full. This concerns 1 storage unit: 'a'" in notes(tables)


def test_emissions_are_per_mwh_of_output_and_unknown_is_not_zero(tmp_path):
    network = triangle_network()
    network.add("Carrier", ["gas", "wind"], co2_emissions=[0.2, 0.0])
    network.generators["efficiency"] = 0.5
    network.generators["carrier"] = ["gas", "wind", "peat"]
    generators = read_study(triangle(tmp_path, network))["generators"]
    assert generators["co2_t_per_mwh"].to_list() == [0.4, 0, None]


def test_a_committable_unit_is_not_forced_to_run(tmp_path):
    network = triangle_network()
    network.generators["p_min_pu"] = 0.25
    network.generators["committable"] = [True, False, False]
    generators = read_study(triangle(tmp_path, network))["generators"]
    assert generators["min_output_mw"].to_list() == [0, 250, 250]


def test_a_generator_in_kw_is_converted(tmp_path):
    network = triangle_network()
    network.add("Generator", "shed", bus="S", sign=0.001, p_nom=5000.0, marginal_cost=3.0)
    row = read_study(triangle(tmp_path, network))["generators"].row(-1, named=True)
    assert (row["max_output_mw"], row["marginal_cost_eur_per_mwh"]) == pytest.approx((5, 3000))


@FORMATS
def test_whatever_is_not_modelled_is_named(tmp_path, grid):
    network = triangle_network(2)
    network.snapshot_weightings.loc[:, "objective"] = 3.0
    network.add("Bus", "tank", carrier="H2")
    network.add("Link", "electrolyser", bus0="N", bus1="tank", p_nom=5.0)
    network.add("Store", "cavern", bus="tank", e_nom=5.0)
    network.add("ShuntImpedance", "reactor", bus="N", b=0.1)
    network.add("GlobalConstraint", "co2_cap", constant=1.0)
    network.add("Link", "lossy", bus0="N", bus1="S", p_nom=5.0, efficiency=0.97)
    network.add("Load", "closed", bus="N", p_set=5.0, active=False)
    plants = {
        "planned": {"p_nom_extendable": True},
        "curved": {"marginal_cost_quadratic": [0.1, 0.2]},
        "warm": {"p_init": 1.0},
        "serviced": {"maintainable": True},
        "fixed": {"p_set": 1.0},
        "limited": {"e_sum_max": 1.0},
    }
    for name, attributes in plants.items():
        network.add("Generator", name, bus="N", p_nom=5.0, carrier="gas", **attributes)
    network.add("Carrier", "gas", co2_emissions=0.2)
    network.lines["owner"] = "someone"
    tables = read_study(triangle(tmp_path, network, grid=grid))
    for name in ("objective", "tank", "electrolyser", "cavern", "reactor", "co2_cap", "lossy"):
        assert f"'{name}'" in notes(tables)
    for name in (*plants, "closed"):
        assert f": '{name}'." in notes(tables)
    assert "owner" in notes(tables)
    assert (tables["links"]["element"].to_list(), tables["loads"].height) == (["lossy"], 1)


def test_a_series_of_something_constant_is_named(tmp_path):
    folder = triangle(tmp_path, triangle_network(2), grid="grid")
    (folder / "grid" / "generators-p_nom.csv").write_text(",N\n0,5\n1,6\n")
    assert "the series of p_nom" in notes(read_study(folder))


def test_days_and_weeks_count_from_the_first_hour(tmp_path):
    network = triangle_network()
    network.set_snapshots(pd.date_range("2024-12-31 23:00", periods=170, freq="h"))
    mtus = read_study(triangle(tmp_path, network))["mtus"]
    assert mtus["climate_year"].unique().to_list() == [2024]
    assert mtus.group_by("week", maintain_order=True).len().rows() == [(1, 168), (2, 2)]
    assert mtus["day"].rle().struct["len"].to_list() == [24] * 7 + [2]
