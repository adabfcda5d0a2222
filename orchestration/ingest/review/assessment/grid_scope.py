"""The countries over which the grid's criteria are assessed (BZR Art. 14(1)(a)(ii))."""

from collections.abc import Sequence

from orchestration.ingest.review.study_settings import Study
from orchestration.ingest.wording import listing


def check_grid_scope(study: Study, countries: Sequence[str]) -> None:
    """Refuse a country that has no node, which would silently drop out of every sum."""
    scope = study.settings.assessment.grid_scope
    for country in () if isinstance(scope, str) else scope:
        if country not in countries:
            problem = f"'assessment.grid_scope' names '{country}', where the grid has no node"
            cure = f"Choose from {listing(countries, None)}."
            raise study.error("assessment.grid_scope", problem, cure)
