"""Limits from last year's capacity (Italy North Art. 8, Greece-Italy Art. 7)."""

from datetime import date
from math import inf

import polars as pl

from solvers.balancing.italy.settings import Ends, RegionSettings
from solvers.errors import RefusedError
from solvers.notes import Notes

NEW_INTERCONNECTOR_SHARE = 0.10


def yearly_limit_mw(
    ends: Ends,
    day: date,
    known_capacities: pl.DataFrame,
    share: float | None,
    settings: RegionSettings,
    notes: Notes,
) -> float:
    """share x last year's maximum + 10% of new interconnectors. No share means an exemption."""
    agreed = min((e.max_mw for e in settings.additional_limits if e.covers(ends)), default=inf)
    if share is None or {ends, ends[::-1]} & set(settings.exempt_dc_borders):
        name = " - ".join(sorted(ends))
        notes.add("assumed", "Exemption", f"The border {name} is exempt from the yearly limit.")
        return agreed
    new_mw = sum(
        line.installed_mw
        for line in settings.new_interconnectors
        if line.covers(ends) and line.since.year == day.year and line.since <= day
    )
    last_year_mw = _last_year_mw(ends, day.year - 1, known_capacities, settings, notes)
    if last_year_mw is None:
        if not new_mw:
            raise RefusedError(
                f"The limit from {' to '.join(ends)} needs the highest capacity of {day.year - 1}. "
                "Add that year to the capacities, or give its maximum under 'yearly_capacities'."
            )
        notes.add(
            "fall_back",
            "Last year's capacity",
            f"No capacity of {day.year - 1} is given from {' to '.join(ends)}, so its limit rests "
            "on its new interconnectors alone.",
        )
    return min(agreed, share * (last_year_mw or 0.0) + NEW_INTERCONNECTOR_SHARE * new_mw)


def _last_year_mw(
    ends: Ends, year: int, capacities: pl.DataFrame, settings: RegionSettings, notes: Notes
) -> float | None:
    given = {e.max_mw for e in settings.yearly_capacities if e.covers(ends) and e.year == year}
    if len(given) > 1:
        raise RefusedError(
            f"'yearly_capacities' has two values for {' to '.join(ends)} in {year}. "
            "Keep one, or set 'both_ways: false' on both."
        )
    if given:
        return given.pop()
    rows = capacities.filter(
        pl.col("delivery_day").dt.year() == year, from_zone=ends[0], to_zone=ends[1]
    )
    if rows.is_empty():
        return None
    if (count := rows["delivery_day"].n_unique()) < date(year, 12, 31).timetuple().tm_yday:
        notes.add(
            "fall_back",
            "Last year's capacity",
            f"The highest capacity of {year} from {' to '.join(ends)} is taken from the {count} "
            "days that were known, so the limit may be too low.",
        )
    return max(0.0, float(rows["capacity_mw"].to_numpy().max()))
