"""Maps of the grid: its zones, overloads, redispatch and nodal prices."""

import math
from collections import defaultdict
from dataclasses import dataclass
from typing import Any

import altair as alt
import numpy as np

from reports import charts
from reports.warehouse import Connection, Row, rows

Point = tuple[float, float]
_WIDTH = 440
_MAX_HEIGHT = 480


@dataclass(frozen=True)
class Layout:
    """Where the nodes and elements lie, in pixels."""

    nodes: dict[str, Point]
    elements: dict[tuple[str, str], tuple[Point, Point]]
    height: int
    unplaced_count: int

    @property
    def radius(self) -> float:
        return min(9, max(1.8, 70 / math.sqrt(len(self.nodes))))


def read_layout(connection: Connection) -> Layout | None:
    """The layout of the main scenario's grid."""
    return layout_of(
        rows(connection, "from raw.nodes where scenario = 'main' order by node"),
        rows(connection, "from staging.stg_elements where scenario = 'main' order by all"),
    )


def layout_of(nodes: list[Row], element_rows: list[Row]) -> Layout | None:
    """The grid on a plane, or None where fewer than two places are known."""
    placed = [n for n in nodes if None not in (n["longitude_deg"], n["latitude_deg"])]
    degrees = np.array([(n["longitude_deg"], n["latitude_deg"]) for n in placed])
    if not placed or not np.ptp(degrees, axis=0).any():
        return None
    # A degree of longitude shrinks with the latitude, and a page counts from its top.
    plane = degrees * (abs(math.cos(math.radians(degrees[:, 1].mean()))), -1)
    extent, margin = np.ptp(plane, axis=0), 24
    scale = 1 / (extent / (_WIDTH - 2 * margin, _MAX_HEIGHT - 2 * margin)).max()
    offset = ((_WIDTH - extent[0] * scale) / 2, margin)
    pixels = ((plane - plane.min(axis=0)) * scale + offset).round(1).tolist()
    at = {n["node"]: (x, y) for n, (x, y) in zip(placed, pixels, strict=True)}
    elements = {
        (e["element"], e["kind"]): (at[e["from_node"]], at[e["to_node"]])
        for e in element_rows
        if e["from_node"] in at and e["to_node"] in at
    }
    return Layout(at, elements, round(extent[1] * scale) + 2 * margin, len(nodes) - len(at))


def zone_map(layout: Layout, zones: list[Row]) -> str:
    """Each zone's nodes in its colour, under its name."""
    by_colour: dict[str, list[Point]] = defaultdict(list)
    labels = []
    for zone in zones:
        points = [layout.nodes[node] for node in zone["nodes"] if node in layout.nodes]
        if points:
            by_colour[zone["colour"]] += points
            x, y = np.median(points, axis=0).tolist()
            labels.append({"x": x, "y": y - layout.radius - 8, "zone": zone["zone"]})

    label = _placed("labels").encode(text="zone:N")
    font: dict[str, Any] = {"fontSize": 17, "fontWeight": "bold", "limit": 160}
    return _draw(
        layout,
        [
            charts.named("nodes").mark_geoshape().encode(fill=alt.Fill("colour:N", scale=None)),
            label.mark_text(stroke="white", strokeWidth=4, strokeJoin="round", **font),
            label.mark_text(**font),
        ],
        nodes=[_shape("MultiPoint", points) | {"colour": c} for c, points in by_colour.items()],
        labels=labels,
    )


def congestion_map(layout: Layout, overloaded: list[Row]) -> str:
    """The overloaded elements: darker and thicker the more often. A transformer is a dot."""
    lines = [
        dict(zip(("x", "y", "x2", "y2"), (*ends[0], *ends[1]), strict=True))
        | {"share": row["overloaded_time_share"], "width": 2 + 5 * row["overloaded_time_share"]}
        for row in sorted(overloaded, key=lambda row: row["overloaded_time_share"])
        if (ends := layout.elements.get((row["element"], row["kind"])))
    ]
    legend = alt.Legend(title="Share of hours overloaded", format="%", gradientLength=260)
    colours = alt.Scale(domain=[0, 1], range=["#f2b441", charts.RED, "#3d0f00"])
    rules = _placed("lines").mark_rule(strokeCap="round")
    layer = rules.encode(
        longitude2="x2:Q",
        latitude2="y2:Q",
        color=alt.Color("share:Q", scale=colours, legend=legend),
        strokeWidth=alt.StrokeWidth("width:Q", scale=None),
    )
    return _draw(layout, [layer], lines=lines)


def redispatch_map(layout: Layout, moves: list[Row], largest_gwh: float) -> str:
    """A triangle for each node and direction, whose area is the energy moved."""
    directions = ["Upward", "Downward"]
    legend = alt.Legend(title=None, direction="vertical", symbolSize=160)
    sizes = alt.Legend(title="GWh a year", tickCount=3, symbolType="triangle-up", format=",~r")
    marks = _placed("moves").mark_point(filled=True, opacity=0.8, stroke="white", strokeWidth=0.5)
    layer = marks.encode(
        color=alt.Color("direction:N", legend=legend).scale(
            domain=directions, range=[charts.RED, charts.BLUE]
        ),
        shape=alt.Shape("direction:N", legend=legend).scale(
            domain=directions, range=["triangle-up", "triangle-down"]
        ),
        size=alt.Size("gwh:Q", legend=sizes).scale(domain=[0, largest_gwh], range=[0, 1300]),
    )
    return _draw(
        layout,
        [layer],
        moves=[
            {"x": point[0], "y": point[1], "direction": row["direction"], "gwh": row["gwh"]}
            for row in sorted(moves, key=lambda row: -row["gwh"])
            if (point := layout.nodes.get(row["node"]))
        ],
    )


def price_map(layout: Layout, prices: list[Row], domain: tuple[float, float]) -> str:
    """Each node in the colour of its mean nodal price."""
    colour = alt.Color(
        "price:Q",
        scale=alt.Scale(scheme="viridis", domain=list(domain), clamp=True),
        legend=alt.Legend(title="Mean nodal price, EUR/MWh", gradientLength=260),
    )
    dots = _placed("prices").mark_circle(size=(2.4 * layout.radius) ** 2, opacity=1)
    return _draw(
        layout,
        [dots.encode(color=colour)],
        prices=[
            {"x": point[0], "y": point[1], "price": row["price"]}
            for row in prices
            if (point := layout.nodes.get(row["node"]))
        ],
    )


def _draw(layout: Layout, layers: list[alt.Chart], **datasets: list[Row]) -> str:
    chart = (
        alt.layer(_lines("grid", "#c9d0d7", 0.35 + layout.radius / 8), *layers)
        .project("identity", scale=1, translate=[0, 0], pointRadius=layout.radius)
        .properties(width=_WIDTH, height=layout.height)
    )
    grid = _shape("MultiLineString", sorted(set(layout.elements.values())))
    return charts.image(chart, grid=[grid], **datasets)


def _placed(name: str) -> alt.Chart:
    return charts.named(name).encode(longitude="x:Q", latitude="y:Q")


def _lines(name: str, colour: str, width: float) -> alt.Chart:
    return charts.named(name).mark_geoshape(
        filled=False, stroke=colour, strokeWidth=width, strokeCap="round"
    )


def _shape(kind: str, coordinates: list[Any]) -> Row:
    # One shape for thousands of lines keeps the page small.
    return {"type": "Feature", "geometry": {"type": kind, "coordinates": coordinates}}
