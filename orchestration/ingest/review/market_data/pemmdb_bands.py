"""The sheets of a node's PEMMDB workbook that have a column for each band, above hourly MW."""

from collections.abc import Iterator
from itertools import pairwise

import polars as pl

from orchestration.ingest.notes import Notes
from orchestration.ingest.review.market_data.parts import Part, Row, part, unit
from orchestration.ingest.review.market_data.schemas import HOURS
from orchestration.ingest.review.market_data.sheets import Sheet

_CAPACITY_ROW = 8
_EVER = (0, 9999)
_PRICED = {"marginal_cost_eur_per_mwh": 4, "efficiency_share": 5, "co2_t_per_mwh": 6}


def read_demand_response(sheet: Sheet, node: str, year: int | None, notes: Notes) -> Iterator[Part]:
    rows = {"max_hours_per_day": 2, "activation_price_eur_per_mwh": 3, "first": 4, "last": 5}
    for span, bands in _by_span(sheet, _bands(sheet, 2, rows, 7, notes), notes):
        named = [band | {"market_node": node, "band": str(n)} for n, band in enumerate(bands, 1)]
        total = unit(node, "demand_response", capacity_mw=sum(b["capacity_mw"] for b in bands))
        yield part("capacities", sheet, [total], year, None, span)
        for table in ("demand_response", "hourly_demand_response"):
            yield part(table, sheet, named, year, None, span)


def read_other_non_renewable(
    sheet: Sheet, node: str, year: int | None, notes: Notes
) -> Iterator[Part]:
    found = _bands(sheet, 2, _PRICED | {"first": 7, "last": 8}, 10, notes)
    for span, bands in _by_span(sheet, found, notes):
        total = _total(node, "other_non_renewable", bands)
        for name in _PRICED:
            if all(band[name] is not None for band in bands):
                weighted = sum(band[name] * band["capacity_mw"] for band in bands)
                total[name] = weighted / total["capacity_mw"]
        if bands[1:]:
            message = "The bands of other non-renewables are one, with means weighted by capacity."
            notes.add("assumed", sheet.path.name, message)
        for table in ("capacities", "characteristics", "hourly_availability"):
            yield part(table, sheet, [total], year, None, span)


def read_other_renewable(sheet: Sheet, node: str, year: int | None, notes: Notes) -> Iterator[Part]:
    if bands := _bands(sheet, 4, {}, 2, notes, end=9):
        for table in ("capacities", "hourly_availability"):
            yield part(table, sheet, [_total(node, "other_renewable", bands)], year)


def _bands(
    sheet: Sheet,
    first: int,
    below: dict[str, int],
    hours_below: int,
    notes: Notes,
    end: int | None = None,
) -> list[Row]:
    """Rows are counted from that of the capacity."""
    labels = sheet.find("(installed_|net_|total_).*capacity.*|capacity.*")
    figures = (row for row, _ in labels if sheet.is_figure(row, first))
    top = next(figures, _CAPACITY_ROW)
    hours = range(top + hours_below, min(top + hours_below + HOURS, sheet.cells.height))
    price = top + next((rows for name, rows in below.items() if name.endswith("eur_per_mwh")), 0)
    bands = []
    for at in range(first, end or sheet.cells.width):
        if capacity_mw := sheet.band_capacity(top, at, (price, at), notes):
            band: Row = {name: sheet.number(top + rows, at) for name, rows in below.items()}
            hourly = sheet.numbers(at, hours, optional=True)
            if hourly.count() not in (0, HOURS):
                problem = f"the band has {hourly.count():,} hours from here, not {HOURS:,}"
                raise sheet.error(hours[0], at, problem, "Give every hour, or none.")
            hourly_mw = hourly.to_list() if hourly.count() else None
            bands.append(band | {"capacity_mw": capacity_mw, "hourly_mw": hourly_mw})
    return bands


def _by_span(
    sheet: Sheet, bands: list[Row], notes: Notes
) -> Iterator[tuple[tuple[int, int], list[Row]]]:
    """Each run of climate years in which the same bands hold, and those bands."""
    distinct = [band for index, band in enumerate(bands) if band not in bands[:index]]
    if len(distinct) < len(bands):
        message = f"Sheet '{sheet.name}': a band that repeats another in every cell counts once."
        notes.add("assumed", sheet.path.name, message)
    spans = [(int(b["first"] or _EVER[0]), int(b["last"] or _EVER[1]) + 1) for b in distinct]
    for start, stop in pairwise(sorted({year for span in spans for year in span})):
        held = [b for b, span in zip(distinct, spans, strict=True) if span[0] <= start < span[1]]
        if held:
            yield (start, stop - 1), held


def _total(node: str, technology: str, bands: list[Row]) -> Row:
    total = unit(node, technology, capacity_mw=sum(band["capacity_mw"] for band in bands))
    if any(band["hourly_mw"] for band in bands):
        hourly = [band["hourly_mw"] or [band["capacity_mw"]] * HOURS for band in bands]
        total["hourly_mw"] = pl.DataFrame(hourly, orient="col").sum_horizontal()
    return total
