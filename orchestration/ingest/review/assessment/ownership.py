"""Who owns the units (BZR Art. 15(7))."""

from collections.abc import Mapping
from pathlib import Path

import polars as pl

from orchestration.ingest.files.tables import Table
from orchestration.ingest.notes import Notes
from orchestration.ingest.review.units.selection import (
    SELECTORS,
    all_units,
    amounts,
    read_unit_table,
    rows_among,
    select_units,
)
from orchestration.ingest.wording import listing

SHARE_TOLERANCE = 1e-3
"""Rounded shares, such as six of 0.1667, may add up to this much over 1."""
_UNIT = ["unit", "kind"]


def read_ownership(path: Path, tables: Mapping[str, pl.DataFrame], notes: Notes) -> pl.DataFrame:
    """One row per unit and owner. The narrowest rows that fit a unit give all its owners."""
    table = read_unit_table(path, ["owner"], ["share"], notes)
    owner = _owners(table)
    share = amounts(table, "share") if "share" in table.frame else pl.lit(1.0)
    rows = pl.DataFrame({"owner": owner}).with_columns(owner_share=share).with_row_index("row")
    shares = rows["owner_share"]
    table.refuse(shares > 1, "share", "{} is above 1", "Give a share: 0.4 for 40%.")
    table.refuse(shares == 0, "share", "the share is 0", "Remove the row.")
    owned = (
        select_units(table, tables)
        .filter(pl.col("rank") == pl.col("rank").max().over(_UNIT))
        .join(rows, "row", maintain_order="left")
    )
    selectors = (table.text(name, optional=True) for name in SELECTORS)
    table.require_unique([owner, *selectors], "the holding", "Add the shares up in one row.")
    total = pl.col("owner_share").sum().over(_UNIT)
    table.refuse(
        rows_among(table, owned.filter(total > 1 + SHARE_TOLERANCE)["row"]),
        "share" if "share" in table.frame else "owner",
        "the owners of this row's units hold more than the whole",
        "Give each a 'share', so that a unit's shares add up to at most 1.",
    )
    return owned.select(*_UNIT, "owner", pl.col("owner_share") / total.clip(lower_bound=1))


def owners_in_service(tables: Mapping[str, pl.DataFrame], notes: Notes) -> pl.DataFrame:
    """The owners of the units that a scenario keeps, with a note on what nobody is said to own."""
    units = all_units(tables)
    owners = tables["unit_owners"].join(units, _UNIT, "semi", maintain_order="left")
    known = owners.group_by(_UNIT).agg(pl.col("owner_share").sum())
    owned_mw = (pl.col("capacity_mw") * pl.col("owner_share")).sum()
    countries = (
        units.join(known, _UNIT, "left")
        .filter(pl.col("capacity_mw") > 0)
        .group_by("country")
        .agg(share=owned_mw / pl.col("capacity_mw").sum())
        .sort("country")
    )
    share = pl.col("share")
    if partial := countries.filter(share > 0, share < 1 - SHARE_TOLERANCE).rows():
        parts = ", ".join(f"{part:.1%} in {country}" for country, part in partial)
        message = (
            f"Owners are given for a part of the installed capacity: {parts}. The rest counts as "
            "many small firms, so HHI and PSI are lower bounds and RSI an upper bound."
        )
        notes.add("assumed", "Ownership", message)
    if unknown := countries.filter(share == 0)["country"].to_list():
        message = (
            f"No owner is given in {listing(unknown, None)}. HHI, RSI and PSI are not given "
            "there, and in a neighbour's figures that capacity counts as many small firms."
        )
        notes.add("left_out", "Ownership", message)
    return owners


def _owners(table: Table) -> pl.Series:
    """Two spellings of one firm would understate its share."""
    owner = table.text("owner")
    folded = owner.str.to_lowercase().str.replace_all(r"\s+", " ")
    table.refuse(
        owner.is_first_distinct() & ~folded.is_first_distinct(),
        "owner",
        "'{}' differs from an earlier owner only in capitals or spaces",
        "Spell each firm in one way.",
    )
    return owner
