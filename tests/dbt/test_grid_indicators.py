"""The indicators of BZR Art. 15(1) to (5), (13), (14) and (19) to (21), on the worked triangle."""

import jinja2
import pytest
from pytest import approx

from orchestration.errors import InputError
from orchestration.ingest.review.study import read_study
from tests import studies
from tests.dbt.warehouses import PROJECT

YEAR = 8760


def indicators(connection, configuration, country=None):
    return dict(
        connection.execute(
            "select indicator, indicator_value from marts.indicators "
            "where configuration = ? and country is not distinct from ?",
            [configuration, country],
        ).fetchall()
    )


def failing_rows(connection, data_test):
    query = jinja2.Template((PROJECT / "tests" / f"{data_test}.sql").read_text()).render(
        config=lambda **_: "",
        ref=lambda name: f"{'intermediate' if name.startswith('int_') else 'marts'}.{name}",
    )
    return connection.sql(query).fetchall()


@pytest.mark.parametrize(
    ("configuration", "country", "expected"),
    [
        (
            "status_quo",
            None,
            {
                "violations": YEAR,
                "n_1_violations": None,
                "congestion_index": 240 * YEAR,
                "mean_frm": 10,
                "rao_cost": 18_000 * YEAR,
                "upward_redispatch": 360 * YEAR,
                "redispatch_share": 40,
                "loop_flow_share": 0,
                "loop_flow_occurrences": 2 * YEAR,
                "undetected_congestion_share": 100,
                "cross_zonal_congestion_share": None,
            },
        ),
        ("status_quo", "CZ", {"violations": 0, "loop_flow_occurrences": 2 * YEAR}),
        (
            "split",
            None,
            {
                "violations": 0,
                "welfare_change": 3600 * YEAR,
                "consumer_surplus_change": -40 * 900 * YEAR,
                "producer_surplus_change": 0,
                "congestion_revenue_change": 21_600 * YEAR,
                "loop_flow_occurrences": 0,
                "undetected_congestion_share": 0,
                "cross_zonal_congestion_share": 100,
            },
        ),
    ],
)
def test_the_triangle_has_its_worked_indicators(triangle, configuration, country, expected):
    found = indicators(triangle, configuration, country)
    assert {name: found[name] for name in expected} == approx(expected)


def test_unknown_emissions_and_unrecognised_technologies_give_no_figure_and_a_note(triangle):
    found = indicators(triangle, "split")
    assert found["co2_emissions"] is None and found["renewable_infeed"] is None
    notes = dict(triangle.sql("select subject, message from marts.notes").fetchall())
    assert notes["CO2 emissions"].endswith("co2_t_per_mwh: gas.")
    assert notes["Renewables"].endswith("renewable: none. These do not: battery, gas.")


@pytest.mark.parametrize(
    ("data_test", "damage"),
    [
        (
            "countries_add_up_to_the_region",
            "delete from intermediate.int_grid_indicators where country = 'DE'",
        ),
        (
            "infeed_meets_the_load_served",
            "update marts.technology_outputs set market_infeed_mwh_per_year = 0",
        ),
        (
            "every_overload_is_in_the_congestion_index",
            "delete from marts.element_indicators where element = 'N-S'",
        ),
    ],
)
def test_each_identity_holds_until_a_table_is_damaged(triangle, data_test, damage):
    assert not failing_rows(triangle, data_test)
    triangle.execute(damage)
    assert failing_rows(triangle, data_test)


def test_a_country_outside_the_grid_cannot_be_in_the_scope(tmp_path):
    studies.triangle(tmp_path, assessment={"grid_scope": ["DE", "DR"]})
    with pytest.raises(InputError, match="names 'DR', where the grid has no node"):
        read_study(tmp_path)
