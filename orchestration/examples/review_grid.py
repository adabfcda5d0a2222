"""The example's grid: wind in the north, load in the south, and too few lines between them.

It has no series. Its plants and loads say where things are; the market data says how much.
"""

import polars as pl

_OHM_PER_KM = 0.28

# Name, kV, longitude, latitude, region, peak load in MW.
_BUSES = (
    ("Northcape", 380, 8.6, 54.4, "north", 200),
    ("Seagate", 380, 7.2, 53.4, "north", 300),
    ("Harbour", 380, 9.9, 53.5, "north", 900),
    ("Heath", 380, 8.7, 52.5, "north", 400),
    ("Forge", 380, 7.1, 51.3, "centre", 1300),
    ("Crossing", 380, 9.9, 51.2, "centre", 500),
    ("Vineyard", 380, 7.9, 49.6, "south", 1000),
    ("Castle", 380, 10.5, 49.6, "south", 800),
    ("Metropolis", 380, 9.3, 48.5, "south", 1200),
    ("Highlake", 380, 11.3, 48.0, "south", 300),
    ("Metropolis 220", 220, 9.1, 48.3, "south", 250),
    ("Valley 220", 220, 8.0, 47.9, "south", 200),
    ("Amber", 380, 13.2, 53.3, "east", 500),
    ("Plain", 380, 13.0, 51.5, "east", 700),
    ("Eastmarch", 380, 15.4, 52.0, "east", 800),
    ("Foothill", 380, 13.6, 49.5, "east", 700),
)
_ZONES = {
    "country": {"north": "XA", "centre": "XA", "south": "XA", "east": "XB"},
    "market_node": {"north": "XA00", "centre": "XA00", "south": "XA00", "east": "XB00"},
    "status_quo": {"north": "XA", "centre": "XA", "south": "XA", "east": "XB"},
    "north_south": {"north": "XA_N", "centre": "XA_S", "south": "XA_S", "east": "XB"},
    "three_zones": {"north": "XA_N", "centre": "XA_C", "south": "XA_S", "east": "XB"},
}
# From, to, km, MW.
_LINES = (
    ("Northcape", "Seagate", 150, 2600),
    ("Northcape", "Harbour", 140, 2600),
    ("Seagate", "Heath", 150, 2600),
    ("Harbour", "Heath", 140, 2600),
    ("Seagate", "Forge", 240, 1300),
    ("Heath", "Forge", 180, 1300),
    ("Heath", "Crossing", 170, 1300),
    ("Forge", "Crossing", 200, 1700),
    ("Forge", "Vineyard", 200, 1700),
    ("Crossing", "Castle", 190, 1700),
    ("Vineyard", "Castle", 190, 1700),
    ("Vineyard", "Metropolis", 160, 1700),
    ("Castle", "Metropolis", 150, 1700),
    ("Castle", "Highlake", 190, 1700),
    ("Metropolis", "Highlake", 160, 1700),
    ("Metropolis 220", "Valley 220", 95, 490),
    ("Harbour", "Amber", 220, 1300),
    ("Crossing", "Plain", 220, 1300),
    ("Castle", "Foothill", 230, 1300),
    ("Amber", "Plain", 200, 1700),
    ("Amber", "Eastmarch", 210, 1700),
    ("Plain", "Eastmarch", 180, 1700),
    ("Plain", "Foothill", 230, 1700),
    ("Eastmarch", "Foothill", 310, 1700),
)
# Bus, carrier, MW.
_PLANTS = (
    ("Northcape", "Onshore wind", 1400),
    ("Seagate", "Onshore wind", 1200),
    ("Heath", "Onshore wind", 600),
    ("Amber", "Onshore wind", 300),
    ("Castle", "Solar", 600),
    ("Valley 220", "Solar", 200),
    ("Harbour", "Coal", 800),
    ("Forge", "Coal", 800),
    ("Crossing", "Gas", 900),
    ("Vineyard", "Gas", 1400),
    ("Metropolis", "Gas", 1400),
    ("Castle", "Gas", 900),
    ("Eastmarch", "Coal", 1500),
    ("Plain", "Gas", 1200),
    ("Foothill", "Nuclear", 900),
)


def grid_files() -> dict[str, str]:
    """The zones table, and the grid as a PyPSA folder."""
    buses = _table("name v_nom x y region peak_mw", *_BUSES)
    zones = {name: pl.col("region").replace_strict(zones) for name, zones in _ZONES.items()}
    tables = {
        "zones": buses.select(node="name", **zones),
        "grid/buses": buses.drop("region", "peak_mw"),
        "grid/lines": _table(
            "name bus0 bus1 x s_nom",
            *((f"{a}-{b}", a, b, round(km * _OHM_PER_KM, 1), mw) for a, b, km, mw in _LINES),
        ),
        "grid/transformers": _table(
            "name bus0 bus1 x s_nom",
            ("Metropolis 1", "Metropolis", "Metropolis 220", 0.12, 600),
            ("Metropolis 2", "Metropolis", "Metropolis 220", 0.12, 600),
        ),
        "grid/generators": _table(
            "name bus carrier p_nom",
            *((f"{bus} {carrier}", bus, carrier, mw) for bus, carrier, mw in _PLANTS),
        ),
        "grid/storage_units": _table(
            "name bus carrier p_nom max_hours",
            ("Highlake Pumped Hydro", "Highlake", "Pump storage - Closed Loop", 500, 6),
        ),
        "grid/loads": buses.select("name", bus="name", p_set="peak_mw"),
    }
    return {f"{name}.csv": table.write_csv() for name, table in tables.items()}


def _table(columns: str, *rows: tuple[object, ...]) -> pl.DataFrame:
    return pl.DataFrame(list(rows), schema=columns.split(), orient="row")
