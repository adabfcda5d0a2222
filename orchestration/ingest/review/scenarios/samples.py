"""The days and weeks that stand for a year (BZR Art. 9(12), 11(8))."""

from collections.abc import Mapping
from typing import Annotated

import polars as pl
from pydantic import Field

from orchestration.ingest.notes import Notes
from solvers.review.sampling import representatives
from solvers.settings import Section


class SampleSettings(Section):
    """By default every day and week is simulated."""

    redispatch_days: Annotated[int, Field(ge=50)] | None = None
    nodal_weeks: Annotated[int, Field(ge=8)] | None = None


def sample_tables(
    tables: Mapping[str, pl.DataFrame], settings: SampleSettings, notes: Notes
) -> dict[str, pl.DataFrame]:
    """`representative_days` and `representative_weeks` of one scenario and climate year."""
    found = {}
    for period, count, step in (
        ("day", settings.redispatch_days, "Redispatch"),
        ("week", settings.nodal_weeks, "The nodal run"),
    ):
        if count is not None:
            rows = found[f"representative_{period}s"] = representatives(tables, period, count)
            notes.add(
                "assumed",
                f"Representative {period}s",
                f"{step} is simulated for {rows[f'representative_{period}'].n_unique()} of "
                f"{len(rows)} {period}s, and weighted by the {period}s that each stands for. They "
                "are chosen by Ward's clustering of each country's hourly load, inflow and "
                "available output by technology, and are the same in every configuration.",
            )
    return found
