"""Every stored table and column, declared once with its type, unit and meaning."""

from collections.abc import Iterable
from typing import TypeVar

import polars as pl

from orchestration.catalogue import (
    balancing_forecasts,
    balancing_inputs,
    balancing_marts,
    balancing_results,
    meta,
    provenance,
    review_adequacy,
    review_annex,
    review_assessment,
    review_balancing,
    review_capacity,
    review_flexibility,
    review_grid_indicators,
    review_inputs,
    review_markets,
    review_marts,
    review_results,
    review_security,
)
from orchestration.catalogue.schema import Field, Table

_Declared = TypeVar("_Declared", Field, Table)


def _by_name(*groups: Iterable[_Declared]) -> dict[str, _Declared]:
    found: dict[str, _Declared] = {}
    for group in groups:
        for item in group:
            if found.setdefault(item.name, item) is not item:
                raise ValueError(f"'{item.name}' is declared twice in the catalogue")
    return found


FIELDS = _by_name(
    meta.FIELDS,
    provenance.FIELDS,
    review_inputs.FIELDS,
    review_results.FIELDS,
    review_flexibility.FIELDS,
    review_capacity.FIELDS,
    review_balancing.FIELDS,
    review_markets.FIELDS,
    review_marts.FIELDS,
    review_adequacy.FIELDS,
    review_annex.FIELDS,
    review_assessment.FIELDS,
    review_security.FIELDS,
    review_grid_indicators.FIELDS,
    balancing_inputs.FIELDS,
    balancing_results.FIELDS,
    balancing_marts.FIELDS,
    balancing_forecasts.FIELDS,
)
REVIEW_INPUTS = _by_name(
    provenance.TABLES,
    review_inputs.TABLES,
    review_flexibility.INPUTS,
    review_security.INPUTS,
    review_assessment.INPUTS,
    review_markets.INPUTS,
    review_capacity.INPUTS,
)
REVIEW_RESULTS = _by_name(
    review_results.TABLES,
    review_flexibility.RESULTS,
    review_capacity.RESULTS,
    review_balancing.RESULTS,
    review_adequacy.RESULTS,
)
BALANCING_INPUTS = _by_name(provenance.TABLES, balancing_inputs.TABLES)
ALLOCATION_RESULTS = _by_name(balancing_results.TABLES)
CURTAILMENT_RESULTS = _by_name(balancing_results.CURTAILMENT_TABLES)
FORECAST_RESULTS = _by_name(balancing_forecasts.TABLES)
REVIEW_TABLES = _by_name(REVIEW_INPUTS.values(), REVIEW_RESULTS.values())
BALANCING_TABLES = BALANCING_INPUTS | ALLOCATION_RESULTS | CURTAILMENT_RESULTS | FORECAST_RESULTS
TABLES = _by_name(REVIEW_TABLES.values(), BALANCING_TABLES.values())


def schema_of(name: str) -> pl.Schema:
    """The columns and types of a stored table."""
    return pl.Schema({column: FIELDS[column].dtype for column in TABLES[name].columns})


def empty(name: str) -> pl.DataFrame:
    """A stored table with its columns and no rows."""
    return pl.DataFrame(schema=schema_of(name))


def conform(name: str, frame: pl.DataFrame) -> pl.DataFrame:
    """The frame in the table's column order and types. A nullable column may be left out."""
    schema = schema_of(name)
    unknown = set(frame.columns) - set(schema)
    missing = set(schema) - set(frame.columns) - TABLES[name].nullable
    if unknown or missing:
        raise ValueError(f"{name}: unknown columns {sorted(unknown)}, missing {sorted(missing)}")
    absent = [pl.lit(None).alias(column) for column in schema if column not in frame.columns]
    return frame.with_columns(absent).select(
        pl.col(column).cast(dtype) for column, dtype in schema.items()
    )
