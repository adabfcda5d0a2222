"""The triangle's verdicts, its minimum lifetime, and the gate's rules on both."""

import pytest

from orchestration.catalogue.review_assessment import CRITERIA
from orchestration.quality.review_assessment import INPUT_RULES, PUBLICATION_RULES
from orchestration.warehouse.connection import connect
from tests.dbt.warehouses import run_dbt, triangle_warehouse

RULES = {rule.name: rule for rule in INPUT_RULES + PUBLICATION_RULES}
YEARLY_EUR = 3600 * 8760


@pytest.fixture(scope="module")
def assessed(tmp_path_factory):
    """The triangle with a transition cost of two years' benefit, and a decision."""
    warehouse = triangle_warehouse(tmp_path_factory)
    with connect(warehouse) as connection:
        connection.execute("insert into raw.transition_costs values ('split', ?)", [2 * YEARLY_EUR])
        connection.execute(
            "insert into raw.decisions values ('split', 'acceptable', 'It''s fine.')"
        )
    models = ("verdicts", "ranking", "findings", "recommendation")
    run_dbt(warehouse, "run", "--select", *models)
    with connect(warehouse) as connection:
        yield connection


def test_the_split_is_more_secure_and_what_is_missing_is_named(triangle):
    rows = triangle.sql("select criterion, verdict, justification from marts.verdicts").fetchall()
    found = {criterion: rest for criterion, *rest in rows}
    assert tuple(found) == CRITERIA and len(rows) == 26
    assert found["1"][0] == "better" and f"0 against {240 * 8760:,}" in found["1"][1]
    for criterion, setting in {"6": "liquidity", "7a": "ownership", "11": "transition"}.items():
        verdict, justification = found[criterion]
        assert verdict == "not_assessed" and f"assessment.{setting}" in justification


def test_two_years_of_benefit_are_repaid_in_2_1595_years_at_5_percent(assessed):
    assert assessed.sql(
        "select configuration, round(minimum_lifetime_years, 4), is_provisional "
        "from marts.recommendation"
    ).fetchall() == [("split", 2.1595, False)]
    [(message,)] = assessed.sql(
        "select message from marts.findings where subject = 'minimum lifetime'"
    ).fetchall()
    assert "EUR 63.1 million in 2.2 years, at a discount rate of 5%" in message


def test_an_assessed_study_passes_every_rule(assessed):
    assert not [name for name in RULES if assessed.sql(RULES[name].failing_rows_sql).fetchall()]


@pytest.mark.parametrize(
    ("rule", "fault"),
    [
        ("decisions_are_justified", "update raw.decisions set justification = ' '"),
        ("decisions_configuration_is_known", "update raw.decisions set configuration = 'x'"),
        ("every_criterion_has_a_verdict", "delete from marts.verdicts where criterion = '8c'"),
        ("every_criterion_has_a_verdict", "update marts.verdicts set justification = null"),
        ("every_criterion_has_a_verdict", "insert into marts.verdicts from marts.verdicts limit 1"),
        (
            "the_chosen_configuration_is_acceptable",
            "insert into raw.decisions values ('status_quo', 'recommend', 'Why.')",
        ),
        ("lifetimes_repay_transition_costs", "update marts.ranking set minimum_lifetime_years = 2"),
        ("climate_years_add_up", "update marts.benefits set benefit_eur_per_year = 0"),
    ],
)
def test_each_rule_finds_its_fault(assessed, rule, fault):
    assessed.begin()
    assessed.execute(fault)
    found = assessed.sql(RULES[rule].failing_rows_sql).fetchall()
    assessed.rollback()
    assert found
