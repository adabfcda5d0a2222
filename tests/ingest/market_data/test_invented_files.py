"""Invented files: the layouts that have no sample, plain tables, bad input and the cache."""

import random
from datetime import datetime, timedelta

import pytest
import xlsxwriter
from pytest import approx
from xlsxwriter.utility import xl_cell_to_rowcol

from orchestration.errors import InputError
from orchestration.ingest.notes import Notes
from orchestration.ingest.review.market_data import (
    MarketDataSettings,
    available_climate_years,
    parsing,
    read_market_data,
)

TIMES = [datetime(2030, 1, 1) + timedelta(hours=hour) for hour in range(8760)]
SHARES = [share / 1000 for share in random.Random(5).choices(range(1000), k=8760)]
PECD = "PECD_Wind_Onshore_2030_DE00_edition 2023.2.csv"


def read(folder, years=None, cache=None, **settings):
    settings = MarketDataSettings(**settings)
    return read_market_data(settings, lambda _, name: folder / name, 2030, years, Notes(), cache)


def workbook(path, sheets):
    """Each sheet is blocks of rows, by their first cell."""
    with xlsxwriter.Workbook(path) as book:
        for name, blocks in sheets.items():
            sheet = book.add_worksheet(name)
            for cell, rows in blocks.items():
                top, left = xl_cell_to_rowcol(cell)
                for offset, row in enumerate(rows):
                    sheet.write_row(top + offset, left, row)
    return path.name


def hourly(*values):
    return [[f"{time:%d.%m.}", time.hour + 1, *values] for time in TIMES]


def pecd_text():
    rows = (f"{t:%d.%m.},{t.hour + 1},{share},0.5" for t, share in zip(TIMES, SHARES, strict=True))
    return "\n".join([*["Invented"] * 10, "Date,Hour,2008,2009.0", *rows, ""])


@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.encode(),
        lambda text: text.replace(",", ";").replace(";0.", ";0,").encode("utf-16"),
        lambda text: ("Más\n\n" + text.upper() + "\n\n").replace("\n", "\r\n").encode("cp1252"),
        lambda text: text.replace(",", "\t").replace("\n01.02.", "\n\n01.02.").encode("utf-8-sig"),
    ],
)
def test_capacity_factors_are_the_same_however_they_are_saved(tmp_path, save):
    (tmp_path / PECD).write_bytes(save(pecd_text()))
    assert read(tmp_path, files=PECD).capacity_factors.rows() == [
        ("DE00", "wind_onshore", 2008, SHARES),
        ("DE00", "wind_onshore", 2009, [0.5] * 8760),
    ]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (",0.5\n01.01.,3,", ",\n01.01.,3,", "row 13, column 'D'.*empty"),
        (",0.5\n01.01.,3,", ",half\n01.01.,3,", "row 13, column 'D'.*not a number"),
        (",0.5\n01.01.,3,", ",50\n01.01.,3,", "is 50, which is out of range"),
        ("\n01.01.,3,", "\n01.01.,4,", "row 14.*out of order"),
        ("\n01.01.,3,", "\n02.01.,3,", "row 14.*out of order"),
        ("\n01.01.,3,", "\n,3,", "8,759 hours"),
    ],
)
def test_a_broken_series_is_refused_at_its_place(tmp_path, old, new, message):
    (tmp_path / PECD).write_text(pecd_text().replace(old, new))
    with pytest.raises(InputError, match=message):
        read(tmp_path, files=PECD)


def test_demand_has_a_sheet_for_each_node_and_limits_the_climate_years(tmp_path):
    sheets = {
        "DE00": {"A11": [["Date", "Hour", 2007, 2009], *hourly(50, 60)]},
        "FR00": {"B8": [["Date", "Hour", 2009], *hourly(40)]},
    }
    name = workbook(tmp_path / "2030_National Trends.xlsx", sheets)
    data = read(tmp_path, [2009], files=name)
    assert data.demand.rows() == [("DE00", 2009, [60] * 8760), ("FR00", 2009, [40] * 8760)]
    settings = MarketDataSettings(files=name)
    assert available_climate_years(settings, lambda _, name: tmp_path / name, 2030) == [2009]


