"""Settlement, publication and report under the rule sets other than the Nordic one."""

import json
import re
import shutil
from datetime import date, datetime

import duckdb
import polars as pl
import pytest

from orchestration import catalogue
from orchestration.warehouse import draft
from reports.balancing.report import render_report
from reports.balancing.texts import TEXTS
from reports.exports import export_publication
from solvers.balancing.settings import READS
from tests.dbt.two_zones import FIRST_DAY, MIDNIGHT, SHORT_DAY, two_zone_tables
from tests.dbt.warehouses import build

FLOW_BASED_DAY = date(2024, 5, 1)
FIRST_HOUR = f"mtu_start_utc = '{MIDNIGHT}'"
CNECS = {
    "AC": ((2 / 3, 1 / 3, 0), 150, 150, 0, 190),
    "BA": ((-1 / 3, 1 / 3, 0), 50, 10, 40, 80),
    "BC": ((1 / 3, 2 / 3, 0), 9999, 160, 20, 0),
}
SETTINGS = {
    "rules": "harmonised",
    "compensation.adjustment_factor": "1",
    "compensation.interconnectors": json.dumps([{"cnec": n, "border": list(n)} for n in CNECS]),
    "platform_costs.cost_eur": "1200",
    "platform_costs.members": json.dumps(
        [
            {"tso": "<i>first</i>", "joined": "2024-01-01", "weight": 1},
            {"tso": "second", "joined": "2024-01-01", "weight": 3},
            {"tso": "third", "joined": "2024-02-01", "weight": 4},
        ]
    ),
}


def flow_based_hour():
    """HCZCAM's example on Art. 24: B holds 60 MW for A, at prices 50 and 60."""
    day = {"delivery_day": FLOW_BASED_DAY, "version": 1}
    key = day | {"mtu_start_utc": datetime(2024, 5, 1)}
    mtu, afrr = key | {"mtu_minutes": 60}, {"product": "aFRR", "direction": "up"}
    border = mtu | {"from_zone": "B", "to_zone": "A", "allocated_mw": 60}
    shares = {"default_limit_share": 1, "scarcity_limit_share": 1}
    return {
        "allocation_runs": [
            day
            | {"rules": "harmonised", "pricing_rule": "pay_as_cleared", "mtu_minutes": 60}
            | {"decided_at_utc": datetime(2024, 4, 30), "status": "optimal", "seconds": 1}
            | {"technical_price_limit_eur_per_mw_h": 4000, "objective_eur": 0, "bound_eur": 0}
        ],
        "border_allocations": [border | shares | {"limit_share": 1}],
        "product_allocations": [
            border | afrr | {"czc_price_eur_per_mw_h": 10, "congestion_income_eur": 600}
        ],
        "cnec_allocations": [
            mtu
            | shares
            | {"cnec": cnec, "ram_mw": ram, "allocated_mw": taken, "remaining_ram_mw": ram - taken}
            | {"energy_flow_mw": flow, "energy_shadow_price_eur_per_mwh": shadow}
            for cnec, (_, ram, flow, taken, shadow) in CNECS.items()
        ],
        "cnec_allocation_ptdfs": [
            key | {"cnec": cnec, "zone": zone, "ptdf": ptdf}
            for cnec, (ptdfs, *_) in CNECS.items()
            for zone, ptdf in zip("ABC", ptdfs, strict=True)
        ],
        "energy_results": [
            mtu
            | {"zone": zone, "order_books": "actual", "price_eur_per_mwh": price}
            | {"net_position_mw": position, "energy_welfare_eur": 0}
            for zone, price, position in (("A", 0, 140), ("B", 10, 170), ("C", 100, -310))
        ],
    }


@pytest.fixture(scope="module")
def warehouse(tmp_path_factory):
    """The two zones paid as bid, with A's bid at 3 below its price of 5, and 30 MW from A to B set
    aside in vain on the first day. In May comes the flow-based hour."""
    tables = two_zone_tables()
    is_in_vain = (pl.col("delivery_day") == FIRST_DAY) & (pl.col("from_zone") == "A")
    in_vain_mw = pl.when(is_in_vain).then(30.0).otherwise(0.0)
    changes = {
        "allocation_runs": {"rules": pl.lit("harmonised"), "pricing_rule": pl.lit("pay_as_bid")},
        "product_allocations": {"czc_price_eur_per_mw_h": None, "congestion_income_eur": None},
        "bid_results": {"price_eur_per_mw_h": pl.col("price_eur_per_mw_h").replace(5, 3)},
        "border_allocations": {
            "set_aside_mw": pl.col("allocated_mw") + in_vain_mw,
            "released_mw": in_vain_mw,
            "remaining_capacity_mw": pl.col("remaining_capacity_mw") - in_vain_mw,
        },
    }
    for name, columns in changes.items():
        tables[name] = catalogue.conform(name, tables[name].with_columns(**columns))
    tables["settings"] = tables["settings"].filter(pl.col("setting") != "rules")
    added = flow_based_hour()
    added["settings"] = [
        {"scenario": "main", "setting": name, "setting_value": value, "is_default": False}
        for name, value in SETTINGS.items()
    ]
    for name, rows in added.items():
        tables[name] = pl.concat([tables[name], catalogue.conform(name, pl.DataFrame(rows))])
    built = build(tables, tmp_path_factory.mktemp("settlement") / "built", "balancing")
    draft.describe_columns(built)
    return built


