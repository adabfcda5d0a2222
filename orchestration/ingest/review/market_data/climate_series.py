"""Hourly demand and PECD capacity factors: one column for each climate year."""

import re
from collections.abc import Iterator, Sequence

import polars as pl

from orchestration.ingest.notes import Notes
from orchestration.ingest.review.market_data.hours import hour_rows
from orchestration.ingest.review.market_data.parts import Part, part
from orchestration.ingest.review.market_data.sheets import NODE, YEAR, Sheet, slug, year_in

CLIMATE_YEAR = r"(?:(?:cy_?)?((?:19|20)\d\d)(?:_0)?|ws_?(\d+))"
_FACTORS = "pecd|capacity_?factors?"


def climate_year_of(label: str) -> int | None:
    """From a slug. Weather scenario WS07 is climate year 7."""
    found = re.fullmatch(CLIMATE_YEAR, label)
    return int(found[1] or found[2]) if found else None


def read_climate_series(sheets: Sequence[Sheet], notes: Notes) -> Iterator[Part]:
    for sheet in sheets:
        if not (header := sheet.header("date", CLIMATE_YEAR)):
            continue
        top, (date_at, _) = header
        columns = [
            at
            for at in sheet.columns(top, CLIMATE_YEAR)
            if sheet.cells.to_series(at).slice(top + 1).count()
        ]
        if not columns:
            continue
        rows = hour_rows(sheet, top, date_at, notes)
        series = [sheet.numbers(at, rows, optional=False) for at in columns]
        node, name = _node(sheet), sheet.path.stem
        year = year_in(sheet.beside("target_year")) or year_in(re.sub("(?i)edition.*", "", name))
        if _are_factors(sheet, top, series, notes):
            table, column, profile = "capacity_factors", "hourly_share", _profile(sheet, node)
        else:
            table, column, profile = "demand", "hourly_mw", None
        found = [
            {
                "market_node": node,
                "profile": profile,
                "climate_year": climate_year_of(sheet.top[top][at]),
                column: values,
            }
            for at, values in zip(columns, series, strict=True)
        ]
        yield part(table, sheet, found, year)


def _are_factors(sheet: Sheet, top: int, series: list[pl.Series], notes: Notes) -> bool:
    titles = " ".join([slug(sheet.path.stem), *(cell for row in sheet.top[:top] for cell in row)])
    if "demand" in titles:
        return False
    if re.search(_FACTORS, titles):
        return True
    if all((values <= 1).all() for values in series) and any(values.sum() for values in series):
        return True
    message = "Its hourly series have no title, and are read as demand in MW."
    notes.add("assumed", sheet.path.name, message)
    return False


def _node(sheet: Sheet) -> str:
    words = re.split(r"[\W_]+", sheet.path.stem)
    named = [word for word in words if re.fullmatch(r"[A-Z]{2}(\d\d|[A-Z]\d|[A-Z]{2})", word)]
    named = sorted((word for word in named if word not in ("PECD", "ERAA")), key=str.isalpha)
    for candidate in (sheet.name or "", sheet.beside("pecd_zone|market_node|node|zone"), *named):
        if re.fullmatch(NODE, candidate.strip()):
            return candidate.strip()
    cure = "Name the sheet after its node, or put the node in the file's name, as in DE00_Demand."
    raise sheet.error(None, None, "the series names no market node", cure)


def _profile(sheet: Sheet, node: str) -> str:
    """What is left of the file's name without its node, year and edition."""
    rest = re.sub(f"(?i)edition.*|{_FACTORS}|{node}|{YEAR}", "", sheet.path.stem)
    return sheet.beside("technology") or rest.strip("_- ")
