"""What every step of the zonal route reads, and where it records its series and assumptions."""

from collections import defaultdict
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import polars as pl

from orchestration import catalogue
from orchestration.errors import InputError
from orchestration.ingest.notes import Notes, Topic
from orchestration.ingest.review.market_data.schemas import MarketData
from orchestration.ingest.review.zonal.profiles import Profiles
from orchestration.ingest.review.zonal.settings import FleetSettings
from orchestration.ingest.wording import did_you_mean

Row = dict[str, Any]


def fleet_error(problem: str, cure: str) -> InputError:
    """An error in how the files of the `fleet` section fit together."""
    return InputError.at("study.yaml, section 'fleet'", problem, cure)


def require_known(setting: str, names: Any, known: Any, what: str) -> None:
    """Refuse a name in a setting that would have no effect."""
    for name in sorted(set(names) - set(known)):
        cure = f"{did_you_mean(name, sorted(known))}Correct or remove it."
        raise fleet_error(f"'fleet.{setting}' names '{name}', which is not {what}", cure)


def frame_of(name: str, rows: list[Row]) -> pl.DataFrame:
    """Rows as a table of the catalogue, still without a scenario, in the order of its key."""
    schema = {key: kind for key, kind in catalogue.schema_of(name).items() if key != "scenario"}
    key = [column for column in catalogue.TABLES[name].key if column in schema]
    return pl.DataFrame(rows, schema=schema).sort(key)


@dataclass
class Context:
    """The inputs of one climate year."""

    data: MarketData
    settings: FleetSettings
    climate_year: int
    profiles: Profiles
    _remarks: dict[tuple[Topic, str, str], set[str]] = field(default_factory=dict)
    _indexes: dict[tuple[str, ...], dict[tuple[Any, ...], list[int]]] = field(default_factory=dict)

    def rows(self, table: str, **key: object) -> pl.DataFrame:
        """The rows of a market table that have these values."""
        frame: pl.DataFrame = getattr(self.data, table)
        if (table, *key) not in self._indexes:
            index = self._indexes[table, *key] = defaultdict(list)
            for position, values in enumerate(frame.select(*key).rows()):
                index[values].append(position)
        found = self._indexes[table, *key].get(tuple(key.values()))
        return frame[found] if found else frame.clear()

    def given(self, table: str, **key: object) -> Row:
        """The values that a market table gives for a key, without its nulls."""
        rows = self.rows(table, **key).to_dicts()
        return {name: value for row in rows for name, value in row.items() if value is not None}

    def of_climate_year(self, table: str, **key: object) -> pl.DataFrame:
        """Likewise in the climate year. What other climate years have, it must have too."""
        rows = self.rows(table, **key)
        own = rows.filter(climate_year=self.climate_year)
        if rows.height and own.is_empty():
            name = " ".join(map(str, key.values()))
            problem = f"the {table} of '{name}' lack climate year {self.climate_year}"
            raise fleet_error(problem, "Add it, or choose other climate years.")
        return own

    def hourly(self, rows: pl.DataFrame, name: str) -> np.ndarray | None:
        """The study's hours of a row's series, which is its last column; None without a row."""
        if rows.is_empty():
            return None
        values = rows[rows.columns[-1]][0].to_numpy()[self.profiles.hours]
        if np.isnan(values).any():
            first = self.profiles.mtus[int(np.isnan(values).argmax())]
            cure = "Give every hour: a missing value is never taken as zero."
            raise fleet_error(f"the {name} has no value for {first:%d %B %H:%M}", cure)
        return np.asarray(values)

    def is_left_out(self, market_node: str, technology: str) -> bool:
        return bool({technology, f"{market_node} {technology}"} & set(self.settings.left_out))

    def remark(self, topic: Topic, subject: str, statement: str, item: str) -> None:
        """Add an item to the one note that makes this statement."""
        self._remarks.setdefault((topic, subject, statement), set()).add(item)

    def write_notes(self, notes: Notes) -> None:
        for (topic, subject, statement), items in sorted(self._remarks.items()):
            notes.add(topic, subject, f"{statement}: {', '.join(sorted(items))}.")


@dataclass(frozen=True)
class Fleet:
    """One technology of one market node."""

    market_node: str
    technology: str
    kind: str
    capacity_mw: float
    charge_mw: float | None
    storage_mwh: float | None
    unit_count: float | None
    fuel: str | None
    thermal_type: str | None
    profile: str | None

    @property
    def name(self) -> str:
        return f"{self.market_node} {self.technology}"

    @property
    def label(self) -> str:
        return f"{self.name} ({self.capacity_mw:,.0f} MW)"

    @property
    def key(self) -> dict[str, str]:
        return {"market_node": self.market_node, "technology": self.technology}
