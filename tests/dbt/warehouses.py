"""Warehouses built by the real dbt, once for all the tests that read them."""

import functools
import os
import shutil
import subprocess
import sys
from pathlib import Path

import polars as pl

import dbt_project
from orchestration.warehouse.load import load_raw
from tests.dbt.triangle import triangle_tables
from tests.dbt.two_zones import two_zone_tables

PROJECT = Path(dbt_project.__file__).parent
ODD_NAMES = {
    "Triangle": "<script>alert(1)</script>",
    "split": "<b>x</b>",
    "N": "=1+1",
    "S": "../a'b",
    "E": "-1",
}


def run_dbt(warehouse, *arguments):
    """dbt's output. A failure shows it."""
    scratch = warehouse.parent / "dbt"
    done = subprocess.run(
        [Path(sys.executable).with_name("dbt"), *arguments],
        cwd=PROJECT,
        env=os.environ
        | {
            "CROSSZONE_WAREHOUSE": str(warehouse),
            "DBT_TARGET_PATH": str(scratch),
            "DBT_LOG_PATH": str(scratch),
        },
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def assert_unit_tests_pass(warehouse, tag):
    """Every dbt unit test that the job's folder declares is run, and passes."""
    files = (PROJECT / "models" / tag).rglob("*.yml")
    declared = sum(path.read_text().count("    expect:") for path in files)
    output = run_dbt(warehouse, "test", "--select", f"tag:{tag},test_type:unit")
    assert declared and f"PASS={declared} " in output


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
