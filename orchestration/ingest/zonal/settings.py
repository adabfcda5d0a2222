"""The `fleet` section of `study.yaml`: the market data, and how it is spread over the grid."""

from typing import Annotated, Literal

from pydantic import Field

from orchestration.ingest.market_data.settings import MarketDataSettings
from solvers.settings import NonNegative


class FleetSettings(MarketDataSettings):
    """The zonal route (BZR Art. 4(5) to 4(9))."""

    missing_series: Literal["error", "grid"] = "error"
    """With `grid`, the study has the grid's hours, and a series that no file gives is its own."""
    plants: str | None = None
    """A table of known plants. It replaces the grid's keys of a market node and technology."""
    outside: tuple[str, ...] | None = None
    """The market nodes outside the grid that trade. By default all with demand and an NTC."""
    left_out: tuple[str, ...] = ()
    """Market nodes, technologies, or pairs such as `DE00 electrolyser`, that are not modelled."""
    grid_technologies: dict[str, str] = {}
    """From a carrier of the grid to the technology whose key it is."""
    unit_size_mw: dict[str, Annotated[float, Field(ge=1)]] = {}
    """The typical size of a thermal unit, by technology or fuel."""
    commit_from_mw: NonNegative = 100
    """Smaller thermal units are not switched on and off (BZR Art. 7(4)(a))."""
    availability_share: dict[str, Annotated[float, Field(ge=0, le=1)]] = {}
    """By technology, for one that needs a series and has none."""
