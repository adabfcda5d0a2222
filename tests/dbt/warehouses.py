"""Warehouses built by the real dbt, once for all the tests that read them."""

import functools
import shutil
from pathlib import Path

import polars as pl

from orchestration.warehouse import models
from orchestration.warehouse.load import load_raw
from orchestration.warehouse.store import WAREHOUSE, Store
from tests.dbt.triangle import triangle_tables
from tests.dbt.two_zones import two_zone_tables

PROJECT = models.PROJECT
ODD_NAMES = {
    "Triangle": "<script>alert(1)</script>",
    "split": "<b>x</b>",
    "N": "=1+1",
    "S": "../a'b",
    "E": "-1",
}


def run_dbt(warehouse, *arguments):
    """How each node ended. A failure shows dbt's message."""
    draft = warehouse.rename(warehouse.with_name(WAREHOUSE))
    try:
        outcomes = models.run(Store(warehouse.parent), draft, arguments)
    finally:
        draft.rename(warehouse)
    models.require_success(outcomes)
    return outcomes


def assert_unit_tests_pass(warehouse, tag):
    """Every dbt unit test that the job's folder declares is run, and passes."""
    files = (PROJECT / "models" / tag).rglob("*.yml")
    declared = sum(path.read_text().count("    expect:") for path in files)
    outcomes = run_dbt(warehouse, "test", "--select", f"tag:{tag},test_type:unit")
    assert declared and [each.status for each in outcomes] == ["pass"] * declared


def build(tables, folder, tag="review"):
    """A warehouse of these raw tables, renamed afterwards as a user might."""
    folder.mkdir()
    for name, frame in tables.items():
        frame.write_parquet(folder / f"{name}.parquet")
    draft = folder / "draft.duckdb"
    load_raw(draft, {name: [folder / f"{name}.parquet"] for name in tables})
    run_dbt(draft, "run", "--select", f"tag:{tag}")
    return draft.rename(folder / "moved.duckdb")


@functools.cache
def _triangle(base):
    return build(triangle_tables(), base / "worked-triangle")


@functools.cache
def _bare(base):
    tables = triangle_tables(["split"])
    tables["nodes"] = tables["nodes"].with_columns(longitude_deg=None, latitude_deg=None)
    renamed = {n: t.with_columns(pl.col(pl.String).replace(ODD_NAMES)) for n, t in tables.items()}
    return build(renamed, base / "bare-triangle")


@functools.cache
def _two_zones(base):
    return build(two_zone_tables(), base / "two-zones", "balancing")


@functools.cache
def _unallocated(base):
    return build(two_zone_tables(allocated=False), base / "unallocated", "balancing")


def two_zone_warehouse(tmp_path_factory, *, allocated=True):
    """A copy of the warehouse of the Nordic worked example, or of its prices alone."""
    return _copy(_two_zones if allocated else _unallocated, tmp_path_factory)


def triangle_warehouse(tmp_path_factory):
    """A copy of the worked example's warehouse, for the caller to change."""
    return _copy(_triangle, tmp_path_factory)


def bare_warehouse(tmp_path_factory):
    """A copy of one with no alternative, no congestion, no coordinates, and `ODD_NAMES`."""
    return _copy(_bare, tmp_path_factory)


def _copy(built, tmp_path_factory):
    folder = tmp_path_factory.mktemp("warehouse")
    return Path(shutil.copy(built(tmp_path_factory.getbasetemp()), folder / "copy.duckdb"))
