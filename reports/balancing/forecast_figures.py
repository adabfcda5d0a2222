"""Charts of forecast against actual values. Names are data, and enter no expression."""

import altair as alt

from reports import charts
from reports.warehouse import Row

_SERIES = alt.Color(
    "series:N",
    scale=alt.Scale(domain=["Actual", "Forecast"], range=[charts.INK, charts.ORANGE]),
    legend=alt.Legend(title=None, orient="top", symbolType="stroke"),
)


def _lines(time_format: str, ticks: int) -> alt.Chart:
    """Rows hold a local `time` in milliseconds, `Actual` and `Forecast`. A null breaks the line."""
    return (
        charts.named("values")
        .transform_fold(["Forecast", "Actual"], as_=["series", "value"])
        .mark_line(strokeWidth=1.2, interpolate="step-after", invalid="break-paths-show-domains")
        .encode(
            x=alt.X("time:T", title=None, scale=alt.Scale(type="utc")).axis(
                format=time_format, tickCount=ticks, grid=False
            ),
            color=_SERIES,
        )
    )


def small_multiples(values: list[Row], time_format: str) -> str:
    """A panel for each border, with one direction above the axis and the other below."""
    chart = (
        _lines(time_format, 3)
        .encode(
            y=alt.Y("value:Q", title=None).axis(
                tickCount=4, labelExpr="abs(datum.value)", minExtent=30
            ),
            detail="side:N",
        )
        .properties(width=265, height=105)
        .facet(
            alt.Facet("panel:N", title=None).header(
                labelFontSize=12, labelFontWeight="bold", labelColor=charts.INK, labelPadding=4
            ),
            columns=3,
        )
        .properties(bounds="flush", spacing={"row": 58, "column": 48})
        .resolve_scale(x="shared", y="independent")
        .resolve_axis(x="independent")
    )
    return charts.image(chart, values=values)


def close_up(values: list[Row]) -> str:
    """One direction of one border, MTU by MTU."""
    chart = _lines("%d %b %H:%M", 7).encode(y=alt.Y("value:Q", title="EUR/MWh"))
    return charts.image(chart.properties(width=890, height=170), values=values)
