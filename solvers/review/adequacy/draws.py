"""Which generators are on forced outage, in each sampled year and MTU."""

import hashlib
from collections.abc import Iterator

import numpy as np
import polars as pl

from solvers.arrays import Mask
from solvers.review.adequacy.settings import AdequacySettings


def outage_rates(generators: pl.DataFrame, settings: AdequacySettings) -> pl.DataFrame:
    """Each generator's share of time on outage and its repair time, null where nothing gives it."""

    def figure(name: str) -> pl.Expr:
        given = {key: getattr(rate, name) for key, rate in settings.outage_rates.items()}
        chosen = [given.get(technology) for technology in generators["technology"]]
        return pl.coalesce(pl.Series(chosen, dtype=pl.Float64), name).alias(name)

    return generators.select(
        "unit",
        "technology",
        figure("forced_outage_share"),
        figure("repair_hours").replace(0, None),
    )


def outages(
    rates: pl.DataFrame, settings: AdequacySettings, climate_year: int, first: int, hours: int
) -> Iterator[Mask]:
    """Sampled year x generator, for each of `hours` MTUs from number `first` of the horizon.

    Times in service and in repair are exponential. A history depends on the seed, the climate
    year and the unit's name alone, so it runs on across weeks and is every configuration's.
    """
    count = settings.sampled_years or 0
    is_out = np.zeros((count, len(rates)), bool)
    changes = [np.zeros((2, 0), np.int64)]
    for number, row in enumerate(rates.iter_rows(named=True)):
        if not (share := row["forced_outage_share"]):
            continue
        repair = row["repair_hours"] or settings.repair_hours
        name = f"{settings.seed}/{climate_year}/{row['unit']}".encode()
        random = np.random.default_rng(int.from_bytes(hashlib.blake2b(name).digest()[:16]))
        state, time = random.random(count) < share, np.zeros(count)
        is_out[:, number] = state
        while share < 1 and time.min() <= first + hours - 1:
            mean = np.where(state, repair, repair * (1 - share) / share)
            time, state = time + mean * random.standard_exponential(count), ~state
            hour = np.ceil(time) - first
            is_out[:, number] ^= hour < 0
            sample = np.flatnonzero((hour >= 0) & (hour < hours))
            changes.append(np.array([hour[sample], sample * len(rates) + number], np.int64))
    when, cell = np.hstack(changes)
    for mtu in range(hours):
        np.logical_xor.at(is_out.reshape(-1), cell[when == mtu], True)
        yield is_out.copy()
