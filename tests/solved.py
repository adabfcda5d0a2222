"""Solves a study without the platform around it."""

import polars as pl

from orchestration import catalogue
from orchestration.ingest.review.study import read_study
from orchestration.review.cases import Case
from orchestration.review.solving import CaseSolver
from orchestration.warehouse.load import load_raw


def solve_inputs(inputs, configurations=None):
    """All inputs and results, by table. A configuration of None is the nodal run."""
    lazy = {name: table.lazy() for name, table in inputs.items()}
    results = {name: [catalogue.empty(name)] for name in catalogue.REVIEW_RESULTS}
    for scenario, year in inputs["climate_years"].select("scenario", "climate_year").rows():
        for configuration in configurations or [*inputs["configurations"]["configuration"], None]:
            solver, state = CaseSolver(lazy, Case(scenario, year, configuration)), None
            for week in solver.weeks:
                tables, state = solver.solve(week, state)
                for name, table in tables.items():
                    results[name].append(table)
    return {**inputs, **{name: pl.concat(parts) for name, parts in results.items()}}


def solve_study(folder, configurations=None):
    return solve_inputs(read_study(folder), configurations)


def raw_warehouse(tables, path):
    """A warehouse that holds these tables in schema `raw`, and nothing else."""
    folder = path.parent / f"{path.stem}_parquet"
    folder.mkdir(parents=True, exist_ok=True)
    for name, table in tables.items():
        table.write_parquet(folder / f"{name}.parquet")
    load_raw(path, {name: [folder / f"{name}.parquet"] for name in tables})
    return path
