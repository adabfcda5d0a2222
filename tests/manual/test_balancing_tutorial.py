"""docs/balancing-tutorial.md, which allocates and validates the balancing example."""

import pytest

from tests.manual import dictionary, tutorials
from tests.manual.pages import DOCS


@pytest.fixture(scope="module")
def reader(tmp_path_factory):
    page = DOCS / "balancing-tutorial.md"
    return tutorials.follow(page, tmp_path_factory.mktemp("balancing-tutorial"))


def test_the_figures_that_it_quotes_come_out(reader):
    tutorials.assert_quotes_hold(reader, rel=0.01)


def test_no_process_and_no_page_uses_the_network(reader):
    tutorials.assert_nothing_is_remote(reader)


def test_the_dictionary_has_every_public_table_and_column(reader):
    dictionary.assert_is_current("balancing", reader.output / "warehouse.duckdb")
