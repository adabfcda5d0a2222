"""What fuzzing has found: each input was once misread, or ended in a traceback."""

import io
import math
from datetime import datetime, time, timedelta

import polars as pl
import pytest

from orchestration.errors import InputError
from tests.fuzz.mutations import as_bytes
from tests.fuzz.oracle import write
from tests.fuzz.rows import rows
from tests.fuzz.targets import TARGETS


@pytest.fixture
def read(tmp_path):
    """The tables of a target's seeds, with some text of one file replaced, or else all of it."""

    def tables(target, file, old, new):
        seeds = TARGETS[target].seeds()
        if old is not None:
            old, new, data = as_bytes(old), as_bytes(new), as_bytes(seeds[file])
            assert old in data
            new = data.replace(old, new)
        write(tmp_path, seeds | {file: new})
        return {name: frame for name, (frame, *_) in TARGETS[target].read(tmp_path).items()}

    return tables


def test_a_point_between_two_positions_is_not_moved_to_one(read):
    with pytest.raises(InputError, match=r"Point 2 of .* has '2\.5' as its position"):
        read("entsoe_xml", "prices.xml", "<position>2<", "<position>2.5<")


def test_an_auction_with_a_huge_number_is_refused(read):
    with pytest.raises(InputError, match=r"TimeSeries 1 has '1e19' .* whole number"):
        read("entsoe_xml", "prices.xml", ">1</class", ">1e19</class")


@pytest.mark.parametrize(
    ("target", "file", "old", "new", "place"),
    [
        ("entsoe_xml", "prices.xml", "2025-01-15T11:00Z", "0001-01-01T00:00+14:00", "Period 1"),
        ("entsoe_xml", "prices.xml", "2025-01-15T1", "9999-12-31T2", "Period 1"),
        ("own_layouts", "prices.csv", "2025-01-15T11:00Z", "9999-12-31T23:00Z", "row 2"),
        ("platform_yaml", "platform.yaml", "2025-01-15", "0001-01-01", "line 1"),
    ],
)
def test_a_time_at_the_end_of_the_calendar_is_refused(read, target, file, old, new, place):
    with pytest.raises(InputError, match=f"{file}.*{place}.*year from 1970 to 2199"):
        read(target, file, old, new)


@pytest.mark.parametrize("cell", [b"\xff", timedelta(hours=1)])
def test_a_parquet_column_of_bytes_or_durations_is_named(read, cell):
    row = {"name": "a", "time": datetime(2025, 1, 1), "mw": cell, "is_on": True}
    pl.DataFrame([row]).write_parquet(saved := io.BytesIO())
    with pytest.raises(InputError, match="column 'mw': cells of the type"):
        read("table", "table.csv", None, saved.getvalue())


def test_a_windows_path_that_spells_no_character_is_refused(read):
    with pytest.raises(InputError, match=r"platform\.yaml: a backslash .* single quotes"):
        read("platform_yaml", "platform.yaml", "prices.csv", r'"D:\U20250115"')


@pytest.mark.parametrize(
    ("target", "file", "name"),
    [("jao", "flow_based.json", "L1"), ("geojson", "zones.geojson", "N")],
)
def test_half_a_character_in_json_is_refused(read, target, file, name):
    with pytest.raises(InputError, match=f"{file}: this JSON is damaged"):
        read(target, file, f'"{name}"', r'"\ud800"')


@pytest.mark.filterwarnings("ignore")
def test_a_damaged_record_of_a_shapefile_is_refused(read):
    with pytest.raises(InputError, match=r"zones\.shp: the polygons cannot be read"):
        read("shapefile", "zones.dbf", b" S   ", b"\xffS   ")


def test_an_empty_resistance_of_a_line_type_is_not_zero(read):
    with pytest.raises(InputError, match="row 2, column 'r_per_length': the cell is empty"):
        read("pypsa_csv", "grid/line_types.csv", "0.03", "")


