"""PEMMDB, ERAA and TYNDP files, and plain tables, read into the market tables."""

from orchestration.ingest.review.market_data.reading import (
    available_climate_years,
    read_market_data,
)
from orchestration.ingest.review.market_data.schemas import HOURS, LAYOUTS, MarketData
from orchestration.ingest.review.market_data.settings import MarketDataSettings

__all__ = [
    "HOURS",
    "LAYOUTS",
    "MarketData",
    "MarketDataSettings",
    "available_climate_years",
    "read_market_data",
]
