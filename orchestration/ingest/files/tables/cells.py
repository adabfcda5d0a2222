"""Numbers and times in their usual spellings. A cell that cannot be read becomes null."""

import polars as pl

_SPACES = "[ \u00a0\u202f\u2009'\u2019]"
_EXPONENT = r"([eE][+-]?\d+)?"
_NUMBER = {
    ".": rf"^[+-]?((\d+|[1-9]\d{{0,2}}((,|{_SPACES})\d{{3}})+)(\.\d*)?|\.\d+){_EXPONENT}$",
    ",": rf"^[+-]?((\d+|[1-9]\d{{0,2}}((\.|{_SPACES})\d{{3}})+)(,\d*)?|,\d+){_EXPONENT}$",
}
_INFINITY = r"(?i)^[+-]?inf(inity)?$"

_CLOCKS = ("%H:%M:%S%.f", "%H:%M", "%I:%M:%S %p", "%I:%M %p")
_DATES = (
    *("%Y-%m-%d", "%Y/%m/%d", "%Y.%m.%d", "%d.%m.%Y"),
    *("%d %b %Y", "%d-%b-%Y", "%d %B %Y", "%b %d %Y", "%B %d %Y"),
)
_RESPELLINGS = (
    (r"^(\d{4})(\d\d)(\d\d)[T ]?(\d\d):?(\d\d):?(\d\d)(\D|$)", "$1-$2-$3 $4:$5:$6$7"),
    (r"^(\d{4})(\d\d)(\d\d)[T ]?(\d\d):?(\d\d)(\D|$)", "$1-$2-$3 $4:$5$6"),
    (r"^((?:19|20)\d\d)(\d\d)(\d\d)$", "$1-$2-$3"),
    (r"(?i)^(mon|tue|wed|thu|fri|sat|sun)[a-z]*,?\s+", ""),
    (r"(\d)[Tt](\d)", "$1 $2"),
    (r",?\s+", " "),
    (r"\s*(Z|z|UTC|GMT)$", "+00:00"),
)
TIME_FAULTS = (
    (r"^\d{5}([.,]\d+)?$", "is a spreadsheet's day number, whose origin the file does not give"),
    (r"^\d{1,2}[./-]\w{1,3}[./-]\d\d(\s|$)", "has a year of two digits"),
    (r"\d\s*[A-Z]{1,3}T\)?$", "names its time zone, and does not give the offset from UTC"),
    (r"[ T]24:00", "uses 24:00, which may label an hour by its end"),
)
"""Why a cell that is not read as a time is refused, by its pattern."""
DAY_FIRST = (*_DATES, "%d/%m/%Y", "%d-%m-%Y")
MONTH_FIRST = (*_DATES, "%m/%d/%Y", "%m-%d-%Y")


def parse_numbers(cells: pl.Series, decimal_mark: str) -> pl.Series:
    """The cells as numbers. The other mark, or a space, may part thousands."""
    cell = pl.first().str.replace("\u2212", "-", literal=True)
    digits = cell.str.replace_all(f"{_SPACES}|[{',' if decimal_mark == '.' else '.'}]", "")
    number = digits.str.replace(",", ".", literal=True).cast(pl.Float64, strict=False)
    is_number = cell.str.contains(_NUMBER[decimal_mark]) | cell.str.contains(_INFINITY)
    return cells.to_frame().select(pl.when(is_number).then(number)).to_series()


def proven_decimal_marks(cells: pl.Series) -> set[str]:
    """The marks that some cell can only have as its decimal mark: `1,5` does, `1,500` not."""
    point, comma = (parse_numbers(cells, mark).is_not_null() for mark in ".,")
    return {mark for mark, only in ((".", point & ~comma), (",", comma & ~point)) if only.any()}


def parse_timestamps(cells: pl.Series, dates: tuple[str, ...]) -> pl.Series:
    """The cells as plain timestamps in UTC. One without an offset is taken to be in UTC."""
    # A year of two digits would be read as one of the first century.
    cells = cells.set(~cells.str.contains(r"\d{4}").fill_null(True), None)
    for pattern, spelling in _RESPELLINGS:
        cells = cells.str.replace_all(pattern, spelling)
    times = pl.Series(cells.name, [None] * len(cells), dtype=pl.Datetime("us"))
    for date in dates:
        clocks = (f"{date} {clock}{offset}" for clock in _CLOCKS for offset in ("", "%#z"))
        for layout in (*clocks, date):
            if times.null_count() == cells.null_count():
                return times
            parsed = cells.str.to_datetime(layout, time_unit="us", strict=False)
            parsed = parsed.dt.replace_time_zone(None)
            times = times.fill_null(parsed.set((parsed.dt.year() < 1000).fill_null(False), None))
    return times
