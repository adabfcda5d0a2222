"""Transfer capacities: TYNDP's reference grids and ERAA's hourly values."""

import re
from collections.abc import Iterator, Sequence

from orchestration.ingest.notes import Notes
from orchestration.ingest.review.market_data.hours import hour_rows
from orchestration.ingest.review.market_data.parts import Part, Row, link, part
from orchestration.ingest.review.market_data.sheets import NODE, Sheet, slug, year_in


def read_transfers(sheets: Sequence[Sheet], notes: Notes) -> Iterator[Part]:
    for sheet in sheets:
        header = sheet.header("border", "summary_direction_1_mw", "summary_direction_2_mw")
        if header := header or sheet.header("border_names?_based.*", "final_value_for_ntc.*"):
            yield part("ntcs", sheet, list(_reference_grid(sheet, *header, notes)))
    yield from _hourly(sheets, notes)


def _reference_grid(sheet: Sheet, top: int, columns: list[int], notes: Notes) -> Iterator[Row]:
    message = "The reference grid's NTCs hold for any target year."
    notes.add("assumed", sheet.path.name, message)
    for row in sheet.filled(columns[0], top):
        name = sheet.text(row, columns[0])
        ends = [end.strip() for end in name.split("-")]
        values = [sheet.numbers(at, [row], optional=False)[0] for at in columns[1:]]
        if len(ends) != 2:
            message = f"'{name}' ({max(values):,g} MW) is not a border between two nodes."
            notes.add("left_out", sheet.path.name, message)
            continue
        for (start, end), value in zip((ends, ends[::-1]), values, strict=False):
            yield link(start, end, ntc_mw=value)


def _hourly(sheets: Sequence[Sheet], notes: Notes) -> Iterator[Part]:
    """One column for each directed link. The parts of HVAC and HVDC are added up later."""
    for sheet in sheets:
        header = sheet.header("date", "hour")
        if not header or not re.search("hv[ad]c", slug(sheet.name or sheet.path.stem)):
            continue
        top, (date, hour) = header
        rows, links = hour_rows(sheet, top, date, notes), []
        for at in range(hour + 1, sheet.cells.width):
            ends = _ends(sheet, top, at)
            values = sheet.numbers(at, rows, optional=True)
            if not values.count():
                continue
            if not ends:
                cure = "End its header in <from>-<to>, or write the two nodes above one another."
                raise sheet.error(top, at, "this column names no link", cure)
            links.append(link(*ends, hourly_mw=sheet.numbers(at, rows, optional=False)))
        yield part("hourly_ntcs", sheet, links, year_in(sheet.path.name))


def _ends(sheet: Sheet, top: int, column: int) -> list[str]:
    if found := re.search(f"({NODE}) ?- ?({NODE})$", sheet.text(top, column)):
        return list(found.groups())
    near = (sheet.text(row, column) for row in range(top - 2, top + 2))
    nodes = [text for text in near if re.fullmatch(NODE, text) and not text.startswith("HV")]
    return nodes if len(nodes) == 2 else []
