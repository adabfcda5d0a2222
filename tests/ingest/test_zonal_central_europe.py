"""The central-europe grid with the fleet of the published ERAA 2023 workbook."""

import fastexcel
import polars as pl
import pytest
import yaml

from orchestration.ingest.review.study import read_study

WORKBOOK = "data/review/eraa2023/ERAA2023 PEMMDB Generation.xlsx"
# The workbook has no prices. These are TYNDP 2024's for 2030, rounded, with one for all lignite.
PRICES = {
    "fuel_prices": "fuel,price_eur_per_gj\nnuclear,1.68\nlignite,1.8\nhard_coal,1.78\ngas,6.29\n"
    "light_oil,11.74\n",
    "co2_price": "price_eur_per_t\n113.4\n",
}
# The workbook gives these a total, but no price band.
UNPRICED = ["ITN1 demand_response", "NL00 demand_response"]
ROWS = {
    "Nuclear": "nuclear",
    "Lignite": "lignite",
    "Hard Coal": "hard_coal",
    "Gas ": "gas",
    "Oil": "oil",
    "Others non-renewable": "other_non_renewable",
    "Hydro - Pondage (Turbine)": "pondage",
    "Hydro - Run of River (Turbine)": "run_of_river",
    "Hydro - Reservoir (Turbine)": "reservoir",
    "Hydro - Pump Storage Open Loop (Turbine)": "pumped_open_loop",
    "Hydro - Pump Storage Closed Loop (Turbine)": "pumped_closed_loop",
    "Wind Onshore": "wind_onshore",
    "Wind Offshore": "wind_offshore",
    "Solar (Thermal)": "solar_thermal",
    "Solar (Photovoltaic)": "solar_pv",
    "Biofuel": "biofuel",
    "Others renewable": "other_renewable",
    "Batteries (Injection)": "battery",
}


@pytest.fixture(scope="module")
def tables(reference_data, tmp_path_factory):
    folder, grid = tmp_path_factory.mktemp("eraa"), reference_data / "studies/central-europe"
    for name, text in PRICES.items():
        (folder / f"{name}.csv").write_text(text)
    files = {"files": str(reference_data / WORKBOOK), "tables": {n: f"{n}.csv" for n in PRICES}}
    study = {
        "grid": str(grid / "grid.nc"),
        "zones": str(grid / "zones.csv"),
        "target_year": 2025,
        "fleet": files | {"missing_series": "grid", "outside": [], "left_out": UNPRICED},
        "horizon": {"hours": 3},
    }
    (folder / "study.yaml").write_text(yaml.safe_dump(study))
    return read_study(folder)


def test_capacity_by_market_node_and_technology_is_the_workbooks(tables, reference_data):
    sheet = fastexcel.read_excel(reference_data / WORKBOOK).load_sheet("TY2025", header_row=None)
    header, *rows = sheet.to_polars().rows()[:24]
    inside = set(tables["nodes"]["market_node"])
    expected = {
        (node, ROWS[row[0]]): float(cell)
        for row in rows
        for node, cell in zip(header, row, strict=True)
        if row[0] in ROWS and node in inside and float(cell)
    }
    units = pl.concat([tables["generators"], tables["stores"]], how="diagonal")
    totals = units.join(tables["nodes"], "node").group_by("market_node", "technology")
    found = {(node, name): mw for node, name, mw in totals.agg(pl.sum("capacity_mw")).rows()}
    assert len(inside) == 16
    assert found == pytest.approx(expected)
    assert found["DE00", "lignite"] == pytest.approx(14_687)


def test_a_nuclear_unit_takes_seven_days_to_repair(tables):
    assert set(tables["generators"].filter(technology="nuclear")["repair_hours"]) == {168}