def query(warehouse, sql):
    with duckdb.connect(warehouse, read_only=True) as connection:
        return connection.sql(sql).fetchall()


def test_the_flow_based_example_is_compensated_and_shared_as_in_the_text(warehouse):
    in_may = f"where delivery_month = '{FLOW_BASED_DAY}'"
    assert query(
        warehouse,
        "select forgone_income_eur, congestion_income_eur, compensation_eur, is_estimate "
        f"from marts.compensations {in_may}",
    ) == [(3200, 600, 2600, False)]
    assert query(
        warehouse,
        "select from_zone, to_zone, round(border_compensation_eur, 2) "
        f"from marts.compensation_shares {in_may} order by all",
    ) == [("B", "A", 472.73), ("B", "C", 2127.27)]


def test_pay_as_bid_leaves_providers_no_surplus_and_prices_capacity_at_the_spread(warehouse):
    # A pays 300 MW at 3 and gets 100 at 5. B pays 200 at 20, and 100 at 5 plus the spread of 12.
    assert query(
        warehouse,
        "select provider_surplus_eur, procurement_cost_eur, procurement_cost_alone_eur, "
        "zone_congestion_income_eur from marts.balancing_benefits "
        f"where {FIRST_HOUR} order by zone",
    ) == [pytest.approx((0, 400, 600, 360)), pytest.approx((0, 5700, 6000, 840))]


def test_pay_as_bid_income_is_unknown_until_the_spread_is(warehouse):
    assert query(
        warehouse,
        "select count(*), count(tso_settlement_eur) from marts.settlements "
        f"where delivery_day = '{SHORT_DAY}' and zone = 'B'",
    ) == [(23, 0)]


def test_capacity_set_aside_in_vain_still_costs_the_day_ahead_market(warehouse):
    assert query(
        warehouse,
        f"select sum(actual_day_ahead_cost_eur) from marts.balancing_benefits where {FIRST_HOUR}",
    ) == [pytest.approx((130 * 12,))]


def test_unused_capacity_is_what_was_neither_curtailed_nor_used(warehouse):
    assert query(
        warehouse,
        "select unused_mw from publication.art12_2a_use where from_zone = 'A' "
        "order by mtu_start_utc limit 2",
    ) == [(100 - 50 - 30,), (None,)]


def test_after_a_newcomer_has_paid_each_tso_bears_its_weight(warehouse):
    assert query(
        warehouse,
        "select tso, sum(eur) from (select unnest([paying_tso, paid_tso]) as tso, "
        "unnest([payment_eur, -payment_eur]) as eur from marts.platform_cost_payments) "
        "where tso is not null group by all order by all",
    ) == [("<i>first</i>", 150), ("second", 450), ("third", 600)]


def test_every_rule_set_has_a_text():
    assert set(TEXTS) == set(READS)


def under(rules, warehouse, folder):
    copy = shutil.copy(warehouse, folder)
    with duckdb.connect(copy) as connection:
        connection.execute(
            "update raw.settings set setting_value = ? where setting = 'rules'", [rules]
        )
    return copy


def test_only_the_tables_of_the_platforms_rule_set_are_exported(warehouse, tmp_path):
    export_publication(under("greece_italy", warehouse, tmp_path), tmp_path / "tables")
    names = {path.stem for path in (tmp_path / "tables").glob("*.csv")}
    assert {"art14_3_allocations", "art14_7_forecast_efficiency"} <= names
    assert not names & {"art12_1_allocations", "art6_3_markups", "art24_2_compensations"}
    dictionary = pl.read_csv(tmp_path / "tables/data_dictionary.csv")
    assert set(dictionary["publication_table"]) == names - {"data_dictionary"}
    assert dictionary["meaning"].null_count() == 0
    assert "Nordic" not in (tmp_path / "tables/README.md").read_text()


@pytest.mark.parametrize(
    ("rules", "citation"),
    [
        ("italy_north", "Article 15(4)"),
        ("italy_north_inverted", "Article 3(10)"),
        ("greece_italy", "Article 14(7)"),
        ("harmonised", "Article 24(2)"),
        ("co_optimised", "Article 28"),
    ],
)
def test_a_report_cites_its_own_text(warehouse, tmp_path, rules, citation):
    page = render_report(under(rules, warehouse, tmp_path), tmp_path).read_text()
    assert citation in page and "<i>first" not in page and "Nordic" not in page
    cited = set(re.findall(r"\((Articles? \d.*?)\)[.,]", page))
    assert cited and cited <= set(TEXTS[rules].articles.values())