def test_a_pecd_workbook_has_a_sheet_for_each_node(tmp_path):
    sheets = {
        node: {"A11": [["Date", "Hour", 2009], *hourly(share)]}
        for node, share in (("DE00", 0.25), ("FR00", 0.5))
    }
    name = workbook(tmp_path / "PECD_Wind_Onshore_2030_edition 2021.3.xlsx", sheets)
    factors = read(tmp_path, files=[name]).capacity_factors.sort("market_node")
    assert factors.select("market_node", "profile", "climate_year", "hourly_share").rows() == [
        ("DE00", "wind_onshore", 2009, [0.25] * 8760),
        ("FR00", "wind_onshore", 2009, [0.5] * 8760),
    ]


def test_hourly_transfer_capacities_add_ac_and_dc(tmp_path):
    sheets = {
        "HVAC": {"A16": [["Date", "Hour", "NTC BE00-DE00", "NTC DE00-BE00"], *hourly(100, 70)]},
        "HVDC": {"A11": [["", "", "BE00"], ["Date", "Hour", "DE00"], *hourly(1000)]},
    }
    data = read(tmp_path, files=workbook(tmp_path / "Transfer_Capacities_2030.xlsx", sheets))
    assert data.hourly_ntcs.rows() == [
        ("BE00", "DE00", [1100] * 8760),
        ("DE00", "BE00", [70] * 8760),
    ]


def test_the_workbook_of_one_node_gives_its_fleet(tmp_path):
    sheets = {
        "Thermal": {
            "A12": [
                ["Nuclear", "", 0, 0],
                [],
                ["Gas", "CCGT new", 800, 2],
                [],
                ["", "OCGT old", 50],
            ],
            "H14": [[1] * 12, [25] * 6 + [0] * 6],
            "AG14": [[5, "", "", 40, 200, 400]],
        },
        "Hydro": {
            "A9": [["Run of River - MW", 30]],
            "A17": [[f"Pump Storage (open loop) - {u}", v] for u, v in (("GWh", 2), ("MW", 90))],
            "A19": [["Pump Storage (open loop) - pumping MW", -80]],
        },
        "Wind": {"A8": [["Onshore (GW)", 1.5], ["Offshore (GW)", 0.25]]},
        "Battery": {"C12": [[10, 11, 40, 1, 0.9]]},
        "DSR": {
            "C9": [[5, 7], [1, 1], [4, 4], [300, 500], [1982, 2001], [2000, 2017]],
            "C16": [[4, 6]] * 8760,
        },
        "Other Non-RES": {"C9": [[100, 300]], "C13": [[40, 80], [0.4, 0.4], [0.5, 0.5]]},
        "Other RES": {"E9": [[20, 0, 0, 5, 0]], "E11": [[10, 0, 0, 2, 0]] * 8760},
        "Reserves": {"C10": [[60], [40], [20]], "C16": [[200], [150], [50]]},
    }
    name = workbook(tmp_path / "PEMMDB_BE00_NationalTrends_2030.xlsx", sheets)
    data = read(tmp_path, [2009], files=name)
    assert {row[1]: row[2:5] for row in data.capacities.rows() if row[2]} == {
        "gas_ccgt_new": (800, None, None),
        "gas_ocgt_old": (50, None, None),
        "run_of_river": (30, None, None),
        "pumped_open_loop": (90, 80, 2000),
        "wind_onshore": (1500, None, None),
        "wind_offshore": (250, None, None),
        "battery": (10, 11, 40),
        "demand_response": (7, None, None),
        "other_non_renewable": (400, None, None),
        "other_renewable": (25, None, None),
    }
    own = {row[1]: row[2:] for row in data.characteristics.rows()}
    assert own["gas_ccgt_new"][3:] == approx((0.05, 0.4, 0.5, 1))
    assert own["other_non_renewable"][:3] == approx((0.4, 70, 0.5))
    assert data.must_run["must_run_mw"].to_list() == [200] * 6 + [0] * 6
    assert data.demand_response.rows() == [("BE00", "1", 7, 500, 4)]
    assert data.hourly_demand_response.rows() == [("BE00", "1", [6] * 8760)]
    assert data.hourly_availability.rows() == [("BE00", "other_renewable", [12] * 8760)]
    assert data.reserves["reserve_mw"].to_list() == [60, 200]


