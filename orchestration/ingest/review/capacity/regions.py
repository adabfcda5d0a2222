"""The names and months that the `capacity` section itself lists."""

from collections.abc import Collection, Mapping
from pathlib import Path

import polars as pl

from orchestration.ingest.notes import Notes
from orchestration.ingest.review.capacity.columns import Grid
from orchestration.ingest.review.study_settings import Study
from orchestration.ingest.wording import did_you_mean, listing


def check_regions(study: Study, grid: Grid, notes: Notes) -> None:
    """Every name is known, and no zone is in two flow-based regions."""
    settings = study.settings.capacity
    places = grid["node_zones"].join(grid["nodes"].select("node", "country"), "node")
    countries = set(places["country"])
    _require_known(study, "third_countries", settings.third_countries, countries, "a country")
    regions = settings.flow_based_regions or {}
    for members in regions.values():
        known = countries | set(places["zone"])
        _require_known(study, "flow_based_regions", members, known, "a country or a zone")
    by_zone = places.group_by("configuration", "zone").agg(pl.col("country").unique())
    for configuration, zone, own in by_zone.sort("configuration", "zone").rows():
        found = [name for name, members in regions.items() if zone in members]
        found = found or [name for name, members in regions.items() if set(own) & set(members)]
        if len(found) > 1:
            raise study.error(
                "capacity.flow_based_regions",
                f"zone '{zone}' of configuration '{configuration}' is in {listing(found)}",
                "List the zone by name in one region only. Its borders with the other take NTCs.",
            )
        third = set(own) & set(settings.third_countries)
        if third and third != set(own):
            message = (
                f"Zone '{zone}' of configuration '{configuration}' reaches beyond "
                f"{listing(sorted(third))}, so it does not count as a third country's."
            )
            notes.add("assumed", "Third countries", message)


def check_seasons(study: Study, paths: Mapping[str, Path], notes: Notes) -> None:
    """Each month is in one season."""
    settings = study.settings.capacity
    months = [month for own in settings.seasons.values() for month in own]
    for month in range(1, 13):
        if (count := months.count(month)) != 1:
            problem = f"month {month} is in {count or 'none'} of 'capacity.seasons'"
            raise study.error("capacity.seasons", problem, "Put each month in exactly one season.")
    has_use = {"seasonal_ratings", "ntcs", "allocation_constraints"} & set(paths)
    if "seasons" in settings.model_fields_set and not has_use:
        notes.add("ignored", "Seasons", "No file of the study uses capacity.seasons.")


def _require_known(
    study: Study, setting: str, names: Collection[str], known: set[str], what: str
) -> None:
    for name in names:
        if name not in known:
            raise study.error(
                f"capacity.{setting}",
                f"'capacity.{setting}' names '{name}', which is not {what} of the study",
                f"{did_you_mean(name, sorted(known))}Correct or remove it.",
            )
