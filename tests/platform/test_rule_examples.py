"""Each rule set's example, from its files to a solved day."""

import polars as pl
import pytest

from orchestration.balancing import allocations, inputs
from orchestration.balancing.allocating import allocate_days
from orchestration.errors import InputError, SomeDaysError
from orchestration.examples.balancing_rules import EXAMPLES, FIRST_DAY, write_example
from orchestration.warehouse.store import open_store
from tests.platforms import MTU, one_border


def judge(counts):
    return {rule for rule, count in counts.items() if count != 0}


def allocate(store, folder):
    tables = inputs.ingest(store, folder)
    inputs.run_gate(store, judge).enforce()
    inputs.run_allocation_gate(store, judge).enforce()
    allocate_days(store, [FIRST_DAY], False, lambda *_: None)
    return tables | allocations.latest(store)[FIRST_DAY].unit.read()


@pytest.fixture
def store(tmp_path):
    with open_store(tmp_path / "output") as opened:
        yield opened


@pytest.mark.parametrize("rules", EXAMPLES)
def test_an_example_meets_its_demand_with_some_exchange(store, tmp_path, rules):
    write_example(tmp_path, rules)
    tables = allocate(store, tmp_path)
    assert tables["input_notes"].is_empty()
    assert tables["refused_inputs"].is_empty()
    assert tables["allocation_runs"]["rules"].to_list() == [rules]
    demand_mw = tables["reserve_demand"].filter(delivery_day=FIRST_DAY)["demand_mw"].sum()
    assert tables["procurement_results"]["procured_mw"].sum() == pytest.approx(demand_mw)
    assert tables["product_allocations"]["allocated_mw"].sum() > 0
    assert tables["cnec_allocations"].is_empty() == (rules != "harmonised")


@pytest.mark.parametrize(
    ("rules", "file", "column"),
    [("harmonised", "flow_based.csv", "ram_mw"), ("co_optimised", "order_books.csv", "volume_mw")],
)
def test_a_day_with_a_faulty_domain_or_book_is_refused_with_its_row(
    store, tmp_path, rules, file, column
):
    write_example(tmp_path, rules)
    rows = pl.read_csv(tmp_path / file, infer_schema=False)
    rows[rows["mtu_start"].str.starts_with(str(FIRST_DAY)).arg_true()[0], column] = "-1"
    rows.write_csv(tmp_path / file)
    with pytest.raises(SomeDaysError, match=rf"{file}, row \d+: .* negative"):
        allocate(store, tmp_path)


def test_an_unknown_rule_set_gets_the_names(tmp_path):
    with pytest.raises(InputError, match="harmonised"):
        write_example(tmp_path, "harmonized")


def test_the_gate_stops_books_and_domains_that_no_reader_should_deliver(store, tmp_path):
    folder = one_border(
        tmp_path,
        order_books=[(MTU, "A", "sell", 10, 5)],
        flow_based=[(MTU, "x", 100, 0.5, 0), (MTU, "y", 100, -0.5, 0)],
    )
    tables = inputs.ingest(store, folder)
    ptdfs, orders = tables["flow_based_ptdfs"], tables["energy_orders"]
    faults = {
        "energy_orders": orders.with_columns(volume_mw=-1.0),
        "flow_based_ptdfs": ptdfs.head(3).with_columns(pl.col("ptdf") * 100),
    }
    store.write(inputs.stored(store), tables | faults)
    assert {found.rule for found in inputs.run_allocation_gate(store, judge).failures} == {
        "energy_orders_are_not_negative",
        "ptdfs_are_fractions",
        "cnecs_and_ptdfs_match",
    }
