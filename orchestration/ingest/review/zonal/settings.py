"""The `fleet` section of `study.yaml`: the market data, and how it is spread over the grid."""

from typing import Annotated, Literal

from pydantic import Field

from orchestration.ingest.review.market_data.settings import MarketDataSettings


class FleetSettings(MarketDataSettings):
    """The zonal route (BZR Art. 4(5) to 4(9))."""

    missing_series: Literal["error", "grid"] = "error"
    """With `grid`, the study has the grid's hours, and a series that no file gives is its own."""
    plants: str | None = None
    """A table of known plants. It replaces the grid's keys of a market node and technology."""
    outside: tuple[str, ...] | None = None
    """The market nodes outside the grid that trade. By default all that have capacity."""
    landing_nodes: dict[str, tuple[str, ...]] = Field(default_factory=dict)
    """For a market node outside the grid, the nodes at which its links arrive."""
    left_out: tuple[str, ...] = ()
    """Technologies, or pairs such as `DE00 battery`, that are not modelled."""
    grid_technologies: dict[str, str] = Field(default_factory=dict)
    """From a carrier of the grid to the technology whose key it is."""
    unit_size_mw: dict[str, Annotated[float, Field(ge=1)]] = Field(default_factory=dict)
    """The typical size of a thermal unit, by technology or fuel."""
    availability_share: dict[str, Annotated[float, Field(ge=0, le=1)]] = Field(default_factory=dict)
    """By technology, for one that needs a series and has none."""
