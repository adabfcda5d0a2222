"""Each unusable study is refused with its place and its cure."""

import re
import shutil

import numpy as np
import pandas as pd
import pytest

from orchestration.errors import InputError
from orchestration.ingest.review.study import read_study
from tests.studies import triangle, triangle_network, write_study


@pytest.fixture(scope="module")
def good_study(tmp_path_factory):
    network = triangle_network(3)
    network.add("Load", "E", bus="E", p_set=[11.0, 22.0, 33.0])
    return triangle(tmp_path_factory.mktemp("good"), network, grid="grid")


@pytest.mark.parametrize(
    ("file", "old", "new", "message"),
    [
        ("zones.csv", "E,DE,B,E\n", "", "no zone is given for 1 node: 'E'. Add a row"),
        ("zones.csv", "E,DE", "e,DE", "'E'. .*spelling of 'e'"),
        ("zones.csv", "B,E", "B,", "row 4, column 'split': no zone is given for node 'E'. Give"),
        ("zones.csv", "S,DE", "N,DE", "row 3.*'N' appears twice, here and in row 2. Keep"),
        ("zones.csv", "S,DE,A", "S,DE,a", "row 3.*'A', 'a' differ only in letter case"),
        ("zones.csv", "S,DE", "S,Germany", "row 3, column 'country'.*two-letter"),
        ("zones.csv", "status_quo", "statusquo", "no column 'status_quo'.*mean 'statusquo'"),
        ("grid/lines.csv", "N-E,", "N-S,", "row 3.*line 'N-S' appears twice.*own name"),
        ("grid/lines.csv", "N,E,,10.0", "N,E,,0", "row 3, column 'x': line 'N-E' has zero react"),
        ("grid/lines.csv", "400.0", "", "row 2, column 's_nom': line 'N-S' has no rating. Give"),
        ("grid/lines.csv", "400.0", "inf", "line 'N-S' has no rating"),
        ("grid/lines.csv", "N,E,", "N,X,", "row 3, column 'bus1'.*unknown bus 'X'"),
        ("grid/lines.csv", "N,E,", "N,N,", "line 'N-E' starts and ends at one bus"),
        ("grid/generators.csv", "1000.0,gas,10", ",gas,10", "generator 'N' has no value for p_nom"),
        ("grid/generators.csv", "1000.0,gas,10", "-1,gas,10", "'N' has a negative capacity"),
        ("grid/loads-p_set.csv", "22.0", "", "row 3, column 'E'.*gap at 2025-01-06 01:00. Give"),
        ("grid/loads-p_set.csv", "1,22.0\n", "", "row 3.*2025-01-06 01:00 is missing"),
        ("grid/loads-p_set.csv", "2,33.0\n", "", "2025-01-06 02:00 is missing"),
        ("grid/loads-p_set.csv", ",E", ",W", "series for 'W', but no such load"),
        ("grid/snapshots.csv", "02:00", "03:00", "row 4.*01:00 is followed by 2025-01-06 03:00"),
        ("study.yaml", "gsk: flat", "gks: flat", r"line \d+: 'capacity.gks' is not a setting"),
        ("study.yaml", "gsk: flat", "gsk: Flat", r"line \d+: .*Did you mean 'flat'"),
        ("study.yaml", "zones.csv", "zone.csv", "does not exist. Did you mean 'zones.csv'"),
    ],
)
def test_a_slip_in_a_file_is_named(good_study, tmp_path, file, old, new, message):
    path = shutil.copytree(good_study, tmp_path / "study") / file
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))
    with pytest.raises(InputError, match=f"{re.escape(path.name)}.*{message}"):
        read_study(tmp_path / "study")


