"""Seeded random grids, and a load flow that shares no code with the solvers."""

import numpy as np
import polars as pl

from tests.studies import empty_network, write_study

NODES = 12


def mesh_network(seed, hours=24, stores=False):
    """A ring with chords, a spur, a phase shifter and an HVDC link. The west is cheap."""
    random = np.random.default_rng(seed)
    network = empty_network(hours)
    names = [f"n{number:02}" for number in range(NODES)]
    network.add("Bus", names, v_nom=380.0)
    ring = [(number, (number + 1) % (NODES - 1)) for number in range(NODES - 1)]
    for number, (a, b) in enumerate([*ring, (0, 4), (2, 8), (5, 9), (3, NODES - 1)]):
        network.add(
            "Line",
            f"l{number}",
            bus0=names[a],
            bus1=names[b],
            x=random.uniform(5, 30),
            s_nom=random.uniform(250, 500),
        )
    network.add(
        "Transformer", "l0", bus0=names[1], bus1=names[7], x=0.06, s_nom=500.0, phase_shift=0.5
    )
    network.add("Link", "dc", bus0=names[2], bus1=names[9], p_nom=80.0, p_min_pu=-1.0)
    for number, name in enumerate(names):
        network.add(
            "Generator",
            f"plant {name}",
            bus=name,
            carrier="coal" if number % 2 else "gas",
            p_nom=random.uniform(150, 450),
            marginal_cost=10 + 6 * number + random.uniform(0, 5),
        )
        network.add("Load", name, bus=name, p_set=random.uniform(4, 18, hours) * (3 + number))
    wind = random.uniform(0, 1, hours)
    network.add("Generator", "wind", bus=names[1], carrier="wind", p_nom=700.0, p_max_pu=wind)
    if stores:
        common = {"p_nom": 90.0, "efficiency_dispatch": 0.9}
        network.add(
            "StorageUnit",
            "pump",
            bus=names[6],
            max_hours=6,
            efficiency_store=0.85,
            standing_loss=0.001,
            cyclic_state_of_charge=True,
            **common,
        )
        network.add(
            "StorageUnit",
            "lake",
            bus=names[8],
            max_hours=200,
            p_min_pu=0.0,
            inflow=np.full(hours, 30.0),
            cyclic_state_of_charge=True,
            **common,
        )
    return network


def mesh_zones(network):
    nodes = list(network.buses.index)
    return {
        "country": {node: "DE" if n < 8 else "FR" for n, node in enumerate(nodes)},
        "status_quo": {node: "DE" if n < 8 else "FR" for n, node in enumerate(nodes)},
        "three": {node: "ABC"[n // 4] for n, node in enumerate(nodes)},
    }


def mesh(folder, network, /, **settings):
    settings.setdefault("market", {"random_markup_eur_per_mwh": 0})
    return write_study(folder, network, mesh_zones(network), **settings)


def load_flow(branches, injections, without=()):
    """Each branch's flow by (element, kind), from a dense solve of the grid that is left."""
    rows = [row for row in branches.to_dicts() if (row["element"], row["kind"]) not in without]
    nodes = sorted(injections)
    incidence = np.array(
        [[(row["from_node"] == n) - (row["to_node"] == n) for n in nodes] for row in rows], float
    )
    susceptance = np.array([row["susceptance_mw_per_rad"] for row in rows])
    shift = np.radians([row["phase_shift_deg"] for row in rows])
    power = np.array([injections[node] for node in nodes]) + incidence.T @ (susceptance * shift)
    angles = np.linalg.pinv(incidence.T @ (susceptance[:, None] * incidence)) @ power
    flows = susceptance * (incidence @ angles - shift)
    return {(row["element"], row["kind"]): flow for row, flow in zip(rows, flows, strict=True)}


def node_injections(tables, configuration, mtu, redispatched):
    """What each node injects in one MTU, from the stored results."""

    def rows(name):
        return tables[name].filter(configuration=configuration, mtu_start_utc=mtu).to_dicts()

    after = "_after_redispatch" if redispatched else ""
    injected = {
        row["node"]: row[f"load_shedding{after}_mw"] - row[f"spill{after}_mw"] - row["load_mw"]
        for row in rows("node_results")
    }
    placed = pl.concat(tables[name].select("unit", "node") for name in ("generators", "stores"))
    node_of = dict(placed.rows())
    for row in rows("unit_results"):
        injected[node_of[row["unit"]]] += row["after_redispatch_mw" if after else "market_mw"]
    flows = {row["element"]: row for row in rows("element_flows") if row["kind"] == "link"}
    for link in tables["links"].to_dicts():
        injected[link["from_node"]] -= flows[link["element"]][f"flow{after}_mw"]
        injected[link["to_node"]] += flows[link["element"]][f"flow{after}_mw"]
    return injected
