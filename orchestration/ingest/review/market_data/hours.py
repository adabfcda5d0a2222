"""The 8,760 rows of an hourly sheet, checked against their dates and hours."""

from datetime import datetime
from functools import cache

import polars as pl

from orchestration.ingest.notes import Notes
from orchestration.ingest.review.market_data.schemas import HOURS
from orchestration.ingest.review.market_data.sheets import Sheet

_CURE = "Give every hour from 1 January to 31 December once, in order, with dates like 31.01."


def hour_rows(sheet: Sheet, top: int, date_at: int, notes: Notes) -> pl.Series:
    """The rows of the year's hours under a header, without 29 February."""
    dates = sheet.cells.to_series(date_at).str.strip_chars()
    rows = dates.str.contains(r"\d").arg_true().cast(pl.Int64)
    rows = rows.filter(rows > top)
    if len(rows) not in (HOURS, HOURS + 24):
        raise sheet.error(None, date_at, f"there are {len(rows):,} hours, not {HOURS:,}", _CURE)
    calendar = _calendar(2021 if len(rows) == HOURS else 2020)
    parts = dates.gather(rows).str.extract_groups(r"^(?:\d{4}\D)?(\d\d?)\D(\d\d?)").struct.unnest()
    one, other = (column.cast(pl.Int8) for column in parts)
    month, day = calendar.dt.month(), calendar.dt.day()
    orders = (a.ne_missing(month) | b.ne_missing(day) for a, b in ((one, other), (other, one)))
    checks = {date_at: min(orders, key=pl.Series.sum)}
    for at in sheet.columns(top, "hour"):
        hours = sheet.numbers(at, rows, optional=False)
        checks[at] = hours - (hours[0] == 1) != calendar.dt.hour()
    for at, is_wrong in checks.items():
        if is_wrong.any():
            row = rows.filter(is_wrong)[0]
            raise sheet.error(row, at, f"'{sheet.text(row, at)}' is out of order", _CURE)
    if len(rows) > HOURS:
        notes.add("left_out", sheet.path.name, "29 February is left out of the series.")
    return rows.filter((month != 2) | (day != 29))


@cache
def _calendar(year: int) -> pl.Series:
    return pl.datetime_range(datetime(year, 1, 1), datetime(year, 12, 31, 23), "1h", eager=True)
