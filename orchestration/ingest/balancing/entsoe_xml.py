"""The XML documents of the ENTSO-E Transparency Platform."""

import hashlib

import polars as pl

from orchestration.ingest.balancing import domain_layouts, reserve_bids
from orchestration.ingest.balancing.files import Source
from orchestration.ingest.balancing.market_documents import (
    DIRECTIONS,
    PRODUCTS,
    Node,
    parse,
    points,
)
from orchestration.ingest.balancing.zones import CONTROL_AREAS
from orchestration.ingest.notes import Notes

Rows = list[dict[str, object]]

_DAY_AHEAD = "A01"
_SEQUENCE = "classificationSequence_AttributeInstanceComponent.position"
_SERIES_IN_A_PAGE = 100
_NO_INPUT = {"A38": "the result of an allocation (A38)"}


def read(source: Source, data: bytes, notes: Notes) -> pl.DataFrame | None:
    root = parse(source.path, data)
    kind = root.get("type")
    if root.element.tag == "Acknowledgement_MarketDocument":
        reason = root.get("Reason/text") or f"code {root.get('Reason/code')}"
        message = f"{source.name} is an acknowledgement, and holds no {source.role}: {reason}"
        notes.add("left_out", "Missing data", message)
        return None
    if root.element.tag == "ReserveBid_MarketDocument":
        rows = reserve_bids.read(source, root, notes)
    elif kind == "A44":
        rows = _prices(source, root, notes)
    elif kind in ("A61", "A31"):
        rows = _capacities(source, root, notes)
    elif kind == "B11":
        rows = domain_layouts.read_xml(source, root)
    elif kind == "A15":
        rows = _procured_bids(source, root, notes)
    else:
        other = f"XML that we do not read ({root.element.tag}, type {kind or 'not given'})"
        raise source.holds(_NO_INPUT.get(kind or "", other))
    if not rows and root.element.find(".//Point") is not None:
        return None
    return pl.DataFrame(rows, infer_schema_length=None)


def _is_day_ahead(source: Source, series: Node, notes: Notes) -> bool:
    contract = series.get("contract_MarketAgreement.type") or _DAY_AHEAD
    if contract != _DAY_AHEAD:
        message = f"{source.name} has series of contract type {contract}, which is not day-ahead."
        notes.add("left_out", "Other timeframes", message)
    return contract == _DAY_AHEAD


def _prices(source: Source, root: Node, notes: Notes) -> Rows:
    source.require_role("prices")
    rows: Rows = []
    for series in root.children("TimeSeries"):
        if _is_day_ahead(source, series, notes):
            auction = series.position(_SEQUENCE) if series.get(_SEQUENCE) else None
            key = {"zone": series.text("in_Domain.mRID"), "auction": auction}
            rows += [
                point.row() | key | {"price_eur_per_mwh": point.node.number("price.amount")}
                for point in points(series)
            ]
    return rows


def _capacities(source: Source, root: Node, notes: Notes) -> Rows:
    source.require_role("capacities")
    rows: Rows = []
    for series in root.children("TimeSeries"):
        if not _is_day_ahead(source, series, notes):
            continue
        way = {
            "from_zone": series.text("out_Domain.mRID"),
            "to_zone": series.text("in_Domain.mRID"),
        }
        rows += [
            point.row() | way | {"capacity_mw": point.node.number("quantity")}
            for point in points(series)
        ]
        is_offered = root.get("type") == "A31"
        if is_offered or (series.get("Period/resolution") or "").endswith("D"):
            what = "capacity offered to an auction" if is_offered else "a forecast by day or week"
            message = f"{source.name} holds {what}, which is taken as the day-ahead capacity."
            notes.add("assumed", "Kind of capacity", message)
    return rows


def _procured_bids(source: Source, root: Node, notes: Notes) -> Rows:
    source.require_role("bids")
    area, product = root.text("area_Domain.mRID"), root.code("process.processType", PRODUCTS)
    all_series = root.children("TimeSeries")
    message = f"{source.name} lists accepted bids only. They are taken as divisible offers."
    if area in CONTROL_AREAS:
        message += f" They are those of one control area of {CONTROL_AREAS[area]}, {area}."
    if len(all_series) == _SERIES_IN_A_PAGE:
        message += f" It has exactly {_SERIES_IN_A_PAGE} series, so it may be one page of several."
    notes.add("assumed", "Accepted bids only", message)
    # Each page numbers its series from 1, and each download has a new mRID. Named by content, two
    # pages add up and two downloads of one page do not.
    content = "".join(text.strip() for series in all_series for text in series.element.itertext())
    page = hashlib.sha256(f"{area}{product}{content}".encode()).hexdigest()[:8]
    return [
        point.row()
        | {
            "bid": f"{page}-{series.text('mRID')}",
            "zone": CONTROL_AREAS.get(area, area),
            "product": product,
            "direction": series.code("flowDirection.direction", DIRECTIONS),
            "volume_mw": point.node.number("quantity"),
            "price_eur_per_mw_h": point.node.number("procurement_Price.amount"),
        }
        for series in all_series
        for point in points(series)
    ]
