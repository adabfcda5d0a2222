"""From the market tables and a grid to the catalogue's tables of one climate year."""

from collections.abc import Mapping
from pathlib import Path

import polars as pl

from orchestration.ingest.market_data.schemas import MarketData
from orchestration.ingest.notes import Notes
from orchestration.ingest.zonal.settings import FleetSettings


def zonal_tables(
    grid_tables: Mapping[str, pl.DataFrame],
    market_data: MarketData,
    climate_year: int,
    settings: FleetSettings,
    notes: Notes,
    plants: Path | None = None,
) -> dict[str, pl.DataFrame]:
    """The grid's tables, with the market data's fleet and load in place of its own.

    `grid_tables` has been through `zone_tables`. Its `mtus` are the study's: `zonal_mtus`, cut to
    the horizon. Its `series` are the grid's own, uncut. `plants` is the path of `settings.plants`.
    Of the result, only `series` depends on the climate year. It has `reserves` and `ntcs` too.
    """
    raise NotImplementedError
