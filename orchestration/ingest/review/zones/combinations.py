"""A configuration with the changes of two or more others (BZR Art. 13(1)(a)(iii)(3))."""

from collections.abc import Mapping, Sequence
from pathlib import Path

import polars as pl

from orchestration.errors import InputError
from orchestration.ingest.notes import Notes
from orchestration.ingest.wording import did_you_mean, listing


def check_parts(name: str, parts: Sequence[str], alternatives: Sequence[str], path: Path) -> None:
    """Refuse anything but two or more different alternatives."""
    for part in parts:
        if part not in alternatives:
            problem = f"'zones.combined.{name}' names '{part}', which is not an alternative"
            cure = f"{did_you_mean(part, alternatives)}Give columns of the zones table or polygons."
            raise InputError.at(path, problem, cure)
    if len(parts) < 2 or len(set(parts)) < len(parts):
        problem = f"'zones.combined.{name}' needs two or more different alternatives"
        raise InputError.at(path, problem, "List each of them once.")


def combined_zones(
    name: str, today: pl.Series, parts: Mapping[str, pl.Series], path: Path, notes: Notes
) -> pl.Series:
    """Each node's zone. A zone is changed if no zone of today has exactly its nodes."""
    present = _members(today)
    unchanged = set(present.values())
    chosen = [(zone, today.name, present[zone]) for zone in today]
    for part, zones in parts.items():
        for zone, members in _members(zones).items():
            if members in unchanged:
                continue
            for node in sorted(members):
                _, source, earlier = chosen[node]
                if source == today.name:
                    chosen[node] = (zone, part, members)
                elif earlier != members:
                    problem = (
                        f"'zones.combined.{name}' cannot be built: '{source}' and '{part}' change "
                        f"the zone '{today[node]}' in different ways"
                    )
                    cure = "Combine changes to different zones, or draw it in the zones table."
                    raise InputError.at(path, problem, cure)
    sources: dict[str, str] = {}
    for zone, source, _ in chosen:
        if sources.setdefault(zone.casefold(), source) != source:
            problem = (
                f"'zones.combined.{name}' cannot be built: '{sources[zone.casefold()]}' and "
                f"'{source}' give the name '{zone}' to different zones"
            )
            raise InputError.at(path, problem, "Rename one of the two zones.")
    message = (
        f"It takes the changed zones of {listing(parts, None)}, and today's elsewhere. NTCs, "
        "topology changes and other inputs given for one of these alone do not carry over."
    )
    notes.add("assumed", f"Combined configuration {name}", message)
    return pl.Series(name, [zone for zone, _, _ in chosen])


def _members(zones: pl.Series) -> dict[str, frozenset[int]]:
    return {zone: frozenset((zones == zone).arg_true()) for zone in zones.unique().sort()}
