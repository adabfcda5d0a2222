"""The conclusions of outside studies on liquidity and transaction costs (BZR Art. 15(6))."""

from pathlib import Path

import polars as pl

from orchestration.catalogue import FIELDS
from orchestration.catalogue.review_markets import LIQUIDITY_FIGURES
from orchestration.ingest.notes import Notes
from orchestration.ingest.review.units.selection import amounts, read_rows
from orchestration.ingest.wording import listing


def read_liquidity(path: Path, configurations: pl.DataFrame, notes: Notes) -> pl.DataFrame:
    """One row per configuration and timeframe. The status quo's rows hold figures only."""
    figures = [field.name for field in LIQUIDITY_FIGURES]
    table = read_rows(path, ["configuration", "timeframe", "liquidity", "reason"], figures, notes)
    names = configurations["configuration"]
    name = table.names_from("configuration", names.to_list(), "a configuration of the study")
    timeframes = FIELDS["timeframe"].choices
    timeframe = table.names_from("timeframe", timeframes, "a timeframe")
    table.require_unique([name, timeframe], "the conclusion for", "Keep one of the rows.")
    choices = FIELDS["liquidity"].choices
    liquidity = table.names_from("liquidity", choices, "a conclusion", optional=True)
    reason = table.text("reason", optional=True)

    alternatives = names.filter(~configurations["is_status_quo"]).to_list()
    is_alternative = name.is_in(alternatives)
    problem = "the status quo cannot be '{}' against itself"
    table.refuse(~is_alternative & liquidity.is_not_null(), "liquidity", problem, "Clear the cell.")
    for values, cure in (
        (liquidity, f"Give the study's conclusion: {listing(choices)}."),
        (reason, "Name the study, and say why it concludes so."),
    ):
        table.refuse(is_alternative & values.is_null(), values.name, "the cell is empty", cure)
    for each in timeframes:
        given = name.filter(timeframe == each)
        if missing := [other for other in alternatives if other not in given]:
            message = f"{path.name} has no {each} row for {listing(missing, None)}."
            notes.add("left_out", "Liquidity", message)
    numbers = (amounts(table, column, optional=True) for column in figures)
    return pl.DataFrame([name, timeframe, liquidity, reason.alias("liquidity_reason"), *numbers])
