"""TYNDP 2024's PEMMDB workbook for one market node.

Rows are found by their labels. Where the label is not known, a cell is taken from its place.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from itertools import count

from xlsxwriter.utility import xl_cell_to_rowcol

from orchestration.ingest.notes import Notes
from orchestration.ingest.review.market_data.hydro import node_and_year
from orchestration.ingest.review.market_data.parts import Part, Row, magnitude, part, unit
from orchestration.ingest.review.market_data.pemmdb_bands import (
    read_demand_response,
    read_other_non_renewable,
    read_other_renewable,
)
from orchestration.ingest.review.market_data.sheets import Sheet, slug

_FUELS = "nuclear|hard_coal|lignite|gas|light_oil|heavy_oil|oil_shale|hydrogen"
_PERCENT, _GIGA = 0.01, 1000.0
_HYDRO = {
    "run_of_river": ("capacity_mw",),
    "pondage": ("storage_mwh", "capacity_mw"),
    "open_loop": ("storage_mwh", "capacity_mw", "charge_mw"),
    "closed_loop": ("storage_mwh", "capacity_mw", "charge_mw"),
    "reservoir": ("storage_mwh", "capacity_mw"),
}
_WIND_AND_SOLAR = {
    "onshore": "wind_onshore",
    "offshore": "wind_offshore",
    "rooftop": "solar_pv_rooftop",
    "thermal": "solar_thermal",
    "photovoltaic|pv": "solar_pv",
}


def read_pemmdb(sheets: Sequence[Sheet], notes: Notes) -> Iterator[Part]:
    known = [sheet for sheet in sheets if slug(sheet.name) in _READERS]
    if len(known) < 2 or not any(slug(sheet.name) == "thermal" for sheet in known):
        return
    node, year = node_and_year(sheets)
    message = (
        "This layout is known from a description only. Compare the totals with the workbook's. "
        "Must-run is a percentage of the type's capacity, and a ramp is that of one unit."
    )
    notes.add("assumed", sheets[0].path.name, message)
    for sheet in known:
        yield from _READERS[slug(sheet.name)](sheet, node, year, notes)


def _column(letters: str) -> int:
    return int(xl_cell_to_rowcol(f"{letters}1")[1])


def _thermal(sheet: Sheet, node: str, year: int | None, _: Notes) -> Iterator[Part]:
    first, left = next(sheet.find(_FUELS), (None, 0))
    if first is None:
        raise sheet.error(None, None, "no row names a fuel", "Restore the column of fuels.")
    capacities, characteristics, must_run, fuel = [], [], [], ""
    for row in range(first, sheet.cells.height):
        if not (sheet.text(row, left) or sheet.text(row, left + 1)):
            continue
        fuel = sheet.text(row, left) or fuel
        capacity_mw, units = sheet.number(row, left + 2), sheet.number(row, left + 3)
        if capacity_mw is None or slug(fuel).startswith("total"):
            continue
        plant = unit(node, f"{fuel} {sheet.text(row, left + 1)}".strip())
        capacities.append(plant | {"capacity_mw": capacity_mw, "unit_count": units})
        if not capacity_mw:
            continue
        scales = {"forced_outage_share": ("AG", _PERCENT), "min_stable_share": ("AJ", _PERCENT)}
        if units:
            scales["ramp_up_share_per_h"] = ("AK", units / capacity_mw)
            scales["ramp_down_share_per_h"] = ("AL", units / capacity_mw)
        own = {k: sheet.number(row, left + _column(at), by) for k, (at, by) in scales.items()}
        characteristics.append(plant | own)
        months = [sheet.number(row + 1, left + _column("H") + m, _PERCENT) for m in range(12)]
        if any(months):
            for month, share in enumerate(months):
                if share is None:
                    at = left + _column("H") + month
                    raise sheet.error(row + 1, at, "this month has no must-run", "Fill it in.")
                must_run.append(plant | {"month": month + 1, "must_run_mw": share * capacity_mw})
    yield part("capacities", sheet, capacities, year)
    yield part("characteristics", sheet, characteristics, year)
    yield part("must_run", sheet, must_run, year)


def _hydro(sheet: Sheet, node: str, year: int | None, _: Notes) -> Iterator[Part]:
    rows, taken = [], set()
    for label, columns in _HYDRO.items():
        found = (row for row, at in sheet.find(f".*{label}.*") if at == 0 and row not in taken)
        first = next((row for row in found if sheet.text(row, 1)), None)
        if first is None:
            continue
        plant = unit(node, f"pumped_{label}" if label.endswith("loop") else label)
        for row, column in zip(count(first), columns):
            taken.add(row)
            is_energy, words = column == "storage_mwh", slug(sheet.text(row, 0)).split("_")
            if ("mw" if is_energy else "gwh") in words:
                cure = "Give GWh, then turbine MW, then pump MW, with 0 for none."
                raise sheet.error(row, 0, f"the rows of {label} are not as expected", cure)
            plant[column] = magnitude(sheet.number(row, 1, _GIGA if is_energy else 1.0))
        rows.append(plant)
    _require_all_read(sheet, taken)
    yield part("capacities", sheet, rows, year)


def _wind_or_solar(sheet: Sheet, node: str, year: int | None, _: Notes) -> Iterator[Part]:
    rows = {}
    for row in sheet.filled(0, -1):
        label = slug(sheet.text(row, 0))
        name = next((n for words, n in _WIND_AND_SOLAR.items() if re.search(words, label)), None)
        if name and sheet.is_figure(row, 1) and not label.endswith("wh"):
            scale = 1.0 if "mw" in label.split("_") else _GIGA
            rows[row] = unit(node, name, capacity_mw=sheet.number(row, 1, scale))
    _require_all_read(sheet, set(rows))
    yield part("capacities", sheet, list(rows.values()), year)


def _require_all_read(sheet: Sheet, taken: set[int]) -> None:
    for row in sheet.filled(0, -1):
        is_title = re.search("year|date|version|node", slug(sheet.text(row, 0)))
        if row not in taken and not is_title and sheet.is_figure(row, 1) and sheet.number(row, 1):
            problem = f"'{sheet.text(row, 0)}' is not a label that we know"
            raise sheet.error(row, 0, problem, "Empty the row, and give it in a plain table.")


def _battery(sheet: Sheet, node: str, year: int | None, _: Notes) -> Iterator[Part]:
    # A title can have one figure, such as the year.
    rows = [
        row
        for row in range(sheet.cells.height)
        if sum(sheet.is_figure(row, at) for at in (2, 3, 4)) > 1
    ]
    if not rows:
        return
    if rows[1:]:
        cure = "Keep one row, with the totals."
        raise sheet.error(rows[1], 2, "this is a second row of batteries", cure)
    columns = ("capacity_mw", "charge_mw", "storage_mwh", "unit_count", "efficiency_share")
    values: Row = {name: magnitude(sheet.number(rows[0], at)) for at, name in enumerate(columns, 2)}
    for table in ("capacities", "characteristics"):
        yield part(table, sheet, [unit(node, "battery", **values)], year)


def _reserves(sheet: Sheet, node: str, year: int | None, _: Notes) -> Iterator[Part]:
    """The total is the first figure at or under the reserve's name."""
    figures = [row for row in range(sheet.cells.height) if sheet.is_figure(row, 2)]
    named = {row for row, _ in sheet.find("(.*_)?f[cr]r(_.*)?")}
    rows = []
    for reserve, usual in (("FCR", 9), ("FRR", 15)):
        labels = [row for row, _ in sheet.find(f"(.*_)?{reserve.lower()}(_.*)?")]
        totals = (row for row in figures if (row if row in named else row - 1) in labels)
        total_mw = sheet.number(next(totals, usual), 2)
        rows.append({"market_node": node, "reserve": reserve, "reserve_mw": total_mw})
    yield part("reserves", sheet, rows, year)


_READERS: dict[str, Callable[[Sheet, str, int | None, Notes], Iterator[Part]]] = {
    "thermal": _thermal,
    "hydro": _hydro,
    "wind": _wind_or_solar,
    "solar": _wind_or_solar,
    "battery": _battery,
    "reserves": _reserves,
    "dsr": read_demand_response,
    "other_non_res": read_other_non_renewable,
    "other_res": read_other_renewable,
}
