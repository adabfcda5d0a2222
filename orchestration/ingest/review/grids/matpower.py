"""MATPOWER cases, with the impedances of MATPOWER's own DC load flow."""

import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import polars as pl

from orchestration.errors import InputError
from orchestration.ingest.files.tables import Table
from orchestration.ingest.notes import Notes
from orchestration.ingest.review.grids.elements import Branch, Generator, Link, Load, Node
from orchestration.ingest.review.grids.matpower_text import matrix, read_fields
from orchestration.ingest.review.grids.snapshot import Snapshot, note_each
from orchestration.ingest.review.series import Array
from orchestration.ingest.wording import listing

_COLUMNS = {
    "baseMVA": "baseMVA",
    "bus": "bus_i type Pd Qd Gs Bs area Vm Va baseKV",
    "gen": "bus Pg Qg Qmax Qmin Vg mBase status Pmax Pmin",
    "branch": "fbus tbus r x b rateA rateB rateC ratio angle status",
    "gencost": "model startup shutdown n",
    "dcline": "fbus tbus status Pf Pt Qf Qt Vf Vt Pmin Pmax",
}
_ISOLATED, _PIECEWISE, _POLYNOMIAL = 4, 1, 2
_CURVE_STEPS = 10


def read_matpower(path: Path, notes: Notes) -> Snapshot:
    """A node is named by its bus number (our reading of BZR Art. 4(2)(b))."""
    fields = read_fields(path, notes)

    def table(name: str) -> Table:
        return matrix(path, fields, name, _COLUMNS[name])

    base = table("baseMVA").numbers("baseMVA")
    if len(base) != 1 or base[0] <= 0:
        raise InputError.at(path, "baseMVA is not one positive number", "Correct it.")
    grid = Snapshot(path, has_costs="gencost" in fields)
    buses = table("bus")
    _add_buses(grid, buses, notes)
    voltage_kv = {node.name: node.voltage_kv for node in grid.nodes}

    def in_service(name: str, *ends: str) -> Table:
        part = table(name)
        nodes = [_bus_names(part, end) for end in ends]
        live = part.numbers("status") > 0
        for end, names in zip(ends, nodes, strict=True):
            unknown = ~names.is_in(_bus_names(buses, "bus_i").to_list())
            part.refuse(unknown, end, "there is no bus {}", "Correct the number, or add the bus.")
            live &= names.is_in(list(voltage_kv))
        labels = pl.Series("name", _labels(nodes), pl.String)
        text = f"Left out of mpc.{name}, as switched off or at an isolated bus"
        note_each(notes, "left_out", "Out of service", text, list(labels.filter(~live)))
        frame = part.frame.with_columns(labels, *nodes).with_row_index("position")
        return Table(path, frame, part.rows).filter(live)

    grid.branches += _branches(in_service("branch", "fbus", "tbus"), base[0], voltage_kv)
    costs = table("gencost") if grid.has_costs else None
    names = re.findall(r"'([^']*)'", fields.get("genfuel", (0, ""))[1])
    grid.generators += _generators(in_service("gen", "bus"), costs, dict(enumerate(names)), notes)
    if "dcline" in fields:
        links = in_service("dcline", "fbus", "tbus")
        ends = links.frame.select("name", "fbus", "tbus")
        grid.links += map(Link, *ends, links.numbers("Pmin"), links.numbers("Pmax"))
        text = "A link is lossless, and the market sets its flow"
        note_each(notes, "assumed", "HVDC", text, list(ends["name"]))
    unread = [name for name in fields if name not in (*_COLUMNS, "version", "genfuel")]
    message = "Reactive power, voltage and angle limits, rateB and rateC are not read"
    message += f", nor are the fields {listing(unread, None)}." if unread else "."
    notes.add("ignored", "Other parts of the case", message)
    return grid


def _bus_names(table: Table, column: str) -> pl.Series:
    return table.whole_numbers(column, "bus number").cast(pl.String)


def _labels(nodes: list[pl.Series]) -> Iterator[str]:
    """`G4` for a generator and `4-5` for a branch; the next at the same place is `4-5 #2`."""
    seen: Counter[str] = Counter()
    for ends in zip(*nodes, strict=True):
        label = "-".join(ends) if len(ends) > 1 else f"G{ends[0]}"
        seen[label] += 1
        yield label if seen[label] == 1 else f"{label} #{seen[label]}"


def _add_buses(grid: Snapshot, buses: Table, notes: Notes) -> None:
    names = _bus_names(buses, "bus_i")
    buses.require_unique([names], "the bus", "Give each bus its own number.")
    live = buses.numbers("type") != _ISOLATED
    text = "Left out with their load, as of type 4"
    note_each(notes, "left_out", "Isolated buses", text, list(names.filter(~live)))
    buses, names = buses.filter(live), names.filter(live)
    voltage_kv = buses.numbers("baseKV")
    text = "baseKV is 0, and is taken as 1 kV"
    note_each(notes, "assumed", "Voltages", text, list(names.filter(voltage_kv == 0)))
    grid.nodes += map(Node, names, voltage_kv.replace(0, 1))
    for column, label in (("Pd", "L"), ("Gs", "Shunt ")):
        amounts = zip(names, buses.numbers(column), strict=True)
        grid.loads += [Load(label + name, name, mw) for name, mw in amounts if mw]
    text = "As in MATPOWER's DC model, Gs counts as load"
    note_each(notes, "assumed", "Shunts", text, list(names.filter(buses.numbers("Gs") != 0)))


