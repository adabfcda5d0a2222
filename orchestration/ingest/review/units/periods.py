"""Maintenance, derating and must-run, folded into the units' hourly limits (BZR Art. 4(6)(c))."""

from collections.abc import Iterator, Mapping
from datetime import timedelta
from pathlib import Path

import numpy as np
import polars as pl

from orchestration.ingest.files.tables import Table
from orchestration.ingest.notes import Notes
from orchestration.ingest.review.series import Array
from orchestration.ingest.review.units.hourly import Hourly
from orchestration.ingest.review.units.selection import (
    KINDS,
    amounts,
    note_units,
    read_unit_table,
    rows_among,
    select_units,
)
from orchestration.ingest.wording import counted

_TOLERANCE_MW = 1e-6


def apply_maintenance(
    path: Path, tables: Mapping[str, pl.DataFrame], hourly: Hourly, notes: Notes
) -> dict[str, pl.DataFrame]:
    """A share scales what the unit could do, and MW cap it. Of several, the lowest counts."""
    _, periods = _read_periods(path, "available", tables, hourly.mtus, notes)
    changed = {}
    for kind, name in KINDS.items():
        own = periods.filter(kind=kind)
        units = tables[name].join(own, "unit", "semi", maintain_order="left")
        if units.is_empty():
            continue
        share = np.ones((len(hourly.mtus), units.height))
        cap_mw = np.full_like(share, np.inf)
        for cells, row in _cells(own, units):
            limit, value = (share, row["share"]) if row["mw"] is None else (cap_mw, row["mw"])
            limit[cells] = np.minimum(limit[cells], value)
        highest = np.minimum(hourly.values(units, "max_output") * share, cap_mw)
        lowest = hourly.values(units, "min_output")
        lowest = np.where(lowest < 0, np.maximum(lowest * share, -cap_mw), lowest)
        lowest = _within(lowest, highest, units, notes)
        labels = [f"{kind} {unit} with maintenance" for unit in units["unit"]]
        limits = hourly.columns(highest, labels, "max_output")
        limits |= hourly.columns(lowest, labels, "min_output")
        changed[name] = _updated(tables[name], units, limits)
    return changed


def apply_must_run(
    path: Path, tables: Mapping[str, pl.DataFrame], hourly: Hourly, notes: Notes
) -> dict[str, pl.DataFrame]:
    """Within its period, must-run replaces the grid's. Of several, the highest counts."""
    table, periods = _read_periods(path, "must_run", tables, hourly.mtus, notes)
    stores = periods.filter(kind="storage")["row"]
    cure = "Name generators only: add a column 'kind' if a store shares their technology."
    table.refuse(rows_among(table, stores), "unit", "a store cannot be must-run", cure)
    units = tables["generators"].join(periods, "unit", "semi", maintain_order="left")
    given = np.full((len(hourly.mtus), units.height), np.nan)
    for cells, row in _cells(periods, units):
        must_run_mw = row["share"] * row["capacity_mw"] if row["mw"] is None else row["mw"]
        given[cells] = np.fmax(given[cells], must_run_mw)
    lowest = np.where(np.isnan(given), hourly.values(units, "min_output"), given)
    lowest = _within(lowest, hourly.values(units, "max_output"), units, notes)
    labels = [f"generator {unit} with must-run" for unit in units["unit"]]
    limits = hourly.columns(lowest, labels, "min_output")
    return {"generators": _updated(tables["generators"], units, limits)}


def _read_periods(
    path: Path, quantity: str, tables: Mapping[str, pl.DataFrame], mtus: pl.Series, notes: Notes
) -> tuple[Table, pl.DataFrame]:
    """Each row for each of its units: `share` or `mw`, in the MTUs from `first` to before `end`."""
    in_share, in_mw = f"{quantity}_share", f"{quantity}_mw"
    table = read_unit_table(path, ["from", "to"], [in_share, in_mw], notes)
    share, mw = (amounts(table, column, optional=True) for column in (in_share, in_mw))
    table.refuse(
        share.is_null() == mw.is_null(),
        in_mw if in_mw in table.frame else in_share,
        f"the row needs exactly one of {in_share} and {in_mw}",
        "Give one, with 0 if that is meant.",
    )
    start, end = (table.timestamps(column, optional=True) for column in ("from", "to"))
    cure = "Give the time at which it is over: for a whole day, the next day."
    table.refuse(end <= start, "to", "the period ends at {}, which is not after its start", cure)
    if (end == end.dt.truncate("1d")).any():
        message = "A period is over when its 'to' begins: a day given there is not part of it."
        notes.add("assumed", f"Periods of {path.name}", message)

    hour = timedelta(hours=1)
    rows = pl.DataFrame(
        {
            "share": share,
            "mw": mw,
            # An MTU counts if any of it lies in the period.
            "first": (mtus + hour).search_sorted(start.fill_null(mtus[0]), "right"),
            "end": mtus.search_sorted(end.fill_null(mtus[-1] + hour), "left"),
        }
    ).with_row_index("row")
    if outside := rows.filter(pl.col("first") >= pl.col("end")).height:
        message = f"Outside the horizon: {outside:,} of {counted(rows.height, 'period')}."
        notes.add("ignored", f"Periods of {path.name}", message)
    periods = select_units(table, tables).join(rows, "row", maintain_order="left")
    too_high = periods.filter(pl.col("mw") > pl.col("capacity_mw") + _TOLERANCE_MW)
    if too_high.height:
        row, unit, capacity_mw = too_high.select("row", "unit", "capacity_mw").row(0)
        problem = f"this is more than the {capacity_mw:g} MW of '{unit}'"
        raise table.error(row, in_mw, problem, f"Give MW for each unit, or use {in_share}.")
    return table, periods


def _cells(
    periods: pl.DataFrame, units: pl.DataFrame
) -> Iterator[tuple[tuple[slice, int], dict[str, float]]]:
    """Each period, with its place in an array of hours x units."""
    position = {unit: index for index, unit in enumerate(units["unit"])}
    for row in periods.iter_rows(named=True):
        yield (slice(row["first"], row["end"]), position[row["unit"]]), row


def _within(lowest: Array, highest: Array, units: pl.DataFrame, notes: Notes) -> Array:
    cut = units["unit"].filter(np.asarray((lowest > highest + _TOLERANCE_MW).any(axis=0)))
    note_units(notes, cut, "assumed", "Must-run", "Must-run is cut to what is available")
    return np.asarray(np.minimum(lowest, highest))


def _updated(rows: pl.DataFrame, units: pl.DataFrame, new: dict[str, pl.Series]) -> pl.DataFrame:
    return rows.update(units.select("unit", **new), "unit", include_nulls=True)
