"""The zonal route: market tables spread over a grid's nodes (BZR Art. 4(5) to 4(9))."""

from orchestration.ingest.review.zonal.hours import zonal_mtus
from orchestration.ingest.review.zonal.settings import FleetSettings
from orchestration.ingest.review.zonal.tables import zonal_tables

__all__ = ["FleetSettings", "zonal_mtus", "zonal_tables"]
