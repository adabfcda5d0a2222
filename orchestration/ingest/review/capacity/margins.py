"""Given FRMs, action plans and derogations (BZR Art. 6(10)(a) and 6(3))."""

from pathlib import Path

import polars as pl

from orchestration import catalogue
from orchestration.ingest.notes import Notes
from orchestration.ingest.review.capacity import columns
from orchestration.ingest.review.capacity.columns import Grid
from orchestration.ingest.wording import listing


def read_frms(path: Path, grid: Grid, min_voltage_kv: float, notes: Notes) -> pl.DataFrame:
    """The FRM of an element, or of an element under one contingency."""
    optional = ["kind", "contingency", "contingency_kind", "configuration", "frm_mw", "frm_share"]
    table = columns.read_rows(path, "frms", ["element"], optional, notes)
    outages = grid.get("contingencies", catalogue.empty("contingencies"))
    known = outages.select("contingency", "contingency_kind")
    names = known["contingency"].unique(maintain_order=True).to_list()
    outage = table.names_from("contingency", names, "a contingency of the study", optional=True)
    keys = [*columns.branches(table, grid), outage]
    keys.append(columns.kinds_of(table, outage, "contingency_kind", known))
    keys.append(columns.configurations(table, grid))
    table.require_unique(keys, "the FRM of", "Keep one of the rows.")
    amount, share = columns.amounts(table, "frm_mw"), columns.shares(table, "frm_share")
    columns.require_one_of(table, amount, share)
    rows = pl.DataFrame([*keys, amount, share])
    found = rows.join(grid["branches"], ["element", "kind"], "left", maintain_order="left")
    problem, cure = "an FRM of {} leaves nothing of the rating", "Give a smaller one."
    table.refuse(amount >= found["rating_mw"], "frm_mw", problem, cure)
    table.refuse(share == 1, "frm_share", problem, cure)
    low = found.filter(pl.col("voltage_kv") < min_voltage_kv)["element"].unique(maintain_order=True)
    if len(low):
        message = f"These elements are not monitored, so their FRM is not used: {listing(low)}."
        notes.add("ignored", "Reliability margins", message)
    return rows


def read_maczt_targets(path: Path, grid: Grid, notes: Notes) -> pl.DataFrame:
    """The minimum MACZT of a country, a zone or an element."""
    optional = ["country", "zone", "element", "kind", "configuration", "legal_basis"]
    table = columns.read_rows(path, "maczt_targets", ["min_maczt_share"], optional, notes)
    element, kind = columns.branches(table, grid, optional=True)
    places = [
        columns.countries(table, grid),
        columns.zones(table, "zone", grid, optional=True),
        element,
    ]
    columns.require_one_of(table, *places)
    keys = [*places, kind, columns.configurations(table, grid)]
    table.require_unique(keys, "the target of", "Keep one of the rows.")
    is_zone = pl.when(pl.col("zone").is_not_null()).then(pl.lit("zone"))
    return pl.DataFrame(keys).select(
        "configuration",
        applies_to=pl.coalesce("country", "zone", "element"),
        applies_to_kind=pl.coalesce("kind", is_zone, pl.lit("country")),
        min_maczt_share=columns.shares(table, "min_maczt_share", optional=False),
        legal_basis=table.text("legal_basis", optional=True),
    )
