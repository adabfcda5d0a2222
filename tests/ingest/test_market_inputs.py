"""Ownership and liquidity studies (BZR Art. 15(6), 15(7))."""

import duckdb
import pytest

from orchestration.errors import InputError
from orchestration.ingest.review.study import read_study
from orchestration.quality.review_markets import RULES
from orchestration.review.cases import Case
from orchestration.review.solving import CaseSolver
from tests.studies import triangle

OWNERS = "unit,technology,owner,share\n"
STUDIES = "configuration,timeframe,liquidity,reason,churn_ratio\n"
GIVEN = {
    "ownership": OWNERS + ",gas,Big,0.5\nN,,Big,0.25\nN,,=1+1,0.75\n",
    "liquidity": STUDIES + "split,long_term,worse,A study,2\nstatus_quo,long_term,,,8\n",
}


def read(folder, **files):
    triangle(folder, assessment={key: f"{key}.csv" for key in files})
    for key, text in files.items():
        (folder / f"{key}.csv").write_text(text)
    return read_study(folder)


@pytest.fixture(scope="module")
def tables(tmp_path_factory):
    return read(tmp_path_factory.mktemp("study"), **GIVEN)


def test_a_units_own_rows_replace_those_of_its_technology(tables):
    assert sorted(tables["unit_owners"].select("unit", "owner", "owner_share").rows()) == [
        ("E", "Big", 0.5),
        ("N", "=1+1", 0.75),
        ("N", "Big", 0.25),
        ("S", "Big", 0.5),
    ]


def test_what_the_files_leave_open_is_stated(tables):
    notes = dict(tables["input_notes"].select("subject", "message").rows())
    assert "66.7% in DE" in notes["Ownership"]
    assert "no short_term row for 'split'" in notes["Liquidity"]


def test_neither_file_makes_a_case_solve_again(tables, tmp_path):
    case = Case("main", 2025, "split")
    given, bare = (
        CaseSolver({name: rows.lazy() for name, rows in each.items()}, case).fingerprint()
        for each in (tables, read(tmp_path))
    )
    assert given == bare


def test_rounded_shares_make_one_whole(tmp_path):
    rows = "".join(f"N,,firm {number},0.1667\n" for number in range(6))
    shares = read(tmp_path, ownership=OWNERS + rows)["unit_owners"]["owner_share"]
    assert shares.to_list() == pytest.approx([1 / 6] * 6)


@pytest.mark.parametrize(
    ("key", "text", "problem"),
    [
        ("ownership", OWNERS + "X,,Big,1", "row 2.*'X' is not a generator"),
        ("ownership", OWNERS + "N,,Big,40", "row 2.*above 1"),
        ("ownership", OWNERS + "N,,Big,", "row 2.*empty"),
        ("ownership", OWNERS + "N,,Big,0.6\nN,,Small,0.6", "more than the whole"),
        ("ownership", "unit,owner\nN,Big\nN,Small", "more than the whole"),
        ("ownership", OWNERS + "N,,Big,0.2\nN,,Big,0.2", "row 3.*twice"),
        ("ownership", OWNERS + "N,,Big,1\nS,,BIG,1", "row 3.*capitals"),
        ("liquidity", STUDIES + "splt,long_term,same,x,", "not a configuration"),
        ("liquidity", STUDIES + "split,long_term,good,x,", "not a conclusion"),
        ("liquidity", STUDIES + "split,long_term,same,,", "Name the study"),
        ("liquidity", STUDIES + "split,long_term,same,x,-1", "negative"),
        ("liquidity", STUDIES + "status_quo,long_term,better,x,", "against itself"),
    ],
)
def test_a_wrong_row_is_refused_with_its_place(tmp_path, key, text, problem):
    with pytest.raises(InputError, match=f"(?s){key}.csv.*{problem}"):
        read(tmp_path, **{key: text})


@pytest.mark.parametrize(
    ("change", "rule"),
    [
        ("unit_owners set kind = 'storage'", "owned_units_are_known"),
        ("unit_owners set owner_share = 0.6", "owner_shares_add_up"),
        ("liquidity_studies set configuration = 'x'", "liquidity_studies_configuration_is_known"),
        ("liquidity_studies set liquidity = null", "liquidity_studies_conclude"),
        ("liquidity_studies set churn_ratio = -1", "liquidity_figures_are_not_negative"),
    ],
)
def test_the_input_gate_sees_a_damaged_table(tables, change, rule):
    with duckdb.connect() as connection:
        connection.execute("create schema raw")
        for name in ("unit_owners", "liquidity_studies", "generators", "stores", "configurations"):
            connection.register("given", tables[name])
            connection.execute(f"create table raw.{name} as from given")
        connection.execute(f"update raw.{change}")
        failed = [each.name for each in RULES if connection.sql(each.failing_rows_sql).fetchall()]
    assert failed == [rule]
