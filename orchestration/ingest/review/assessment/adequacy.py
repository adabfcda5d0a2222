"""Whether a scenario has what its adequacy study needs (BZR Art. 15(2))."""

import polars as pl

from orchestration.errors import InputError
from orchestration.ingest.notes import Notes
from orchestration.ingest.review.study_settings import Study
from solvers.review.adequacy.draws import outage_rates


def check_adequacy(study: Study, generators: pl.DataFrame, notes: Notes) -> None:
    """Refuse a study without usable outage rates, and note what is assumed."""
    settings = study.settings.adequacy
    if settings.sampled_years is None:
        return
    if study.settings.sample.redispatch_days is not None:
        raise InputError.at(
            study.path,
            "'adequacy' starts from each day's redispatch, which 'sample.redispatch_days' skips",
            "Remove one of the two.",
        )
    technologies = sorted(set(generators["technology"]))
    listed = f"The generators' technologies are: {', '.join(technologies)}."
    if unknown := sorted(settings.outage_rates.keys() - technologies):
        problem = f"'adequacy.outage_rates' names {', '.join(unknown)}, which no generator has"
        raise InputError.at(study.path, problem, listed)
    rates, share = outage_rates(generators, settings), pl.col("forced_outage_share")
    failing = rates.filter(share > 0)
    if failing.is_empty():
        raise InputError.at(
            study.path,
            "'adequacy.sampled_years' is set, but no generator has a forced outage rate",
            f"Give rates by technology under 'adequacy.outage_rates'. {listed}",
        )
    if len(wrong := rates.filter(~share.is_between(0, 1) | (pl.col("repair_hours") < 1))):
        raise InputError.at(
            study.path,
            f"generator '{wrong['unit'][0]}' has an unusable outage rate or time to repair",
            "Give a forced_outage_share from 0 to 1, and repair_hours of at least 1.",
        )
    for rows, sentence in (
        (rates.filter(share.is_null()), "Generators without a forced outage rate never fail"),
        (
            failing.filter(pl.col("repair_hours").is_null()),
            f"Generators without a time to repair take {settings.repair_hours:g} hours",
        ),
    ):
        if len(rows):
            names = ", ".join(sorted(set(rows["technology"])))
            notes.add("assumed", "Security of supply", f"{sentence}. Their technologies: {names}.")
