"""Market tables spread over an invented grid of two market nodes."""

from dataclasses import replace
from datetime import datetime

import numpy as np
import polars as pl
import pytest
from polars.testing import assert_frame_equal

from orchestration import catalogue
from orchestration.errors import InputError
from orchestration.ingest.notes import Notes
from orchestration.ingest.review.market_data import HOURS, LAYOUTS, MarketData
from orchestration.ingest.review.series import mtu_table
from orchestration.ingest.review.zonal import FleetSettings, zonal_tables
from orchestration.ingest.review.zonal.context import frame_of
from orchestration.ingest.review.zonal.hours import hours_of_year

# The last hour of January and the first two of February: hours 743 to 745 of the year.
MTUS = pl.datetime_range(datetime(2030, 1, 31, 23), datetime(2030, 2, 1, 1), "1h", eager=True)
NODES = {"n1": "DE00", "n2": "DE00", "n3": "DE00", "f1": "FR00"}
YEARS = (1995, 2009)
TECHNOLOGIES = [
    ("gas_ccgt_new", "thermal", "gas", "ccgt", None),
    ("gas_ocgt_new", "thermal", "gas", "ccgt", None),
    ("lignite", "thermal", "gas", "ccgt", None),
    ("wind_onshore", "renewable", None, None, "wind"),
    ("wind_offshore", "renewable", None, None, "wind"),
    ("run_of_river", "run_of_river", None, None, None),
    ("reservoir", "storage", None, None, None),
    ("pumped_closed_loop", "storage", None, None, None),
    ("battery", "storage", None, None, None),
]
CCGT = {
    **{"thermal_type": "ccgt", "efficiency_share": 0.6, "fuel_co2_kg_per_gj": 57},
    **{"variable_om_eur_per_mwh": 1.6, "min_up_hours": 2, "min_down_hours": 2},
    **{"start_fuel_gj_per_mw": 7.6, "start_cost_eur_per_mw": 25, "min_stable_share": 0.4},
    **{"forced_outage_share": 0.05, "ramp_up_share_per_h": 0.5, "ramp_down_share_per_h": 3},
}
PLANTS = [("A", "n1", "CCGT", 600), ("B", "n2", "Gas", 200), ("C", "f1", "Gas", 100)]
WIND = [("W1", "n1", "onwind", 30), ("W2", "n3", "onwind", 10)]


def grid(units=(*PLANTS, *WIND), loads=(("n2", 100.0), ("n3", 300.0), ("f1", 50.0))):
    zones = {"today": ["DE", "DE", "DE", "FR"], "split": ["N", "N", "S", "FR"]}
    return {
        "mtus": mtu_table(MTUS),
        "nodes": pl.DataFrame({"node": list(NODES), "market_node": NODES.values()}).with_columns(
            country=pl.col("market_node").str.head(2), voltage_kv=380.0
        ),
        "configurations": pl.DataFrame({"configuration": list(zones)}),
        "node_zones": pl.concat(
            pl.DataFrame({"node": list(NODES), "zone": own, "configuration": name})
            for name, own in zones.items()
        ),
        "branches": pl.DataFrame({"from_node": ["n1", "n2", "n3"], "to_node": ["n2", "n3", "f1"]}),
        "links": frame_of("links", []),
        "generators": frame_of(
            "generators",
            [
                {"unit": unit, "node": node, "technology": kind, "capacity_mw": mw}
                | {"max_output_mw": mw, "max_output_series": "gust" if kind == "onwind" else None}
                for unit, node, kind, mw in units
            ],
        ),
        "stores": frame_of("stores", []),
        "loads": frame_of("loads", [{"load": n, "node": n, "load_mw": mw} for n, mw in loads]),
        "series": pl.DataFrame({"mtu_start_utc": MTUS, "series": "gust", "factor": [0.2, 1, 0.5]}),
    }


def market(capacities, nodes=("DE00", "FR00"), **tables):
    rising = np.arange(HOURS, dtype=float)
    sized = [(*row, None, None, None)[:6] for row in capacities]
    sized += [(n, "lignite", 0, None, None, None) for n in nodes if n not in {r[0] for r in sized}]
    tables = {
        "technologies": TECHNOLOGIES,
        "capacities": sized,
        "thermal_types": [CCGT],
        "fuel_prices": [("gas", None, 6.0), ("gas", "FR", 9.0)],
        "co2_price": [(100.0,)],
        "demand": [(node, year, (rising + year).tolist()) for node in nodes for year in YEARS],
        "capacity_factors": [
            (node, "wind", year, (rising / (8000 + year)).tolist())
            for node in nodes
            for year in YEARS
        ],
    } | tables
    return MarketData(
        **{
            name: pl.DataFrame(rows, schema=LAYOUTS[name].schema, orient="row")
            for name, rows in tables.items()
        }
    )


def spread(data, tables=None, year=1995, plants=None, **settings):
    notes = Notes()
    found = zonal_tables(tables or grid(), data, year, FleetSettings(**settings), notes, plants)
    return found, " ".join(message for *_, message in notes.rows)


