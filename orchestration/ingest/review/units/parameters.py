"""Costs, commitment and the other parameters of `units.parameters`, applied to the units."""

from collections import defaultdict
from collections.abc import Mapping
from pathlib import Path

import polars as pl

from orchestration.errors import InputError
from orchestration.ingest.notes import Notes
from orchestration.ingest.review import fuel_costs
from orchestration.ingest.review.series import LONG_AGO_HOURS
from orchestration.ingest.review.units.parameter_table import (
    COMMITMENT,
    FUEL,
    OF_ANY_UNIT,
    RAMPS,
    Parameters,
    read_parameters,
)
from orchestration.ingest.review.units.selection import note_units
from orchestration.ingest.wording import listing

_COST = "marginal_cost_eur_per_mwh"
_SERIES = {_COST: "marginal_cost_series", "min_stable_mw": "min_stable_series"}
_ZERO_UNLESS_GIVEN = (
    "start_cost_eur",
    "stop_cost_eur",
    "no_load_cost_eur_per_h",
    "min_up_hours",
    "min_down_hours",
    "start_up_hours",
    "shut_down_hours",
)


def apply_parameters(
    path: Path, tables: Mapping[str, pl.DataFrame], co2_price_eur_per_t: float | None, notes: Notes
) -> dict[str, pl.DataFrame]:
    """`generators`, `stores` and `commitments` with the table's values in place of the grid's."""
    parameters = read_parameters(path, tables, notes)
    given = _with_fuel_costs(parameters, co2_price_eur_per_t)
    generators = _overridden(tables["generators"], given, (*OF_ANY_UNIT, *RAMPS, "co2_t_per_mwh"))
    return {
        "generators": generators,
        "stores": _overridden(tables["stores"], parameters.of("storage"), OF_ANY_UNIT),
        "commitments": _commitments(parameters, given, generators, tables["commitments"], notes),
    }


def _overridden(rows: pl.DataFrame, given: pl.DataFrame, columns: tuple[str, ...]) -> pl.DataFrame:
    """A given constant also replaces the series that the grid had."""
    new = rows.select("unit").join(given, "unit", "left", maintain_order="left")
    for column in columns:
        values = new[column]
        if column in _SERIES:
            rows = rows.with_columns(pl.when(values.is_null()).then(_SERIES[column]))
        if column in rows:
            values = values.cast(rows.schema[column]).fill_null(rows[column])
        rows = rows.with_columns(values)
    return rows


def _with_fuel_costs(parameters: Parameters, co2_price_eur_per_t: float | None) -> pl.DataFrame:
    """The generators' values, with marginal cost, emissions and start cost built from fuel."""
    given = parameters.of("generator")
    sources = (*FUEL, "start_fuel_mwh")
    burning = given.filter(pl.any_horizontal(pl.col(sources).is_not_null()))
    for row in burning.iter_rows(named=True):
        needed = [*FUEL, *(["start_cost_eur"] if row["start_fuel_mwh"] is not None else [])]
        if missing := [name for name in needed if row[name] is None]:
            problem = f"is costed from its fuel, but lacks {listing(missing)}"
            cure = "Give it for the unit or its technology, with 0 if that is meant."
            raise parameters.error(row["unit"], sources, problem, cure)
        if co2_price_eur_per_t is None and row["fuel_co2_t_per_mwh"]:
            cure = "Set units.co2_price_eur_per_t, with 0 if that is meant."
            raise parameters.error(row["unit"], sources, "emits CO2, which has no price", cure)
    if co2_price_eur_per_t is not None and burning.is_empty():
        problem = "no unit is costed from its fuel, so units.co2_price_eur_per_t has no effect"
        cure = f"Give {listing(FUEL)}, or remove the setting."
        raise InputError.at(parameters.table.path, problem, cure)

    price, co2, efficiency, variable_om = map(pl.col, FUEL)
    burnt = fuel_costs.burnt_fuel_eur_per_mwh(price, co2, co2_price_eur_per_t or 0)
    built = fuel_costs.marginal_cost_eur_per_mwh(burnt, efficiency, variable_om)
    start = fuel_costs.start_cost_eur(burnt, pl.col("start_fuel_mwh"), pl.col("start_cost_eur"))
    is_stated = pl.col("unit").is_in(_with_stated_cost(parameters))
    return given.with_columns(
        pl.when(is_stated).then(_COST).otherwise(built).alias(_COST),
        start_cost_eur=pl.coalesce(start, "start_cost_eur"),
        co2_t_per_mwh=fuel_costs.co2_t_per_mwh(co2, efficiency),
    )


