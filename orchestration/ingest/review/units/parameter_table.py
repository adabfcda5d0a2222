"""The table `units.parameters`, resolved to one value for each unit and quantity."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import polars as pl

from orchestration.errors import InputError
from orchestration.ingest.files.tables import Table
from orchestration.ingest.notes import Notes
from orchestration.ingest.review.fuel_costs import GJ_PER_MWH
from orchestration.ingest.review.units.selection import (
    SELECTORS,
    amounts,
    note_units,
    read_unit_table,
    rows_among,
    select_units,
)

OF_ANY_UNIT = ("is_fixed_in_redispatch", "holds_reserves", "marginal_cost_eur_per_mwh")
RAMPS = ("ramp_up_mw_per_h", "ramp_down_mw_per_h")
FUEL = (
    "fuel_price_eur_per_mwh",
    "fuel_co2_t_per_mwh",
    "efficiency_share",
    "variable_om_eur_per_mwh",
)
COMMITMENT = (
    "min_stable_mw",
    "start_cost_eur",
    "stop_cost_eur",
    "no_load_cost_eur_per_h",
    "min_up_hours",
    "min_down_hours",
    "start_up_hours",
    "shut_down_hours",
    "start_ramp_mw",
    "stop_ramp_mw",
    "is_initially_on",
    "initial_hours",
)
_OF_GENERATORS = ("committable", *RAMPS, *FUEL)
_OF_COMMITTABLE = (*COMMITMENT, "start_fuel_mwh")
_QUANTITIES = (*OF_ANY_UNIT, *_OF_GENERATORS, *_OF_COMMITTABLE)
_FLAGS = ("committable", "is_initially_on", "is_fixed_in_redispatch", "holds_reserves")

_CAPACITY = pl.col("capacity_mw")
# Other columns that give a quantity, and what converts them.
_CONVERTED: dict[str, tuple[str, pl.Expr | float]] = {
    "min_stable_share": ("min_stable_mw", _CAPACITY),
    "ramp_up_share_per_h": ("ramp_up_mw_per_h", _CAPACITY),
    "ramp_down_share_per_h": ("ramp_down_mw_per_h", _CAPACITY),
    "start_ramp_share": ("start_ramp_mw", _CAPACITY),
    "stop_ramp_share": ("stop_ramp_mw", _CAPACITY),
    "start_cost_eur_per_mw": ("start_cost_eur", _CAPACITY),
    "start_fuel_gj_per_mw": ("start_fuel_mwh", _CAPACITY / GJ_PER_MWH),
    "fuel_price_eur_per_gj": ("fuel_price_eur_per_mwh", GJ_PER_MWH),
    "fuel_co2_kg_per_gj": ("fuel_co2_t_per_mwh", GJ_PER_MWH / 1000),
}
_COLUMNS = {name: (name, 1.0) for name in _QUANTITIES} | _CONVERTED
_UNIT = ["kind", "unit"]


@dataclass(frozen=True)
class Parameters:
    """The cells that count: `kind`, `unit`, `quantity`, `value`, `row`, `column` and `rank`."""

    table: Table
    cells: pl.DataFrame

    def of(self, kind: str) -> pl.DataFrame:
        """One row for each unit that has a value, and one column for each quantity."""
        value, quantity = pl.col("value"), pl.col("quantity")
        return (
            self.cells.filter(kind=kind)
            .group_by("unit", maintain_order=True)
            .agg(value.filter(quantity == name).first().alias(name) for name in _QUANTITIES)
            .with_columns(pl.col(_FLAGS).cast(pl.Boolean))
        )

    def error(self, unit: str, quantities: tuple[str, ...], problem: str, cure: str) -> InputError:
        """An error at the narrowest cell that gave a generator one of the quantities."""
        cells = self.cells.filter(pl.col("quantity").is_in(quantities), kind="generator", unit=unit)
        row, column = cells.sort("rank", maintain_order=True).select("row", "column").row(-1)
        return self.table.error(row, column, f"generator '{unit}' {problem}", cure)


def read_parameters(path: Path, tables: Mapping[str, pl.DataFrame], notes: Notes) -> Parameters:
    """An empty cell changes nothing. Of several values for a unit, the narrowest row's counts."""
    table = read_unit_table(path, (), list(_COLUMNS), notes)
    units = select_units(table, tables)
    keys = [table.text(name, optional=True) for name in SELECTORS]
    table.require_unique(keys, "the row for", "Merge the two rows.")
    given = [_cells(table, column, units) for column in _COLUMNS if column in table.frame]
    if not any(cells.height for cells in given):
        cure = "Add a column such as min_up_hours or holds_reserves, and fill it in."
        raise table.error(None, None, "the table gives no parameter", cure)
    cells = pl.concat(given)
    twice = cells.filter(pl.struct(*_UNIT, "quantity", "rank").is_duplicated())
    if twice.height:
        row, column, unit, quantity = twice.select("row", "column", "unit", "quantity").row(-1)
        raise table.error(row, column, f"'{unit}' gets {quantity} twice", "Clear one of the cells.")

    is_generator = pl.col("kind") == "generator"
    only = "generators", "Clear the cell."
    cells = _fitting(table, cells, (*_OF_GENERATORS, *_OF_COMMITTABLE), is_generator, only, notes)
    switches = _narrowest(cells.filter(quantity="committable"))
    committable = dict.fromkeys(tables["commitments"]["unit"], 1.0)
    committable |= dict(switches.select("unit", "value").rows())
    is_committable = pl.col("unit").is_in([unit for unit, is_so in committable.items() if is_so])
    only = "committable generators", "Set 'committable' to true, or clear the cell."
    cells = _fitting(table, cells, _OF_COMMITTABLE, is_committable, only, notes)
    return Parameters(table, _narrowest(cells))


def _cells(table: Table, column: str, units: pl.DataFrame) -> pl.DataFrame:
    if column in _FLAGS:
        values = table.flags(column, optional=True).cast(pl.Float64)
    elif column == "marginal_cost_eur_per_mwh":
        values = table.numbers(column, optional=True)
    else:
        values = amounts(table, column, optional=True)
    if column == "efficiency_share":
        table.refuse(values == 0, column, "the efficiency is 0", "Give a share above 0.")
    quantity, factor = _COLUMNS[column]
    return units.with_columns(
        value=pl.lit(values.gather(units["row"])) * factor,
        quantity=pl.lit(quantity),
        column=pl.lit(column),
    ).drop_nulls("value")


def _narrowest(cells: pl.DataFrame) -> pl.DataFrame:
    return cells.filter(pl.col("rank") == pl.col("rank").max().over(*_UNIT, "quantity"))


def _fitting(
    table: Table,
    cells: pl.DataFrame,
    quantities: tuple[str, ...],
    fits: pl.Expr,
    only: tuple[str, str],
    notes: Notes,
) -> pl.DataFrame:
    """Drop values for units that cannot have them. A cell that is left with no unit is refused."""
    whom, cure = only
    fits = fits | ~pl.col("quantity").is_in(quantities)
    idle = cells.filter(~fits.any().over("row", "column"))
    if idle.height:
        column = idle["column"][0]
        problem = f"only {whom} have this, and the row names none"
        table.refuse(rows_among(table, idle.filter(column=column)["row"]), column, problem, cure)
    skipped = cells.filter(~fits)["unit"].unique(maintain_order=True)
    statement = f"What {table.path.name} gives for {whom} is not applied to the technology's others"
    note_units(notes, skipped, "ignored", "Unit parameters", statement)
    return cells.filter(fits)
