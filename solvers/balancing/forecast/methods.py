"""The four kinds of forecast of the HCZCAM's explanatory note, each as a forecast of the spread.

A model is fitted on the first day of a calendar period, on the hours before it. So a day's forecast
is the same whichever days are forecast with it. Models aim at the median, as the spread's median
floored at 0 is the value with the least absolute error.
"""

from collections.abc import Callable, Iterator

import numpy as np

from solvers.balancing.calendar import Flags, Floats, Integers, Timeline
from solvers.balancing.forecast.features import LOOK_BACK_DAYS, calendar, past_spreads, surroundings
from solvers.balancing.forecast.history import History
from solvers.balancing.forecast.reference import reference_spreads
from solvers.balancing.forecast.settings import ForecastSettings, Method

MIN_TRAINING_DAYS = 28
_REFIT_MONTHS = {"statistical": 1, "learned": 3}
_MAX_TRAINING_ROWS = 90_000

Predictor = Callable[[Floats], Floats]


def lead_days(settings: ForecastSettings, *methods: Method) -> int:
    """How many days of prices before a day its forecast can depend on."""
    days = settings.max_reference_age_days
    if set(methods) - {"market_indicator"}:
        days = max(days, LOOK_BACK_DAYS)
    if months := max(_REFIT_MONTHS.get(method, 0) for method in methods):
        days += settings.training_days + 31 * months
    return days


def forecast_spreads(
    history: History,
    reference: Integers,
    minutes: Integers,
    settings: ForecastSettings,
    method: Method,
    first_day: int = 0,
) -> tuple[Floats, Flags]:
    """The spreads, and by border and day whether the reference day stands in for a model.

    No model is fitted for the periods that end before `first_day`.
    """
    latest = reference_spreads(history, reference, minutes)
    if method == "market_indicator":
        return latest, np.zeros(minutes.shape, dtype=bool)
    if method == "persistence":
        spreads = past_spreads(history, reference, minutes)["recent_median"]
        return spreads, np.zeros(minutes.shape, dtype=bool)
    fitted = _walk_forward(history, reference, minutes, settings, method, first_day)
    return np.where(np.isnan(fitted), latest, fitted), np.asarray(np.isnan(fitted).all(axis=2))


def _walk_forward(
    history: History,
    reference: Integers,
    minutes: Integers,
    settings: ForecastSettings,
    method: Method,
    first_day: int,
) -> Floats:
    timeline = history.timeline
    own, mirror, sign = _one_way(history)

    def inputs(lengths: Integers) -> Floats:
        columns = list(past_spreads(history, reference, lengths).values())
        if method == "learned":
            columns += surroundings(history, lengths) + calendar(history)
        return np.stack([column[own] for column in columns], axis=-1)

    hourly, step = np.full(minutes.shape, 60), 60 // timeline.slot_minutes
    given = inputs(minutes)
    known = (given if step == 1 else inputs(hourly))[:, :, ::step]
    actual = timeline.mtu_means(history.spread, hourly)[own, :, ::step]
    teaches = np.isfinite(actual + known[..., 0])
    fit = _boosted_trees if method == "learned" else _median_regression
    result = np.full(given.shape[:3], np.nan)
    for period in _periods(timeline, _REFIT_MONTHS[method], first_day):
        past = slice(max(period.start - settings.training_days, 0), period.start)
        ready = np.flatnonzero(teaches[:, past].any(axis=2).sum(axis=1) >= MIN_TRAINING_DAYS)
        # The trees learn from all borders together, and a regression from its own.
        for group in [ready] if method == "learned" else ready[:, None]:
            rows, asked = teaches[group, past], given[group, period]
            is_asked = np.isfinite(asked[..., 0])
            if is_asked.any():
                predict = fit(known[group, past][rows], actual[group, past][rows], settings.seed)
                values = np.full(is_asked.shape, np.nan)
                values[is_asked] = predict(asked[is_asked])
                result[group, period] = values
    return np.asarray(np.round(result[mirror] * sign[:, None, None], 2) + 0.0)


def _one_way(history: History) -> tuple[Integers, Integers, Floats]:
    """One direction of each border; and for every direction, its place among those and its sign."""
    pairs = [frozenset(ends) for ends in history.borders.rows()]
    firsts = np.array([pairs.index(pair) for pair in pairs])
    own, mirror = np.unique(firsts, return_inverse=True)
    return own, mirror, np.where(firsts == np.arange(len(pairs)), 1.0, -1.0)


def _periods(timeline: Timeline, months: int, first_day: int) -> Iterator[slice]:
    number = timeline.days.astype("datetime64[M]").astype(np.int64) // months
    for each in np.unique(number[max(first_day, 0) :]):
        days = np.flatnonzero(number == each)
        yield slice(int(days[0]), int(days[-1]) + 1)


def _median_regression(inputs: Floats, actual: Floats, _seed: int) -> Predictor:
    """Least absolute deviations by reweighted least squares, shrunk a little towards 0.

    There is no constant, so a border that was never congested is forecast at 0.
    """
    weights = np.ones(len(actual))
    for _ in range(15):
        weighted = inputs.T * weights
        gram = weighted @ inputs
        ridge = (1e-4 * np.trace(gram) / len(gram) + 1e-9) * np.eye(len(gram))
        slopes = np.linalg.solve(gram + ridge, weighted @ actual)
        weights = 1 / np.maximum(np.abs(actual - inputs @ slopes), 0.1)
    return lambda asked: asked @ slopes


def _boosted_trees(inputs: Floats, actual: Floats, seed: int) -> Predictor:
    """Gradient-boosted trees with an absolute-error loss."""
    from sklearn.ensemble import HistGradientBoostingRegressor
    from threadpoolctl import threadpool_limits

    chance = np.random.default_rng(seed)
    rows = chance.permutation(len(actual))[:_MAX_TRAINING_ROWS]
    used = np.isfinite(inputs[rows]).any(axis=0)
    # Most spreads are exactly 0. Noise below a cent keeps those ties from all pulling one way.
    target = actual[rows] + chance.uniform(-1e-3, 1e-3, len(rows))
    model = HistGradientBoostingRegressor(
        loss="absolute_error",
        max_iter=120,
        learning_rate=0.1,
        min_samples_leaf=100,
        max_features=0.4,
        early_stopping=False,
        random_state=seed,
    )
    with threadpool_limits(1):
        model.fit(inputs[rows][:, used], target)

    def predict(asked: Floats) -> Floats:
        with threadpool_limits(1):
            return np.asarray(model.predict(asked[:, used]))

    return predict
