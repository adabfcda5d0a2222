"""ENTSO-E's own files, against the check values of their description (data/SOURCES.md)."""

import csv

import polars as pl
import pytest
from pytest import approx

from orchestration.errors import InputError
from orchestration.ingest.notes import Notes
from orchestration.ingest.review.market_data import MarketDataSettings, read_market_data

SCENARIOS_2020 = "tyndp2020/TYNDP-2020-Scenario-Datafile.xlsx"
ERAA = "eraa2023/ERAA2023 PEMMDB Generation.xlsx"


@pytest.fixture(scope="module")
def read(reference_data, tmp_path_factory):
    cache = tmp_path_factory.mktemp("cache")

    def read(files, year, **settings):
        notes, folder = Notes(), reference_data / "data/review"
        settings = MarketDataSettings(files=files, **settings)
        data = read_market_data(settings, lambda _, name: folder / name, year, None, notes, cache)
        return data, " ".join(message for *_, message in notes.rows)

    return read


def one(frame, **keys):
    return frame.filter(**keys).row(named=True, by_predicate=pl.lit(True))


def capacity(data, node, technology):
    return one(data.capacities, market_node=node, technology=technology)


def ntc(data, start, end):
    return one(data.ntcs, from_market_node=start, to_market_node=end)["ntc_mw"]


def test_eraa_gives_capacities_characteristics_and_reserves(read):
    data, _ = read(ERAA, 2025)
    assert data.capacities["market_node"].n_unique() == 55
    assert capacity(data, "DE00", "wind_onshore")["capacity_mw"] == approx(69_017.4)
    assert capacity(data, "DE00", "lignite")["capacity_mw"] == approx(14_687)
    assert capacity(data, "DE00", "battery")["storage_mwh"] == approx(4_377.82, abs=0.01)
    assert capacity(data, "AT00", "pumped_open_loop")["charge_mw"] == 3_542.92
    assert capacity(data, "AT00", "electrolyser")["charge_mw"] == 14.2
    assert data.thermal_types.height == 24
    assert not any(data.thermal_types.null_count().row(0))
    assert data.thermal_types.filter(thermal_type="gas_ccgt_new").row(0)[1:] == approx(
        (0.6, 57, 1.6, 2, 2, 7.6, 25.06, 0.05, 24, 27, 0.4, 0.04 * 60, 0.05 * 60)
    )
    assert data.reserves.filter(market_node="DE00")["reserve_mw"].to_list() == [573, 3000]
    assert data.demand_response.filter(market_node="FR00").rows() == [("FR00", "1", 4200, 350, 17)]


def test_must_run_of_a_group_keeps_its_total(read):
    data, _ = read(ERAA, 2025)
    january = data.must_run.filter(month=1)
    assert one(january, market_node="BE00", technology="biofuel")["must_run_mw"] == approx(354.4)
    coal = january.filter(pl.col("technology").is_in(["lignite", "hard_coal"]), market_node="DE00")
    assert coal["must_run_mw"].sum() == approx(0.4 * 850.5)


def test_series_equal_the_cells_of_their_files(read, reference_data):
    data, _ = read("eraa-series", 2030)
    assert data.demand["climate_year"].to_list() == list(range(1, 37))
    assert data.capacity_factors.row(0)[:2] == ("NL00", "solar_pv_tracking")
    for word, frame in (("Demand", data.demand), ("CapacityFactors", data.capacity_factors)):
        (path,) = (reference_data / "data/review/eraa-series").glob(f"*{word}*")
        rows = list(csv.reader(path.read_text().splitlines()))[-8760:]
        assert frame.filter(climate_year=36).row(0)[-1] == [float(row[-1]) for row in rows]


def test_tyndp_2020_counts_one_climate_year_and_adds_repeated_rows(read):
    data, _ = read(SCENARIOS_2020, 2025)
    assert capacity(data, "DE00", "wind_onshore")["capacity_mw"] == approx(70_501, abs=0.5)
    assert ntc(data, "DE00", "FR00") == ntc(data, "FR00", "DE00") == 3000
    assert "SK00 hard_coal_new" in read(SCENARIOS_2020, 2040, scenario="national trends")[1]


def test_the_reference_grid_of_2020_is_its_visible_sheet(read):
    data, notes = read("tyndp2020/Reference Grid 2025 - TYNDP 2020.xlsx", 2025)
    assert (data.ntcs.height, data.ntcs["ntc_mw"].sum()) == (238 - 2, 313_660)
    assert ntc(data, "DE00", "FR00") == 3000
    assert "ES00-FR00-UK00" in notes


def test_tyndp_2024_gives_borders_trajectories_prices_and_nodes(read):
    data, _ = read("tyndp2024", 2030, scenario="Best Estimate")
    assert data.ntcs.height == 2 * 142
    assert (ntc(data, "BE00", "FR00"), ntc(data, "FR00", "BE00")) == (2800, 4300)
    assert capacity(data, "DE00", "wind_onshore")["capacity_mw"] == approx(115_000.7, abs=0.05)
    assert not data.capacities["market_node"].str.contains("TOTAL").any()
    assert one(data.fuel_prices, fuel="gas")["price_eur_per_gj"] == approx(6.289, abs=5e-4)
    assert one(data.fuel_prices, fuel="lignite", country="SI")["price_eur_per_gj"] == 2.37
    assert data.co2_price_eur_per_t == 113.4
    assert data.market_nodes.height == 83


def test_hydro_workbooks_give_reservoirs_and_inflow(read):
    data, _ = read("pemmdb-hydro-2020", 2030, file_years={"pemmdb-hydro-2020": 2020})
    plant = capacity(data, "NOS0", "pumped_open_loop")
    assert (plant["capacity_mw"], plant["charge_mw"]) == (23_605.1, 1030)
    assert plant["storage_mwh"] == approx(57_070_460)
    inflows = data.inflows.filter(market_node="NOS0", technology="pumped_open_loop")
    assert inflows.height == 35 * 53  # The column of 2017 is empty.
    first = inflows.filter(pl.col("week") <= 52, climate_year=1982)
    assert first["inflow_mwh"].sum() == approx(114_408_410, abs=10)


def test_two_editions_do_not_count_the_same_plants_twice(read):
    data, _ = read([SCENARIOS_2020, ERAA], 2025)
    gas = data.capacities.filter(pl.col("technology").str.starts_with("gas"), market_node="BE00")
    assert gas["capacity_mw"].sum() == approx(4944.4)


def test_a_year_or_scenario_that_the_file_lacks_is_refused(read):
    with pytest.raises(InputError, match="'2033', not for 2027"):
        read(ERAA, 2027)
    with pytest.raises(InputError, match=r"no file has.*Global Ambition"):
        read(SCENARIOS_2020, 2030, scenario="Global Ambitions")
