"""The Italian rule sets, on invented markets small enough to work out by hand."""

from datetime import date, datetime, timedelta

import polars as pl
import pytest

from orchestration import catalogue
from orchestration.balancing.allocations import label
from orchestration.errors import InputError
from orchestration.ingest.balancing.settings import read_platform_settings
from solvers.balancing.calendar import mtu_starts_utc
from solvers.balancing.day import DayInputs, day_results
from solvers.balancing.italy.day_types import References
from solvers.balancing.italy.limits import yearly_limit_mw
from solvers.balancing.italy.reference_rows import moved, moved_bids
from solvers.balancing.italy.settings import RegionSettings
from solvers.balancing.italy.spreads import BALANCING_VALUE, set_aside_mw
from solvers.balancing.settings import AllocationSettings
from solvers.errors import RefusedError
from solvers.notes import Notes
from tests.checking import failed_checks

GR, IT = ENDS = ("GR", "IT-SUD")
MONDAY, FRIDAY = date(2025, 2, 17), date(2025, 2, 14)
DECISION = date(2025, 2, 9)
LAST_YEAR = {"yearly_capacities": [{"border": ENDS, "year": 2024, "max_mw": 1000}]}


def table(name, rows):
    return pl.DataFrame(rows, schema=catalogue.schema_of(name))


def hours(day):
    starts = mtu_starts_utc(day, 60)
    return [{"delivery_day": day, "mtu_start_utc": each, "mtu_minutes": 60} for each in starts]


def market(day, spread=10, bids=(5, 30), demand=200, capacity=800, books=False, block=False):
    """At noon each zone needs reserve, of which it is offered 1000 MW at one price.

    The books sell at 40 in GR. In IT-SUD the first 60 MW that are not imported over 800 MW cost
    `spread` more, and the rest 100 more.
    """
    noon, until = hours(day)[12], hours(day)[14]["mtu_start_utc"]
    what = {"product": "aFRR", "direction": "up"}
    steps = [
        (GR, "sell", 5000, 40),
        (GR, "buy", 100, 3000),
        (IT, "buy", 1000, 3000),
        (IT, "sell", 260, 40 + spread),
        (IT, "sell", 5000, 140),
    ]
    keys = ("zone", "side", "volume_mw", "price_eur_per_mwh")
    bid = {"volume_mw": 1000, "min_volume_mw": 0, "is_block": block}
    return {
        "day_ahead_prices": [
            hour | {"zone": zone, "price_eur_per_mwh": price}
            for hour in hours(day)
            for zone, price in ((GR, 40), (IT, 40 + spread))
        ],
        "border_capacities": [
            hour | {"from_zone": a, "to_zone": b, "capacity_mw": capacity}
            for hour in hours(day)
            for a, b in (ENDS, ENDS[::-1])
        ],
        "reserve_demand": [
            hour | what | {"zone": zone, "demand_mw": demand if hour == noon else 20}
            for hour in hours(day)[12 : 13 + block]
            for zone in ENDS
        ],
        "bids": [
            noon
            | what
            | bid
            | {"bid": zone, "zone": zone, "price_eur_per_mw_h": price}
            | {"mtu_end_utc": until if block else None}
            for zone, price in zip(ENDS, bids, strict=True)
        ],
        "energy_orders": [
            hour | dict(zip(keys, step, strict=True)) | {"order_id": str(number)}
            for hour in hours(day) * books
            for number, step in enumerate(steps)
        ],
    }


def run(rules, day, markets, own=None, **settings):
    tables = {name: table(name, [r for m in markets for r in m[name]]) for name in markets[0]}
    today = (
        tables[name].filter(delivery_day=day)
        for name in ("border_capacities", "reserve_demand", "bids")
    )
    borders = pl.DataFrame([ENDS, ENDS[::-1]], ["from_zone", "to_zone"], orient="row")
    section = {rules.removesuffix("_inverted"): LAST_YEAR | (own or {})}
    given = AllocationSettings.model_validate({"rules": rules} | section | settings)
    return day_results(DayInputs(day, borders, *today, tables=tables), given)


def at_noon(results, name="border_allocations"):
    rows = results[name].filter(pl.col("mtu_start_utc").dt.hour() == 11, from_zone=GR)
    return rows.row(0, named=True)


def subjects(results):
    return set(results["allocation_notes"].filter(topic="fall_back")["subject"])


def reference(day, zones, notes=None, **settings):
    known = References(day - timedelta(days=1), RegionSettings(**settings), notes or Notes())
    return known.choose(day, zones, {day - timedelta(days=n) for n in range(-5, 20)}, "prices")


