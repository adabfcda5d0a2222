"""A user's folder as a code location."""

import dagster as dg

from orchestration.defs.run import Site
from orchestration.folders import job_of


def definitions_of(site: Site) -> dg.Definitions:
    """The definitions of the job that the folder is for. The other job is not imported."""
    if job_of(site.folder) == "balancing":
        from orchestration.defs.balancing.assets import balancing_definitions

        return balancing_definitions(site)
    from orchestration.defs.review.assets import review_definitions

    return review_definitions(site)
