"""Tiny invented studies, written as the CSV folder of a PyPSA network."""

import pandas as pd
import yaml

from tests.solved import solve_study

_DEFAULTS = {
    "generators": {"bus": "S", "p_nom": 1000, "carrier": "gas"},
    "lines": {"bus0": "N", "bus1": "S", "x": 10, "s_nom": 100},
    "links": {"p_min_pu": -1},
    "storage_units": {"bus": "S"},
}
_SECTIONS = {
    "contingencies": "network",
    "phase_shifters": "network",
}


def plant(name, cost, p_nom=1000, bus="S"):
    return {"name": name, "marginal_cost": cost, "p_nom": p_nom, "bus": bus}


def committed(unit, min_stable_mw, **parameters):
    return {"unit": unit, "committable": True, "min_stable_mw": min_stable_mw} | parameters


def time(hour):
    return pd.Timestamp("2025-01-06") + pd.Timedelta(hours=hour)


def solved(folder, load, grid, files=None, zones=None, run="status_quo", **settings):
    """The load is at node S. `grid` has PyPSA's components, and `files` the study's tables."""
    (folder / "grid").mkdir(parents=True)
    tables = {name: pd.DataFrame([_DEFAULTS[name] | row for row in grid[name]]) for name in grid}
    ends = (t[end] for t in tables.values() for end in ("bus", "bus0", "bus1") if end in t)
    nodes, times = sorted(set(pd.concat(ends))), [time(hour) for hour in range(len(load))]
    tables |= {
        "buses": pd.DataFrame({"name": nodes, "v_nom": 380}),
        "snapshots": pd.DataFrame({"snapshot": times}),
        "loads": pd.DataFrame({"name": ["town"], "bus": "S"}),
        "loads-p_set": pd.DataFrame({"snapshot": times, "town": load}),
    }
    for name, table in tables.items():
        table.set_index("name" if "name" in table else "snapshot").to_csv(
            folder / "grid" / f"{name}.csv"
        )
    columns = {"node": nodes, "country": "DE", "status_quo": "A"}
    columns |= {name: [own[node] for node in nodes] for name, own in (zones or {}).items()}
    pd.DataFrame(columns).to_csv(folder / "zones.csv", index=False)
    study = {
        "network": {"contingencies": "none"},
        "capacity": {"frm_share": 0},
        "market": {"random_markup_eur_per_mwh": 0, "max_gap": 0},
    }
    for name, rows in (files or {}).items():
        pd.DataFrame(rows).to_csv(folder / f"{name}.csv", index=False)
        study.setdefault(_SECTIONS.get(name, "units"), {})[name] = f"{name}.csv"
    study |= {name: study.get(name, {}) | given for name, given in settings.items()}
    (folder / "study.yaml").write_text(
        yaml.safe_dump({"grid": "grid", "zones": "zones.csv"} | study)
    )
    return solve_study(folder, [run])


def hourly(tables, table, column, **which):
    rows = tables[table].filter(**which) if which else tables[table]
    return rows.sort("mtu_start_utc")[column].to_list()


def output(tables, unit, column="market_mw"):
    return hourly(tables, "unit_results", column, unit=unit)


def prices(tables):
    return hourly(tables, "zone_results", "price_eur_per_mwh")


def redispatch_cost(tables):
    return sum(
        tables[name]["redispatch_cost_eur"].sum() for name in ("unit_results", "node_results")
    )