@pytest.mark.parametrize(
    ("kind", "attributes", "message"),
    [
        ("Line", {"s_nom": 5.0}, "line 'bad' has zero reactance. Give x"),
        ("Line", {"x": 5.0}, "line 'bad' has no rating. Give s_nom"),
        ("Line", {"x": 5.0, "s_nom": 5.0, "s_max_pu": [1, 0.0]}, "s_max_pu is not above 0"),
        ("Line", {"type": "Al/St 240/40 4-bundle 380"}, "mean 'Al/St 240/40 4-bundle 380.0'"),
        ("Transformer", {"s_nom": 5.0}, "transformer 'bad' has zero reactance"),
        ("Transformer", {"x": 0.1}, "transformer 'bad' has no rating"),
        ("Generator", {"p_max_pu": [1, np.nan]}, "generator 'bad' has a gap at 2025-01-06 01:00"),
        ("Generator", {"p_min_pu": 0.5, "p_max_pu": [1, 0.2]}, "above its p_max_pu at .* 01:00"),
        ("StorageUnit", {"state_of_charge_initial": 1.0}, "level that it cannot hold"),
        ("StorageUnit", {"efficiency_store": 90.0}, "0.9 for 90%"),
    ],
)
def test_a_bad_component_in_netcdf_is_named(tmp_path, kind, attributes, message):
    network = triangle_network(2)
    ends = {"bus0": "N", "bus1": "S"} if kind in ("Line", "Transformer") else {"bus": "N"}
    network.add(kind, "bad", **ends, **attributes)
    with pytest.raises(InputError, match=f"grid.nc.*{message}"):
        read_study(triangle(tmp_path, network))


@pytest.mark.parametrize(
    ("snapshots", "message"),
    [
        (pd.date_range("2025-01-01", periods=3, freq="15min"), "not consecutive hours"),
        (pd.date_range("2025-01-01", periods=3, freq="3h"), "not consecutive hours"),
        (range(3), "not dates and times"),
    ],
)
def test_snapshots_must_be_hours(tmp_path, snapshots, message):
    network = triangle_network()
    network.set_snapshots(snapshots)
    with pytest.raises(InputError, match=message):
        read_study(triangle(tmp_path, network))


def test_a_damaged_grid_file_is_refused(tmp_path):
    grid = triangle(tmp_path) / "grid.nc"
    grid.write_bytes(grid.read_bytes()[:2000])
    with pytest.raises(InputError, match="not a readable netCDF file"):
        read_study(tmp_path)


def with_island(folder, *components):
    network = triangle_network()
    network.add("Bus", "Isle", v_nom=380.0)
    for kind, attributes in components:
        network.add(kind, f"Isle {kind}", **attributes)
    zones = {"status_quo": dict.fromkeys(network.buses.index, "A")}
    return read_study(write_study(folder, network, zones))


LOAD = ("Load", {"bus": "Isle", "p_set": 5.0})
PLANT = ("Generator", {"bus": "Isle", "p_nom": 120.0})
BATTERY = ("StorageUnit", {"bus": "Isle", "p_nom": 120.0})
CABLE = ("Link", {"bus0": "N", "bus1": "Isle", "p_nom": 50.0})


@pytest.mark.parametrize("others", [(), (BATTERY,)])
def test_an_island_with_load_and_no_supply_is_refused(tmp_path, others):
    with pytest.raises(InputError, match=r"island of 1 node \('Isle'\).*no supply. Connect it"):
        with_island(tmp_path, LOAD, *others)


@pytest.mark.parametrize("supply", [PLANT, CABLE])
def test_an_island_with_a_plant_or_a_link_is_ordinary(tmp_path, supply):
    tables = with_island(tmp_path, LOAD, supply)
    assert tables["loads"].height == 2
    assert tables["generators"].height + tables["links"].height == 4


def test_a_generator_on_a_node_with_no_branch_is_named_with_its_capacity(tmp_path):
    tables = with_island(tmp_path, PLANT)
    (message,) = tables["input_notes"].filter(subject="Capacity cut off")["message"]
    assert re.search("'Isle' has no branch, so 120 MW is cut off.*'Isle Generator'", message)
    assert tables["generators"]["unit"].to_list() == ["N", "S", "E"]
