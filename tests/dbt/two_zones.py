"""Section 4 of the worked examples as stored results, written by hand with no solver.

A needs 200 MW and is offered 600 at 5. B needs 300 and is offered 400 at 20. The border carries
1,000 MW, and from A to B it is forecast at 9 + 1. On 30 March B is offered only 160 MW in the
second hour and 50 in the third, and the actual spread is 12. 31 March has 23 hours and no prices,
and is allocated again after its default limit from A to B rose to 12%.
"""

import json
from collections import defaultdict
from datetime import date, datetime, timedelta

import polars as pl

from orchestration import catalogue

FIRST_DAY, SHORT_DAY = date(2024, 3, 30), date(2024, 3, 31)
MIDNIGHT = datetime(2024, 3, 29, 23)
SETTINGS = {
    "name": "Two <b>zones</b>",
    "rules": "nordic",
    "start": "2024-03-30",
    "limits.default_share": "0.1",
    "limits.structural_window_days": "30",
    "limits.structural_day_share": "0.5",
    "limits.borders": json.dumps(
        [
            {"border": ["A", "B"], "share": 0.12, "both_ways": False, "since": "2024-03-31"},
            {"border": ["B", "A"], "share": 0.14, "both_ways": True, "since": "2024-05-01"},
        ]
    ),
    "congestion_income": json.dumps([{"border": ["B", "A"], "first_zone_share": 0.7}]),
}
_AFRR = {"product": "aFRR", "direction": "up"}
_A_TO_B = {"from_zone": "A", "to_zone": "B"}
_B_TO_A = {"from_zone": "B", "to_zone": "A"}


def two_zone_tables(*, allocated=True):
    rows = defaultdict(list)
    rows["platform_borders"] = [_A_TO_B, _B_TO_A]
    rows["settings"] = [
        {"scenario": "main", "setting": name, "setting_value": value, "is_default": False}
        for name, value in SETTINGS.items()
    ]
    for quarter in range(96):
        mtu = _mtu(FIRST_DAY, MIDNIGHT + timedelta(minutes=15 * quarter), 15)
        rows["day_ahead_prices"] += [
            mtu | {"zone": "A", "price_eur_per_mwh": 30},
            mtu | {"zone": "B", "price_eur_per_mwh": (39, 45)[quarter % 2]},
        ]
        # The first hour in full, and half of the second.
        if quarter < 6:
            rows["used_capacities"].append(mtu | _A_TO_B | _AFRR | {"used_mw": 20 * quarter})
    if allocated:
        _day(rows, FIRST_DAY, 1, 0.1, [(400, 100), (160, 140), (50, 200)] + [(400, 100)] * 21)
        _day(rows, SHORT_DAY, 1, 0.1, [(400, 100)] * 23)
        _day(rows, SHORT_DAY, 2, 0.12, [(400, 120)] * 23)
        rows["curtailment_results"].append(
            _mtu(FIRST_DAY, MIDNIGHT)
            | _A_TO_B
            | _AFRR
            | {"version": 1, "curtailed_capacity_mw": 500, "requested_by": "<i>TSO</i>"}
            | {"curtailed_mw": 50, "curtailed_energy_mw": 450, "replacement_mw": 50}
            | {"uncovered_mw": 0, "stranded_cost_eur": 250, "replacement_cost_eur": 1000}
            | {"firmness_cost_eur": 1250}
        )
    return {
        name: catalogue.conform(name, pl.DataFrame(rows[name], infer_schema_length=None))
        if rows[name]
        else catalogue.empty(name)
        for name in catalogue.BALANCING_TABLES
    }


def _mtu(day, start, minutes=60):
    return {"delivery_day": day, "mtu_start_utc": start, "mtu_minutes": minutes}


def _day(rows, day, version, default_share, hours):
    cost_eur = 0
    for hour, (offered_mw, exchanged_mw) in enumerate(hours):
        start = MIDNIGHT + (day - FIRST_DAY) + timedelta(hours=hour)
        mtu = _mtu(day, start) | {"version": version}
        in_a, in_b = 200 + exchanged_mw, min(offered_mw, 300 - exchanged_mw)
        cost_eur += 5 * in_a + 20 * in_b + 10 * exchanged_mw
        _zone(rows, mtu, "A", 200, 600, 5, in_a, -exchanged_mw)
        _zone(rows, mtu, "B", 300, offered_mw, 20, in_b, exchanged_mw)
        _border(rows, mtu | _A_TO_B, default_share, exchanged_mw, 9, 1, 15)
        _border(rows, mtu | _B_TO_A, 0.1, 0, 0, 0.1, 0)
    rows["allocation_runs"].append(
        {"delivery_day": day, "version": version, "rules": "nordic", "mtu_minutes": 60}
        | {"decided_at_utc": datetime(2024, 3, 29, 7 + version), "status": "optimal", "seconds": 1}
        | {"technical_price_limit_eur_per_mw_h": 4000}
        | {"objective_eur": cost_eur, "bound_eur": cost_eur}
    )


def _zone(rows, mtu, zone, demand_mw, offered_mw, price, taken_mw, import_mw):
    key = mtu | _AFRR | {"zone": zone, "price_eur_per_mw_h": price}
    alone_mw = min(demand_mw, offered_mw)
    rows["bid_results"].append(
        key
        | {"bid": zone.lower(), "bid_start_utc": mtu["mtu_start_utc"], "is_block": False}
        | {"volume_mw": offered_mw, "min_volume_mw": 0}
        | {"accepted_mw": taken_mw, "accepted_alone_mw": alone_mw}
    )
    rows["procurement_results"].append(
        key
        | {"is_coupled": True, "demand_mw": demand_mw, "procured_mw": taken_mw}
        | {"shortfall_mw": demand_mw - taken_mw - import_mw, "procured_alone_mw": alone_mw}
        | {"shortfall_alone_mw": demand_mw - alone_mw, "price_alone_eur_per_mw_h": price}
    )
    rows["procurement_limit_results"].append(
        {name: value for name, value in mtu.items() if name != "mtu_minutes"}
        | {"procurement_limit": 1, "zone": zone, "direction": "up", "minimum_missed_mw": 0}
        | {"min_procured_mw": 450, "max_procured_mw": 500}
    )


def _border(rows, key, default_share, allocated_mw, initial, markup, price):
    limit_share = max(default_share, allocated_mw / 1000)
    rows["border_allocations"].append(
        key
        | {"capacity_mw": 1000, "reference_day": key["delivery_day"] - timedelta(1)}
        | {"initial_value_eur_per_mwh": initial, "markup_eur_per_mwh": markup}
        | {"forecast_value_eur_per_mwh": initial + markup, "default_limit_share": default_share}
        | {"scarcity_limit_share": 0.2, "limit_share": limit_share}
        | {"limit_reason": "B lacks bids." if limit_share > default_share else None}
        | {"allocated_mw": allocated_mw, "remaining_capacity_mw": 1000 - allocated_mw}
    )
    rows["product_allocations"].append(
        key
        | _AFRR
        | {"allocated_mw": allocated_mw, "czc_price_eur_per_mw_h": price}
        | {"congestion_income_eur": allocated_mw * price}
    )
