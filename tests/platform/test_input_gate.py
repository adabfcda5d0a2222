"""Tables that no reader should deliver are stopped all the same."""

import polars as pl
import pytest

from orchestration import catalogue
from orchestration.errors import GateError
from orchestration.ingest.review.study import read_study
from orchestration.quality.expectations import failed_rules
from orchestration.review import inputs
from orchestration.warehouse.store import open_store
from tests import studies


@pytest.fixture(scope="module")
def tables(tmp_path_factory):
    return read_study(studies.triangle(tmp_path_factory.mktemp("triangle")))


@pytest.fixture
def store(tmp_path):
    with open_store(tmp_path) as opened:
        yield opened


def failures(store, tables):
    store.write(inputs.stored(store), tables)
    return {found.rule: found for found in inputs.run_gate(store, failed_rules).failures}


def setting(**values):
    return lambda frame: frame.with_columns(
        pl.lit(value, frame.schema[name]).alias(name) for name, value in values.items()
    )


@pytest.mark.parametrize(
    ("table", "change", "rule", "shown"),
    [
        ("loads", lambda rows: pl.concat([rows, rows]), "loads_are_unique", "copies=2"),
        ("loads", setting(load_mw=float("nan")), "loads_are_complete", "load_mw is not a finite"),
        ("nodes", setting(country=None), "nodes_are_complete", "country is missing"),
        ("branches", setting(kind="rope"), "branches_are_complete", "kind is none of"),
        ("loads", setting(node="X"), "loads_node_is_known", "node=X"),
        ("node_zones", lambda rows: rows.filter(pl.col("node") != "E"), "nodes_have_a_zone", "=E"),
        ("branches", setting(susceptance_mw_per_rad=0), "branches_conduct", "element=N-E"),
        ("generators", setting(min_output_mw=1200), "generators_limits_are_ordered", "=200"),
        ("loads", setting(load_series="lost"), "series_have_no_gaps", "missing_mtus=24"),
        ("mtus", lambda rows: pl.concat([rows[:3], rows[4:]]), "mtus_have_no_gaps", "04:00"),
        ("mtus", lambda rows: rows.clear(), "climate_years_have_mtus", "2025"),
    ],
)
def test_a_fault_fails_its_rule_and_shows_its_row(store, tables, table, change, rule, shown):
    found = failures(store, tables | {table: change(tables[table])})
    assert list(found) == [rule]
    assert shown in found[rule].examples[0]


def test_an_empty_input_does_not_pass_by_being_empty(store):
    empty = {name: catalogue.empty(name) for name in catalogue.REVIEW_INPUTS}
    assert "study_is_not_empty" in failures(store, empty)


def test_a_rule_that_cannot_be_run_fails(store, tables):
    found = failures(store, {name: rows for name, rows in tables.items() if name != "links"})
    assert found["links_are_unique"].failing_rows is None


def test_a_pass_holds_only_for_the_data_that_passed(store, tables):
    assert not failures(store, tables)
    assert not inputs.require_pass(store).failures
    store.write(inputs.stored(store), tables | {"loads": setting(load_mw=901)(tables["loads"])})
    with pytest.raises(GateError, match="has not passed on this data"):
        inputs.require_pass(store)