def test_a_line_type_that_states_no_frequency_has_that_of_pypsa(read):
    """Two circuits of 100 km and 10 nF/km, at 50 Hz and 380 kV."""
    own = "name,x_per_length,c_per_length\nown,0.25,10\n"
    line = read("pypsa_csv", "grid/line_types.csv", None, own)["branches"].filter(element="N-E")
    assert line["shunt_susceptance_pu"].item() == pytest.approx(2 * math.pi * 50 * 2e-6 * 380**2)


@pytest.fixture
def read_node(read):
    """The tables of a PEMMDB workbook with this one sheet beside that of thermal plants."""
    [file] = TARGETS["pemmdb_node"].seeds()
    return lambda sheet, *lines: read(
        "pemmdb_node", file, None, {"Thermal": rows("Gas,CCGT new,800"), sheet: rows(*lines)}
    )


@pytest.mark.parametrize(
    ("sheet", "line", "column"),
    [
        ("Wind", "Onshore (GW),#REF!", "B"),
        ("Wind", "Onshore (GW),ca. 1.5", "B"),
        ("Wind", f"Onshore (GW),{'9' * 400}", "B"),
        ("Battery", "Battery,,10,11,#N/A,1,0.9", "E"),
        ("Reserves", "FCR,,#REF!", "C"),
        ("Other RES", "Capacity,,,,#DIV/0!,5", "E"),
    ],
    ids=lambda value: value[:24],
)
def test_a_spoilt_figure_of_a_node_is_not_passed_over(read_node, sheet, line, column):
    with pytest.raises(InputError, match=f"sheet '{sheet}', row 1, column '{column}'"):
        read_node(sheet, line)


def test_a_capacity_with_a_plus_sign_is_read(read_node):
    capacities = read_node("Wind", "Onshore (GW),+1.5")["capacities"]
    assert capacities.filter(technology="wind_onshore")["capacity_mw"].to_list() == [1500]


def test_an_empty_reserve_does_not_take_the_figure_of_the_next(read_node):
    reserves = read_node("Reserves", "FCR,,", "FRR,,200")["reserves"]
    assert reserves.select("reserve", "reserve_mw").rows() == [("FRR", 200)]


def test_a_band_of_a_node_that_has_lost_its_capacity_is_noted(read_node):
    tables = read_node("DSR", "Capacity,,5,", ",,1,1", ",,4,4", ",,300,500")
    assert tables["demand_response"]["capacity_mw"].to_list() == [5]
    assert "a price and no capacity" in "".join(tables["input_notes"]["message"])


def test_a_band_of_eraa_that_has_lost_its_capacity_is_noted(read):
    [(file, sheets)] = TARGETS["eraa"].seeds().items()
    lost = {"DSR": [sheets["DSR"][0], ["XA00", "2030", "", "250", "4"]]}
    notes = read("eraa", file, None, sheets | lost)["input_notes"]
    assert "a price and no capacity" in "".join(notes["message"])


@pytest.mark.parametrize(
    ("target", "file", "old", "new"),
    [
        ("matpower", "case.m", "2 0 0 3 0.1", "2 0 0 2.5 0.1"),
        ("rts_gmlc", "rts/load.csv", "2020,1,1,2,", "2020,1,1,2.5,"),
        ("rts_gmlc", "rts/load.csv", "2020,1,1,2,", "2020,1,1e19,2,"),
    ],
)
def test_a_count_is_never_rounded(read, target, file, old, new):
    with pytest.raises(InputError, match=rf"{file}, row \d+.* whole number"):
        read(target, file, old, new)


def test_a_table_of_rts_gmlc_may_be_parquet_with_typed_columns(read):
    link = {"UID": "DC1", "From Bus": 1, "To Bus": 2, "MW Load": 100.0, "Checked": time(12)}
    pl.DataFrame([link]).write_parquet(saved := io.BytesIO())
    links = read("rts_gmlc", "rts/SourceData/dc_branch.csv", None, saved.getvalue())["links"]
    assert links.select("from_node", "to_node").rows() == [("1", "2")]


def test_a_coordinate_too_large_for_a_float_is_refused(read):
    with pytest.raises(InputError, match=r"zones\.geojson: the polygons cannot be read"):
        read("geojson", "zones.geojson", "54", "9" * 400)
