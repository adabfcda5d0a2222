"""The inputs under `assessment`, and combined configurations."""

import random
from pathlib import Path

import polars as pl
import pytest
import yaml

from orchestration.errors import InputError
from orchestration.ingest.notes import Notes
from orchestration.ingest.review.study import read_study, study_outline
from orchestration.ingest.review.zones.combinations import combined_zones
from orchestration.review.cases import Case
from orchestration.review.solving import CaseSolver
from tests import studies

OWN = {"configuration": "split", "criterion": 6, "verdict": "worse", "justification": "Thin."}
REFUSED = {"split": {"decision": "unacceptable", "justification": "Too small."}}
CHOICE = {"configuration": "split", "justification": "Simple."}
ZONES = {
    "status_quo": {"N": "A", "S": "A", "E": "B"},
    "split": {"N": "N", "S": "S", "E": "E"},
    "moved": {"N": "A", "S": "B", "E": "B"},
    "renamed": {"N": "X", "S": "X", "E": "Y"},
}


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    folder = tmp_path_factory.mktemp("study")
    studies.write_study(folder, studies.triangle_network(2), ZONES)

    def with_settings(**settings):
        text = yaml.safe_dump({"grid": "grid.nc", "zones": "zones.csv"} | settings)
        (folder / "study.yaml").write_text(text)
        return folder

    return with_settings


def test_the_assessment_is_stored_and_solves_nothing_again(study):
    def fingerprints(tables):
        lazy = {name: table.lazy() for name, table in tables.items()}
        cases = (Case("main", 2025, name) for name in ("status_quo", "split", None))
        return [CaseSolver(lazy, case).fingerprint() for case in cases]

    before = fingerprints(read_study(study()))
    assessment = {
        "discount_rate_share": 0.07,
        "transition_costs_eur": {"split": 20},
        "verdicts": [OWN],
        "consultation": [{"respondent": "A regulator", "view": "Wait."}],
        "decisions": REFUSED,
        "recommend": {"configuration": "status_quo", "justification": "Simple."},
    }
    zones = {"table": "zones.csv", "combined": {"both": ["split", "renamed"]}}
    tables = read_study(study(assessment=assessment, zones=zones))
    assert fingerprints(tables) == before
    assert tables["transition_costs"].rows() == [("split", 20)]
    assert tables["own_verdicts"].rows() == [("split", "6", "worse", "Thin.")]
    assert tables["consultation_views"].rows() == [(1, None, None, "A regulator", "Wait.")]
    assert tables["decisions"].rows() == [
        ("split", "unacceptable", "Too small."),
        ("status_quo", "recommend", "Simple."),
    ]
    assert tables["node_zones"].filter(configuration="both")["zone"].to_list() == ["N", "S", "B"]
    assert study_outline(study(zones=zones))[-1] == ("main", 2025, "both")


@pytest.mark.parametrize(
    ("assessment", "message"),
    [
        ({"transition_costs_eur": {"splitt": 1}}, "line 3.*Did you mean 'split'"),
        ({"transition_costs_eur": {"status_quo": 1}}, "not an alternative"),
        ({"transition_costs_eur": {"split": -1}}, "cannot be '-1'"),
        ({"discount_rate_share": 4}, "fraction of 1"),
        ({"verdicts": [OWN | {"criterion": 7}]}, "not a criterion.*'7a', '7b'"),
        ({"verdicts": [OWN | {"criterion": 4}]}, "leaves no room"),
        ({"verdicts": [OWN, OWN | {"verdict": "same"}]}, "two verdicts"),
        ({"decisions": {"split": {"decision": "acceptable"}}}, "justification' is missing"),
        ({"recommend": CHOICE | {"justification": " "}}, "justification' cannot be"),
        ({"recommend": CHOICE, "decisions": REFUSED}, "finds it unacceptable"),
        ({"recommend": CHOICE, "ambiguous_assignment": {"split": "A dam."}}, "this rejects"),
    ],
)
def test_a_mistake_in_the_assessment_is_explained(study, assessment, message):
    with pytest.raises(InputError, match=f"study.yaml.*{message}"):
        read_study(study(assessment=assessment))


@pytest.mark.parametrize(
    ("combined", "message"),
    [
        ({"both": ["split", "moved"]}, "change the zone 'A' in different ways"),
        ({"both": ["split"]}, "two or more"),
        ({"both": ["split", "status_quo"]}, "not an alternative"),
        ({"Split": ["split", "renamed"]}, "cannot be called"),
    ],
)
def test_a_combination_that_cannot_be_built_is_refused(study, combined, message):
    with pytest.raises(InputError, match=message):
        read_study(study(zones={"table": "zones.csv", "combined": combined}))


def combine(today, **parts):
    columns = {name: pl.Series(list(zones)) for name, zones in parts.items()}
    return "".join(combined_zones("all", pl.Series("today", list(today)), columns, Path(), Notes()))


def test_two_new_zones_of_one_name_are_not_merged():
    with pytest.raises(InputError, match="give the name 'N' to different zones"):
        combine("AABB", west="NSBB", east="AANZ")


def test_splits_of_different_zones_combine_in_any_order():
    generator = random.Random(0)
    for _ in range(20):
        west, east = ("".join([*names, *generator.choices(names, k=3)]) for names in ("PQ", "XYZ"))
        parts = {"west": f"{west}BBBBBBC", "east": f"AAAAA{east}C"}
        for order in (parts, dict(reversed(parts.items()))):
            assert combine("AAAAABBBBBBC", **order) == f"{west}{east}C"
