"""What a reader finds: pieces of market tables, with technologies named as in the file."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import polars as pl

from orchestration.errors import InputError
from orchestration.ingest.review.market_data.schemas import LAYOUTS
from orchestration.ingest.review.market_data.sheets import Sheet

Row = dict[str, Any]


@dataclass(frozen=True)
class Part:
    """With no year, scenario or span of climate years, it holds for all."""

    table: str
    path: Path
    sheet: str | None
    frame: pl.DataFrame
    year: int | None = None
    scenario: str | None = None
    climate_span: Sequence[int] | None = None

    def error(self, problem: str, cure: str) -> InputError:
        return InputError.at(self.path, problem, cure, sheet=self.sheet)

    @property
    def place(self) -> str:
        return self.path.name + (f", sheet '{self.sheet}'" if self.sheet else "")


def part(
    table: str,
    sheet: Sheet,
    rows: Sequence[Row],
    year: int | None = None,
    scenario: str | None = None,
    climate_span: Sequence[int] | None = None,
) -> Part:
    """A column that a row lacks is null."""
    columns = [
        pl.Series(name, [row.get(name) for row in rows], dtype)
        for name, dtype in LAYOUTS[table].schema.items()
    ]
    return Part(table, sheet.path, sheet.name, pl.DataFrame(columns), year, scenario, climate_span)


def unit(node: str, technology: str, **values: Any) -> Row:
    return {"market_node": node, "technology": technology, **values}


def link(start: str, end: str, **values: Any) -> Row:
    return {"from_market_node": start, "to_market_node": end, **values}


def magnitude(value: float | None) -> float | None:
    """Editions differ on the sign of pumping and of imports."""
    return None if value is None else abs(value)
