"""Small studies on disk, for every part's tests."""

import warnings
from pathlib import Path

import pandas as pd
import yaml

with warnings.catch_warnings():
    warnings.filterwarnings("ignore", "numpy.ndarray size changed")
    import netCDF4  # noqa: F401
    import pypsa

pypsa.options.general.allow_network_requests = False
pypsa.options.api.legacy_string_dtype = False

TRIANGLE_ZONES = {
    "status_quo": {"N": "A", "S": "A", "E": "B"},
    "split": {"N": "N", "S": "S", "E": "E"},
}
TRIANGLE_SETTINGS = {
    "name": "Triangle",
    "network": {"contingencies": "none"},
    "capacity": {"frm_share": 0.1, "gsk": "flat", "base_case": "ntc"},
    "market": {"random_markup_eur_per_mwh": 0},
    "redispatch": {"upward_markup_share": 0.2},
}


def empty_network(hours=24, start="2025-01-06"):
    """A PyPSA network with hourly snapshots and nothing else."""
    network = pypsa.Network()
    network.set_snapshots(pd.date_range(start, periods=hours, freq="h"))
    return network


def write_study(folder, network, zones, /, **settings):
    """Write grid.nc, zones.csv and study.yaml, and return the folder.

    `zones` maps each column to {node: value}; every country is DE unless it has a `country`.
    Settings are the keys of study.yaml, as in `capacity={"gsk": "flat"}`. With a `grid` that does
    not end in .nc, the network is written as a CSV folder.
    """
    folder = Path(folder)
    folder.mkdir(parents=True, exist_ok=True)
    settings = {"grid": "grid.nc", "zones": "zones.csv"} | settings
    if settings["grid"].endswith(".nc"):
        network.export_to_netcdf(folder / settings["grid"])
    else:
        network.export_to_csv_folder(folder / settings["grid"])
    table = pd.DataFrame(zones)
    if "country" not in table:
        table.insert(0, "country", "DE")
    table.to_csv(folder / settings["zones"], index_label="node")
    (folder / "study.yaml").write_text(yaml.safe_dump(settings, sort_keys=False))
    return folder


def triangle_network(hours=24):
    """Three 380 kV lines of equal reactance, a plant at each node, and 900 MW of load at S."""
    network = empty_network(hours)
    nodes = ["N", "S", "E"]
    network.add("Bus", nodes, v_nom=380.0, x=[10.0, 10.0, 13.0], y=[53.0, 49.0, 51.0])
    for name, rating in (("N-S", 400.0), ("N-E", 1000.0), ("S-E", 1000.0)):
        network.add("Line", name, bus0=name[0], bus1=name[2], x=10.0, s_nom=rating)
    for node, cost in zip(nodes, (10.0, 50.0, 35.0), strict=True):
        network.add("Generator", node, bus=node, p_nom=1000.0, marginal_cost=cost, carrier="gas")
    network.add("Load", "S", bus="S", p_set=900.0)
    return network


def triangle(folder, network=None, /, **settings):
    """The triangle study: `split` gains 3,600 EUR an hour over `status_quo`, for 24 hours.

    Settings are merged into the triangle's own, section by section.
    """
    merged = TRIANGLE_SETTINGS | {
        key: TRIANGLE_SETTINGS.get(key, {}) | value if isinstance(value, dict) else value
        for key, value in settings.items()
    }
    network = triangle_network() if network is None else network
    return write_study(folder, network, TRIANGLE_ZONES, **merged)
