"""The parts that ENTSO-E's XML documents share (IEC 62325): series, periods and points."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import UTC, datetime, time, timedelta
from itertools import pairwise
from pathlib import Path
from xml.etree.ElementTree import Element
from zoneinfo import ZoneInfo

from orchestration.errors import InputError
from orchestration.ingest.balancing.rows import FIRST_YEAR, LAST_YEAR, LOCAL_TIME, YEAR_CURE
from orchestration.ingest.files.xml_documents import parse_xml

PRODUCTS = {"A51": "aFRR", "A47": "mFRR", "A46": "RR"}
DIRECTIONS = {"A01": "up", "A02": "down"}
_LOCAL = ZoneInfo(LOCAL_TIME)
_RESOLUTIONS = {
    "PT15M": timedelta(minutes=15),
    "PT30M": timedelta(minutes=30),
    "PT60M": timedelta(hours=1),
    "PT1H": timedelta(hours=1),
    "PT4H": timedelta(hours=4),
    "P1D": timedelta(days=1),
    "P7D": timedelta(days=7),
}
_MAX_PERIOD = timedelta(days=3660)
_MAX_POSITION = 999_999


@dataclass(frozen=True)
class Node:
    """An element, and where it is, for messages."""

    path: Path
    element: Element
    place: str

    def error(self, problem: str, cure: str = "Download or export it again.") -> InputError:
        return InputError.at(self.path, f"{self.place} {problem}", cure)

    def children(self, tag: str) -> list["Node"]:
        inside = "" if self.place == "the document" else f" of {self.place}"
        return [
            replace(self, element=child, place=f"{tag} {number}{inside}")
            for number, child in enumerate(self.element.findall(tag), start=1)
        ]

    def get(self, tag: str) -> str | None:
        return (self.element.findtext(tag) or "").strip() or None

    def text(self, tag: str) -> str:
        if (text := self.get(tag)) is None:
            raise self.error(f"has no {tag}")
        return text

    def number(self, tag: str) -> float:
        text = self.text(tag)
        if re.fullmatch(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", text) and math.isfinite(
            float(text)
        ):
            return float(text)
        raise self.error(f"has '{text}' as its {tag}", "Write a number with a decimal point.")

    def position(self, tag: str) -> int:
        number = self.number(tag)
        if not number.is_integer() or abs(number) > _MAX_POSITION:
            cure = f"Write a whole number up to {_MAX_POSITION:,}."
            raise self.error(f"has '{self.text(tag)}' as its {tag}", cure)
        return int(number)

    def code(self, tag: str, meanings: dict[str, str]) -> str:
        if (code := self.text(tag)) not in meanings:
            known = ", ".join(f"{key} ({meaning})" for key, meaning in meanings.items())
            raise self.error(f"has '{code}' as its {tag}", f"We read {known}.")
        return meanings[code]

    def time(self, tag: str) -> datetime:
        """A plain time in UTC, which is what the standard prescribes."""
        try:
            moment = datetime.fromisoformat(self.text(tag))
        except ValueError:
            cure = "Write it as in 2025-01-31T23:00Z."
            raise self.error(f"has '{self.text(tag)}' as its {tag}", cure) from None
        if not FIRST_YEAR <= moment.year <= LAST_YEAR:
            raise self.error(f"has '{self.text(tag)}' as its {tag}", YEAR_CURE)
        return _plain(moment) if moment.tzinfo else moment

    def unit_problem(self) -> str | None:
        """What to say if a series is not in euros and MW."""
        for child in self.element:
            unit = (child.text or "").strip()
            is_currency = child.tag == "currency_Unit.name"
            is_quantity = child.tag.startswith("quantity_Measure")
            if (is_currency and unit != "EUR") or (is_quantity and unit != "MAW"):
                return f"{self.place} is in {unit}. Give it in EUR and MW."
        return None


@dataclass(frozen=True)
class Point:
    """A point, and the time for which it holds."""

    node: Node
    start: datetime
    end: datetime
    problem: str | None

    def row(self) -> dict[str, object]:
        return {"mtu_start_utc": self.start, "mtu_end_utc": self.end, "problem": self.problem}


def parse(path: Path, data: bytes) -> Node:
    return Node(path, parse_xml(path, data), "the document")


def points(series: Node) -> Iterator[Point]:
    """On an A03 curve a point holds until the next; on an A01 curve, for one resolution."""
    curve = series.get("curveType") or "A01"
    if curve not in ("A01", "A03"):
        raise series.error(f"has the curve type {curve}", "We read A01 and A03.")
    unit_problem = series.unit_problem()
    for period in series.children("Period"):
        nodes = sorted(period.children("Point"), key=lambda node: node.position("position"))
        positions = [node.position("position") for node in nodes]
        edges = _within_short_day(_edges(period), max(positions, default=0))
        problem = unit_problem or _position_problem(period, positions, edges)
        if problem:
            yield from (Point(node, edges[0], edges[-1], problem) for node in nodes[:1])
            continue
        for node, position, following in zip(
            nodes, positions, [*positions[1:], len(edges)], strict=False
        ):
            last = following - 1 if curve == "A03" else position
            yield Point(node, edges[position - 1], edges[last], None)


def _plain(moment: datetime) -> datetime:
    return moment.astimezone(UTC).replace(tzinfo=None)


def _local(moment: datetime) -> datetime:
    return moment.replace(tzinfo=UTC).astimezone(_LOCAL)


def _edges(period: Node) -> list[datetime]:
    start, end = period.time("timeInterval/start"), period.time("timeInterval/end")
    resolution = period.text("resolution")
    if resolution not in _RESOLUTIONS:
        cure = f"We read {', '.join(_RESOLUTIONS)}."
        raise period.error(f"has the resolution {resolution}", cure)
    if not start < end <= start + _MAX_PERIOD:
        raise period.error(f"runs from {start} to {end}", "Correct its timeInterval.")
    step, edges = _RESOLUTIONS[resolution], [start]
    while edges[-1] < end:
        # Days follow the clock, so that one may have 23 or 25 hours.
        following = _plain(_local(edges[-1]) + step) if step.days else edges[-1] + step
        edges.append(min(following, end))
    return edges


def _within_short_day(edges: list[datetime], last_position: int) -> list[datetime]:
    """End 24 hours of points that are given for the 23-hour day at its midnight."""
    midnight = edges[-1] - timedelta(hours=1)
    is_whole_day = _local(edges[0]).time() == _local(midnight).time() == time()
    if is_whole_day and midnight - edges[0] == timedelta(hours=23):
        within = [edge for edge in edges if edge <= midnight]
        if last_position >= len(within) > 1:
            return within
    return edges


def _position_problem(period: Node, positions: list[int], edges: list[datetime]) -> str | None:
    start = _local(edges[0])
    count = len(edges) - 1
    if surplus := [position for position in positions if not 1 <= position <= count]:
        return (
            f"{period.place} has a surplus point at position {surplus[0]}: from "
            f"{start:%Y-%m-%d %H:%M %Z} there is room for {count}. Have the document issued again."
        )
    if repeated := [a for a, b in pairwise(positions) if a == b]:
        return f"{period.place} has two points at position {repeated[0]}. Remove one."
    return None
