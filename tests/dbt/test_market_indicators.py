"""Criteria 6 to 10 on the worked triangle, from the stored inputs to the verdicts."""

import polars as pl
import pytest

from orchestration import catalogue
from orchestration.warehouse.connection import connect
from tests.dbt.triangle import triangle_tables
from tests.dbt.warehouses import build


@pytest.fixture(scope="module")
def owned(tmp_path_factory):
    """One firm owns the plants at N and S, another that at E, and nobody the battery."""
    given = {
        "unit_owners": {
            "unit": ["N", "S", "E"],
            "kind": "generator",
            "owner": ["West", "West", "East"],
            "owner_share": 1.0,
        },
        "liquidity_studies": {
            "configuration": "split",
            "timeframe": ["long_term", "short_term"],
            "liquidity": ["worse", "same"],
            "liquidity_reason": "An invented study.",
        },
    }
    tables = triangle_tables() | {
        name: catalogue.conform(name, pl.DataFrame(rows | {"scenario": "main"}))
        for name, rows in given.items()
    }
    with connect(build(tables, tmp_path_factory.mktemp("owned") / "built")) as connection:
        yield connection


def values(connection, criterion, configuration):
    return dict(
        connection.execute(
            "select indicator, indicator_value from marts.indicators "
            "where criterion = ? and configuration = ? and country is null",
            [criterion, configuration],
        ).fetchall()
    )


def test_without_owners_or_studies_their_indicators_are_unknown(triangle):
    for configuration in ("status_quo", "split"):
        assert set(values(triangle, "7a", configuration).values()) == {None}
        assert values(triangle, "6", configuration)["long_term_liquidity"] is None


def test_one_price_makes_one_market_in_which_the_larger_firm_is_pivotal(owned):
    found = values(owned, "7a", "status_quo")
    assert found["hhi"] == pytest.approx(1e4 * (2000**2 + 1000**2) / 3010**2)
    assert found["rsi"] == pytest.approx(0.35 * 2000 / 900)
    assert found["psi"] == 100


def test_the_south_alone_counts_its_interconnectors_as_firms(owned):
    north_mw, east_mw = 360, 0.35 * 1000
    squares = 1000**2 + north_mw**2 + east_mw**2 * (1000 / 1010) ** 2
    found = values(owned, "7a", "split")
    assert found["hhi"] == pytest.approx(1e4 * squares / (1000 + north_mw + east_mw) ** 2)
    assert found["rsi"] == pytest.approx((north_mw + east_mw) / 900)


def test_the_verdicts_follow_the_studies_and_reverse_for_redispatch(owned):
    verdicts = dict(owned.sql("select criterion, verdict from marts.verdicts").fetchall())
    assert [verdicts[each] for each in ("6", "7a", "7b")] == ["worse", "better", "worse"]


def test_only_the_status_quo_misses_the_congestion(owned):
    assert values(owned, "9", "status_quo")["undetected_congestion_share"] == 100
    assert values(owned, "9", "split")["undetected_congestion_share"] == 0
