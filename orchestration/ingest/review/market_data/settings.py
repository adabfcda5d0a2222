"""The keys of the `fleet` section of `study.yaml` that name the market data."""

from typing import Annotated, Self

from pydantic import BeforeValidator, Field, model_validator

from orchestration.ingest.review.market_data.schemas import LAYOUTS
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
    tables: Annotated[dict[str, Paths], BeforeValidator(_known_tables)] = Field(
        default_factory=dict
    )
    """Plain tables by the market table's name. They outrank `files`."""
    scenario: Paths = ()
    """Which to take from a file with several, such as `National Trends` or `Best Estimate`."""
    file_years: dict[str, int] = Field(default_factory=dict)
    """For an entry of `files`, the year to read in place of the target year."""

    @model_validator(mode="after")
    def _years_are_of_files(self) -> Self:
        if unknown := [entry for entry in self.file_years if entry not in self.files]:
            raise ValueError(f"'file_years' names '{unknown[0]}', which is not among 'files'")
        return self
