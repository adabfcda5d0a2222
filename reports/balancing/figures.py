"""The charts of the allocations."""

from datetime import timedelta

import altair as alt

from reports import charts
from reports.formatting import MoneyScale
from reports.warehouse import Row

_GAIN = "Saving on bids"
_COSTS = {
    "forecast_day_ahead_cost_eur": "Day-ahead cost, forecast",
    "actual_day_ahead_cost_eur": "Day-ahead cost, actual",
}
_MOST_TICKS = 10


def daily_gains(days: list[Row]) -> str:
    """Each day's saving on bids, and over it what the capacity cost the day-ahead market."""
    first_day = days[0]["delivery_day"]
    amounts = [
        (day, _GAIN, day["balancing_gain_eur"] - day["avoided_shortfall_eur"]) for day in days
    ] + [(day, label, day[name]) for day in days for name, label in _COSTS.items()]
    money = MoneyScale.fitting(*(amount for _, _, amount in amounts))
    marks = [
        {"day": (day["delivery_day"] - first_day).days, "kind": kind, "eur": eur / money.divisor}
        for day, kind, eur in amounts
        if eur is not None
    ]
    span = (days[-1]["delivery_day"] - first_day).days + 1
    ticks = range(0, span, -(-span // _MOST_TICKS))
    labels = {str(tick): str(first_day + timedelta(tick)) for tick in ticks}
    bar_width = min(40, 0.8 * 860 / span)
    encoding = {
        "x": alt.X("day:Q", title=None)
        .scale(domain=[-0.5, span - 0.5], nice=False, zero=False)
        .axis(values=list(ticks), tickCount=span, labelExpr=f"{labels}[datum.value]", grid=False),
        "y": alt.Y("eur:Q", title=f"{money.unit} a day").axis(tickCount=5),
        "color": alt.Color("kind:N", title=None).scale(
            domain=[_GAIN, *_COSTS.values()], range=[charts.SKY, charts.INK, charts.RED]
        ),
    }
    chart = alt.layer(
        charts.named("gains").mark_bar(size=bar_width, opacity=1).encode(**encoding),
        charts.named("costs").mark_circle(size=max(9, 2 * bar_width), opacity=1).encode(**encoding),
    ).properties(width=860, height=220)
    return charts.image(
        chart,
        gains=[mark for mark in marks if mark["kind"] == _GAIN],
        costs=[mark for mark in marks if mark["kind"] != _GAIN],
    )
