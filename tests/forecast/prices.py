"""Invented prices of two zones, and Art. 6 worked out one MTU at a time with exact fractions."""

import random
from datetime import UTC, date, datetime, timedelta
from fractions import Fraction
from zoneinfo import ZoneInfo

import polars as pl

from orchestration import catalogue
from solvers.balancing.forecast.settings import BacktestSettings, ForecastSettings
from solvers.balancing.validation.prices import validate

CET = ZoneInfo("Europe/Stockholm")
BORDERS = pl.DataFrame({"from_zone": ["A", "B"], "to_zone": ["B", "A"]})
START = date(2024, 1, 2)
DAY = timedelta(days=1)


def days_from(first, count):
    return [first + index * DAY for index in range(count)]


def mtus(day, minutes):
    """Local starts, in order."""
    moment = datetime(day.year, day.month, day.day, tzinfo=CET).astimezone(UTC)
    while moment.astimezone(CET).date() == day:
        yield moment.astimezone(CET)
        moment += timedelta(minutes=minutes)


def series(days, value, zone="B", minutes=60):
    """Prices given by a function of the day and the MTU's number."""
    rows = [
        (day, start.astimezone(UTC).replace(tzinfo=None), zone, minutes, float(value(day, number)))
        for day in days
        for number, start in enumerate(mtus(day, minutes))
    ]
    return pl.DataFrame(rows, catalogue.schema_of("day_ahead_prices"), orient="row")


def spreads(days, value, minutes=60):
    """B is dearer than A by the value."""
    return pl.concat([series(days, lambda *_: 0, "A"), series(days, value, "B", minutes)])


def random_prices(seed, days):
    """Few distinct values, so that errors tie, and an MTU length that changes from day to day."""
    chance = random.Random(seed)
    return pl.concat(
        series([day], lambda *_: 2 * chance.randint(-5, 5), zone, chance.choice([15, 30, 60, 60]))
        for day in days
        for zone in "AB"
    )


def as_factor(prices, name):
    return prices.rename({"price_eur_per_mwh": "factor_value"}).with_columns(
        forecast_factor=pl.lit(name)
    )


def published(frame, day, allocated_mw=10.0):
    return frame.with_columns(delivery_day=day, allocated_mw=allocated_mw)


def run(prices, days, *, start=START, applied=None, factors=None, backtest=None, **settings):
    return validate(
        prices,
        BORDERS,
        catalogue.empty("forecast_factors") if factors is None else factors,
        catalogue.empty("border_allocations") if applied is None else applied,
        start,
        days,
        ForecastSettings(**settings),
        BacktestSettings(**backtest or {}),
    )


def a_to_b(frame, column, **where):
    return frame.filter(from_zone="A", **where)[f"{column}_eur_per_mwh"].to_list()


def by_hand(prices, days, window_days):
    """From A to B: each day's initial values, level and trimmed mean error."""
    quarters, lengths = {}, {}
    for day, _, zone, minutes, price in prices.rows():
        quarters.setdefault((day, zone), []).extend([Fraction(price)] * (minutes // 15))
        lengths[day] = min(minutes, lengths.get(day, 60))

    def spread(day):
        return [b - a for a, b in zip(quarters[day, "A"], quarters[day, "B"], strict=True)]

    def values(each, size):
        return [max(0, sum(each[at : at + size]) / size) for at in range(0, len(each), size)]

    level, errors = 1, []
    for day in days:
        clock = {}
        for start, value in zip(mtus(day - DAY, 15), spread(day - DAY), strict=True):
            clock.setdefault((start.hour, start.minute), value)
        matched = [
            clock.get((start.hour, start.minute), clock.get((start.hour - 1, start.minute)))
            for start in mtus(day, 15)
        ]
        size, mean = lengths[day] // 15, None
        initial = values(matched, size)
        if len(errors) >= window_days:
            ranked = sorted((each for past in errors[-window_days:] for each in past), reverse=True)
            spare, kept, cut = Fraction(sum(weight for _, weight in ranked), 20), [], 0
            for error, weight in ranked:
                if weight <= spare and error >= cut:
                    spare -= weight
                else:
                    cut = max(cut, error)
                    kept.append((error, weight))
            mean = Fraction(sum(e * w for e, w in kept)) / sum(w for _, w in kept)
            level = min(5, max(1, level + (mean >= level + 1) - (mean <= level - 1)))
        yield [float(value) for value in initial], level, None if mean is None else float(mean)
        actual = values(spread(day), size)
        errors.append([(max(0, a - i), size) for a, i in zip(actual, initial, strict=True)])
