"""Output of every format version so far opens whole. Output of a newer one is left alone."""

import json
import shutil
from datetime import timedelta

import duckdb
import polars as pl
import pytest

from orchestration.warehouse.versions import FORMAT_VERSION
from tests.faults.runs import contents, crosszone, query
from tests.formats.stored import unpack
from tests.platforms import DAY

EVERY_VERSION = pytest.mark.parametrize("version", range(1, FORMAT_VERSION + 1))
DAYS = [DAY + timedelta(days=number) for number in range(3)]


@EVERY_VERSION
@pytest.mark.parametrize(
    ("job", "table", "count"), [("review", "verdicts", 26), ("balancing", "accepted_bids", 2 * 2)]
)
def test_a_stored_warehouse_opens_on_its_own_with_every_table(tmp_path, version, job, table, count):
    """One alternative has 26 verdicts. The platform has two bids on each of two days."""
    output = unpack(version, job, tmp_path) / "output"
    alone = (output / "warehouse.duckdb").rename(tmp_path / "warehouse.duckdb")
    shutil.rmtree(output)
    with duckdb.connect(alone, read_only=True) as warehouse:
        assert warehouse.sql("select format_version from meta.format").fetchall() == [(version,)]
        names = warehouse.sql(
            "select table_schema || '.' || table_name from information_schema.tables "
            "where table_schema in ('marts', 'publication')"
        ).fetchall()
        rows = {name: warehouse.execute(f"from {name}").fetchall() for (name,) in names}
    assert len(rows[f"marts.{table}"]) == count


@EVERY_VERSION
def test_a_stored_review_gives_its_report_again(tmp_path, version):
    """The triangle's split gains 3,600 EUR an hour, or 31.5 million a year."""
    report = unpack(version, "review", tmp_path) / "output" / "report" / "index.html"
    report.unlink()
    ending = crosszone("report", tmp_path)
    assert ending.code == 0, ending.said
    assert "31.5 million" in report.read_text(encoding="utf-8")
    benefit = "select round(benefit_eur_per_year) from marts.ranking where is_recommended"
    assert query(tmp_path, benefit) == [(3600 * 8760,)]


@EVERY_VERSION
def test_a_stored_platform_allocates_its_next_day_and_keeps_the_firm_and_validated_ones(
    tmp_path, version
):
    """100 MW is worth 20 - 5 EUR/MW an hour. Only the new day sees that B's bids now ask 25."""
    bids = unpack(version, "balancing", tmp_path) / "bids.csv"
    pl.read_csv(bids).with_columns(pl.col("price_eur_per_mw_h").replace(20, 25)).write_csv(bids)

    ending = crosszone("allocate", tmp_path, "--day", DAYS[0], "--to", DAYS[2])

    assert ending.code == 0, ending.said
    assert query(
        tmp_path,
        "select delivery_day, allocated_mw, czc_price_eur_per_mw_h from marts.allocations "
        "where allocated_mw > 0 order by delivery_day",
    ) == [(DAYS[0], 100, 15), (DAYS[1], 100, 15), (DAYS[2], 100, 20)]
    assert query(
        tmp_path,
        "select delivery_day, max(actual_value_eur_per_mwh) from marts.forecasts "
        f"where delivery_day < '{DAYS[2]}' group by delivery_day order by delivery_day",
    ) == [(DAYS[0], 9), (DAYS[1], 9)]


def mark_the_folder(output):
    """A newer marker need hold nothing else that we know."""
    (output / "crosszone.json").write_text(json.dumps({"format_version": FORMAT_VERSION + 1}))


def mark_the_warehouse(output):
    """As when someone copies in the warehouse of a colleague who has upgraded."""
    with duckdb.connect(output / "warehouse.duckdb") as warehouse:
        warehouse.execute("update meta.format set format_version = format_version + 1")


@pytest.mark.parametrize(
    ("job", "mark", "commands"),
    [
        ("review", mark_the_folder, ["review", "report", "propose --zones 2", "check"]),
        ("review", mark_the_warehouse, ["review"]),
        (
            "balancing",
            mark_the_folder,
            [f"{command} --day {DAYS[2]}" for command in ("allocate", "validate", "compare")],
        ),
    ],
)
def test_every_command_refuses_a_newer_format_and_changes_no_byte(tmp_path, job, mark, commands):
    output = unpack(FORMAT_VERSION, job, tmp_path) / "output"
    mark(output)
    before = contents(tmp_path), set(tmp_path.rglob("*"))
    for command in commands:
        ending = crosszone(*command.split(), tmp_path, "--out", output)
        assert ending.code == 2, ending.said
        assert f"has format version {FORMAT_VERSION + 1}" in ending.said
        assert "Upgrade crosszone" in ending.said
        assert (contents(tmp_path), set(tmp_path.rglob("*"))) == before, command
