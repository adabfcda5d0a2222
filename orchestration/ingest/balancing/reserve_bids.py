"""Bids as providers send them: the ReserveBid document (IEC 62325-451-7)."""

from collections import defaultdict
from itertools import pairwise
from typing import Any

from orchestration.ingest.balancing.files import Source
from orchestration.ingest.balancing.market_documents import DIRECTIONS, PRODUCTS, Node, points
from orchestration.ingest.notes import Notes

_YES_NO = {"A01": "yes", "A02": "no"}
_AVAILABLE = ("A06", "A65")

Row = dict[str, Any]


def read(source: Source, root: Node, notes: Notes) -> list[Row]:
    source.require_role("bids")
    product = root.code("process.processType", PRODUCTS)
    rows: list[Row] = []
    parts: defaultdict[tuple[object, ...], list[Row]] = defaultdict(list)
    for series in root.children("Bid_TimeSeries"):
        status = series.get("status/value") or _AVAILABLE[0]
        if status not in _AVAILABLE:
            message = f"{source.name}: bid '{series.text('mRID')}' has the status {status}."
            notes.add("left_out", "Bids that are not available", message)
            continue
        if series.children("Linked_BidTimeSeries"):
            message = f"{source.name} makes bids depend on earlier activations, which is not read."
            notes.add("ignored", "Conditional links", message)
        for row in _bid(source, series, product, notes):
            rows.append(row)
            if group := series.get("multipartBidIdentification"):
                parts[group, row["mtu_start_utc"]].append(row)
    for steps in parts.values():
        steps.sort(key=lambda row: (row["price_eur_per_mw_h"], row["bid"]))
        for cheaper, dearer in pairwise(steps):
            dearer["parent_bid"] = cheaper["bid"]
        message = f"In {source.name}, each part of a multipart bid has the next cheaper as parent."
        notes.add("assumed", "Multipart bids", message)
    return rows


def _bid(source: Source, series: Node, product: str, notes: Notes) -> list[Row]:
    is_divisible = series.code("divisible", _YES_NO) == "yes"
    is_block = series.get("blockBid") == "A01"
    shared = {
        "bid": series.text("mRID"),
        "zone": series.text("connecting_Domain.mRID"),
        "product": product,
        "direction": series.code("flowDirection.direction", DIRECTIONS),
        "is_block": is_block,
        "exclusive_group": series.get("exclusiveBidsIdentification"),
        "linked_group": series.get("linkedBidsIdentification")
        or series.get("inclusiveBidsIdentification"),
        "parent_bid": None,
    }
    rows: list[Row] = []
    for point in points(series):
        node, minimum = point.node, "minimum_Quantity.quantity"
        volume_mw = node.number("quantity.quantity")
        least_mw = node.number(minimum) if node.get(minimum) else 0.0
        offer = {
            "volume_mw": volume_mw,
            "min_volume_mw": least_mw if is_divisible else volume_mw,
            "price_eur_per_mw_h": _price(source, node, notes),
        }
        rows.append(point.row() | shared | offer)
    return _as_block(rows) if is_block and rows else rows


def _price(source: Source, point: Node, notes: Notes) -> float:
    if point.get("price.amount") or not point.get("energy_Price.amount"):
        return point.number("price.amount")
    message = (
        f"{source.name} holds ENERGY bids in EUR/MWh, not capacity bids. Their prices were taken "
        "as EUR/MW/h, so no result that uses them describes a capacity market."
    )
    notes.add("fall_back", "Energy bids read as capacity bids", message)
    return point.number("energy_Price.amount")


def _as_block(rows: list[Row]) -> list[Row]:
    rows = sorted(rows, key=lambda row: row["mtu_start_utc"])
    block = rows[0] | {"mtu_end_utc": rows[-1]["mtu_end_utc"]}
    offer = ("volume_mw", "min_volume_mw", "price_eur_per_mw_h", "problem")
    if any(
        one["mtu_end_utc"] != following["mtu_start_utc"]
        or any(one[key] != following[key] for key in offer)
        for one, following in pairwise(rows)
    ):
        block["problem"] = (
            f"block bid '{block['bid']}' has a gap, or changes its volume or price. "
            "Give one volume and price for an unbroken period."
        )
    return [block]
