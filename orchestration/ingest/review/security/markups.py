"""Redispatch mark-ups must meet the units that they are meant for (BZR Art. 9(4))."""

from collections.abc import Mapping

import polars as pl

from orchestration.ingest.notes import Notes
from orchestration.ingest.review.study_settings import Study
from orchestration.ingest.wording import did_you_mean, listing


def check_markups(study: Study, grid: Mapping[str, pl.DataFrame], notes: Notes) -> None:
    """Note a mark-up for a technology or country that is not here; refuse a likely misspelling."""
    known = {
        "technology": sorted({*grid["generators"]["technology"], *grid["stores"]["technology"]}),
        "country": sorted(set(grid["nodes"]["country"])),
    }
    for position, markup in enumerate(study.settings.redispatch.markups):
        for key, names in known.items():
            name = getattr(markup, key)
            if name is None or name in names:
                continue
            problem = f"mark-up is given for the {key} '{name}', which the study does not have"
            if hint := did_you_mean(name, names):
                cure = f"{hint}Use one of {listing(names, None)}, or remove it."
                raise study.error(f"redispatch.markups.{position}.{key}", f"a {problem}", cure)
            notes.add("ignored", "Redispatch mark-ups", f"A {problem}.")
