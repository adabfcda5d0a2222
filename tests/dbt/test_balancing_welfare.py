"""The worked example of docs/review-balancing.md, from the study's files to the verdict."""

import pytest
from pytest import approx

from orchestration.review.publishing import GATE
from orchestration.warehouse.connection import connect
from tests.dbt.warehouses import build
from tests.solved import solve_study
from tests.solvers.test_balancing_costs import needs, study


@pytest.fixture(scope="module")
def solved(tmp_path_factory):
    folder = tmp_path_factory.mktemp("balancing")
    study(folder, "N", needs=needs(up_mw=150), imbalance_shares=[0.1, 0])
    with connect(build(solve_study(folder), folder / "built")) as connection:
        yield connection


def test_the_cost_of_reserves_turns_the_splits_gain_into_a_loss(solved):
    found = solved.sql("""
        select balancing_welfare_change_eur_per_year, benefit_eur_per_year
        from marts.benefits where configuration = 'split'
    """).fetchall()
    assert found == [approx((-6000 * 8760, (3600 - 6000) * 8760))]
    verdict = "select verdict from marts.verdicts where configuration = 'split' and criterion = ?"
    assert solved.execute(verdict, ["15a"]).fetchall() == [("monetised",)]


def test_a_study_that_monetises_balancing_passes_the_gate(solved):
    GATE.prepare(solved)
    assert [rule.name for rule in GATE.rules if solved.sql(rule.failing_rows_sql).fetchall()] == []