def hourly(tables, name, quantity, **where):
    """The sum over a table's rows, in each hour."""
    rows = tables[name].filter(**where) if where else tables[name]
    total = np.zeros(len(MTUS))
    for constant, series in rows.select(f"{quantity}_mw", f"{quantity}_series").rows():
        factors = tables["series"].filter(series=series)["factor"].to_numpy() if series else 1
        total += constant * factors
    return total


def sizes(tables):
    return sorted(tables["generators"].select("node", "capacity_mw").rows())


def random_study(seed):
    rng = np.random.default_rng(seed)
    carriers = ["CCGT", "gas_ocgt_new", "Lignite", "onwind", "ror", "mystery"]
    units = [
        (f"u{i}", str(rng.choice(list(NODES))), str(rng.choice(carriers)), rng.uniform(1, 900))
        for i in range(rng.integers(1, 12))
    ]
    nodes = ("DE00", "FR00", "UK00")
    capacities = [
        (node, name, rng.uniform(0.1, 3000), *(rng.uniform(1, 900, 2) if kind == "storage" else ()))
        for node in nodes
        for name, kind, *_ in TECHNOLOGIES
    ]
    capacities = [(*r[:3], 0, r[4]) if r[1] == "reservoir" else r for r in capacities]
    inflows = [
        (node, name, year, 5, rng.uniform(0, 1e5))
        for node in nodes
        for name in ("run_of_river", "reservoir")
        for year in YEARS
    ]
    ntcs = [("UK00", "FR00", 900), ("FR00", "UK00", 800), ("DE00", "FR00", 70)]
    return grid(units), market(capacities, nodes, inflows=inflows, ntcs=ntcs)


@pytest.mark.parametrize("seed", range(8))
def test_every_total_is_kept(seed):
    tables, data = random_study(seed)
    found, _ = spread(data, tables)
    units = pl.concat([found["generators"], found["stores"]], how="diagonal")
    units = units.join(found["nodes"], "node")
    assert units["unit"].is_unique().all()
    for node, technology, capacity_mw, charge_mw, storage_mwh, _ in data.capacities.rows():
        own = units.filter(market_node=node, technology=technology)
        assert own["capacity_mw"].sum() == pytest.approx(capacity_mw)
        assert -own["min_output_mw"].sum() == pytest.approx(charge_mw or 0)
        assert own["energy_capacity_mwh"].sum() == pytest.approx(storage_mwh or 0)
    hours = np.arange(743, 746)
    assert hourly(found, "loads", "load") == pytest.approx(3 * (hours + 1995))
    wind_mw = data.capacities.filter(technology="wind_offshore")["capacity_mw"].sum()
    available_mw = hourly(found, "generators", "max_output", technology="wind_offshore")
    assert available_mw == pytest.approx(wind_mw * hours / 9995)
    inflow_mwh = data.inflows.filter(technology="reservoir", climate_year=1995)["inflow_mwh"].sum()
    assert hourly(found, "stores", "inflow") == pytest.approx([inflow_mwh / 168] * 3)


@pytest.mark.parametrize("seed", range(4))
def test_row_order_changes_nothing_and_the_climate_year_only_series(seed):
    tables, data = random_study(seed)
    found, notes = spread(data, tables)

    def shuffled(frames):
        return {
            name: rows if name == "mtus" else rows.sample(fraction=1, shuffle=True, seed=seed)
            for name, rows in frames.items()
        }

    again, notes_again = spread(MarketData(**shuffled(data.tables())), shuffled(tables))
    later, _ = spread(data, tables, 2009)
    assert notes == notes_again
    assert not found["series"].equals(later["series"])
    for name, rows in found.items():
        assert_frame_equal(rows, again[name], check_row_order=False)
        assert name == "series" or rows.equals(later[name])
        assert set(rows.columns) <= set(catalogue.TABLES[name].columns)


def test_known_plants_stay_and_the_rest_comes_in_typical_units():
    found, notes = spread(market([("DE00", "gas_ccgt_new", 2400)]))
    assert sizes(found) == [*[("n1", 400)] * 3, ("n1", 600), ("n2", 200), ("n2", 400)]
    assert "4 x 400 MW" in notes


def test_plants_above_the_total_shrink_alike():
    found, notes = spread(market([("DE00", "gas_ccgt_new", 400)]))
    assert sizes(found) == [("n1", 300), ("n2", 100)]
    assert "scaled" in notes


def test_a_table_of_plants_replaces_the_grids(tmp_path):
    path = tmp_path / "plants.csv"
    path.write_text("plant,node,technology,capacity_mw\nNew,n3,gas_ccgt_new,500\n")
    found, _ = spread(market([("DE00", "gas_ccgt_new", 500)]), plants=path)
    assert found["generators"].select("unit", "node", "capacity_mw").rows() == [("New", "n3", 500)]


