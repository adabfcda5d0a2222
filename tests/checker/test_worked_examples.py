"""The checker on the solved triangle, where each answer can be worked out by hand.

In the status quo the market has N at 900 MW. Redispatch leaves N at 540 and S at 360, so that N-S
carries its limit of 360. Each example changes the stored inputs or results, up to a rule's limit
and then just past it.
"""

import pytest

from orchestration.quality import schedule_checker
from orchestration.warehouse.connection import connect
from tests.solved import raw_warehouse, solve_study
from tests.studies import TRIANGLE_SETTINGS, TRIANGLE_ZONES, triangle_network, write_study

HOUR = "datediff('hour', timestamp '2025-01-06', mtu_start_utc)"


@pytest.fixture(scope="module")
def solved(tmp_path_factory):
    folder = tmp_path_factory.mktemp("triangle")
    zones = {"status_quo": TRIANGLE_ZONES["status_quo"]}
    write_study(folder, triangle_network(168 + 24), zones, **TRIANGLE_SETTINGS)
    with connect(raw_warehouse(solve_study(folder), folder / "solved.duckdb")) as connection:
        yield connection


@pytest.fixture
def triangle(solved):
    solved.begin()
    yield solved
    solved.rollback()


def faults(connection, rule, stage, columns=f"{HOUR}, item"):
    schedule_checker.check_schedules(connection)
    [found] = [each for each in schedule_checker.RULES if each.name == rule]
    rows = connection.sql(found.failing_rows_sql).filter(f"stage = '{stage}'")
    return sorted(set(rows.project(columns).fetchall()))


def setting(name, value):
    return f"update raw.settings set setting_value = '{value}' where setting = '{name}';"


def commit_e(on_hours, **given):
    """E runs at 100 MW in these hours of the market."""
    values = {
        "min_stable_mw": 100,
        "is_initially_on": False,
        "initial_hours": 100,
        **dict.fromkeys(["start_cost_eur", "stop_cost_eur", "no_load_cost_eur_per_h"], 0),
        **dict.fromkeys(["min_up_hours", "min_down_hours", "start_up_hours", "shut_down_hours"], 0),
    } | given
    columns = ", ".join(f"{value} as {name}" for name, value in values.items())
    return f"""
        delete from raw.commitments;
        insert into raw.commitments by name select 'main' as scenario, 'E' as unit, {columns};
        update raw.unit_results set on_share = ({HOUR} in {list(on_hours)})::int where unit = 'E';
        update raw.unit_results set market_mw = 100 * on_share where unit = 'E';"""


@pytest.mark.parametrize(
    ("on_hours", "kept", "broken", "hour"),
    [
        (range(166, 170), {"min_up_hours": 4}, {"min_up_hours": 5}, 170),
        ([165, 169], {"min_down_hours": 3}, {"min_down_hours": 4}, 169),
        ([165, 169], {"start_up_hours": 3}, {"start_up_hours": 3, "shut_down_hours": 1}, 169),
        (
            [2],
            {"min_down_hours": 5, "initial_hours": 3},
            {"min_down_hours": 5, "initial_hours": 2},
            2,
        ),
    ],
)
def test_minimum_times_count_across_weeks_and_from_the_initial_state(
    triangle, on_hours, kept, broken, hour
):
    triangle.execute(commit_e(on_hours, **kept))
    assert faults(triangle, "minimum_times_are_kept", "market") == []
    triangle.execute(commit_e(on_hours, **broken))
    assert faults(triangle, "minimum_times_are_kept", "market") == [(hour, "generator E")]


def test_an_outage_ends_a_minimum_up_time(triangle):
    triangle.execute(f"""{commit_e([10, 11], min_up_hours=8)}
        insert into raw.series select scenario, climate_year, mtu_start_utc, 'outage',
            if({HOUR} = 12, 0.09, 1) from raw.mtus;
        update raw.generators set max_output_series = 'outage' where unit = 'E'""")
    assert faults(triangle, "minimum_times_are_kept", "market") == []


def test_a_ramp_holds_from_one_week_to_the_next(triangle):
    triangle.execute(f"""
        update raw.unit_results set market_mw = 850 where unit = 'N' and {HOUR} >= 168;
        update raw.generators set ramp_up_mw_per_h = 1, ramp_down_mw_per_h = 50""")
    assert faults(triangle, "ramps_are_kept", "market") == []
    triangle.execute("update raw.generators set ramp_down_mw_per_h = 49")
    assert faults(triangle, "ramps_are_kept", "market") == [(168, "generator N")]


def test_a_start_and_a_stop_cost_in_the_first_mtu_of_the_new_state(triangle):
    prices = {"start_cost_eur": 700, "stop_cost_eur": 20, "no_load_cost_eur_per_h": 5}
    triangle.execute(commit_e([167, 168], **prices))
    assert faults(triangle, "costs_follow_from_the_schedule", "market", f"{HOUR}, allowed") == [
        (167, 3500 + 5 + 700),
        (168, 3500 + 5),
        (169, 20),
    ]


