"""Unusable capacity inputs are refused, and each rule of the gates can fail."""

import duckdb
import pytest

from orchestration.errors import InputError
from orchestration.ingest.review.study import read_study
from orchestration.quality.review_capacity import INPUT_RULES, PUBLICATION_RULES
from tests.capacity.cases import solved, study, with_neighbour
from tests.solved import raw_warehouse

NTCS = "from_zone,to_zone,ntc_mw,ntc_share,method,kind,season\n"
BAD_FILES = [
    ("frms", "element,frm_mw\nN-Z,1", "row 2, column 'element'.*not a line"),
    ("frms", "element,frm_mw\nN-S,400", "row 2, column 'frm_mw'.*nothing of the rating"),
    ("frms", "element,frm_share\nN-S,10", "column 'frm_share'.*0.7 for 70%"),
    ("frms", "element,frm_mw,frm_share\nN-S,1,0.1", "exactly one"),
    ("frms", "element,kind,frm_mw\nN-S,transformer,1", "column 'kind'.*is a line"),
    ("frms", "element,contingency,frm_mw\nN-S,N-E,1", "not a contingency of the study"),
    ("maczt_targets", "zone,min_maczt_share\nA,", "column 'min_maczt_share'.*empty"),
    ("maczt_targets", "zone,configuration,min_maczt_share\nA,split,0.2", "row's configuration"),
    ("maczt_targets", "zone,min_maczt_share\nA,0.2\nA,0.3", "row 3.*twice"),
    ("seasonal_ratings", "element,season,rating_mw\nN-S,wintr,1", "mean 'winter'"),
    ("seasonal_ratings", "element,season,rating_share\nN-S,winter,110", "1.1 for 110%"),
    ("allocation_constraints", "zone,trade,max_mw\nA,import,-5", "positive figure"),
    ("allocation_constraints", "country,trade,max_mw\nFR,import,5", "not a country"),
    ("allocation_constraints", "zone,trade,max_mw\n", "no rows"),
    ("ntcs", f"{NTCS}A,B,5,,cnec,,", "column 'method'.*do not fit"),
    ("ntcs", f"{NTCS}A,B,5,,,hvdc,", "no link joins 'A' to 'B'"),
]
BAD_SETTINGS = [
    ({"flow_based_regions": {"Core": ["DE"], "Other": ["DE"]}}, "is in 'Core', 'Other'"),
    ({"flow_based_regions": {"Core": ["XX"]}}, "'XX', which is not a country or a zone"),
    ({"third_countries": ["CH"]}, "'CH', which is not a country"),
    ({"seasons": {"cold": [1, 2]}}, "month 3 is in none"),
]
FAULTS = {
    "ntcs_fit_their_method": "update raw.ntcs set ntc_mw = null",
    "frms_are_in_range": "update raw.frms set frm_share = 0.1",
    "maczt_targets_are_shares": "update raw.maczt_targets set min_maczt_share = 70",
    "allocation_constraints_allow_no_trade": "update raw.allocation_constraints set month = 13",
    "maczt_targets_configuration_is_known": "update raw.maczt_targets set configuration = 'x'",
    "allocation_constraints_configuration_is_known": (
        "update raw.allocation_constraints set configuration = 'x'"
    ),
    "frms_configuration_is_known": "update raw.frms set configuration = 'x'",
    "frms_contingency_is_known": "update raw.frms set contingency = 'x'",
    "capacity_inputs_name_known_places": "update raw.maczt_targets set applies_to = 'FR'",
    "frms_are_below_ratings": "update raw.series set factor = 0.01",
    "trade_gets_its_minimum_margin": "update raw.cnec_results set min_maczt_share = 1",
    "cnec_flows_follow_from_ptdfs": "update raw.cnec_results set market_flow_mw = 0",
    "only_full_limits_have_a_price": "update raw.cnec_results set shadow_price_eur_per_mw = 1",
    "the_market_keeps_allocation_constraints": (
        "update raw.zone_results set net_position_mw = 2 * net_position_mw"
    ),
}
FILES = {
    "ntcs": "from_zone,to_zone,ntc_mw\nX,N,200\n",
    "frms": "element,frm_mw\nN-S,50\n",
    "maczt_targets": "country,min_maczt_share,legal_basis\nDE,0.4,action plan\n",
    "seasonal_ratings": "element,season,rating_share\nN-S,winter,1.1\n",
    "allocation_constraints": "country,trade,max_mw,season\nDE,import,150,winter\n",
}


@pytest.mark.parametrize(("setting", "text", "message"), BAD_FILES)
def test_a_bad_row_is_named(tmp_path, setting, text, message):
    with pytest.raises(InputError, match=f"{setting}.csv.*{message}"):
        read_study(study(tmp_path, files={setting: text}))


@pytest.mark.parametrize(("settings", "message"), BAD_SETTINGS)
def test_a_bad_setting_is_named_with_its_line(tmp_path, settings, message):
    with pytest.raises(InputError, match=f"study.yaml, line.*{message}"):
        read_study(study(tmp_path, **settings))


@pytest.fixture(scope="module")
def warehouse(tmp_path_factory):
    folder = tmp_path_factory.mktemp("gates")
    tables = solved(folder, "split", *with_neighbour(), FILES, third_countries=["CH"])
    with duckdb.connect(raw_warehouse(tables, folder / "study.duckdb")) as connection:
        yield connection


@pytest.mark.parametrize("rule", INPUT_RULES + PUBLICATION_RULES, ids=lambda rule: rule.name)
def test_a_rule_passes_a_sound_study_and_finds_its_fault(warehouse, rule):
    assert not warehouse.sql(rule.failing_rows_sql).fetchall()
    warehouse.begin()
    try:
        warehouse.execute(FAULTS[rule.name])
        assert warehouse.sql(rule.failing_rows_sql).fetchall()
    finally:
        warehouse.rollback()
