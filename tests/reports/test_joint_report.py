import json
import re

import pytest
from typer.testing import CliRunner

from orchestration.cli import app
from orchestration.errors import GateError, InputError
from orchestration.review.joint_report import write_joint_report
from orchestration.warehouse.connection import connect
from tests.dbt.warehouses import bare_warehouse, triangle_warehouse
from tests.reports.test_review_report import section

PASSED = """create schema meta;
create table meta.gate_results as select 'publication' as gate, 'a' as rule,
    'Zones balance.' as description, true as passed, 0 as failing_rows"""


def finished(folder, warehouse):
    """A study's folder, as a review leaves it."""
    (folder / "output").mkdir(parents=True)
    (folder / "study.yaml").touch()
    marker = {"format_version": 1, "job": "review"}
    (folder / "output" / "crosszone.json").write_text(json.dumps(marker))
    with connect(warehouse) as connection:
        connection.execute(PASSED)
    warehouse.rename(folder / "output" / "warehouse.duckdb")
    return folder


@pytest.fixture
def north(tmp_path, tmp_path_factory):
    return finished(tmp_path / "north", triangle_warehouse(tmp_path_factory))


@pytest.fixture
def south(tmp_path, tmp_path_factory):
    return finished(tmp_path / "so'uth", bare_warehouse(tmp_path_factory))


def test_two_regions_get_the_same_sections_after_both_recommendations(north, south, tmp_path):
    arguments = ["report", north, south / "output", "--out", tmp_path / "joint"]
    result = CliRunner().invoke(app, [str(each) for each in arguments], catch_exceptions=False)
    path = tmp_path / "joint" / "report" / "index.html"
    assert str(path) in result.stdout
    page = path.read_text()
    assert re.search(r'<section id="(\w+)"', page)[1] == "regions"
    assert re.search('Triangle.*zones to "split".*alert.*Keep the', section(page, "regions"))
    first, second = (re.findall(rf' id="region-{n}-([^"]+)"', page) for n in (1, 2))
    assert first == second and len(first) == len(set(first)) > 26
    assert "+31.5" in section(page, "region-1-ranking")
    assert "+31.5" not in section(page, "region-2-ranking")
    assert "<script" not in page and "<b>" not in page


def test_a_joint_report_leaves_a_regions_own_report_alone(north, south):
    own = write_joint_report([south], None)
    assert own == south / "output" / "report" / "index.html"
    before = own.read_bytes()
    joint = write_joint_report([south, north], None)
    assert joint == south / "output" / "joint-report" / "index.html"
    assert own.read_bytes() == before


def test_a_review_that_was_written_elsewhere_is_found_by_the_same_out(south, tmp_path):
    elsewhere = (south / "output").rename(tmp_path / "elsewhere")
    with pytest.raises(InputError, match=r"no finished review.*crosszone review"):
        write_joint_report([south], None)
    assert write_joint_report([south], elsewhere) == elsewhere / "report" / "index.html"


def test_what_is_no_finished_review_is_refused_before_anything_is_written(north, tmp_path):
    out = tmp_path / "out"
    (tmp_path / "platform").mkdir()
    (tmp_path / "platform" / "platform.yaml").touch()
    for other, words in (
        (tmp_path / "nowhere", "no such folder"),
        (tmp_path / "platform", "not study.yaml"),
        (north / "output", "named twice"),
    ):
        with pytest.raises(InputError, match=words):
            write_joint_report([north, other], out)

    warehouse = north / "output" / "warehouse.duckdb"
    for change, error, words in (
        ("update meta.gate_results set passed = false", GateError, "not passed"),
        ("drop table marts.criteria", InputError, "lacks tables"),
    ):
        with connect(warehouse) as connection:
            connection.execute(change)
        with pytest.raises(error, match=words):
            write_joint_report([north], out)
    warehouse.write_text("damaged")
    with pytest.raises(InputError, match="cannot be opened"):
        write_joint_report([north], out)
    assert not out.exists()


def test_someone_elses_page_is_not_replaced(north, tmp_path):
    page = tmp_path / "site" / "report" / "index.html"
    page.parent.mkdir(parents=True)
    page.write_text("mine")
    with pytest.raises(InputError, match="would replace this file"):
        write_joint_report([north], tmp_path / "site")
    assert page.read_text() == "mine"
