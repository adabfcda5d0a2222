"""The keys of the `fleet` section of `study.yaml` that name the market data."""

from typing import Annotated

from pydantic import BeforeValidator

from orchestration.ingest.market_data.schemas import LAYOUTS
from solvers.settings import Section


def _as_list(value: object) -> object:
    return [value] if isinstance(value, str) else value


def _known_tables(value: object) -> object:
    unknown = [name for name in value if name not in LAYOUTS] if isinstance(value, dict) else []
    if unknown:
        raise ValueError(f"'{unknown[0]}' is not a market table: use one of {', '.join(LAYOUTS)}")
    return value


Paths = Annotated[tuple[str, ...], BeforeValidator(_as_list)]


class MarketDataSettings(Section):
    """Where the market data is (BZR Art. 4)."""

    files: Paths = ()
    """ENTSO-E's files, or folders of them. A later entry outranks an earlier one."""
    tables: Annotated[dict[str, Paths], BeforeValidator(_known_tables)] = {}
    """Plain tables by the market table's name. They outrank `files`."""
    scenario: str | None = None
    """Which to take from a file with several, such as `National Trends` or `Best Estimate`."""
