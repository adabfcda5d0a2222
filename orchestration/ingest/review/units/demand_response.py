"""Explicit demand response, with the four parameters of BZR Art. 4(5)(f)."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np
import polars as pl

from orchestration.ingest.notes import Notes
from orchestration.ingest.review.series import Array
from orchestration.ingest.review.units.hourly import Hourly
from orchestration.ingest.review.units.selection import amounts, note_units, read_rows

_PRICE = "activation_price_eur_per_mwh"
_LIMITS = ("max_duration_hours", "max_daily_energy_mwh")


def read_demand_response(
    path: Path,
    hourly_path: Path | None,
    tables: Mapping[str, pl.DataFrame],
    hourly: Hourly,
    voll_eur_per_mwh: float,
    notes: Notes,
) -> pl.DataFrame:
    """One row for each unit. An empty duration or daily energy is no limit."""
    required = ["unit", "node", "max_response_mw", _PRICE]
    table = read_rows(path, required, [*_LIMITS, "is_fixed_in_redispatch"], notes)
    unit = table.text("unit")
    table.require_unique([unit], "the unit", "Give each its own name.")
    node = table.names_from("node", tables["nodes"]["node"].to_list(), "a node of the grid")
    loads = tables["loads"].filter(pl.col("load_mw") > 0)
    cure = "Demand response is a part of a load: name a node that has one."
    table.refuse(~node.is_in(loads["node"].to_list()), "node", "node '{}' has no load", cure)
    limits = [amounts(table, column, optional=True) for column in _LIMITS]
    for limit in limits:
        cure = "Leave the cell empty for no limit, or remove the row."
        table.refuse(limit == 0, limit.name, "with a limit of 0 the unit could never respond", cure)
    price = amounts(table, _PRICE)
    statement = "The activation price is not below the value of lost load, at which load is shed"
    note_units(
        notes, unit.filter(price >= voll_eur_per_mwh), "assumed", "Demand response", statement
    )

    power_mw = amounts(table, "max_response_mw")
    offered_mw = np.tile(power_mw.to_numpy(), (len(hourly.mtus), 1))
    if hourly_path:
        given = _read_hours(hourly_path, dict(zip(unit, power_mw, strict=True)), hourly, notes)
        for index, name in enumerate(unit):
            offered_mw[:, index] = given.get(name, offered_mw[:, index])
    _note_excess(unit, node, offered_mw, tables["loads"], hourly, notes)
    is_fixed = table.flags("is_fixed_in_redispatch", optional=True)
    power = hourly.columns(offered_mw, unit.to_list(), "max_response")
    return pl.DataFrame([unit, node, price, *limits, is_fixed]).with_columns(**power)


def _read_hours(
    path: Path, power_mw: dict[str, float], hourly: Hourly, notes: Notes
) -> dict[str, Array]:
    table = read_rows(path, ["mtu_start", "unit", "available_mw"], [], notes)
    unit = table.names_from("unit", power_mw, "a unit of units.demand_response")
    available_mw = amounts(table, "available_mw")
    too_high = available_mw > unit.replace_strict(power_mw)
    problem = "{} is above the unit's max_response_mw"
    table.refuse(too_high, "available_mw", problem, "Correct one of them.")
    return hourly.read(table, available_mw, unit)


def _note_excess(
    unit: pl.Series,
    node: pl.Series,
    offered_mw: Array,
    loads: pl.DataFrame,
    hourly: Hourly,
    notes: Notes,
) -> None:
    loads = loads.filter(pl.col("node").is_in(node.to_list()))
    load_mw = hourly.values(loads, "load")

    def total(values: Array, nodes: pl.Series, name: str) -> Array:
        return np.asarray(values[:, (nodes == name).to_numpy()].sum(axis=1))

    short = [
        name
        for name in set(node)
        if (
            total(offered_mw, node, name) > total(load_mw, loads["node"], name).clip(0) + 1e-6
        ).any()
    ]
    statement = "In some hours a node offers more response than it has load, and is scaled down"
    note_units(notes, unit.filter(node.is_in(short)), "assumed", "Demand response", statement)
