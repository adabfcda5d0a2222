"""PEMMDB's hydro workbooks: a sheet for each kind of plant, with its inflow by climate year."""

import re
from collections.abc import Iterator, Sequence

from orchestration.ingest.notes import Notes
from orchestration.ingest.review.market_data.climate_series import CLIMATE_YEAR, climate_year_of
from orchestration.ingest.review.market_data.parts import Part, Row, magnitude, part, unit
from orchestration.ingest.review.market_data.sheets import NODE, Sheet, year_in

_MEGA = {"mw": 1.0, "gw": 1000.0, "mwh": 1.0, "gwh": 1000.0}
_CAPACITIES = {
    "capacity_mw": ".*total_turbining_capacity.*",
    "charge_mw": ".*total_pumping_capacity.*",
    "storage_mwh": ".*reservoir_capacity.*",
}
_INFLOW = ".*(inflow|run_of_river_hydro_generation).*gwh.*"


def node_and_year(sheets: Sequence[Sheet]) -> tuple[str, int | None]:
    """Of a workbook for one node: from its cells, or else from its name."""
    path = sheets[0].path
    named = re.findall(f"(?i:pemmdb)_({NODE})_", path.name)
    cells = (sheet.beside("market_node") for sheet in sheets)
    nodes = [node for node in (*cells, *named) if re.fullmatch(NODE, node)]
    if not nodes:
        cure = "Name the file as in PEMMDB_DE00_NationalTrends_2030.xlsx."
        raise sheets[0].error(None, None, "the workbook names no market node", cure)
    years = (*(year_in(sheet.beside("target_year")) for sheet in sheets), year_in(path.name))
    return nodes[0], next(filter(None, years), None)


def read_hydro(sheets: Sequence[Sheet], notes: Notes) -> Iterator[Part]:
    for sheet in sheets:
        if not (sheet.header(_CAPACITIES["capacity_mw"]) and sheet.header("minimum_generation")):
            continue
        node, year = node_and_year(sheets)
        plant = unit(node, sheet.name or "")
        capacities = {
            column: magnitude(sheet.number(row, at + 2, _MEGA[sheet.top[row][at + 1]]))
            for column, label in _CAPACITIES.items()
            for row, at in sheet.find(label)
            if "".join(sheet.top[row][at + 1 : at + 2]) in _MEGA
        }
        yield part("capacities", sheet, [plant | capacities], year)
        if inflows := list(_inflows(sheet, notes)):
            yield part("inflows", sheet, [plant | inflow for inflow in inflows], year)
        message = "Reservoir levels and the weekly limits on generation and pumping are not read."
        notes.add("ignored", sheet.path.name, message)


def _inflows(sheet: Sheet, notes: Notes) -> Iterator[Row]:
    for title, first in sheet.find(_INFLOW):
        top = title + 1
        years = sheet.columns(top, CLIMATE_YEAR)
        if first not in years:
            continue
        rows = sheet.filled(first - 1, top)
        is_daily = sheet.top[top][first - 1] == "day"
        steps = sheet.numbers(first - 1, rows, optional=False).to_list()
        count = 365 if is_daily else 53
        if steps[:count] != list(range(1, count + 1)):
            problem = f"the {'days' if is_daily else 'weeks'} do not run from 1 to {count}"
            raise sheet.error(top, first - 1, problem, "Give each once, in order.")
        for at in years[years.index(first) :]:
            if at > first and sheet.text(title, at):
                break
            if not sheet.numbers(at, rows[:count], optional=True).count():
                continue
            gwh = sheet.numbers(at, rows[:count], optional=False).to_list()
            if is_daily:
                notes.add("assumed", sheet.path.name, "Daily inflow is evened out over its week.")
                weeks = (gwh[day : day + 7] for day in range(0, count, 7))
                gwh = [7 * sum(days) / len(days) for days in weeks]
            year = climate_year_of(sheet.top[top][at])
            for week, value in enumerate(gwh, 1):
                yield {"climate_year": year, "week": week, "inflow_mwh": value * 1000}
