"""Files as their publishers issue them, against check values computed without our readers."""

from datetime import date, datetime

import polars as pl
import pytest

from orchestration.errors import InputError
from orchestration.ingest.balancing.platform import read_platform
from tests.platforms import DAY, flat_prices, write_platform

NTC = "entsoe_csv_ntc/Forecasted Transfer Capacities - Day Ahead_2024 - "
NEW = "entsoe_csv_new_gui/FI/GUI_ENERGY_PRICES_"


@pytest.fixture
def read(reference_data, tmp_path):
    def read(role, name, border, **entry):
        named = {"file": str(reference_data / "data/balancing" / name), **entry}
        inputs = {"prices": flat_prices(DAY, A=1), role: named}
        tables = read_platform(write_platform(tmp_path, borders=[border.split()], **inputs))
        assert tables["refused_inputs"].rows() == []
        return tables

    return read


def hours_and_mean(rows, column):
    minutes = rows["mtu_minutes"]
    return minutes.sum() / 60, round((rows[column] * minutes).sum() / minutes.sum(), 2)


def notes(tables):
    return " ".join(tables["input_notes"]["message"])


@pytest.mark.parametrize(
    ("name", "zone", "year", "expected"),
    [
        ("da_prices_38_zones", "SE3", 2023, (8760, 51.70)),
        ("da_prices_38_zones", "DE-LU", 2023, (8760, 95.18)),
        ("entsoe_csv_old_gui/SE3_2023_entsoe.csv", "SE3", None, (8760, 51.70)),
        ("entsoe_csv_old_gui/SE4_2023_entsoe.csv", "SE4", None, (8760, 64.88)),
        ("entsoe_csv_old_gui/SE3_2024_entsoe.csv", "SE3", None, (6671, 33.63)),
        (f"{NEW}202312312300-202412312300.csv", "FI", None, (8784, 45.57)),
        (f"{NEW}202412312300-202512312300.csv", "FI", None, (8760, 40.48)),
        ("energinet_raw/Elspotprices.csv", "SE3", 2023, (8760, 51.70)),
        ("energinet_mirror/spot", "DK1", None, (8760, 81.11)),
        ("entsoe_api_bodies/A44_prices.xml", "AT", None, (24, 46.31)),
    ],
)
def test_prices_have_their_known_hours_and_mean(read, name, zone, year, expected):
    prices = read("prices", name, f"{zone} X")["day_ahead_prices"]
    if year:
        prices = prices.filter(pl.col("delivery_day").dt.year() == year)
    assert hours_and_mean(prices, "price_eur_per_mwh") == expected


@pytest.mark.parametrize(
    ("name", "zone", "means"),
    [
        ("BE_60M_15M_mix", "BE", [38.49, 73.61, 70.50]),
        ("day_ahead_prices_fi", "FI", [1.12, 63.86]),
        ("DE_60M_15M_overlap", "DE-LU", [54.90]),
    ],
)
def test_documents_have_their_known_daily_means(read, name, zone, means):
    days = read("prices", f"entsoe_xml/{name}.xml", f"{zone} X")["day_ahead_prices"]
    found = [hours_and_mean(day, "price_eur_per_mwh") for day in days.partition_by("delivery_day")]
    assert found[: len(means)] == [(24, mean) for mean in means]


def test_three_publishers_agree_on_every_hour_of_a_year(reference_data, tmp_path):
    names = ("da_prices_38_zones", "energinet_raw", "entsoe_csv_old_gui/SE3_2023_entsoe.csv")
    files = [reference_data / "data/balancing" / name for name in names]
    tables = read_platform(write_platform(tmp_path, borders=[["SE3", "SE4"]], prices=files))
    assert tables["refused_inputs"].filter(pl.col("delivery_day").dt.year() == 2023).is_empty()
    in_2023 = tables["day_ahead_prices"].filter(pl.col("delivery_day").dt.year() == 2023)
    assert in_2023.height == 2 * 8760


def test_a_file_with_no_zone_is_given_one_and_loses_the_hour_that_does_not_exist(read):
    name = "entsoe_csv_old_gui/FR_2023_edited.csv"
    with pytest.raises(InputError, match="names no zone"):
        read("prices", name, "FR ES")
    tables = read("prices", name, "FR ES", zone="10YFR-RTE------C")
    assert hours_and_mean(tables["day_ahead_prices"], "price_eur_per_mwh") == (8760, 96.86)
    assert "summer time skips" in notes(tables)


