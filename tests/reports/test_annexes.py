import csv
import hashlib
import json
import zipfile

import fastexcel
import polars as pl
import pytest

from orchestration.errors import GateError
from orchestration.quality import gates
from orchestration.quality.review_publication import annexes
from orchestration.release import publication_gate
from orchestration.warehouse.connection import connect
from orchestration.warehouse.draft import describe_columns
from orchestration.warehouse.store import Store
from reports.exports import export_publication
from tests.dbt.warehouses import bare_warehouse, run_dbt, triangle_warehouse, two_zone_warehouse

NAMES = ["<b>x</b>", "=1+1", "../a'b", "{=1+1}", "<r>&</r>", "http://a.invalid", "007"]


def exported(warehouse):
    describe_columns(warehouse)
    export_publication(warehouse, warehouse.parent / "publication")
    return warehouse.parent / "publication"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return exported(triangle_warehouse(tmp_path_factory))


def table(folder, name, *columns):
    return pl.read_parquet(folder / f"{name}.parquet", columns=list(columns) or None)


def test_the_index_leads_to_files_or_gives_a_reason(folder):
    index = table(folder, "annex_index")
    # Counted in the annexes: 33 items in part A, 41 in part B and 8 in Annex II.
    assert index["annex_item"].n_unique() == 82
    status = dict(index.select("annex_item", "item_status").rows())
    assert status["B.2.i"] == status["II.1.h"] == status["B.6"] == "published"
    assert (status["A.2.h"], status["B.2.j"]) == ("in_part", "absent")
    assert index.filter(annex_item="B.2.j")["absence_reason"].to_list() == [
        "The study has no explicit demand response."
    ]
    indexed = {
        *index["parquet_file"].drop_nulls(),
        "annex_index.parquet",
        "data_dictionary.parquet",
    }
    with_rows = {path.name for path in folder.glob("*.parquet") if len(pl.read_parquet(path))}
    assert with_rows <= indexed <= {path.name for path in folder.iterdir()}


def test_the_gate_fails_on_an_item_that_is_missing_without_a_reason(tmp_path_factory, tmp_path):
    warehouse = triangle_warehouse(tmp_path_factory)
    with connect(warehouse) as connection:
        connection.execute("create schema meta; delete from raw.nodal_flows")
        # The study still has its battery, so "no storage unit" is no excuse.
        connection.execute("delete from raw.unit_results where kind = 'storage'")
    run_dbt(warehouse, "run", "--select", "annex_index")

    def judge(counts):
        return {rule for rule, count in counts.items() if count != 0}

    gate = publication_gate(annexes.RULES)
    store = Store(tmp_path)
    store.root.mkdir()
    verdict = gates.gate_warehouse(store, gate, warehouse, judge, [])
    with pytest.raises(GateError, match=r"(?s)3 failing rows.*B\.2\.i.*B\.5\.c.*II\.1\.c"):
        verdict.enforce()


def test_part_a_holds_the_worked_examples_inputs(folder):
    assert table(folder, "a3_load_series", "node", "load_mw").rows() == [("S", 900), ("S", 900)]
    assert table(folder, "a5_zone_frms")["mean_frm_share"].to_list()[0] == pytest.approx(0.1)
    # Germany has all three lines, and Czechia an end of two.
    levels = table(folder, "a1_voltage_levels").filter(configuration="status_quo")
    assert sorted(levels["level_branch_count"]) == [2, 3]


def test_the_dictionary_explains_every_column_with_its_unit(folder):
    dictionary = pl.read_csv(folder / "data_dictionary.csv")
    assert dictionary["meaning"].null_count() == 0
    prices = dictionary.filter(publication_table="b5_nodal_prices")
    assert prices["column_name"].to_list() == table(folder, "b5_nodal_prices").columns
    assert prices["column_unit"].to_list() == [None, None, "UTC", None, "EUR/MWh"]


def test_the_manifest_has_the_inputs_and_a_true_checksum_of_every_file(folder):
    manifest = json.loads((folder / "manifest.json").read_text())
    assert {file["file"]: file["sha256"] for file in manifest["files"]} == {
        path.name: hashlib.sha256(path.read_bytes()).hexdigest()
        for path in folder.iterdir()
        if path.name != "manifest.json"
    }
    assert manifest["input_files"][0]["sha256"] == "0" * 64
    assert ("name", "Triangle") in [
        (s["setting"], s["setting_value"]) for s in manifest["settings"]
    ]
    assert manifest["versions"]["polars"] == pl.__version__


def test_a_sheet_holds_its_tables_figures(folder):
    sheet = pl.read_excel(folder / "annex_ii.xlsx", sheet_name="b5_nodal_prices")
    assert sheet.rows() == table(folder, "b5_nodal_prices").rows()


def test_a_name_stays_text_in_workbooks_csv_sql_and_file_names(tmp_path_factory, folder):
    warehouse = bare_warehouse(tmp_path_factory)
    with connect(warehouse) as connection:
        connection.execute(
            "insert into raw.shift_keys select 'main', unnest(?::varchar[]), 1", [NAMES]
        )
    odd = exported(warehouse)

    assert set(table(odd, "a1_zones")["configuration"]) == {"<b>x</b>"}
    assert {"=1+1", "../a'b"} < set(table(odd, "a1_voltage_levels")["zone"])
    sheet = pl.read_excel(odd / "annex_ia_part_a.xlsx", sheet_name="a5_shift_keys")
    assert set(sheet["node"]) == set(NAMES)
    for path in odd.glob("*.xlsx"):
        with zipfile.ZipFile(path) as book:
            xml = b"".join(map(book.read, book.namelist()))
        assert not any(tag in xml for tag in (b"<f>", b"<f ", b"<hyperlink ", b"<b>x"))
    with (odd / "a5_shift_keys.csv").open(newline="") as file:
        written = {row["node"] for row in csv.DictReader(file)}
    assert written == set(NAMES) - {"=1+1"} | {"'=1+1"}
    assert {path.name for path in odd.iterdir()} == {path.name for path in folder.iterdir()}
    assert {path.name for path in odd.parent.iterdir()} == {warehouse.name, odd.name}


def test_the_balancing_job_gets_one_workbook_and_a_manifest(tmp_path_factory):
    folder = exported(two_zone_warehouse(tmp_path_factory))
    assert "art12_1_allocations" in fastexcel.read_excel(folder / "tables.xlsx").sheet_names
    assert json.loads((folder / "manifest.json").read_text())["row_counts"]["art12_1_allocations"]
