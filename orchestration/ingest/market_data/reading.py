"""From the files that a study names to its market tables."""

from collections.abc import Callable, Sequence
from pathlib import Path

from orchestration.ingest.market_data.schemas import MarketData
from orchestration.ingest.market_data.settings import MarketDataSettings
from orchestration.ingest.notes import Notes

Locate = Callable[[str, str], Path]
"""From a setting's dotted name and its value to the path, as `SettingsFile.locate`."""


def read_market_data(
    settings: MarketDataSettings,
    locate: Locate,
    target_year: int | None,
    climate_years: Sequence[int] | None,
    notes: Notes,
    cache: Path | None = None,
) -> MarketData:
    """The market tables of a target year, for some climate years or (with None) for all."""
    raise NotImplementedError


def available_climate_years(
    settings: MarketDataSettings,
    locate: Locate,
    target_year: int | None,
    cache: Path | None = None,
) -> list[int]:
    """The climate years that every series has. Weather scenario WS07 is climate year 7."""
    raise NotImplementedError