@pytest.mark.parametrize(
    ("name", "way", "expected"),
    [
        (f"{NTC}DK1 to DE-LU.csv", "DK1 DE-LU", (8784, 2178.86)),
        ("entsoe_xml/ES_FR_capacity_day_ahead_export.xml", "FR ES", (41, 3307.32)),
        ("entsoe_xml/ES_FR_capacity_day_ahead_import.xml", "ES FR", (41, 1439.02)),
        ("entsoe_xml/DK-DK1_DK-DK2_capacity_week_ahead_export.xml", "DK2 DK1", (983, 600)),
        ("entsoe_api_bodies/A61_day_ahead_GB_BE.xml", "GB BE", (24, 1012)),
        ("entsoe_api_bodies/A31_offered_explicit.xml", "GB BE", (24, 1046.92)),
    ],
)
def test_capacities_have_their_known_direction_hours_and_mean(read, name, way, expected):
    rows = read("capacities", name, way)["border_capacities"].filter(from_zone=way.split()[0])
    assert hours_and_mean(rows, "capacity_mw") == expected


def test_a_capacity_of_zero_is_kept_and_one_not_expected_is_missing(read):
    def capacities(way):
        return read("capacities", "entsoe_csv_ntc", way)["border_capacities"]

    assert capacities("DK1 NL").filter(from_zone="DK1", capacity_mw=0).height == 708
    assert capacities("DK2 DE-LU").height == 2 * 1439
    assert capacities("DK1 DE-AT-LU").is_empty()


def test_energinets_demand_is_read_and_its_purchases_are_not_taken_for_it(read):
    demand = read("demand", "energinet_mirror/mfrr_cap", "DK1 DK2")["reserve_demand"]
    upward = demand.filter(zone="DK1", product="mFRR", direction="up")
    assert hours_and_mean(upward, "demand_mw") == (8760, 305.75)
    with pytest.raises(InputError, match="no demand column"):
        read("demand", "energinet_raw/mFRRCapacityMarket.csv", "DK1 DK2")


def test_german_tenders_are_demand_for_every_hour_also_on_the_short_day(read):
    name = "regelleistung_afrr/LIST_OF_TENDERS_CAPACITY_MARKET_aFRR_2024-01-01_2024-08-31.xlsx"
    demand = read("demand", name, "DE-LU AT")["reserve_demand"].filter(direction="up")
    assert demand.filter(mtu_start_utc=datetime(2024, 1, 31, 23))["demand_mw"].sum() == 2087
    assert demand.filter(delivery_day=date(2024, 3, 31), zone="AT").height == 23
    assert demand.height == 2 * (244 * 24 - 1)


def test_every_row_of_the_german_bid_list_is_a_block_of_four_hours(read):
    bids = read("bids", "regelleistung_afrr", "DE-LU AT")["bids"]
    assert bids.height == 211_141
    first = bids.filter(mtu_start_utc=datetime(2024, 1, 31, 23), direction="up")
    assert first["price_eur_per_mw_h"].max() == 3.35
    assert set(first.select("mtu_end_utc", "is_block").rows()) == {(datetime(2024, 2, 1, 3), True)}


def test_procured_capacity_is_read_as_bids(read):
    tables = read("bids", "entsoe_api_bodies/A15_procured_capacity_DE.zip", "DE-LU AT")
    totals = tables["bids"].group_by("direction").agg(pl.len(), pl.sum("volume_mw"))
    assert sorted(totals.rows()) == [("down", 82, 153), ("up", 18, 21)]
    assert "one page of several" in notes(tables)


@pytest.mark.parametrize(
    ("name", "zone", "groups", "children"),
    [
        ("SN_Simple", "NO2", 0, 0),
        ("SN_Complex_Exclusive", "NO2", 4, 0),
        ("SVK_Complex_Multipart", "SE1", 0, 3),
    ],
)
def test_reserve_bid_documents_are_read_and_flagged_as_energy(read, name, zone, groups, children):
    file = f"nordic_reservebid_examples/{name}_ReserveBid_MarketDocument.xml"
    tables = read("bids", file, f"{zone} X")
    bids = tables["bids"].sort("volume_mw")
    offers = bids.select("volume_mw", "price_eur_per_mw_h").rows()
    assert offers == [(27, 5.39), (43, 7.42), (44, 23.39), (45, 25.39)]
    assert bids["min_volume_mw"].to_list()[:3] == [27, 10, 44]
    assert (bids["exclusive_group"].count(), bids["parent_bid"].count()) == (groups, children)
    assert "ENERGY bids" in notes(tables)


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("entsoe_api_bodies/A38_czc_allocation_DK2_SE4.zip", "result of an allocation"),
        ("entsoe_api_bodies/B11_flow_based_CWE.zip", "flow-based domain"),
        ("entsoe_api_bodies/A44_prices.xml", "Name it under 'prices'"),
        ("omie/OfferAndDemandCurve_1_20090102.TXT", "order book"),
    ],
)
def test_a_file_that_holds_something_else_says_what(read, name, content):
    with pytest.raises(InputError, match=content):
        read("capacities", name, "SE4 DK2")
