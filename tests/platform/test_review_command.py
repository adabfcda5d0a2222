"""The triangle of three nodes, from its files to its marts, through the installed command."""

import shutil
import subprocess
import sys
from pathlib import Path

import dagster as dg
import duckdb
import pandas as pd
import polars as pl
import pytest

from orchestration import catalogue
from orchestration.defs.review.assets import review_definitions
from orchestration.defs.run import Site
from orchestration.errors import GateError
from tests import studies

COMMAND = shutil.which("crosszone", path=Path(sys.executable).parent)


def crosszone(*words):
    return subprocess.run([COMMAND, *map(str, words)], capture_output=True, text=True, check=False)


def query(study, sql):
    with duckdb.connect(study / "output" / "warehouse.duckdb", read_only=True) as connection:
        return connection.execute(sql).fetchall()


def publication(study):
    output = study / "output"
    paths = [output / "warehouse.duckdb", *output.glob("publication/*"), *output.glob("report/*")]
    return {path.relative_to(output): path.read_bytes() for path in paths}


def materialise_alone(study, asset):
    definitions = review_definitions(Site(study, study / "output"))
    job = definitions.resolve_job_def("review")
    keys = job.partitions_def.get_partition_keys()
    return job.execute_in_process(
        asset_selection=[dg.AssetKey(asset)],
        partition_key=keys[0] if asset == "case_results" else None,
    )


@pytest.fixture(scope="module")
def first_run(tmp_path_factory):
    folder = studies.triangle(tmp_path_factory.mktemp("review") / "étude d'hiver [1]")
    result = crosszone("review", folder, "--workers", 2)
    assert result.returncode == 0, result.stderr
    return folder, result


@pytest.fixture(scope="module")
def reviewed(first_run, tmp_path_factory):
    """The finished review, moved to another place."""
    return first_run[0].rename(tmp_path_factory.mktemp("moved") / "study")


@pytest.fixture
def study(reviewed, tmp_path):
    """A copy of the finished review, to change."""
    return shutil.copytree(reviewed, tmp_path / "study")


def test_the_summary_gives_the_ranking_and_the_report_and_no_log_noise(first_run):
    folder, result = first_run
    assert "31,536,000" in result.stdout
    assert "Amend the bidding zones" in result.stdout
    assert str(folder / "output" / "report" / "index.html") in result.stdout
    assert "Solving weeks: 3 of 3" in result.stderr
    assert not any(word in result.stderr for word in ("INFO", "DEBUG", "Warning", "Traceback"))


@pytest.mark.parametrize(
    ("columns", "rows", "expected"),
    [
        (
            "configuration, zone, round(price_eur_per_mwh, 4)",
            "zone_results",
            {
                *(("status_quo", zone, 10) for zone in "AB"),
                *(("split", *price) for price in (("N", 10), ("S", 50), ("E", 30))),
            },
        ),
        (
            "configuration, direction, round(f0_all_mw), round(amr_mw), round(ram_mw)",
            "cnec_margins where cne = 'N-E'",
            {
                ("status_quo", "direct", 300, 100, 700),
                ("status_quo", "opposite", -300, 0, 1200),
                ("split", "direct", 0, 0, 900),
                ("split", "opposite", 0, 0, 900),
            },
        ),
        (
            "configuration, round(ram_mw)",
            "cnec_margins where cne = 'N-S'",
            {("split", 360)},
        ),
        (
            "configuration, round(generation_cost_eur), round(congestion_revenue_eur)",
            "welfare",
            {("status_quo", 9000, 0), ("split", 23400, 21600)},
        ),
        (
            "configuration, element, round(limit_mw), round(excess_mw)",
            "violations",
            {("status_quo", "N-S", 360, 240)},
        ),
        (
            "unit, round(market_mw), round(after_redispatch_mw)",
            "unit_dispatch where configuration = 'status_quo'",
            {("N", 900, 540), ("S", 0, 360), ("E", 0, 0)},
        ),
        (
            "configuration, round(rao_cost_eur)",
            "redispatch_costs",
            {("status_quo", 24 * 18000), ("split", 0)},
        ),
        (
            "node, round(price_eur_per_mwh, 4)",
            "nodal_prices",
            {("N", 10), ("S", 50), ("E", 30)},
        ),
        (
            "configuration, round(benefit_eur_per_year), is_recommended",
            "ranking",
            {("split", 3600 * 8760, True), ("status_quo", 0, False)},
        ),
    ],
)
def test_the_triangle_gives_its_worked_answers(reviewed, columns, rows, expected):
    assert set(query(reviewed, f"select distinct {columns} from marts.{rows}")) == expected