@pytest.mark.parametrize(
    ("day", "zones", "expected"),
    [
        ("2025-02-17", ENDS, "2025-02-14"),  # Monday takes Friday,
        ("2025-02-15", ENDS, "2025-02-09"),  # Saturday the Sunday before,
        ("2025-02-16", ("SE3", "SE4"), "2025-02-15"),  # and Sunday takes Saturday.
        ("2025-03-25", ENDS, "2025-03-23"),  # Greek Independence Day takes Sunday,
        ("2025-03-26", ENDS, "2025-03-24"),  # and is no working day,
        ("2025-03-26", ("FR", "IT-NORD"), "2025-03-25"),  # but on other borders.
        ("2025-12-26", ENDS, "2025-12-25"),
        ("2026-08-15", ENDS, "2026-08-09"),  # A holiday on a Saturday.
        ("2027-12-26", ENDS, "2027-12-25"),
    ],
)
def test_a_day_takes_the_latest_day_of_its_type(day, zones, expected):
    assert str(reference(date.fromisoformat(day), zones)) == expected


def test_an_unknown_country_is_recorded_and_a_wrong_one_refused():
    notes = Notes()
    assert reference(date(2025, 12, 26), ["Hill"], notes) == date(2025, 12, 25)
    assert notes.frame()["subject"].to_list() == ["Unknown country"]
    assert reference(date(2025, 12, 29), ["Hill"], countries={"Hill": "IT"}) == date(2025, 12, 24)
    with pytest.raises(RefusedError, match="No holidays are known for 'XX'"):
        reference(MONDAY, ["Hill"], countries={"Hill": "XX"})


def test_reference_rows_keep_their_clock_time_when_clocks_change():
    def taken(source, day):
        rows = pl.DataFrame(hours(source)).with_row_index("hour_number")
        return moved(rows, source, day).sort("mtu_start_utc")["hour_number"].to_list()[:5]

    short, long = date(2025, 3, 30), date(2025, 10, 26)
    assert taken(short - timedelta(days=1), short) == [0, 1, 3, 4, 5]
    assert taken(short, short + timedelta(days=6)) == [0, 1, 1, 2, 3]
    assert taken(long - timedelta(days=1), long) == [0, 1, 2, 2, 3]
    assert taken(long, long + timedelta(days=6)) == [0, 1, 2, 4, 5]
    night = {"mtu_end_utc": datetime(2025, 10, 25, 2), "is_block": True, "bid": "night"}
    block = table("bids", [hours(date(2025, 10, 25))[0] | night])
    period = moved_bids(block, date(2025, 10, 25), long).select("mtu_start_utc", "mtu_end_utc")
    assert period.rows() == [(datetime(2025, 10, 25, 22), datetime(2025, 10, 26, 3))]


@pytest.mark.parametrize(
    ("settings", "expected_mw"),
    [
        ({}, 45),
        (LAST_YEAR, 50),
        ({"new_interconnectors": [{"installed_mw": 500, "since": "2025-02-01"}]}, 95),
        ({"new_interconnectors": [{"installed_mw": 500, "since": "2024-12-01"}]}, 45),
        ({"new_interconnectors": [{"installed_mw": 500, "since": "2025-03-01"}]}, 45),
        ({"exempt_dc_borders": [ENDS[::-1]]}, float("inf")),
        ({"exempt_dc_borders": [ENDS], "additional_limits": [{"max_mw": 70}]}, 70),
    ],
)
def test_the_limit_is_a_share_of_last_years_maximum_and_of_new_lines(settings, expected_mw):
    given = {
        key: [e | {"border": ENDS} if isinstance(e, dict) else e for e in entries]
        for key, entries in settings.items()
    }
    days = {date(2023, 5, 1): 5000, date(2024, 5, 1): 900, date(2024, 6, 1): 300, FRIDAY: 2000}
    rows = [r for day, mw in days.items() for r in market(day, capacity=mw)["border_capacities"]]
    capacities, own = table("border_capacities", rows), RegionSettings.model_validate(given)
    assert yearly_limit_mw(ENDS, MONDAY, capacities, 0.05, own, Notes()) == expected_mw


def test_a_border_without_last_years_capacity_is_refused():
    with pytest.raises(RefusedError, match="highest capacity of 2024"):
        run("italy_north", MONDAY, [market(FRIDAY), market(MONDAY)], {"yearly_capacities": []})


def forward(first, last, price, quoted="2025-02-10"):
    period = {"first_day": first, "last_day": last, "quoted_on": quoted}
    return period | {"zone": IT, "price_eur_per_mwh": price}


ACTIVATION = [{"border": ENDS, "value_eur_per_mwh": 6}]
WEEKS = [forward("2025-02-10", "2025-02-16", 100), forward("2025-02-17", "2025-02-23", 104)]


