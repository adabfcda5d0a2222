"""Working days, weekends and holidays, and the reference day of each (IN 9(4), GI 8(4))."""

import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cache

import holidays

from solvers.balancing.italy.settings import RegionSettings
from solvers.errors import RefusedError
from solvers.notes import Notes

_SATURDAY, _SUNDAY = 5, 6


def countries_of(zones: Iterable[str], given: Mapping[str, str], notes: Notes) -> frozenset[str]:
    """A zone's country is given, or begins its name, as in `FR`, `NO1` and `IT-NORD`."""
    found = set()
    for zone in zones:
        country = given.get(zone, re.split(r"[^A-Za-z]", zone)[0]).upper()
        if country in _supported() and (zone in given or len(country) == 2):
            found.add(country)
        elif zone in given:
            raise RefusedError(
                f"No holidays are known for '{given[zone]}', the country of {zone}. "
                "Give its ISO code under 'countries', such as IT."
            )
        else:
            notes.add(
                "fall_back",
                "Unknown country",
                f"The country of {zone} is not known, so none of its holidays counts. "
                "Give its ISO code under 'countries'.",
            )
    return frozenset(found)


def day_type(day: date, countries: Collection[str]) -> str:
    """A national holiday in any of the countries is a holiday, on a weekend too."""
    if any(day in _national_holidays(country, day.year) for country in countries):
        return "holiday"
    return "weekend day" if day.weekday() >= _SATURDAY else "working day"


@dataclass(frozen=True)
class References:
    """The choice of reference days, among those known when an allocation is decided."""

    known_until: date
    settings: RegionSettings
    notes: Notes

    def choose(
        self, day: date, zones: Collection[str], usable: Collection[date], what: str
    ) -> date | None:
        """The latest usable day that fits. Failing that, the latest of any type."""
        countries = countries_of(zones, self.settings.countries, self.notes)
        ages = range(self.settings.max_reference_age_days)
        known = [self.known_until - timedelta(days=age) for age in ages]
        fitting = [each for each in known if self._fits(each, day, countries)]
        chosen = next((each for each in (*fitting, *known) if each in usable), None)
        if chosen is not None and chosen not in fitting[:1]:
            self.notes.add(
                "fall_back",
                "Other reference day",
                f"The usual reference day of {day}, a {day_type(day, countries)}, lacks {what} for "
                f"{', '.join(sorted(zones))}. It takes {chosen}, a {day_type(chosen, countries)}.",
            )
        return chosen

    def _fits(self, earlier: date, day: date, countries: Collection[str]) -> bool:
        if self.settings.reference == "latest_day":
            return True
        if self.settings.reference == "same_weekday":
            return earlier.weekday() == day.weekday()
        wanted, found = day_type(day, countries), day_type(earlier, countries)
        if wanted == "weekend day":
            return earlier.weekday() >= _SATURDAY
        return found == wanted or (wanted == "holiday" and earlier.weekday() == _SUNDAY)


@cache
def _supported() -> frozenset[str]:
    return frozenset(holidays.list_supported_countries())


@cache
def _national_holidays(country: str, year: int) -> frozenset[date]:
    # Swedish law makes every Sunday a holiday, which would leave no Sunday a weekend day.
    named = holidays.country_holidays(country, years=year, language="en_US")
    return frozenset(day for day, name in named.items() if name != "Sunday")
