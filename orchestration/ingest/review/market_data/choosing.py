"""Of all that a file holds, the parts for the study's year, scenario and climate years."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import polars as pl

from orchestration.ingest.notes import Notes
from orchestration.ingest.review.market_data.parts import Part
from orchestration.ingest.review.market_data.sheets import slug
from orchestration.ingest.wording import listing

_CENTRAL_SCENARIOS = ("National Trends", "Best Estimate")


def of_year(parts: list[Part], year: int | None, must_have: bool, notes: Notes) -> list[Part]:
    """A file that has years, but not this one, is an error if it `must_have` it."""
    years = sorted({part.year for part in parts if part.year is not None})
    if year is None and years[1:]:
        problem = f"the file has the years {listing(years, None)}"
        raise replace(parts[0], sheet=None).error(problem, "Choose one with 'target_year'.")
    if year is None or not years:
        return parts
    if year not in years:
        problem = f"the file is for {listing(years, None)}, not for {year}"
        if must_have:
            cure = "Change 'target_year', or name the year to read under 'fleet.file_years'."
            raise replace(parts[0], sheet=None).error(problem, cure)
        notes.add("ignored", parts[0].path.name, f"{problem.capitalize()}.")
    return [part for part in parts if part.year in (None, year)]


def of_scenario(parts: list[Part], wanted: Sequence[str], notes: Notes) -> Iterator[Part]:
    """From each sheet, the first wanted scenario that it has, or else the central one."""
    offers: dict[tuple[str | None, str], dict[str, Part]] = defaultdict(dict)
    for part in parts:
        if part.scenario is None:
            yield part
        else:
            offers[part.sheet, part.table][slug(part.scenario)] = part
    for offered in offers.values():
        names = [slug(name) for name in (*wanted, *_CENTRAL_SCENARIOS) if slug(name) in offered]
        part = offered[names[0]] if names else next(iter(offered.values()))
        if not names and len(offered) > 1:
            problem = f"it has the scenarios {listing(p.scenario for p in offered.values())}"
            raise part.error(problem, "Add one of them to 'fleet.scenario'.")
        if slug(part.scenario) not in map(slug, wanted):
            message = f"'{part.scenario}' is read, as 'fleet.scenario' names none that it has."
            notes.add("assumed", f"Scenario of {part.place}", message)
        yield part


def of_climate_years(
    parts: list[Part], years: Sequence[int] | None, notes: Notes
) -> Iterator[Part]:
    """Bands that depend on the climate year are those of the first one."""
    for part in parts:
        if part.climate_span:
            first, last = part.climate_span
            starts = (p.climate_span[0] for p in parts if p.climate_span and p.sheet == part.sheet)
            year = years[0] if years else min(starts)
            if not first <= year <= last:
                message = f"The bands of climate years {first} to {last} are not read."
                notes.add("ignored", part.place, message)
                continue
            if not all(first <= other <= last for other in years or ()):
                message = f"Its bands differ between climate years. Those of {year} hold for all."
                notes.add("fall_back", part.place, message)
        if years is not None and "climate_year" in part.frame:
            part = replace(part, frame=part.frame.filter(pl.col("climate_year").is_in(list(years))))
        yield part
