"""Variants of the triangle of the worked example, with their files."""

from tests.solved import solve_study
from tests.studies import TRIANGLE_SETTINGS, TRIANGLE_ZONES, triangle_network, write_study


def study(folder, network=None, zones=TRIANGLE_ZONES, files=None, settings=None, **capacity):
    """`files` maps a setting of `capacity` to the text of its file."""
    for name, text in (files or {}).items():
        (folder / f"{name}.csv").write_text(text)
        capacity[name] = f"{name}.csv"
    merged = TRIANGLE_SETTINGS | {"capacity": TRIANGLE_SETTINGS["capacity"] | capacity}
    network = triangle_network(1) if network is None else network
    return write_study(folder, network, zones, **merged | (settings or {}))


def solved(folder, configuration, *arguments, **keywords):
    return solve_study(study(folder, *arguments, **keywords), [configuration])


def cnec(tables, cne, contingency=None):
    rows = tables["cnec_results"].filter(cne=cne, direction="direct")
    return rows.filter(rows["contingency"].eq_missing(contingency)).row(0, named=True)


def by_zone(tables, column):
    return dict(tables["zone_results"].select("zone", column).rows())


def outputs(tables):
    return dict(tables["unit_results"].select("unit", "market_mw").rows())


def notes(tables):
    return " ".join([*tables["input_notes"]["message"], *tables["solver_notes"]["message"]])


def with_neighbour():
    """The triangle, and the Swiss node X on a line to N, with a plant at 5 EUR/MWh."""
    network = triangle_network(1)
    network.add("Bus", "X", v_nom=380.0)
    network.add("Line", "X-N", bus0="X", bus1="N", x=10.0, s_nom=1000.0)
    network.add("Generator", "X", bus="X", p_nom=1000.0, marginal_cost=5.0)
    zones = {name: own | {"X": "X"} for name, own in TRIANGLE_ZONES.items()}
    return network, {"country": {"N": "DE", "S": "DE", "E": "PL", "X": "CH"}, **zones}
