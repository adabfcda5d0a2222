"""TYNDP's scenario data, supply trajectories, commodity prices and list of nodes."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence

import polars as pl

from orchestration.ingest.notes import Notes
from orchestration.ingest.review.market_data.parts import Part, Row, link, part, unit
from orchestration.ingest.review.market_data.sheets import Sheet, slug
from orchestration.ingest.wording import counted, listing

_LONG = ("node_line", "generator_id", "parameter", "category", "case", "scenario", "year")
_YEAR = r"20\d\d"
_FUELS = {"natural_gas": "gas", "hydrogen_blue": "hydrogen"}
# The list of lignite countries writes Slovenia as SL.
_COUNTRIES = {"SL": "SI"}


def read_tyndp(sheets: Sequence[Sheet], notes: Notes) -> Iterator[Part]:
    for sheet in sheets:
        yield from _scenario_data(sheet, notes)
        yield from _trajectories(sheet)
        yield from _prices(sheet, notes)
        if header := sheet.header("node", "country", "previous_node"):
            top, (at, *_) = header
            nodes = dict.fromkeys(sheet.text(row, at) for row in sheet.filled(at, top))
            yield part("market_nodes", sheet, [{"market_node": node} for node in nodes])


def _scenario_data(sheet: Sheet, notes: Notes) -> Iterator[Part]:
    """The long tables of 2020, which repeat each figure for several climate years."""
    if not (header := sheet.header(*_LONG, "climate_year", "value")):
        return
    top, columns = header
    texts = zip((*_LONG, "climate_year"), columns, strict=False)
    frame = sheet.cells.select(pl.nth(at).str.strip_chars().alias(name) for name, at in texts)
    frame = frame.with_row_index("row").slice(top + 1)
    frame = frame.with_columns(pl.col("parameter", "category", "case").str.to_lowercase())
    is_line = pl.col("node_line").str.contains("^[^-]+-[^-]+$")
    tables = {
        "capacities": frame.filter(parameter="capacity", category="electricity market"),
        "ntcs": frame.filter(is_line, pl.col("parameter").str.contains("^(ex|im)port capacity$")),
    }
    if tables["ntcs"].filter(pl.col("case") != "reference grid").height:
        notes.add("ignored", sheet.path.name, "Of the NTCs, only the reference grid's are read.")
    tables["ntcs"] = tables["ntcs"].filter(case="reference grid")
    for table, found in tables.items():
        found = found.with_columns(
            value=sheet.numbers(columns[-1], found["row"], optional=False),
            year=sheet.numbers(columns[_LONG.index("year")], found["row"], optional=False),
        )
        for (year, scenario), rows in found.group_by("year", "scenario", maintain_order=True):
            chosen = _first_climate_year(sheet, rows, f"{scenario} {year:g}", notes)
            if table == "ntcs":
                chosen = chosen.unique(["node_line", "parameter", "value"], maintain_order=True)
            cells = chosen.select("node_line", "generator_id", "parameter", "value").rows()
            yield part(table, sheet, [_long_row(*row) for row in cells], int(year), scenario)


def _first_climate_year(sheet: Sheet, rows: pl.DataFrame, case: str, notes: Notes) -> pl.DataFrame:
    keys, year = ["node_line", "generator_id", "parameter"], pl.col("climate_year").fill_null("-")
    spread = rows.group_by(*keys, year).agg(pl.col("value").unique().sum())
    varying = spread.filter(pl.col("value").n_unique().over(keys) > 1).unique(keys)
    if varying.height:
        message = (
            f"Sheet '{sheet.name}', {case}: the earliest climate year counts for the "
            f"{counted(varying.height, 'figure')} that differ between climate years, at "
            f"{listing(varying['node_line'].unique().sort())}."
        )
        notes.add("assumed", sheet.path.name, message)
    return rows.filter(year == year.min().over(keys))


def _long_row(place: str, technology: str, parameter: str, value: float) -> Row:
    if parameter == "capacity":
        column = "charge_mw" if slug(technology) == "p2g" else "capacity_mw"
        return unit(place, technology, **{column: abs(value) if column == "charge_mw" else value})
    start, end = place.split("-")[:: 1 if parameter == "export capacity" else -1]
    return link(start, end, ntc_mw=abs(value))


def _trajectories(sheet: Sheet) -> Iterator[Part]:
    """Cases in one row, over years in the next. The title names the technology."""
    header = sheet.header("country", _YEAR)
    title = next(sheet.find(r".*_(trajectories|ex_ante_capacities)"), None)
    if not header or not title:
        return
    top, (node_at, _) = header
    if not (units := sheet.columns(top - 1, "mwh?")):
        return
    column = "storage_mwh" if sheet.top[top - 1][units[0]] == "mwh" else "capacity_mw"
    technology = re.sub(
        r"(?i)^[\d. ]+|\s*(trajectories|ex.ante capacities)", "", sheet.text(*title)
    )
    nodes = {row: sheet.text(row, node_at) for row in sheet.filled(node_at, top)}
    case = ""
    for at in range(node_at + 1, sheet.cells.width):
        case = sheet.text(top - 1, at) or case
        if not re.fullmatch(_YEAR, sheet.top[top][at]):
            break
        rows = [
            unit(node, technology, **{column: sheet.number(row, at)})
            for row, node in nodes.items()
            if not slug(node).endswith("total")
        ]
        scenario = re.sub(r"\s*\(.*\)", "", case)
        yield part("capacities", sheet, rows, int(sheet.top[top][at]), scenario)


def _prices(sheet: Sheet, notes: Notes) -> Iterator[Part]:
    if not (header := sheet.header("fuel", "unit", _YEAR)):
        return
    top, (fuel_at, unit_at, _) = header
    tables: dict[tuple[str, int], list[Row]] = defaultdict(list)
    for row in sheet.filled(fuel_at, top):
        name, measure = sheet.text(row, fuel_at), sheet.text(row, unit_at)
        is_co2 = slug(name).startswith("co2")
        for at in sheet.columns(top, _YEAR):
            if (price := sheet.number(row, at)) is None:
                continue
            if not re.fullmatch(r"(?i)(€|eur) ?/ ?" + ("t.*" if is_co2 else "(net )?gj"), measure):
                cure = "Give fuels in €/GJ and CO2 in €/ton."
                raise sheet.error(row, unit_at, f"'{name}' is priced in '{measure}'", cure)
            year = int(sheet.top[top][at])
            if is_co2:
                tables["co2_price", year].append({"price_eur_per_t": price})
            else:
                tables["fuel_prices", year] += [
                    fuel | {"price_eur_per_gj": price} for fuel in _fuels(name)
                ]
    if tables:
        message = "'gas' is priced as natural gas, not as a blend. Lignite's 'SL' is Slovenia."
        notes.add("assumed", sheet.path.name, message)
    yield from (part(table, sheet, rows, year) for (table, year), rows in tables.items())


def _fuels(name: str) -> list[Row]:
    if group := re.fullmatch(r"(?i)(.*?)\s+G\d+\s*\((.*)\)", name):
        codes = re.findall(r"\w+", group[2].upper())
        return [{"fuel": slug(group[1]), "country": _COUNTRIES.get(c, c[:2])} for c in codes]
    return [{"fuel": _FUELS.get(slug(name), slug(name))}]
