import csv

import polars as pl

from orchestration.warehouse.connection import connect
from orchestration.warehouse.draft import describe_columns
from reports import exports
from tests.dbt.warehouses import PROJECT, bare_warehouse, triangle_warehouse


def test_every_publication_table_is_written_in_both_formats(tmp_path_factory, tmp_path):
    folder = tmp_path / "it's [a] folder"
    warehouse = triangle_warehouse(tmp_path_factory)
    describe_columns(warehouse)
    exports.export_publication(warehouse, folder)
    readme = (folder / "README.md").read_text()
    assert "| `ram_mw` | Remaining available margin" in readme
    for model in (PROJECT / "models/review/publication").glob("*.sql"):
        table = pl.read_parquet((folder / f"{model.stem}.parquet").read_bytes())
        text = pl.read_csv((folder / f"{model.stem}.csv").read_bytes(), infer_schema=False)
        assert text.shape == table.shape
        assert f"`{model.stem}` | {table.height} | Parquet, CSV" in readme
    assert "main,2030,2030-01-01T00:00:00Z,E,30.0" in (folder / "b5_nodal_prices.csv").read_text()


def test_a_name_does_not_become_a_formula_but_a_negative_number_stays_one(
    tmp_path_factory, tmp_path
):
    exports.export_publication(bare_warehouse(tmp_path_factory), tmp_path)
    with (tmp_path / "b2_zone_results.csv").open(newline="") as file:
        written = {row["zone"]: row["net_position_mw"] for row in csv.DictReader(file)}
    assert written == {"'=1+1": "540.0", "../a'b": "-540.0", "'-1": "0.0"}
    assert "=1+1" in pl.read_parquet(tmp_path / "b2_zone_results.parquet")["zone"]


def test_a_large_table_has_a_csv_file_only_on_request(tmp_path_factory, tmp_path, monkeypatch):
    monkeypatch.setattr(exports, "LARGE_TABLE_ROWS", 10)
    warehouse = triangle_warehouse(tmp_path_factory)
    exports.export_publication(warehouse, tmp_path)
    assert not (tmp_path / "b6_flow_parts.csv").exists()
    assert "`b6_flow_parts` | 24 | Parquet only" in (tmp_path / "README.md").read_text()

    with connect(warehouse) as connection:
        connection.execute(
            "update raw.settings set setting_value = 'true' where setting like 'pub%'"
        )
    exports.export_publication(warehouse, tmp_path)
    assert pl.read_csv(tmp_path / "b6_flow_parts.csv").height == 24