@pytest.mark.parametrize(
    ("own", "expected_mw", "value"),
    [
        # Balancing gains 25. Energy loses 10 on the first 60 MW, and then 100.
        ({}, 60, 10),
        ({"limit_share": 0.04}, 40, 10),
        ({"margin_mw": 70}, 30, 10),
        ({"threshold_eur_per_mwh": 14}, 60, 24),
        ({"threshold_eur_per_mwh": 15}, 0, 25),
        ({"energy_factors": {IT: 1.4}}, 0, 30),
        ({"energy_factors": {IT: 1.4}, "activation_values": ACTIVATION}, 60, 24),
        ({"forward_prices": WEEKS}, 60, 14),
        ({"forward_prices": [*WEEKS, forward(MONDAY, MONDAY, 120)]}, 0, 30),
        ({"forward_prices": [*WEEKS, forward(MONDAY, MONDAY, 120, "2025-02-16")]}, 60, 14),
    ],
)
def test_italy_north_weighs_bids_against_the_reference_days_books(own, expected_mw, value):
    later = [market(MONDAY - timedelta(days=n), spread=90, books=True) for n in (1, 0)]
    row = at_noon(run("italy_north", MONDAY, [market(FRIDAY, books=True), *later], own))
    assert row["reference_day"] == FRIDAY
    assert (row["allocated_mw"], row["forecast_value_eur_per_mwh"]) == pytest.approx(
        (expected_mw, value)
    )


@pytest.mark.parametrize(
    ("own", "capacity", "expected_mw"),
    [({}, 800, 100), ({}, 70, 70), ({"exempt_within_two_days": True}, 800, 200)],
)
def test_without_books_italy_north_takes_the_spread_and_says_so(own, capacity, expected_mw):
    markets = [market(FRIDAY), market(MONDAY, spread=90, capacity=capacity)]
    results = run("italy_north", MONDAY, markets, own)
    assert at_noon(results)["allocated_mw"] == pytest.approx(expected_mw)
    assert "No order books" in subjects(results)


def test_a_longer_product_is_one_block():
    # A MW of GR's block costs 2 x 5, and the second hour needs few of them. They are taken alike.
    results = run("italy_north", MONDAY, [market(FRIDAY), market(MONDAY, block=True)])
    assert results["bid_results"].filter(bid=GR)["accepted_mw"].to_list() == [300, 300]


@pytest.mark.parametrize(
    ("actual_bids", "own", "set_aside_mw", "used_mw"),
    [
        ((5, 30), {}, 60, 60),
        ((5, 6), {}, 60, 60),  # Once set aside, capacity is free.
        ((30, 5), {}, 60, 0),
        ((5, 30), {"balancing_factors": {IT: 0.5}}, 0, 0),
    ],
)
def test_inverted_sets_aside_on_forecast_bids_and_returns_the_rest(
    actual_bids, own, set_aside_mw, used_mw
):
    markets = [market(FRIDAY, spread=90, books=True), market(MONDAY, bids=actual_bids, books=True)]
    results = run("italy_north_inverted", MONDAY, markets, own)
    row = at_noon(results)
    assert [row[f"{name}_mw"] for name in ("set_aside", "allocated", "released")] == pytest.approx(
        [set_aside_mw, used_mw, set_aside_mw - used_mw]
    )
    assert row["remaining_capacity_mw"] == pytest.approx(800 - set_aside_mw)
    assert row["forecast_value_eur_per_mwh"] is None
    exported = results["energy_results"].filter(mtu_start_utc=row["mtu_start_utc"], zone=GR)
    assert exported["net_position_mw"].item() == pytest.approx(800 - set_aside_mw)
    assert results["border_allocations"].filter(from_zone=IT)["allocated_mw"].sum() == 0


@pytest.mark.parametrize("rules", ["italy_north_inverted", "greece_italy"])
def test_with_no_earlier_bids_nothing_is_set_aside_and_it_is_recorded(rules):
    results = run(rules, MONDAY, [market(DECISION) | {"bids": []}, market(MONDAY, books=True)])
    assert at_noon(results)["set_aside_mw"] == 0
    assert "No forecast for balancing" in subjects(results)


def contract_day(day, own=None, working=(5, 30), today=None, **settings):
    """Over five working and two weekend days, energy is worth (5 x 10 + 2 x 45) / 7 = 20."""
    known = [market(date(2025, 2, 7), bids=working), market(DECISION, spread=45, bids=working)]
    unknown = [market(DECISION + timedelta(days=n), 500, (9, 1), demand=1) for n in (1, 5, 7)]
    return run("greece_italy", day, [*known, *unknown, market(day, **today or {})], own, **settings)


def test_every_day_of_a_contract_sets_aside_the_same_on_what_was_known_a_week_ahead():
    for day, today in ((MONDAY, {}), (date(2025, 2, 23), {"bids": (30, 5), "spread": 99})):
        results = contract_day(day, today=today)
        row = at_noon(results, "balancing_value_forecasts")
        assert (row["set_aside_mw"], row["forecast_balancing_value_eur_per_mw_h"]) == (50, 25)
        assert at_noon(results)["forecast_value_eur_per_mwh"] == pytest.approx(20)
        assert at_noon(results)["allocated_mw"] == (0 if today else 50)


