"""What keeping units available for redispatch has cost (BZR Art. 9(14), 9(15))."""

from pathlib import Path

import polars as pl

from orchestration import catalogue
from orchestration.ingest.files.tables import read_table
from orchestration.ingest.notes import Notes
from orchestration.ingest.wording import listing

_VOLUMES = {"energy": "historical_upward_mwh", "peak": "historical_peak_mw"}
_FORMULA, _COST = "availability_formula", "historical_cost_eur"


def read_redispatch_history(path: Path, nodes: pl.DataFrame, notes: Notes) -> pl.DataFrame:
    """One row per country, with the volume that its formula needs."""
    table = read_table(path, ["country", _COST], [_FORMULA, *_VOLUMES.values()], notes=notes)
    if table.frame.is_empty():
        cure = "Add rows, or unset 'redispatch_history'."
        raise table.error(None, None, "the file lists no country", cure)
    countries = nodes["country"].unique().sort().to_list()
    country = table.names_from("country", countries, "a country of the grid")
    table.require_unique([country], "the country", "Keep the latest full year only.")
    formulas = catalogue.FIELDS[_FORMULA].choices
    formula = table.names_from(_FORMULA, formulas, "a formula", optional=True).fill_null("energy")
    volumes = {name: table.numbers(column, optional=True) for name, column in _VOLUMES.items()}
    figures = [table.numbers(_COST), *volumes.values()]
    for values in figures:
        table.refuse(values < 0, values.name, "{} is negative", "Give 0 or more.")
    for name, volume in volumes.items():
        uses = formula == name
        cure = f"The formula '{name}' divides by it: give the historical year's figure."
        table.refuse(uses & volume.is_null(), volume.name, "the cell is empty", cure)
        # The countries of Art. 9(14) share one ratio.
        is_zero = volume == 0 if name == "peak" else volume.filter(uses).sum() == 0
        table.refuse(uses & is_zero, volume.name, "the volume is 0", cure)
    if unlisted := [each for each in countries if each not in country]:
        message = (
            f"{path.name} has no row for {listing(unlisted, None)}. The availability cost and the "
            "redispatch that scales it leave these countries out."
        )
        notes.add("left_out", "Availability cost", message)
    return pl.DataFrame([country, formula, *figures])
