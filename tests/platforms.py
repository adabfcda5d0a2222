"""Small invented balancing platforms, written in our own layouts."""

import json
from datetime import UTC, date, datetime, time, timedelta
from pathlib import Path
from zoneinfo import ZoneInfo

import polars as pl

DAY = date(2025, 1, 15)
MTU = "2025-01-15T11:00Z"
"""The one hour of `one_border`: noon on `DAY`."""

COLUMNS = {
    "prices": "mtu_start zone price_eur_per_mwh",
    "capacities": "mtu_start from_zone to_zone capacity_mw",
    "demand": "mtu_start zone product direction demand_mw",
    "bids": "bid mtu_start zone product direction volume_mw price_eur_per_mw_h",
    "used_capacity": "mtu_start from_zone to_zone product direction used_mw",
    "curtailments": "mtu_start from_zone to_zone curtailed_capacity_mw",
    "factors": "mtu_start zone forecast_factor factor_value",
    "order_books": "mtu_start zone side volume_mw price_eur_per_mwh",
    "flow_based": "mtu_start cnec ram_mw ptdf_A ptdf_B",
}


def mtus(day, minutes=60):
    """The starts of a delivery day's MTUs, as ISO 8601 text in UTC."""
    first, last = (
        datetime.combine(each, time(), ZoneInfo("Europe/Brussels")).astimezone(UTC)
        for each in (day, day + timedelta(days=1))
    )
    step = timedelta(minutes=minutes)
    return [f"{first + n * step:%Y-%m-%dT%H:%MZ}" for n in range((last - first) // step)]


def flat_prices(day, minutes=60, **by_zone):
    """Rows of prices that hold all day, as in `flat_prices(DAY, A=40, B=49)`."""
    return [(mtu, zone, price) for mtu in mtus(day, minutes) for zone, price in by_zone.items()]


def write_platform(folder, **given):
    """Write `platform.yaml` and a CSV file for each input, and return the folder.

    An input (`prices=`, `capacities=`, `demand=`, `bids=` and the other keys of `COLUMNS`) is a
    frame, a list of tuples in the order of `COLUMNS`, a list of dicts, or the text of a file. A
    `Path`, a list of them, or a dict with `file` is named in the settings and not written.
    Any other argument is a setting; `start` is `DAY` and `borders` is A - B unless given.
    """
    folder = Path(folder)
    folder.mkdir(parents=True, exist_ok=True)
    settings = {"start": DAY, "borders": [["A", "B"]]}
    for key, value in given.items():
        if value is not None and key in COLUMNS and not _names_files(value):
            (folder / f"{key}.csv").write_text(_as_csv(key, value), encoding="utf-8")
            value = f"{key}.csv"
        if value is not None:
            settings[key] = value
    lines = (f"{key}: {json.dumps(value, default=str)}\n" for key, value in settings.items())
    (folder / "platform.yaml").write_text("".join(lines), encoding="utf-8")
    return folder


def one_border(
    folder,
    *,
    spread=9,
    offered_in_b_mw=400,
    direction="up",
    actual_spread=None,
    days=1,
    **changes,
):
    """One border, one hour a day of aFRR, from `DAY`. With no change, 100 MW go from A to B.

    Capacity is 1,000 MW each way. A needs 200 MW and is offered 600 MW at 5; B needs 300 MW and
    is offered 400 MW at 20. B was `spread` dearer on the day before `DAY`, and is `actual_spread`
    dearer from `DAY` on (by default the same). Other arguments go to `write_platform`.
    """
    delivery_days = [DAY + timedelta(days=n) for n in range(days)]
    hours = [mtus(day)[12] for day in delivery_days]
    actual = spread if actual_spread is None else actual_spread
    inputs = {
        "prices": flat_prices(DAY - timedelta(days=1), A=40, B=40 + spread)
        + [row for day in delivery_days for row in flat_prices(day, A=40, B=40 + actual)],
        "capacities": [(mtu, *way, 1000) for mtu in hours for way in ("AB", "BA")],
        "demand": [
            (mtu, zone, "aFRR", direction, mw)
            for mtu in hours
            for zone, mw in (("A", 200), ("B", 300))
        ],
        "bids": [
            (zone.lower(), mtu, zone, "aFRR", direction, mw, price)
            for mtu in hours
            for zone, mw, price in (("A", 600, 5), ("B", offered_in_b_mw, 20))
        ],
    }
    return write_platform(folder, **(inputs | changes))


def _names_files(value):
    items = value if isinstance(value, list) else [value]
    return any(
        isinstance(item, Path) or (isinstance(item, dict) and "file" in item) for item in items
    )


def _as_csv(role, rows):
    if isinstance(rows, str):
        return rows
    if not isinstance(rows, pl.DataFrame):
        names = COLUMNS[role].split()
        records = [r if isinstance(r, dict) else dict(zip(names, r, strict=True)) for r in rows]
        cells = [{k: None if v is None else str(v) for k, v in r.items()} for r in records]
        rows = (
            pl.DataFrame(cells, infer_schema_length=None) if cells else pl.DataFrame(schema=names)
        )
    return rows.write_csv()