DC = {"exempt_dc_borders": [ENDS]}
LOCAL = [{"zones": [IT], "product": "aFRR", "direction": "up", "min_mw": 120}]
SHARED = {"sharing": [{"provider": GR, "receiver": IT, "product": "aFRR", "max_mw": 30}]}


@pytest.mark.parametrize(
    ("given", "expected_mw"),
    [
        ({"working": (5, 25)}, 0),  # A tie goes to energy.
        ({"working": (5, 25.01)}, 50),
        ({"working": (5, 25), "reserves": SHARED}, 30),
        ({"own": {"adjustment_factors": [{"border": ENDS, "energy": 1.25}]}}, 0),
        ({"own": {"adjustment_factors": [{"border": ENDS, "balancing": 0.8}]}}, 0),
        ({"own": {"same_every_day": False}, "working": (5, 16)}, 50),
        ({"own": DC}, 200),
        ({"own": DC, "procurement_limits": LOCAL}, 80),
        ({"today": {"capacity": 35}}, 35),
    ],
)
def test_greece_italy_sets_aside_only_what_is_worth_strictly_more(given, expected_mw):
    assert at_noon(contract_day(MONDAY, **given))["set_aside_mw"] == pytest.approx(expected_mw)


@pytest.mark.parametrize(
    ("pair_limits", "expected_mw"),
    [([], [0, 50, 50]), ([{"provider": "IT-CSUD", "receiver": IT, "max_mw": 20}], [30, 20, 20])],
)
def test_greece_italy_takes_the_most_surplus_and_not_the_widest_spread(pair_limits, expected_mw):
    """IT-SUD needs 50 MW of each product, and each border has 50 MW. The widest spread would fill
    the one border that can bring mFRR: 50 x 30, where 50 x (25 + 28) can be had."""
    mtu = {"mtu_start_utc": datetime(2025, 2, 17, 11), "to_zone": IT}
    need = {"receiver": IT, "direction": "up", "price": 40.0, "demand_mw": 50.0}
    values = [
        mtu | need | {"from_zone": zone, "provider": zone, "product": name, BALANCING_VALUE: value}
        for zone, name, value in ((GR, "aFRR", 30.0), (GR, "mFRR", 25.0), ("IT-CSUD", "aFRR", 28.0))
    ]
    border = {"limit_mw": 50.0, "energy_value_eur_per_mwh": 0.0}
    borders = [mtu | border | {"from_zone": zone} for zone in (GR, "IT-CSUD")]
    settings = AllocationSettings.model_validate({"reserves": {"pair_limits": pair_limits}})
    found = set_aside_mw(pl.DataFrame(values), pl.DataFrame(borders), settings)
    assert found.to_list() == pytest.approx(expected_mw)


def test_zones_in_the_settings_are_respelled_and_a_wrong_one_is_refused(tmp_path):
    def read(entry):
        head = "rules: greece_italy\nstart: 2025-02-17\nborders: [[GR, IT-SUD]]\nprices: p.csv\n"
        (tmp_path / "platform.yaml").write_text(f"{head}greece_italy:\n  {entry}\n")
        return read_platform_settings(tmp_path).greece_italy

    assert read("exempt_dc_borders: [[GR, IT-South]]").exempt_dc_borders == (ENDS,)
    with pytest.raises(InputError, match="not a border"):
        read("additional_limits: [{border: [GR, FR], max_mw: 5}]")
    with pytest.raises(InputError, match="not a zone"):
        read("countries: {FR: FR}")


def test_each_rule_set_passes_the_independent_checker():
    own = {"energy_factors": {IT: 1.4}, "activation_values": ACTIVATION}
    cases = [
        ("italy_north", True, own, (5, 30)),
        ("italy_north", False, {"threshold_eur_per_mwh": 3}, (5, 30)),
        ("italy_north_inverted", True, own, (30, 5)),
        ("italy_north_inverted", False, {}, (5, 30)),
        ("greece_italy", False, DC, (5, 30)),
    ]
    days = []
    for number, (rules, books, given, bids) in enumerate(cases):
        day = MONDAY + timedelta(days=number)
        markets = [market(date(2025, 2, 7), books=books), market(day, bids=bids, books=books)]
        results = run(rules, day, markets, given)
        assert at_noon(results).get("set_aside_mw") or at_noon(results)["allocated_mw"]
        decided = datetime(2025, 2, 9)
        results["allocation_runs"] = results["allocation_runs"].with_columns(decided_at_utc=decided)
        days.append({name: label(name, rows, day, 1) for name, rows in results.items()})
    assert failed_checks(*days) == {}
