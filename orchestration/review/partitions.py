"""A study's cases, and the partition key of each."""

import re
from collections.abc import Iterable

from orchestration.review.cases import Case
from orchestration.warehouse.store import digest_of


def cases_by_key(outline: Iterable[tuple[str, int, str]]) -> dict[str, Case]:
    """Each scenario, climate year and configuration, then the nodal run of each year."""
    zonal = [Case(*names) for names in outline]
    nodal = [Case(case.scenario, case.climate_year, None) for case in zonal]
    return {key_of(case): case for case in zonal + nodal}


def label_of(case: Case) -> str:
    """The case as a message names it."""
    name = "nodal run" if case.configuration is None else case.configuration
    return f"{name} ({case.scenario}, {case.climate_year})"


def key_of(case: Case) -> str:
    """Readable, free of the characters that Dagster rejects, and unique through its ending."""
    words = re.sub(r"[^A-Za-z0-9_]+", "-", label_of(case)).strip("-")
    return f"{words}-{digest_of(case.scenario, case.climate_year, case.configuration)[:8]}"
