"""A forecast corrected by the user's factors, fitted walk-forward (Nordic Art. 6(4)(d))."""

from collections.abc import Iterator

import numpy as np
import polars as pl

from solvers.balancing.calendar import Floats, tidy
from solvers.balancing.forecast.history import by_zone, ends_of, zones_of
from solvers.balancing.forecast.markup import windows
from solvers.balancing.forecast.reference import reference_spreads, value_of
from solvers.balancing.forecast.tables import Forecast

MIN_FIT_DAYS = 7
ALL_FACTORS = "all factors"


def factor_values(
    method: Forecast, factors: pl.DataFrame, fit_days: int
) -> Iterator[tuple[str, Floats]]:
    """Initial values with each factor alone, and with all of them where a day has several.

    The spread's change since the reference day is regressed on the factor's change in each of
    the two zones, by least squares over the `fit_days` before. A zone that lacks the factor in an
    MTU corrects nothing; where both do, or before `MIN_FIT_DAYS` days are known, there is no value.
    """
    history, timeline = method.history, method.history.timeline
    zones = zones_of(history.borders)
    factors = by_zone(factors, zones)
    if factors.is_empty():
        return
    before = reference_spreads(history, method.reference, method.mtu_minutes)
    change = timeline.mtu_means(history.spread, method.mtu_minutes) - before
    features: list[Floats] = []
    counts = np.zeros(method.reference.shape, dtype=np.int64)
    for (name,), rows in sorted(factors.partition_by("forecast_factor", as_dict=True).items()):
        values = timeline.spread_out(rows, "factor_value", len(zones))
        pair = [
            timeline.mtu_means(
                values[end] - timeline.by_clock(values[end], method.reference), method.mtu_minutes
            )
            for end in ends_of(history.borders)
        ]
        features += pair
        counts += np.isfinite(pair).any(axis=(0, 3))
        yield str(name), value_of(tidy(before + _fitted(pair, change, fit_days)))
    if (counts > 1).any():
        together = value_of(tidy(before + _fitted(features, change, fit_days)))
        yield ALL_FACTORS, np.where(counts[:, :, None] > 1, together, np.nan)


def _fitted(features: list[Floats], change: Floats, fit_days: int) -> Floats:
    fitted = np.full(change.shape, np.nan)
    for border, target in enumerate(change):
        given = np.stack([feature[border] for feature in features], axis=2)
        is_given = np.isfinite(given).any(axis=2)
        teaches = is_given & np.isfinite(target)
        x = np.nan_to_num(given)
        taught = (x * teaches[:, :, None]).transpose(0, 2, 1)
        gram = windows(taught @ x, fit_days, 0).sum(axis=-1)
        moment = windows(taught @ np.nan_to_num(target)[:, :, None], fit_days, 0).sum(axis=-1)
        # Factors come in any unit, so each is scaled before small directions are cut off.
        size = np.sqrt(np.diagonal(gram, axis1=1, axis2=2))[:, :, None]
        size = np.where(size > 0, size, 1.0)
        inverse = np.linalg.pinv(gram / size / size.transpose(0, 2, 1), 1e-9, hermitian=True)
        weights = inverse @ (moment / size) / size
        is_ready = windows(teaches.any(axis=1), fit_days, 0).sum(axis=1) >= MIN_FIT_DAYS
        fitted[border] = np.where(is_given & is_ready[:, None], (x @ weights)[:, :, 0], np.nan)
    return fitted
