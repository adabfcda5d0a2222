"""The costs, verdicts, views and decisions under `assessment`, as tables."""

from collections.abc import Iterator, Sequence

import polars as pl

from orchestration import catalogue
from orchestration.catalogue.review_assessment import CRITERIA, FIXED_CRITERIA
from orchestration.ingest.review.study_settings import Study
from orchestration.ingest.wording import did_you_mean, listing

_BY_ALTERNATIVE = ("transition_costs_eur", "assess_further", "ambiguous_assignment", "decisions")


def assessment_tables(study: Study, configurations: Sequence[str]) -> dict[str, pl.DataFrame]:
    """The tables of `catalogue.review_assessment`. The status quo is the first configuration."""
    _check_names(study, configurations)
    _check_verdicts(study)
    _check_conflicts(study)
    given = study.settings.assessment
    rows: dict[str, Sequence[tuple[object, ...]]] = {
        "transition_costs": list(given.transition_costs_eur.items()),
        "own_verdicts": [
            (own.configuration, own.criterion, own.verdict, own.justification)
            for own in given.verdicts
        ],
        "consultation_views": [
            (position, view.configuration, view.criterion, view.respondent, view.view)
            for position, view in enumerate(given.consultation, 1)
        ],
        "decisions": list(_decisions(study)),
        "combinations": [
            (name, part) for name, parts in study.settings.zones.combined.items() for part in parts
        ],
    }
    return {
        name: pl.DataFrame(own, catalogue.schema_of(name), orient="row")
        for name, own in rows.items()
    }


def _decisions(study: Study) -> Iterator[tuple[str, str, str]]:
    given = study.settings.assessment
    for decision in ("assess_further", "ambiguous_assignment"):
        yield from ((name, decision, why) for name, why in getattr(given, decision).items())
    yield from ((name, own.decision, own.justification) for name, own in given.decisions.items())
    if given.recommend:
        yield given.recommend.configuration, "recommend", given.recommend.justification


def _check_names(study: Study, configurations: Sequence[str]) -> None:
    given, alternatives = study.settings.assessment, configurations[1:]

    def require(place: str, name: str | None, known: Sequence[str], what: str) -> None:
        if name is not None and name not in known:
            problem = f"'assessment.{place.partition('.')[0]}' names '{name}', which is not {what}"
            cure = f"Give one of {listing(known, None)}." if known else "Remove it."
            raise study.error(f"assessment.{place}", problem, did_you_mean(name, known) + cure)

    for key in _BY_ALTERNATIVE:
        for name in getattr(given, key):
            require(f"{key}.{name}", name, alternatives, "an alternative configuration")
    for key in ("verdicts", "consultation"):
        for index, item in enumerate(getattr(given, key)):
            place = f"{key}.{index}"
            require(place, item.configuration, alternatives, "an alternative configuration")
            require(place, item.criterion, CRITERIA, "a criterion of Article 15")
    if given.recommend:
        require("recommend", given.recommend.configuration, configurations, "a configuration")


def _check_verdicts(study: Study) -> None:
    seen = set()
    for index, own in enumerate(study.settings.assessment.verdicts):
        place = f"assessment.verdicts.{index}"
        if own.criterion in FIXED_CRITERIA:
            cure = {
                "11": "Give 'assessment.transition_costs_eur' instead.",
                "18": "Give 'assessment.ambiguous_assignment' instead.",
            }.get(own.criterion, "Remove it.")
            problem = f"Article 15({own.criterion}) leaves no room for a verdict of your own"
            raise study.error(place, problem, cure)
        if (own.configuration, own.criterion) in seen:
            problem = f"'{own.configuration}' has two verdicts on criterion {own.criterion}"
            raise study.error(place, problem, "Keep one.")
        seen.add((own.configuration, own.criterion))


def _check_conflicts(study: Study) -> None:
    given = study.settings.assessment
    for name, decision, _ in _decisions(study):
        if name in given.ambiguous_assignment and decision != "ambiguous_assignment":
            problem = f"this rejects '{name}', which also has the decision '{decision}'"
            place = f"assessment.ambiguous_assignment.{name}"
            raise study.error(place, problem, "Remove one of the two.")
        if decision == "unacceptable" and given.recommend and given.recommend.configuration == name:
            problem = f"'{name}' is recommended, but 'assessment.decisions' finds it unacceptable"
            cure = "Recommend an acceptable configuration, or the status quo."
            raise study.error("assessment.recommend", problem, cure)