def test_a_thermal_unit_is_costed_from_its_countrys_fuel():
    found, _ = spread(market([("FR00", "gas_ccgt_new", 100)]))
    unit = found["generators"].join(found["commitments"], "unit").row(0, named=True)
    # A GJ costs 9 + 0.057 x 100 = 14.7 EUR, and a MWh takes 3.6 / 0.6 = 6 GJ.
    expected = {
        **{"marginal_cost_eur_per_mwh": 89.8, "co2_t_per_mwh": 0.342, "min_stable_mw": 40},
        **{"start_cost_eur": 100 * (7.6 * 14.7 + 25), "ramp_up_mw_per_h": 50, "min_up_hours": 2},
        **{"ramp_down_mw_per_h": None, "forced_outage_share": 0.05},
    }
    assert {name: unit[name] for name in expected} == pytest.approx(expected)


def test_must_run_follows_the_month_on_as_few_units_as_it_needs():
    must_run = [("DE00", "gas_ccgt_new", 1, 600), ("DE00", "gas_ccgt_new", 2, 100)]
    derating = [("DE00", "gas_ccgt_new", 80)]
    found, _ = spread(market([("DE00", "gas_ccgt_new", 800)], must_run=must_run, derating=derating))
    assert hourly(found, "generators", "max_output") == pytest.approx([720] * 3)
    assert hourly(found, "generators", "min_output", unit="A") == pytest.approx([540, 100, 100])
    assert hourly(found, "generators", "min_output", unit="B") == pytest.approx([60, 0, 0])


def test_a_technology_without_a_key_falls_back_and_says_so():
    found, notes = spread(market([("DE00", "wind_offshore", 80), ("FR00", "wind_onshore", 5)]))
    assert sizes(found) == [("f1", 5), ("n1", 60), ("n3", 20)]
    assert "related technologies: DE00 wind_offshore" in notes
    assert "the load: FR00 wind_onshore" in notes


def test_the_grids_own_shapes_stand_in_when_asked():
    data = market([("DE00", "wind_onshore", 1000)], capacity_factors=[], demand=[])
    found, notes = spread(data, missing_series="grid")
    assert hourly(found, "generators", "max_output") == pytest.approx([200, 1000, 500])
    assert hourly(found, "loads", "load") == pytest.approx([450] * 3)
    assert "the grid's own loads are kept: DE00, FR00" in notes


def test_demand_response_and_reserves_keep_their_totals():
    tables = {"demand_response": [("DE00", "1", 80, 300, 4)], "reserves": [("DE00", "FCR", 50)]}
    found, _ = spread(market([("DE00", "gas_ccgt_new", 800)], **tables))
    response = found["demand_response"].select("node", "max_response_mw", "max_daily_energy_mwh")
    assert response.rows() == [("n2", 20, 80), ("n3", 60, 240)]
    assert found["reserves"].select("direction", "reserve_mw").rows() == [("down", 50), ("up", 50)]


def test_a_market_node_outside_trades_in_every_configuration():
    tables, data = random_study(0)
    found, _ = spread(data, tables)
    links = found["links"].select("from_node", "to_node", "min_flow_mw", "max_flow_mw")
    assert links.rows() == [("UK00", "f1", -800, 900)]
    assert found["node_zones"].filter(node="UK00")["configuration"].to_list() == ["today", "split"]
    ntcs = found["ntcs"].select("configuration", "from_zone", "to_zone", "ntc_mw")
    assert ntcs.rows() == [("today", "DE", "FR", 70)]


@pytest.mark.parametrize(
    ("capacity", "tables", "settings", "message"),
    [
        (("DE00", "wind_onshore", 9), {"capacity_factors": []}, {}, "availability of DE00 wind"),
        (("DE00", "run_of_river", 9), {}, {"missing_series": "grid"}, "neither a file nor"),
        (("DE00", "reservoir", 9, 0, 90), {}, {}, "inflow of DE00 reservoir"),
        (("DE00", "battery", 9), {}, {}, "no storage volume"),
        (("DE00", "lignite", 9), {"fuel_prices": []}, {}, "has no price"),
        (("DE00", "lignite", 9), {"co2_price": []}, {}, "CO2, which has no price"),
        (("DE00", "lignite", 9), {"demand": []}, {}, "demand of DE00"),
        (("ES00", "lignite", 9), {}, {}, "'ES00' has no node"),
        (("DE00", "lignite", 9), {}, {"left_out": ["lignit"]}, "Did you mean 'lignite'"),
    ],
)
def test_what_is_missing_is_an_error(capacity, tables, settings, message):
    with pytest.raises(InputError, match=message):
        spread(market([capacity], **tables), **settings)


def test_capacity_with_no_key_at_all_is_an_error():
    data = market([("FR00", "wind_onshore", 5)])
    data = replace(data, demand=data.demand.filter(market_node="DE00"))
    with pytest.raises(InputError, match=r"FR00 wind_onshore \(5 MW\) has no node"):
        spread(data, grid(loads=[("n2", 1.0)]))


def test_a_leap_year_keeps_its_dates():
    days = pl.Series([datetime(2028, 2, 28), datetime(2028, 2, 29), datetime(2028, 3, 1, 5)])
    assert hours_of_year(days).tolist() == [58 * 24, 58 * 24, 59 * 24 + 5]
