"""The workbooks of regelleistung.net: tenders as demand, and the anonymous results as bids."""

import re

import polars as pl

from orchestration.ingest.balancing import columns
from orchestration.ingest.balancing.files import Source
from orchestration.ingest.balancing.rows import PRODUCTS, flag, from_local
from orchestration.ingest.files.tables import Table
from orchestration.ingest.notes import Notes

_KEYS = ("DATE_FROM", "DATE_TO", "TYPE_OF_RESERVES")
_PRICE, _OFFERED = "CAPACITY_PRICE_[(EUR/MW)/h]", "OFFERED_CAPACITY_[MW]"
_DEMAND = re.compile(r"(?i)(.+)_BLOCK_DEMAND_\[MW\]$")
CLUES = (*_KEYS, _PRICE, _OFFERED, "COUNTRY", "ROUND")


def recognises(table: Table) -> bool:
    # PRODUCT is also a column of our own layouts, and takes their spelling.
    return all(name in table.frame for name in (*_KEYS, "product"))


def read(source: Source, table: Table, notes: Notes) -> pl.DataFrame:
    if _PRICE in table.frame and _OFFERED in table.frame:
        source.require_role("bids")
        return _bids(source, table, notes)
    demands = list(filter(None, map(_DEMAND.match, table.frame.columns)))
    if not demands:
        raise source.holds("a table of regelleistung.net with no demand and no capacity bids")
    source.require_role("demand")
    is_first_round = table.numbers("ROUND", optional=True).fill_null(1) == 1
    if not is_first_round.all():
        message = f"{source.name} has later rounds, which tender again what the first left unmet."
        notes.add("left_out", "Later rounds of a tender", message)
    message = (
        f"The export limits and core portions in {source.name} are not read. "
        "Set 'limits' and 'procurement_limits' for them."
    )
    notes.add("ignored", "Limits of a tender", message)
    table = table.filter(is_first_round)
    blocks = _blocks(table)
    return pl.concat(
        blocks.with_columns(zone=pl.lit(demand[1]), demand_mw=columns.values(table, demand[0]))
        for demand in demands
    )


def _bids(source: Source, table: Table, notes: Notes) -> pl.DataFrame:
    message = (
        f"{source.name} lists accepted bids only. Each is taken as a divisible block of its "
        "offered volume, and is named by its content."
    )
    notes.add("assumed", "Accepted bids only", message)
    rows = _blocks(table).with_columns(
        zone=table.text("COUNTRY"),
        volume_mw=columns.values(table, _OFFERED),
        price_eur_per_mw_h=columns.values(table, _PRICE),
        is_block=True,
    )
    # Equal rows of one file are separate bids; the same rows in a second file are not.
    content = pl.format(
        "{}-{}-{}-{}MW-at-{}",
        "zone",
        "product",
        "block",
        *(pl.col(name).fill_null(0) for name in ("volume_mw", "price_eur_per_mw_h")),
    )
    number = pl.int_range(1, pl.len() + 1).over("mtu_start_utc", "bid")
    return rows.with_columns(bid=content).with_columns(bid=pl.format("{}-{}", "bid", number))


def _blocks(table: Table) -> pl.DataFrame:
    """`POS_00_04` is upward from 00:00 to 04:00 on the clock: three hours on the 23-hour day."""
    block = table.text("product")
    parts = block.str.extract_groups(r"^(POS|NEG)_([01]\d|2[0-3])_([01]\d|2[0-4])$").struct.unnest()
    table.refuse(parts["1"].is_null(), "product", "'{}' is not a block", "Write it as POS_00_04.")
    rows = columns.placed(
        table,
        block=block,
        day=table.timestamps("DATE_FROM"),
        last_day=table.timestamps("DATE_TO"),
        product=table.names_from("TYPE_OF_RESERVES", PRODUCTS, "a product that we allocate"),
        direction=parts["1"].replace({"POS": "up", "NEG": "down"}),
        first_hour=parts["2"].cast(pl.Int64),
        last_hour=parts["3"].cast(pl.Int64),
    )
    rows = rows.with_columns(
        mtu_start_utc=from_local(pl.col("day") + pl.duration(hours="first_hour")),
        mtu_end_utc=from_local(pl.col("day") + pl.duration(hours="last_hour")),
    )
    skipped = rows["mtu_start_utc"].is_null() | rows["mtu_end_utc"].is_null()
    table.refuse(skipped, "product", "'{}' has a bound that the clock skips", "Correct the block.")
    problem = "DATE_TO is not DATE_FROM. Give a row for each day."
    return flag(rows, pl.col("day") != pl.col("last_day"), problem)
