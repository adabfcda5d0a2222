"""ERAA's generation workbook: capacities, reserves, demand response, must-run and outages."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence

import polars as pl

from orchestration.ingest.notes import Notes
from orchestration.ingest.review.market_data.parts import Part, Row, magnitude, part, unit
from orchestration.ingest.review.market_data.sheets import Sheet, slug, year_in

_BLOCKS = {"resource_capacities.*mw": "capacity_mw", "energy_storage_mwh": "storage_mwh"}
_DIRECTION = re.compile(r"(?i)\s*\((turbine|injection|pumping|offtake)\)$")
# The sheets on must-run, derating and outages add up these rows of the capacity sheets.
_GROUPS = {
    "coal": ("hard_coal", "lignite", "biofuel"),
    "other_non_res": ("others_non_renewable", "oil"),
}
_GROUP_SHEETS = {
    "must_run": ("weighted_average_must_run_ratio", "sum_of_must_run_capacity_mw"),
    "derating": ("weighted_average_derating_ratio", "sum_of_derated_capacity_mw"),
    "characteristics": ("weighted_average_forced_outage_rate", "sum_of_capacity_with_forced.*"),
}
Fleets = dict[tuple[int | None, str], dict[str, float]]


def read_eraa(sheets: Sequence[Sheet], notes: Notes) -> Iterator[Part]:
    fleets: Fleets = defaultdict(dict)
    for sheet in sheets:
        for found in _capacities(sheet):
            yield found
            running = found.frame.filter(pl.col("capacity_mw") > 0)
            for node, name, capacity_mw, *_ in running.rows():
                fleets[found.year, node][slug(name)] = capacity_mw
    for sheet in sheets:
        yield from _reserves(sheet, notes)
        yield from _demand_response(sheet, notes)
        for table in _GROUP_SHEETS:
            yield from _by_group(sheet, table, fleets, notes)


def _capacities(sheet: Sheet) -> Iterator[Part]:
    headers = {at: value for label, value in _BLOCKS.items() for at in sheet.find(label)}
    units: dict[tuple[str, str], Row] = {}
    for (top, left), block in headers.items():
        nodes = {at: sheet.text(top, at) for at in range(left + 1, sheet.cells.width)}
        for row in sheet.filled(left, top):
            if (row, left) in headers:
                break
            label = sheet.text(row, left)
            name = _DIRECTION.sub("", label)
            is_intake = re.search("pumping|offtake|electrolyser", slug(label))
            column = "charge_mw" if is_intake else block
            for at, node in nodes.items():
                if node and (value := sheet.number(row, at)) is not None:
                    values = units.setdefault((node, slug(name)), unit(node, name))
                    if column in values:
                        problem = f"'{label}' of {node} appears twice"
                        raise sheet.error(row, at, problem, "Keep one of them.")
                    values[column] = magnitude(value) if is_intake else value
    if units:
        yield part(
            "capacities", sheet, list(units.values()), year_in(sheet.name or sheet.path.name)
        )


def _by_year(sheet: Sheet, top: int, node: int, year: int) -> Iterator[tuple[int, dict[int, str]]]:
    """For each target year, the node of each of its rows."""
    rows = sheet.filled(node, top)
    years: dict[int, dict[int, str]] = defaultdict(dict)
    for row, value in zip(rows, sheet.numbers(year, rows, optional=False), strict=True):
        years[int(value)][row] = sheet.text(row, node)
    yield from years.items()


def _reserves(sheet: Sheet, notes: Notes) -> Iterator[Part]:
    if header := sheet.header("node", "ty", "fcr_mw", "frr_mw"):
        top, (node_at, year_at, fcr, frr) = header
        if sheet.columns(top, "sum_of_reserves.*"):
            message = "Which technologies provide the reserves is not read: the market decides."
            notes.add("ignored", sheet.path.name, message)
        for year, nodes in _by_year(sheet, top, node_at, year_at):
            rows = [
                {"market_node": node, "reserve": reserve, "reserve_mw": sheet.number(row, at)}
                for row, node in nodes.items()
                for reserve, at in (("FCR", fcr), ("FRR", frr))
            ]
            yield part("reserves", sheet, rows, year)


def _demand_response(sheet: Sheet, notes: Notes) -> Iterator[Part]:
    if not (header := sheet.header("node", "ty", r"price_band_\d+_capacity_mw")):
        return
    top, (node_at, year_at, _) = header
    bands = {}
    for at in sheet.columns(top, r"price_band_\d+_capacity_mw"):
        band = sheet.top[top][at].split("_")[2]
        price = sheet.columns(top, f"activation_price.*band_{band}_eur_mwh")
        hours = sheet.columns(top, f"max_hours.*band_{band}")
        if not (price and hours):
            problem = f"band {band} has no column for its price or its hours"
            raise sheet.error(top, at, problem, "Restore the headers.")
        bands[band] = (at, price[0], hours[0])
    for year, nodes in _by_year(sheet, top, node_at, year_at):
        rows = [
            {
                "market_node": node,
                "band": band,
                "capacity_mw": sheet.number(row, capacity_at),
                "activation_price_eur_per_mwh": sheet.number(row, price_at),
                "max_hours_per_day": sheet.number(row, hours_at),
            }
            for row, node in nodes.items()
            for band, (capacity_at, price_at, hours_at) in bands.items()
            if sheet.band_capacity(row, capacity_at, (row, price_at), notes)
        ]
        yield part("demand_response", sheet, rows, year)


def _by_group(sheet: Sheet, table: str, fleets: Fleets, notes: Notes) -> Iterator[Part]:
    """A group's ratio holds for the MW beside it, which are shared by capacity."""
    if not (header := sheet.header("node", "ty", "technology", *_GROUP_SHEETS[table])):
        return
    top, (node_at, year_at, group_at, ratio_at, sum_at) = header
    message = (
        "Must-run, derating and outage rates are given for groups. 'Coal' is shared by capacity "
        "among hard coal, lignite and biofuel, and 'Other non-RES' among oil and other "
        "non-renewables. The MW that a ratio holds for are cut to the group's capacity."
    )
    notes.add("assumed", sheet.path.name, message)
    for year, nodes in _by_year(sheet, top, node_at, year_at):
        rows = []
        for row, node in nodes.items():
            group, fleet = slug(sheet.text(row, group_at)), fleets[year, node]
            members = {name: fleet[name] for name in _GROUPS.get(group, (group,)) if name in fleet}
            ratio, sum_mw = (
                sheet.numbers(at, [row], optional=False)[0] for at in (ratio_at, sum_at)
            )
            if not 0 <= ratio <= 1:
                raise sheet.error(row, ratio_at, f"{ratio:g} is not a ratio", "Give 0 to 1.")
            if not members:
                message = f"Sheet '{sheet.name}': {node} has no capacity of {group} in {year}."
                notes.add("ignored", sheet.path.name, message)
            for name, capacity_mw in members.items():
                held_mw = capacity_mw * min(1.0, sum_mw / sum(members.values()))
                if table == "must_run":
                    least = unit(node, name, must_run_mw=ratio * held_mw)
                    rows += [least | {"month": month} for month in range(1, 13)]
                elif table == "derating":
                    rows.append(unit(node, name, derated_mw=(1 - ratio) * held_mw))
                else:
                    rows.append(unit(node, name, forced_outage_share=ratio))
        yield part(table, sheet, rows, year)
