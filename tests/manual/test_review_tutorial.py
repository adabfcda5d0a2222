"""docs/review-tutorial.md, which solves the review's example."""

import socket

import pytest

from tests.manual import dictionary, tutorials
from tests.manual.pages import DOCS, commands

PAGE = DOCS / "review-tutorial.md"


@pytest.fixture(scope="module")
def reader(tmp_path_factory):
    return tutorials.follow(PAGE, tmp_path_factory.mktemp("review-tutorial"))


def test_the_figures_that_it_quotes_come_out(reader):
    # A benefit is a difference of solves that may each stop 0.1% short: EUR 2 million a year.
    tutorials.assert_quotes_hold(reader, rel=0.03, abs=3)


def test_the_combined_configuration_clears_both_splits_in_every_climate_year(reader):
    assert reader.query(
        "select count(distinct (scenario, climate_year)), list_sort(list(distinct zone)) "
        "from marts.zone_results where configuration = 'both'"
    )[1] == [4, ["XA_N", "XA_S", "XB_N", "XB_S", "XC00"]]


def test_no_process_and_no_page_uses_the_network(reader):
    tutorials.assert_nothing_is_remote(reader)
    assert len(reader.network_log) > len(commands(PAGE)), "child processes are watched too"


def test_the_watch_on_the_network_sees_a_connection(tmp_path):
    reader = tutorials.Reader(tmp_path)
    with socket.create_server(("127.0.0.1", 0)) as ours:
        done = reader.shell(
            f'python -c "import socket; socket.socket().connect({ours.getsockname()})"'
        )
    assert done.returncode != 0
    assert reader.network_log[-1].startswith("socket.connect")


def test_the_dictionary_has_every_public_table_and_column(reader):
    dictionary.assert_is_current("review", reader.output / "warehouse.duckdb")


def test_the_example_is_never_written_over_a_study(reader):
    assert reader.shell(commands(PAGE)[0]).returncode == 2
    assert "split_xb" in (reader.folder / "my-study" / "zones.csv").read_text()
