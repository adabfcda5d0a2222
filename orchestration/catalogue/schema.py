"""How columns and tables are declared."""

from dataclasses import dataclass

import polars as pl

TEXT = pl.String()
NUMBER = pl.Float64()
INTEGER = pl.Int32()
COUNT = pl.Int64()
FLAG = pl.Boolean()
DATE = pl.Date()
TIMESTAMP = pl.Datetime("us")
NUMBERS = pl.List(pl.Float32)

# A column's name ends in its unit. The first ending that matches counts.
_UNITS = {
    "_eur_per_mwh": "EUR/MWh",
    "_eur_per_mw_h": "EUR/MW/h",
    "_eur_per_h": "EUR/h",
    "_eur_per_mw": "EUR/MW",
    "_eur_per_year": "EUR/year",
    "_mwh_per_year": "MWh/year",
    "_t_per_year": "t/year",
    "_violations_per_year": "1/year",
    "_mw_per_rad": "MW/rad",
    "_mw_per_h": "MW/h",
    "_t_per_mwh": "t/MWh",
    "_eur": "EUR",
    "_mwh": "MWh",
    "_mw": "MW",
    "_kv": "kV",
    "_pu": "per unit",
    "_deg": "degree",
    "_share": "fraction of 1",
    "_percent": "%",
    "_minutes": "min",
    "_hours": "h",
    "_days": "day",
    "_years": "year",
    "seconds": "s",
    "_utc": "UTC",
}


@dataclass(frozen=True)
class Field:
    """One quantity. It has this name, type and meaning in every table that holds it."""

    name: str
    dtype: pl.DataType
    meaning: str
    choices: tuple[str, ...] = ()

    @property
    def unit(self) -> str | None:
        """The unit that the name ends in, if any."""
        return next((unit for end, unit in _UNITS.items() if self.name.endswith(end)), None)

    @property
    def explanation(self) -> str:
        """The meaning, and the values that the column may take."""
        return self.meaning + (f" One of: {', '.join(self.choices)}." if self.choices else "")


@dataclass(frozen=True)
class Table:
    """A stored table: one row per `key`. Only the columns in `nullable` may hold nulls."""

    name: str
    meaning: str
    key: tuple[str, ...]
    values: tuple[str, ...]
    nullable: frozenset[str]

    @property
    def columns(self) -> tuple[str, ...]:
        return self.key + self.values


def table(name: str, meaning: str, *, key: str, values: str = "") -> Table:
    """Declare a table from column names parted by spaces. A name ending in `?` may be null."""
    nullable = frozenset(word[:-1] for word in f"{key} {values}".split() if word.endswith("?"))
    return Table(
        name,
        meaning,
        tuple(key.replace("?", "").split()),
        tuple(values.replace("?", "").split()),
        nullable,
    )