def _branches(part: Table, base_mva: float, voltage_kv: dict[str, float]) -> Iterator[Branch]:
    numbers = [part.numbers(column) for column in ("r", "x", "b", "ratio", "angle")]
    numbers.append(part.numbers("rateA", finite=False))
    rows = part.frame.select("name", "fbus", "tbus", *numbers).rows()
    for name, start, end, r, x, b, ratio, angle, rating in rows:
        is_transformer = ratio or angle or voltage_kv[start] != voltage_kv[end]
        yield Branch(
            name,
            "transformer" if is_transformer else "line",
            start,
            end,
            reactance_rad_per_mw=x * (ratio or 1) / base_mva,
            rating_mw=rating if 0 < rating < np.inf else None,
            resistance_pu=r / base_mva,
            shunt_susceptance_pu=b * base_mva,
            tap_ratio=(ratio or 1.0) if is_transformer else None,
            phase_shift_deg=angle,
        )


def _generators(
    part: Table, costs: Table | None, fuels: dict[int, str], notes: Notes
) -> list[Generator]:
    limits = part.numbers("Pmin"), part.numbers("Pmax")
    part.refuse(limits[0] > limits[1], "Pmin", "Pmin is above Pmax", "Correct one of them.")
    rows = part.frame.select("position", "name", "bus", part.numbers("Pg"), *limits).rows()
    if costs is None:
        return [
            Generator(n, bus, top, mw, technology=fuels.get(i)) for i, n, bus, mw, _, top in rows
        ]
    curves = np.column_stack([costs.numbers(column) for column in costs.frame.columns])
    units, stepped, fixed_eur = [], [], 0.0
    for index, name, bus, _, lowest, highest in rows:
        if index >= len(curves):
            raise costs.error(None, None, f"'{name}' has no row in mpc.gencost", "Add one.")
        mw, eur = _cost_curve(costs, index, curves[index], lowest, highest)
        slopes = np.diff(eur) / np.diff(mw)
        if (np.diff(slopes) < -1e-6).any():
            problem = f"the marginal cost of '{name}' falls as its output rises"
            raise costs.error(index, None, problem, "Give a convex cost curve.")
        fixed_eur += eur[0] - slopes[0] * mw[0]
        steps = [(name, lowest, highest, slopes[0])]
        if np.ptp(slopes) > 1e-9:
            stepped.append(name)
            above = zip(np.diff(mw)[1:], slopes[1:], strict=True)
            steps = [(name, lowest, mw[1], slopes[0])]
            steps += [(f"{name} step {n}", 0.0, *step) for n, step in enumerate(above, 2)]
        units += [
            Generator(label, bus, float(top), float(top), low, float(cost), fuels.get(index))
            for label, low, top, cost in steps
        ]
    text = f"A cost curve becomes one unit for each segment, and a polynomial has {_CURVE_STEPS}"
    note_each(notes, "assumed", "Cost curves", text, stepped)
    message = (
        "Costs count as euros. Every generator is on, at Pmin or more. Start-up costs, and "
        f"{fixed_eur:,.2f} EUR/h that do not depend on output, are left out."
    )
    notes.add("assumed", "Generator costs", message)
    return units


def _cost_curve(
    costs: Table, index: int, row: Array, lowest: float, highest: float
) -> tuple[Array, Array]:
    """Two or more outputs from Pmin to Pmax, and the cost of an hour at each."""
    model, count = row[0], int(row[3])
    if count != row[3]:
        problem = f"a cost curve cannot have {row[3]:g} terms"
        raise costs.error(index, None, problem, "Give a whole number.")
    values = row[4 : 4 + count * (2 if model == _PIECEWISE else 1)]
    # A fixed output still needs a slope, which is taken over the next MW.
    top = highest if highest > lowest else lowest + 1
    if model == _POLYNOMIAL and len(values) == count:
        mw = np.linspace(lowest, top, _CURVE_STEPS + 1 if highest > lowest else 2)
        mw = mw if values[:-2].any() else mw[[0, -1]]
        return mw, np.polyval(values, mw).astype(float)
    x, y = values[::2], values[1::2]
    if model != _PIECEWISE or len(y) != count or count < 2 or (np.diff(x) <= 0).any():
        cure = "Give model 2 with n coefficients, or model 1 with n points of rising output."
        raise costs.error(index, None, "this is not a cost curve", cure)
    mw = np.r_[lowest, x[(x > lowest) & (x < highest)], top]
    segment = np.clip(np.searchsorted(x, mw) - 1, 0, count - 2)
    return mw, y[segment] + (np.diff(y) / np.diff(x))[segment] * (mw - x[segment])
