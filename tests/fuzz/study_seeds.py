"""Invented studies of two hours, which between them name every kind of file."""

import io
import json

import yaml

from tests.fuzz import market_seeds
from tests.fuzz.grid_seeds import HOURS, PYPSA
from tests.fuzz.rows import rows

_SETTINGS = """\
grid: grid
zones: {table: zones.csv}
target_year: 2030
climate_years: {2009: 1}
horizon: {start: 2030-01-14, hours: 2}
commissioning: dates.csv
projects: {Link: in}
tables: {generators: generators.csv, series: series.csv}
scale: {load: 1.1, capacity: {wind: {XA: 0.9}}}
units:
  parameters: units.csv
  maintenance: maintenance.csv
  must_run: must_run.csv
  demand_response: response.csv
  reserves: reserves.csv
  co2_price_eur_per_t: 80
  simplify_below_mw: 60
network:
  contingencies: contingencies.csv
  phase_shifters: shifters.csv
  topology_changes: topology.csv
capacity:
  gsk: keys.csv
  ntcs: ntcs.csv
  frms: frms.csv
  maczt_targets: targets.csv
  seasonal_ratings: ratings.csv
  allocation_constraints: constraints.csv
  seasons: {cold: [1, 2, 3, 10, 11, 12], warm: [4, 5, 6, 7, 8, 9]}
redispatch:
  markups: [{technology: wind, downward_markup_eur_per_mwh: 5}]
  coordination: {west: [XA], east: [XB]}
redispatch_history: history.csv
assessment:
  transition_costs_eur: {split: 1000}
  ownership: owners.csv
  liquidity: liquidity.csv
  verdicts: [{configuration: split, criterion: 6, verdict: same, justification: Invented}]
"""
TABLES = {
    "zones.csv": rows("node,country,status_quo,split", "N,XA,A,N", "S,XA,A,S", "E,XB,B,B"),
    "dates.csv": rows("element,project,commissioning_date", "DC,Link,2035", "Peak,,2020-05-01"),
    "generators.csv": rows("unit,max_output_mw,max_output_series", "Peak,45,half"),
    "series.csv": rows("mtu_start_utc,series,factor", *(f"{hour},half,0.5" for hour in HOURS)),
    "units.csv": rows(
        "unit,technology,min_stable_share,min_down_hours,start_cost_eur,fuel_price_eur_per_gj,"
        "fuel_co2_kg_per_gj,efficiency_share,variable_om_eur_per_mwh",
        ",gas,0.2,2,300,9,56,0.5,2",
        "Peak,,0.1,1,,,,0.3,",
    ),
    "maintenance.csv": rows("unit,from,to,available_share", f"Gas,{HOURS[1]},2030-02-01,0.9"),
    "must_run.csv": rows("technology,from,to,must_run_mw", f"wind,2030-01-01,{HOURS[1]},10"),
    "response.csv": rows(
        "unit,node,max_response_mw,activation_price_eur_per_mwh,max_duration_hours",
        "Mill,S,20,200,2",
    ),
    "reserves.csv": rows(
        "area,reserve,direction,reserve_mw,mtu_start",
        "XA,FCR,both,10,",
        *(f"XA,FRR,up,30,{hour}" for hour in HOURS),
    ),
    "contingencies.csv": rows("contingency,element,kind", "one,N-S,line", "two,Peak,generator"),
    "shifters.csv": rows("element,min_shift_deg,max_shift_deg,phase_shift_deg", "S-E,-9,9,1"),
    "topology.csv": rows("element,is_closed,configuration", "N-E,false,split"),
    "keys.csv": rows("node,weight", "N,2", "S,1", "E,1"),
    "ntcs.csv": rows("from_zone,to_zone,ntc_mw,ntc_share,season", "A,B,300,,cold", "B,A,,0.3,"),
    "frms.csv": rows("element,contingency,frm_mw,frm_share", "N-E,one,20,", "N-S,,,0.05"),
    "targets.csv": rows("country,element,min_maczt_share", "XA,,0.5", ",N-S,0.4"),
    "ratings.csv": rows("element,season,rating_mw,rating_share", "N-S,cold,500,", "N-E,warm,,0.9"),
    "constraints.csv": rows("country,trade,max_mw,mtu_start", f"XB,import,150,{HOURS[0]}"),
    "history.csv": rows("country,historical_cost_eur,historical_upward_mwh", "XA,5000,100"),
    "owners.csv": rows("technology,owner,share", "gas,Anvil,0.4", "gas,Bellows,0.6"),
    "liquidity.csv": rows(
        "configuration,timeframe,liquidity,reason", "split,short_term,same,Made up"
    ),
}
SECTIONS = {
    "zones_and_overrides": ("zones", "target_year", "commissioning", "projects", "tables"),
    "unit_tables": ("units",),
    "network_tables": ("network", "capacity"),
    "assessment_tables": ("redispatch_history", "assessment"),
}
_ZONAL = """\
grid: grid
zones: zones.csv
target_year: 2030
fleet:
  missing_series: grid
  plants: plants.csv
  unit_size_mw: {gas: 300}
  grid_technologies: {wind: wind_onshore}
  tables:
"""
_NORTH = [[9, 52], [9, 54], [12, 54], [12, 52], [9, 52]]
_SOUTH = [[9, 48], [9, 52], [12, 52], [12, 48], [9, 48]]


def nodal(*sections):
    """With only these sections of the settings, if some are named: a small study reads faster."""
    settings = yaml.safe_load(_SETTINGS)
    kept = {key: settings[key] for key in ("grid", "zones", *(sections or settings))}
    return PYPSA | TABLES | {"study.yaml": yaml.safe_dump(kept)}


def tables_of(*sections):
    settings = yaml.safe_load(_SETTINGS)
    return tuple(name for name in TABLES if any(name in str(settings[key]) for key in sections))


def zonal():
    named = "".join(f"    {name.removesuffix('.csv')}: {name}\n" for name in market_seeds.PLAIN)
    return {
        **PYPSA,
        **market_seeds.PLAIN,
        "study.yaml": _ZONAL + named,
        "zones.csv": TABLES["zones.csv"],
        "plants.csv": rows("plant,node,technology,capacity_mw", "Works,S,gas,400"),
    }


def geojson():
    features = [
        {"properties": {"zone": "N"}, "geometry": {"type": "Polygon", "coordinates": [_NORTH]}},
        {
            "properties": {"zone": 2},
            "geometry": {"type": "MultiPolygon", "coordinates": [[_SOUTH]]},
        },
    ]
    document = {"crs": {"properties": {"name": "EPSG:4326"}}, "features": features}
    return {"zones.geojson": json.dumps(document, indent=1)}


def shapefile():
    from shapefile import Writer

    shp, dbf = io.BytesIO(), io.BytesIO()
    with Writer(shp=shp, shx=io.BytesIO(), dbf=dbf) as writer:
        writer.field("zone", "C", 4)
        for name, ring in (("N", _NORTH), ("S", _SOUTH)):
            writer.poly([ring])
            writer.record(name)
    # Bytes 1 to 3 hold the day on which it was written.
    undated = b"\3\x7d\1\1" + dbf.getvalue()[4:]
    prj = (
        'GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137,298.257223563]],'
        'PRIMEM["Greenwich",0],UNIT["Degree",0.0174532925199433]]'
    )
    return {"zones.shp": shp.getvalue(), "zones.dbf": undated, "zones.prj": prj}
