"""A seeded mesh with everything that the schedule checker has a rule for. All of it is invented."""

import numpy as np
import pandas as pd

from tests.meshes import NODES, mesh_network, mesh_zones
from tests.studies import write_study

CURATIVE = {"actions": ["phase_shifter", "link", "generator", "demand_response", "shedding"]}


def flexible_mesh(folder, seed, hours, configurations=("status_quo",), **settings):
    """Every second plant is committable. Settings are merged section by section."""
    random = np.random.default_rng(seed)
    network = mesh_network(seed, hours, stores=True)
    network.lines["s_nom"] *= 0.55
    times = network.snapshots

    def period(longest):
        first = random.integers(0, hours - 1)
        return {
            "from": times[first],
            "to": times[min(first + random.integers(1, longest), hours - 1)],
        }

    committed = [
        {
            "unit": f"plant n{number:02}",
            "committable": True,
            "min_stable_share": random.uniform(0.1, 0.5),
            "ramp_up_share_per_h": random.uniform(0.1, 0.6),
            "ramp_down_share_per_h": random.uniform(0.1, 0.6),
            "start_ramp_share": random.uniform(0.3, 0.8),
            "stop_ramp_share": random.uniform(0.3, 0.8),
            "start_cost_eur": random.uniform(100, 3000),
            "stop_cost_eur": random.uniform(0, 300),
            "no_load_cost_eur_per_h": random.uniform(0, 200),
            "min_up_hours": random.integers(1, 9),
            "min_down_hours": random.integers(1, 7),
            "start_up_hours": random.integers(0, 3),
            "shut_down_hours": random.integers(0, 2),
            "is_initially_on": random.random() < 0.5,
            "initial_hours": random.integers(1, 6),
        }
        for number in range(0, NODES, 2)
    ]
    others = [
        {"unit": "plant n03", "ramp_up_share_per_h": 0.2, "ramp_down_share_per_h": 0.3},
        {"unit": "plant n05", "is_fixed_in_redispatch": True},
        {"unit": "plant n09", "holds_reserves": True},
    ]
    response = {"max_response_mw": 60, "max_duration_hours": 3, "max_daily_energy_mwh": 250}
    tables = {
        "parameters": committed + others,
        "maintenance": [
            {"unit": "plant n00", "available_share": 0} | period(12),
            {"unit": "plant n02", "available_share": 0.6} | period(30),
        ],
        "must_run": [{"unit": "plant n10", "must_run_share": 0.4} | period(10)],
        "demand_response": [
            {"unit": "mill", "node": "n09", "activation_price_eur_per_mwh": 35} | response,
            {"unit": "smelter", "node": "n10", "activation_price_eur_per_mwh": 60} | response,
        ],
        "reserves": [
            {"area": "DE", "reserve": "FCR", "direction": "both", "reserve_mw": 40},
            {"area": "DE", "reserve": "FRR", "direction": "up", "reserve_mw": 120},
            {"area": "FR", "reserve": "FRR", "direction": "both", "reserve_mw": 50},
        ],
    }
    shifters = [{"element": "l0", "kind": "transformer", "min_shift_deg": -3, "max_shift_deg": 3}]
    folder.mkdir(parents=True, exist_ok=True)
    for name, rows in (tables | {"shifters": shifters}).items():
        pd.DataFrame(rows).to_csv(folder / f"{name}.csv", index=False)
    usual = {
        "units": {name: f"{name}.csv" for name in tables},
        "network": {"phase_shifters": "shifters.csv"},
        "redispatch": {
            "upward_markup_share": 0.2,
            "demand_response_markup_eur_per_mwh": 4,
            "markups": [{"technology": "gas", "downward_markup_eur_per_mwh": 3}],
        },
    }
    merged = usual | {name: usual.get(name, {}) | given for name, given in settings.items()}
    zones = mesh_zones(network)
    kept = {name: zones[name] for name in ("country", *configurations)}
    return write_study(folder, network, kept, **merged)