def test_the_warehouse_explains_itself(reviewed):
    gates = "select gate, bool_and(passed), sum(failing_rows) from meta.gate_results group by gate"
    assert set(query(reviewed, gates)) == {("input", True, 0), ("publication", True, 0)}
    assert query(reviewed, "select format_version from meta.format") == [(1,)]
    assert query(
        reviewed,
        "select comment from duckdb_columns() where schema_name = 'marts' "
        "and table_name = 'zone_results' and column_name = 'price_eur_per_mwh'",
    ) == [("Energy price. [EUR/MWh]",)]


def test_a_replaced_configuration_is_the_only_one_solved_and_the_old_one_leaves_no_rows(study):
    name = "../[b]é|a,b"
    zones = pd.read_csv(study / "zones.csv").rename(columns={"split": name})
    zones.to_csv(study / "zones.csv", index=False)
    kept = "select * from marts.solves where configuration is null or configuration = 'status_quo'"
    before = set(query(study, kept))

    result = crosszone("review", study)

    assert result.returncode == 0, result.stderr
    assert "(2 already stored): 3 of 3" in result.stderr
    assert name in result.stdout
    assert set(query(study, kept)) == before
    for table in catalogue.REVIEW_TABLES.values():
        if "configuration" in table.columns:
            assert not query(study, f"from raw.{table.name} where configuration = 'split'")
    assert len(list((study / "output" / "store" / "results").iterdir())) == 3


def test_results_that_do_not_balance_are_not_published_even_on_their_own(study):
    before = publication(study)
    for path in study.glob("output/store/results/*/*/zone_results.parquet"):
        pl.read_parquet(path).with_columns(pl.col("net_position_mw") + 7).write_parquet(path)

    result = crosszone("review", study)

    assert result.returncode == 3, result.stderr
    assert "net_positions_sum_to_zero (48 failing rows)" in result.stderr
    assert "2025-01-06 00:00:00" in result.stderr
    assert "Traceback" not in result.stderr
    with pytest.raises(GateError, match="net_positions_sum_to_zero"):
        materialise_alone(study, "report_and_tables")
    assert publication(study) == before


def test_inputs_that_fail_their_gate_are_neither_solved_nor_published(study):
    before = publication(study)
    network = studies.triangle_network()
    network.generators["p_nom"] = 0.0
    network.add("Load", "N", bus="N", p_set=-900.0)
    studies.triangle(study, network)

    result = crosszone("review", study)

    assert result.returncode == 3, result.stderr
    assert "lacks=generation" in result.stderr
    for asset in ("case_results", "report_and_tables"):
        with pytest.raises(GateError, match="input gate"):
            materialise_alone(study, asset)
    assert publication(study) == before


def test_the_publication_alone_is_written_again_until_the_warehouse_is_edited(study):
    shutil.rmtree(study / "output" / "report")
    assert materialise_alone(study, "report_and_tables").success
    assert "split" in (study / "output" / "report" / "index.html").read_text()

    with duckdb.connect(study / "output" / "warehouse.duckdb") as connection:
        connection.execute("update marts.ranking set benefit_eur_per_year = 1")
    with pytest.raises(GateError, match="has not passed on this data"):
        materialise_alone(study, "report_and_tables")


def test_nothing_is_published_while_a_case_is_missing(study):
    shutil.rmtree(next((study / "output" / "store" / "results").iterdir()))
    with pytest.raises(GateError, match="Still to solve"):
        materialise_alone(study, "report_and_tables")


def test_an_empty_folder_is_refused_and_stays_empty(tmp_path):
    result = crosszone("review", tmp_path)
    assert result.returncode == 2
    assert "study.yaml" in result.stderr
    assert "Traceback" not in result.stderr
    assert not list(tmp_path.iterdir())


def test_the_example_passes_its_check_and_is_never_overwritten(tmp_path):
    assert crosszone("init", "review", tmp_path).returncode == 0
    result = crosszone("check", tmp_path)
    assert result.returncode == 0, result.stderr
    assert "(the status quo)" in result.stdout
    assert not (tmp_path / "output").exists()
    assert crosszone("init", "review", tmp_path).returncode == 2


def test_help_imports_nothing_heavy():
    code = "import sys, orchestration.cli; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"dagster", "polars", "numpy", "duckdb", "pydantic"} & set(loaded)
