"""The units of work of a review."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Case:
    """One scenario, climate year and configuration. With no configuration, it is the nodal run."""

    scenario: str
    climate_year: int
    configuration: str | None