def _with_stated_cost(parameters: Parameters) -> list[str]:
    """The generators whose marginal cost comes from a narrower row than anything of their fuel."""
    rank, quantity = pl.col("rank").cast(pl.Int32), pl.col("quantity")
    ranks = (
        parameters.cells.filter(kind="generator")
        .group_by("unit", maintain_order=True)
        .agg(
            stated=rank.filter(quantity == _COST).max(),
            built=rank.filter(quantity.is_in(FUEL)).max().fill_null(-1),
        )
    )
    for unit in ranks.filter(pl.col("stated") == pl.col("built"))["unit"]:
        problem = "has both a marginal cost and the fuel to build one from"
        raise parameters.error(unit, (_COST,), problem, "Clear one of the two.")
    return ranks.filter(pl.col("stated") > pl.col("built"))["unit"].to_list()


def _commitments(
    parameters: Parameters,
    given: pl.DataFrame,
    generators: pl.DataFrame,
    before: pl.DataFrame,
    notes: Notes,
) -> pl.DataFrame:
    added = given.filter("committable").join(before, "unit", "anti", maintain_order="left")
    kept = before.join(given.filter(~pl.col("committable")), "unit", "anti", maintain_order="left")
    rows = _overridden(pl.concat([kept, added.select("unit")], how="diagonal"), given, COMMITMENT)

    limits = rows.join(generators, "unit", maintain_order="left")
    min_stable = pl.col("min_stable_mw")
    is_given = pl.col("unit").is_in(given.drop_nulls("min_stable_mw")["unit"].to_list())
    for bad, problem, cure in (
        (
            min_stable.is_null(),
            "is made committable without a minimum stable output",
            "Give min_stable_mw or min_stable_share, with 0 if that is meant.",
        ),
        (
            is_given & (min_stable > pl.col("capacity_mw")),
            "has a minimum stable output above its capacity",
            "Lower it, or give it as min_stable_share.",
        ),
        (pl.col("min_output_mw") < 0, "can consume power", "Set 'committable' to false."),
    ):
        for unit in limits.filter(bad)["unit"]:
            raise parameters.error(unit, ("committable", "min_stable_mw"), problem, cure)

    lacking = defaultdict(list)
    for column in _ZERO_UNLESS_GIVEN:
        lacking[tuple(rows.filter(pl.col(column).is_null())["unit"])].append(column)
    for units, columns in lacking.items():
        statement = f"Not given, and so 0: {', '.join(columns)}"
        note_units(notes, pl.Series(units), "assumed", "Commitment", statement)
    unset = rows.filter(pl.col("is_initially_on").is_null())["unit"]
    note_units(notes, unset, "assumed", "Commitment", "No first state is given, so it is on")
    # The grid's hours belong to the grid's state.
    restated = given.filter(
        pl.col("is_initially_on").is_not_null(), pl.col("initial_hours").is_null()
    )
    is_timeless = pl.col("initial_hours").is_null() | pl.col("unit").is_in(
        restated["unit"].to_list()
    )
    statement = "No initial_hours is given, so the first state can change at once"
    note_units(notes, rows.filter(is_timeless)["unit"], "assumed", "Commitment", statement)
    return rows.with_columns(
        pl.col(_ZERO_UNLESS_GIVEN).fill_null(0),
        pl.col("is_initially_on").fill_null(True),
        initial_hours=pl.when(is_timeless).then(LONG_AGO_HOURS).otherwise("initial_hours"),
    )
