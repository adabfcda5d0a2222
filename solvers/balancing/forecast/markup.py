"""The mark-up that moves with past errors (Nordic Art. 6(2) and 6(3))."""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from solvers.balancing.calendar import MTU_MINUTES, Flags, Floats, Integers, tidy
from solvers.balancing.forecast.settings import ForecastSettings


def positive_errors(actual: Floats, initial: Floats) -> Floats:
    """By how much the initial value fell short (Art. 2(1)(c)). NaN where either is missing."""
    return tidy(np.maximum(0.0, actual - initial))


def windows(values: np.ndarray, days: int, padding: float) -> np.ndarray:
    """For each day of the first axis, a view of the `days` before it, on a new last axis."""
    before = np.full((days, *values.shape[1:]), padding, values.dtype)
    return sliding_window_view(np.concatenate([before, values[:-1]]), days, axis=0)


def known_slots(errors: Floats, window_days: int) -> Integers:
    """By border and day, the slots of the window that have an error."""
    return windows(np.isfinite(errors).sum(axis=2).T, window_days, 0).sum(axis=2).T


def trimmed_means(
    errors: Floats, mtu_minutes: Integers, slot_minutes: int, window_days: int, share: float
) -> Floats:
    """The mean error of the days before, without the highest `share` of the time.

    Only whole MTUs are dropped, and of equal errors the longer first. NaN with no error known.
    """
    known = known_slots(errors, window_days)
    allowed = np.floor(tidy(known.astype(np.float64) * share)).astype(np.int64)
    sizes = np.where(np.isfinite(errors).any(axis=2), mtu_minutes // slot_minutes, 0)
    days = np.arange(errors.shape[1])
    means = np.full(known.shape, np.nan)
    for border, ranked in enumerate(_ranked(errors, window_days)):
        highest = ranked[:, : allowed[border].max() + 1]
        cut = highest[days, allowed[border]]
        is_above = highest > cut[:, None]
        dropped = is_above.sum(axis=1)
        spare = allowed[border] - dropped
        if (sizes[border] > 1).any():
            spare = _whole_mtus(spare, cut, errors[border], sizes[border], window_days)
        total = windows(np.nansum(errors[border], axis=1), window_days, 0).sum(axis=1)
        kept = total - (highest * is_above).sum(axis=1) - spare * cut
        np.divide(kept, known[border] - dropped - spare, out=means[border], where=known[border] > 0)
    return tidy(means)


def quantiles(errors: Floats, window_days: int, levels: Sequence[float]) -> Floats:
    """By level, border and day: the least error not exceeded for that share of the window."""
    known = known_slots(errors, window_days)
    result = np.full((len(levels), *known.shape), np.nan)
    for border, ranked in enumerate(_ranked(errors, window_days)):
        above = np.floor(tidy(np.outer(known[border], 1 - np.array(levels)))).astype(np.int64)
        result[:, border] = np.take_along_axis(ranked, above, axis=1).T
    return np.where(known > 0, result, np.nan)


def markup_levels(
    means: Floats, moves: Flags, settings: ForecastSettings, applied: Floats | None = None
) -> Floats:
    """By border and day, the mark-up for a positive spread. It can change on the days in `moves`.

    A level in `applied` stands, and the next day moves from it.
    """
    lowest, highest = settings.min_markup_eur_per_mwh, settings.max_markup_eur_per_mwh
    step = settings.markup_step_eur_per_mwh
    levels = np.empty(means.shape)
    level = np.full(len(means), float(lowest))
    for day, can_move in enumerate(moves):
        if can_move:
            gap = tidy(means[:, day] - level)
            level = tidy(level + step * (gap >= step) - step * (gap <= -step))
        level = np.minimum(np.maximum(level, lowest), highest)
        if applied is not None:
            level = np.where(np.isnan(applied[:, day]), level, applied[:, day])
        levels[:, day] = level
    return levels


def markups(initial: Floats, levels: Floats, settings: ForecastSettings) -> Floats:
    """The day's level where the spread is positive, and else the fixed mark-up (Art. 6(2))."""
    return np.where(initial > 0, levels[:, :, None], settings.no_spread_markup_eur_per_mwh)


def _ranked(errors: Floats, window_days: int) -> Iterator[Floats]:
    """For each border, each day's window from the highest error down.

    Errors are never negative, so what is missing can be ranked last as 0. It is not counted.
    """
    for border in np.nan_to_num(errors):
        flat = np.concatenate([np.zeros(window_days * border.shape[1]), border[:-1].ravel()])
        each = sliding_window_view(flat, window_days * border.shape[1])[:: border.shape[1]]
        yield np.sort(each, axis=1)[:, ::-1]


def _whole_mtus(
    spare: Integers, cut: Floats, errors: Floats, sizes: Integers, window_days: int
) -> Integers:
    """How many of the spare slots can be filled by whole MTUs whose error is at the cut."""
    tied = (windows(errors, window_days, np.nan) == cut[:, None, None]).sum(axis=1)
    lengths = windows(sizes, window_days, 0)
    taken = np.zeros_like(spare)
    for size in sorted({minutes // MTU_MINUTES[0] for minutes in MTU_MINUTES}, reverse=True):
        available = (tied * (lengths == size)).sum(axis=1)
        taken += np.minimum(available, (spare - taken) // size * size)
    return taken
