"""The zones and borders that the Italian rule sets' settings name."""

from collections.abc import Iterator
from typing import Any

from orchestration.ingest.balancing.zones import zone_name
from solvers.balancing.italy.settings import BorderEntry, ForwardPrice
from solvers.balancing.settings import AllocationSettings

_SECTIONS = ("italy_north", "greece_italy")


def respelled_sections(settings: AllocationSettings) -> dict[str, Any]:
    """The sections that were given, with each zone in its one spelling."""
    sections = {name: getattr(settings, name) for name in _SECTIONS}
    return {
        name: section.model_copy(update={key: _respelled(value) for key, value in section})
        for name, section in sections.items()
        if name in settings.model_fields_set
    }


def italian_zones(settings: AllocationSettings) -> Iterator[tuple[str, str]]:
    for setting, entry in _entries(settings):
        if isinstance(entry, str | ForwardPrice):
            yield setting, entry if isinstance(entry, str) else entry.zone


def italian_borders(settings: AllocationSettings) -> Iterator[tuple[str, tuple[str, str]]]:
    for setting, entry in _entries(settings):
        if isinstance(entry, tuple | BorderEntry):
            yield setting, entry if isinstance(entry, tuple) else entry.border


def _entries(settings: AllocationSettings) -> Iterator[tuple[str, Any]]:
    for name in _SECTIONS:
        for key, value in getattr(settings, name):
            if isinstance(value, dict):
                yield from ((f"{name}.{key}", zone) for zone in value)
            elif isinstance(value, tuple):
                yield from ((f"{name}.{key}.{place}", each) for place, each in enumerate(value))


def _respelled(value: Any) -> Any:
    if isinstance(value, dict):
        return {zone_name(zone): each for zone, each in value.items()}
    if isinstance(value, tuple):
        return tuple(zone_name(e) if isinstance(e, str) else _respelled(e) for e in value)
    if isinstance(value, BorderEntry):
        return value.model_copy(update={"border": _respelled(value.border)})
    if isinstance(value, ForwardPrice):
        return value.model_copy(update={"zone": zone_name(value.zone)})
    return value