@pytest.fixture
def fleet(tmp_path):
    rows = [["Resource Capacities (MW)", "XA00"], ["Batteries (Injection)", 5], ["Tidal", 3]]
    blocks = {"D5": rows, "D12": [["Energy Storage (MWh)", "XA00"], ["Batteries", 20]]}
    return workbook(tmp_path / "any name.xlsx", {"TY2030": blocks})


def test_an_unknown_technology_is_an_error_until_the_user_maps_it(tmp_path, fleet):
    with pytest.raises(InputError, match="sheet 'TY2030': the technology 'Tidal' is not known"):
        read(tmp_path, files=fleet)
    (tmp_path / "map.csv").write_text("technology,kind,names\nmarine,renewable,Tidal|Wave\n")
    data = read(tmp_path, files=fleet, tables={"technologies": "map.csv"})
    assert data.capacities.filter(technology="marine")["capacity_mw"].item() == 3


def test_plain_tables_override_only_their_filled_cells(tmp_path, fleet):
    texts = {
        "technologies": "technology,kind\nTidal,left_out",
        "capacities": "market_node,technology,capacity_mw,target_year\n"
        "XA00,battery,8,2030\nXA00,battery,7,\nXA00,battery,9,2040",
        "must_run": "market_node,technology,month,must_run_mw\nXA00,gas,,4\nXA00,gas,2,1",
        "co2_price": "price_eur_per_t\n90",
        "demand": "market_node,climate_year,hour,hourly_mw\n"
        + "\n".join(f"XA00,2009,{hour},{hour}" for hour in range(8760, 0, -1)),
    }
    for name, text in texts.items():
        (tmp_path / f"{name}.csv").write_text(text)
    data = read(tmp_path, files=fleet, tables={name: f"{name}.csv" for name in texts})
    assert data.capacities.rows() == [("XA00", "battery", 8, None, 20, None)]
    assert data.must_run.sort("month")["must_run_mw"].to_list() == [4, 1] + [4] * 10
    assert data.co2_price_eur_per_t == 90
    assert data.demand.rows() == [("XA00", 2009, list(range(1, 8761)))]


def test_a_misspelt_column_is_refused(tmp_path):
    (tmp_path / "own.csv").write_text("market_node,technology,capacty_mw\nXA00,gas,5")
    with pytest.raises(InputError, match="Did you mean 'capacity_mw'"):
        read(tmp_path, tables={"capacities": "own.csv"})


def test_files_of_one_folder_must_agree(tmp_path):
    (tmp_path / PECD).write_text(pecd_text())
    (tmp_path / PECD.replace("2023.2", "2023.3")).write_text(pecd_text().replace(",0.5\n", ",1\n"))
    with pytest.raises(InputError, match="'2009' differs from that in"):
        read(tmp_path, files=".")


def test_only_a_changed_file_or_a_damaged_cache_is_parsed_again(tmp_path, monkeypatch):
    loads, load = [], parsing.load_sheets
    monkeypatch.setattr(parsing, "load_sheets", lambda *given: loads.append(1) or load(*given))

    def factor():
        data = read(tmp_path, [2009], tmp_path / "cache", files=PECD)
        return data.capacity_factors["hourly_share"][0][0], len(loads)

    (tmp_path / PECD).write_text(pecd_text())
    assert [factor(), factor()] == [(0.5, 1), (0.5, 1)]
    (tmp_path / PECD).write_text(pecd_text().replace(",0.5\n", ",0.6\n"))
    assert factor() == (0.6, 2)
    for path in (tmp_path / "cache").rglob("*.parquet"):
        path.write_bytes(b"cut short")
    assert [factor(), factor()] == [(0.6, 3), (0.6, 3)]
