"""The look of every chart, and its way into a page."""

import base64
from typing import Any

import altair as alt
import vl_convert

INK = "#1b2733"
MUTED = "#5b6875"
RULE = "#d9dee4"
GREY = "#b4bcc5"
# From Okabe and Ito, and from Paul Tol: told apart with any common colour blindness.
BLUE = "#0072b2"
SKY = "#56b4e9"
ORANGE = "#e69f00"
RED = "#d55e00"
GREEN = "#009e73"
CATEGORIES = (BLUE, ORANGE, GREEN, "#cc79a7", SKY, "#332288", "#999933", "#882255", "#44aa99")

_LABELS = {"labelColor": MUTED, "labelFontSize": 12, "titleColor": MUTED, "titleFontSize": 12}
_THEME = {
    "font": "Helvetica, Arial, Liberation Sans, sans-serif",
    "aria": False,
    "view": {"stroke": None},
    "axis": _LABELS
    | {"titleFontWeight": "normal", "gridColor": "#edf0f3", "domain": False, "ticks": False},
    "axisX": {"labelPadding": 6, "titlePadding": 8, "tickCount": 6},
    "axisY": {"labelColor": INK, "labelPadding": 8, "labelLimit": 240},
    "legend": _LABELS | {"titleFontWeight": "normal", "orient": "bottom", "labelLimit": 240},
    "text": {"color": INK, "fontSize": 12},
}


def named(name: str) -> alt.Chart:
    """A chart on data that `image` is given later, so that Altair need not validate the rows."""
    return alt.Chart(alt.NamedData(name))


def image(chart: alt.TopLevelMixin, **datasets: list[dict[str, Any]]) -> str:
    """The chart as an SVG data address for an `img`, in which nothing can run or be fetched."""
    spec = chart.to_dict(validate=False) | {"config": _THEME, "datasets": datasets}
    svg = vl_convert.vegalite_to_svg(spec, allowed_base_urls=[])
    return "data:image/svg+xml;base64," + base64.b64encode(svg.encode()).decode()