def test_a_unit_may_be_partly_on_only_where_commitment_is_relaxed(triangle):
    triangle.execute(f"{commit_e([5])} update raw.unit_results set on_share = on_share / 2")
    assert faults(triangle, "units_are_on_or_off", "market") == [(5, "generator E")]
    triangle.execute(setting("market.commitment", "relaxed"))
    assert faults(triangle, "units_are_on_or_off", "market") == []


@pytest.mark.parametrize(("hours", "too_near"), [("3 and 20", []), ("2 and 21", [26, 45])])
def test_a_unit_that_is_off_at_midnight_needs_its_notice(triangle, hours, too_near):
    triangle.execute(f"""{commit_e([-1], start_up_hours=2, shut_down_hours=1)}
        update raw.unit_results
        set on_after_redispatch_share = ({HOUR} - 24 between {hours})::int""")
    found = faults(triangle, "starts_have_their_notice", "redispatch", HOUR)
    assert found == [(hour,) for hour in too_near]


def lose(*elements):
    rows = ", ".join(f"('main', 'x', 'multiple', '{name}', '{kind}')" for name, kind in elements)
    return f"insert into raw.contingencies values {rows};"


SECURE = "flows_are_secure_after_each_contingency"
FLOW = "item, round(found)"


@pytest.mark.parametrize(
    ("elements", "overloads"),
    [
        # All of N's 540 MW take the one line that is left.
        ([("N-E", "line")], [("line N-S", 540)]),
        ([("N-S", "line")], []),
        # N and E each make up 180 MW, of which two thirds and one third cross N-S.
        ([("S", "generator")], [("line N-S", 360 + 120 + 60)]),
        ([("S", "generator"), ("S-E", "line")], [("line N-S", 900)]),
        # An outage that splits the grid is left out.
        ([("N-E", "line"), ("S-E", "line")], []),
    ],
)
def test_flows_after_a_contingency_are_recomputed(triangle, elements, overloads):
    triangle.execute(lose(*elements))
    assert faults(triangle, SECURE, "redispatch", FLOW) == overloads


CURED = f"""{lose(("N-E", "line"))}
    {setting("redispatch.curative.actions", '["generator"]')}
    {setting("redispatch.curative.temporary_limit_share", 1.5)}
    update raw.generators set ramp_up_mw_per_h = 720, ramp_down_mw_per_h = 720;
    insert into raw.curative_actions
    select scenario, climate_year, 'status_quo', mtu_start_utc, 'x', 'multiple',
        unnest(['N', 'S']), 'generator', unnest([-180, 180]), null
    from raw.mtus;"""
POSSIBLE = "curative_actions_are_possible"


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ("", []),
        (setting("redispatch.curative.temporary_limit_share", 1.49), [SECURE]),
        ("update raw.curative_actions set change_mw = 0.99 * change_mw", [SECURE]),
        (f"delete from raw.curative_actions where {HOUR} = 170", [SECURE]),
        (setting("redispatch.curative.response_minutes", 14), [POSSIBLE]),
        (setting("redispatch.curative.actions", '["link"]'), [POSSIBLE]),
        ("update raw.curative_actions set change_mw = 179 where action = 'S'", [POSSIBLE, SECURE]),
        (
            "update raw.curative_actions set action = 'nobody' where action = 'S'",
            [POSSIBLE, SECURE],
        ),
    ],
)
def test_180_mw_of_curative_redispatch_just_cure_the_loss_of_a_line(triangle, change, expected):
    triangle.execute(CURED + change)
    schedule_checker.check_schedules(triangle)
    found = triangle.sql("select distinct rule from schedule_faults where stage = 'redispatch'")
    assert sorted(rule for (rule,) in found.fetchall()) == expected


def test_an_open_line_and_a_given_frm_change_flows_and_limits(triangle):
    triangle.execute("""
        insert into raw.topology_changes values ('main', null, 'N-E', 'line', false, null);
        insert into raw.frms values ('main', null, 'N-S', 'line', null, null, 25, null)""")
    rule, columns = "flows_are_secure_in_the_intact_grid", f"{FLOW}, allowed"
    assert faults(triangle, rule, "redispatch", columns) == [("line N-S", 540, 375)]


def test_a_day_that_is_not_simulated_repeats_the_market_and_may_be_overloaded(triangle):
    second_day = f"{HOUR} between 24 and 47"
    triangle.execute("""insert into raw.representative_days
        select distinct scenario, climate_year, day, if(day = '2025-01-07', day - 1, day)
        from raw.mtus""")
    moved = faults(triangle, "fixed_units_are_not_moved", "redispatch", HOUR)
    assert moved == [(hour,) for hour in range(24, 48)]
    triangle.execute(f"""
        update raw.unit_results set after_redispatch_mw = market_mw where {second_day};
        update raw.generators set ramp_up_mw_per_h = 1, ramp_down_mw_per_h = 360
        where unit = 'N'""")
    schedule_checker.check_schedules(triangle)
    assert triangle.sql("from schedule_faults").fetchall() == []
