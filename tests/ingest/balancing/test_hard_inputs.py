"""Awkward series and bids: what is stored, what is refused for a day, and what stops the read."""

import random
import zipfile
from datetime import date, datetime, timedelta

import polars as pl
import pytest

from orchestration import catalogue
from orchestration.errors import InputError
from orchestration.ingest.balancing.platform import read_platform
from tests.platforms import COLUMNS, DAY, MTU, flat_prices, mtus, one_border, write_platform

NEXT_DAY = DAY + timedelta(days=1)
HEADER = "mtu_start,zone,price_eur_per_mwh\n"


def series(values, start="2025-01-14T23:00Z", end="2025-01-15T23:00Z", curve="A01", sequence=None):
    tag = "classificationSequence_AttributeInstanceComponent.position"
    points = "".join(
        f"<Point><position>{n}</position><price.amount>{value}</price.amount>"
        f"<quantity>{value}</quantity></Point>"
        for n, value in values.items()
    )
    return (
        "<TimeSeries><in_Domain.mRID>A</in_Domain.mRID><out_Domain.mRID>B</out_Domain.mRID>"
        f"{f'<{tag}>{sequence}</{tag}>' if sequence else ''}<curveType>{curve}</curveType>"
        f"<Period><timeInterval><start>{start}</start><end>{end}</end></timeInterval>"
        f"<resolution>PT60M</resolution>{points}</Period></TimeSeries>"
    )


def document(*all_series, kind="A44"):
    body = f"<type>{kind}</type>{''.join(all_series)}"
    return f'<Publication_MarketDocument xmlns="urn:x">{body}</Publication_MarketDocument>'


def read_prices(folder, *texts):
    (folder / "prices").mkdir()
    for number, text in enumerate(texts):
        (folder / f"prices/{number}.csv").write_text(text)
    return read_platform(write_platform(folder, prices=folder / "prices"))


def as_csv(rows):
    return HEADER + "".join(f"{mtu},{zone},{price}\n" for mtu, zone, price in rows)


def stored(tables):
    return tables["day_ahead_prices"]["price_eur_per_mwh"].to_list()


def refused(tables):
    return tables["refused_inputs"].select("delivery_day", "message").rows()


def test_every_table_is_there_with_its_columns(tmp_path):
    tables = read_platform(one_border(tmp_path))
    assert {name: table.schema for name, table in tables.items()} == {
        name: catalogue.schema_of(name) for name in catalogue.BALANCING_INPUTS
    }


@pytest.mark.parametrize("end", ["2024-03-31T22:00Z", "2024-03-31T23:00Z"])
def test_24_points_on_the_23_hour_day_are_refused_by_document_and_point(tmp_path, end):
    points = dict.fromkeys(range(1, 25), 700)
    text = document(series(points, "2024-03-30T23:00Z", end), series({1: 500}), kind="A61")
    tables = read_platform(one_border(tmp_path, capacities=text))
    [(day, message)] = refused(tables)
    assert day == date(2024, 3, 31)
    assert "capacities.csv" in message
    assert "surplus point at position 24" in message
    assert tables["border_capacities"].select("from_zone", "capacity_mw").rows() == [("B", 500)]


@pytest.mark.parametrize("layout", ["own", "wide", "wide, newest first"])
def test_the_long_day_keeps_its_100_quarter_hours_in_order(tmp_path, layout):
    starts = mtus(date(2025, 10, 26), 15)
    text = as_csv((mtu, "A", n) for n, mtu in enumerate(starts))
    if layout != "own":
        hours = [0, 1, 2, *range(2, 24)]
        lines = [f"2025-10-26 {hours[n // 4]:02}:{n % 4 * 15:02},{n}" for n in range(100)]
        text = "\n".join(["CET,A", *(lines if layout == "wide" else lines[::-1])])
    tables = read_prices(tmp_path, text)
    assert stored(tables) == list(range(100))
    assert [f"{t:%Y-%m-%dT%H:%MZ}" for t in tables["day_ahead_prices"]["mtu_start_utc"]] == starts


def test_neighbours_keep_their_own_mtu_and_negative_prices(tmp_path):
    tables = read_prices(tmp_path, as_csv(flat_prices(DAY, 15, A=-5) + flat_prices(DAY, B=-2)))
    counts = tables["day_ahead_prices"].group_by("zone", "mtu_minutes", "price_eur_per_mwh").len()
    assert sorted(counts.rows()) == [("A", 15, -5, 96), ("B", 60, -2, 24)]


def test_of_two_auctions_the_coupled_one_is_used_and_recorded(tmp_path):
    tables = read_prices(tmp_path, document(series({1: 9}, sequence=2), series({1: 7}, sequence=1)))
    assert stored(tables) == [7]
    assert tables["input_notes"]["subject"].to_list() == ["Choice of auction"]


@pytest.mark.parametrize("sequences", [(None, None), (2, 3)])
def test_two_auctions_that_cannot_be_told_apart_are_refused(tmp_path, sequences):
    both = (series({1: price}, sequence=n) for price, n in zip((9, 7), sequences, strict=True))
    tables = read_prices(tmp_path, document(*both))
    assert stored(tables) == []
    assert {day for day, _ in refused(tables)} == {DAY}


@pytest.mark.parametrize(
    ("curve", "prices"), [("A03", [1, 2, 2, 2] + [5] * 20), ("A01", [1, 2, 5])]
)
def test_only_an_a03_curve_fills_omitted_positions(tmp_path, curve, prices):
    assert (
        stored(read_prices(tmp_path, document(series({1: 1, 2: 2, 5: 5}, curve=curve)))) == prices
    )


def test_an_acknowledgement_is_missing_data(tmp_path):
    reason = "<Reason><code>999</code><text>No matching data found</text></Reason>"
    root = "Acknowledgement_MarketDocument"
    tables = read_prices(tmp_path, f"<{root}>{reason}</{root}>")
    assert tables["input_notes"].select("topic", "subject").rows() == [("left_out", "Missing data")]
    assert stored(tables) == refused(tables) == []


def test_a_bid_file_with_no_rows_is_marked_for_the_gate(tmp_path):
    notes = read_platform(one_border(tmp_path, bids=[]))["input_notes"]
    assert notes.select("topic", "subject").rows() == [("left_out", "Empty bid file")]


@pytest.mark.parametrize(
    "header",
    [
        HEADER,
        "CET,A",
        "MTU (CET/CEST),Area,Day-ahead Price (EUR/MWh)",
        "HourUTC;PriceArea;SpotPriceEUR",
    ],
)
def test_a_price_file_with_no_rows_is_noted(tmp_path, header):
    assert read_prices(tmp_path, header)["input_notes"]["subject"].to_list() == ["Empty file"]


def test_bids_that_have_not_come_are_noted_but_prices_must_be_there(tmp_path):
    (one_border(tmp_path) / "bids.csv").unlink()
    tables = read_platform(tmp_path)
    assert tables["bids"].is_empty()
    assert tables["input_notes"]["subject"].to_list() == ["Missing file"]
    (tmp_path / "prices.csv").unlink()
    with pytest.raises(InputError, match="does not exist"):
        read_platform(tmp_path)


def test_a_clash_names_both_rows_and_spares_other_days_and_zones(tmp_path):
    good = as_csv(flat_prices(DAY, A=1, B=2) + flat_prices(NEXT_DAY, A=3))
    tables = read_prices(tmp_path, good, as_csv([(MTU, "A", 9)]))
    [(day, message)] = refused(tables)
    assert day == DAY
    assert "0.csv, row 26" in message
    assert "1.csv, row 2" in message
    assert stored(tables) == [2] * 24 + [3] * 24


@pytest.mark.parametrize("seed", range(5))
def test_overlapping_files_of_any_mtu_give_each_quarter_hour_once(tmp_path, seed):
    chance, texts, expected = random.Random(seed), [], {}
    for minutes in chance.choices([15, 30, 60], k=4):
        picked = chance.sample(range(0, 1440, minutes), 12)
        rows = (f"{mtus(DAY, 15)[m // 15]},A,{m // 60},{minutes}\n" for m in picked)
        texts.append(HEADER.strip() + ",mtu_minutes\n" + "".join(rows))
        expected |= {m + step: m // 60 for m in picked for step in range(0, minutes, 15)}
    prices = read_prices(tmp_path, *texts)["day_ahead_prices"]
    found = [
        ((start - datetime(2025, 1, 14, 23)) // timedelta(minutes=1) + step, price)
        for _, start, _, minutes, price in prices.rows()
        for step in range(0, minutes, 15)
    ]
    assert found == sorted(expected.items())


@pytest.mark.parametrize(("hourly", "prices"), [(2.5, [1, 2, 3, 4]), (1, [])])
def test_an_hourly_price_beside_quarter_hours_must_be_their_mean(tmp_path, hourly, prices):
    quarters = [(mtu, "A", n) for n, mtu in enumerate(mtus(DAY, 15)[:4], start=1)]
    tables = read_prices(tmp_path, as_csv(quarters), as_csv([(mtus(DAY)[0], "A", hourly)]))
    assert stored(tables) == prices


@pytest.mark.parametrize(
    ("start", "minutes", "is_noted"),
    [("12:00+01:00", 60, False), ("11:30Z", 30, False), ("11:15", 15, True)],
)
def test_a_lone_row_is_an_hour_unless_its_start_says_otherwise(tmp_path, start, minutes, is_noted):
    tables = read_prices(tmp_path, as_csv([(f"{DAY}T{start}", "A", 1)]))
    row = tables["day_ahead_prices"].select(pl.col("mtu_start_utc").dt.hour(), "mtu_minutes").row(0)
    assert row == (11, minutes)
    assert tables["input_notes"].height == is_noted


def test_other_zones_and_empty_cells_are_noted_and_never_zero(tmp_path):
    tables = read_prices(tmp_path, as_csv([(MTU, "A", ""), (MTU, "B", 0), (MTU, "C", 4)]))
    assert stored(tables) == [0]
    assert set(tables["input_notes"]["subject"]) == {"Missing data", "Outside the platform"}


def bid(name, **changes):
    cells = (name, MTU, "A", "afrr", "Up", 10, 5)
    return dict(zip(COLUMNS["bids"].split(), cells, strict=True)) | changes


@pytest.mark.parametrize(
    ("bad", "words"),
    [
        ([bid("x", price_eur_per_mw_h=-1)], "negative price"),
        ([bid("x", volume_mw=-1)], "negative volume"),
        ([bid("x", volume_mw=None)], "has no volume"),
        ([bid("x", min_volume_mw=11)], "above its volume"),
        ([bid("x", mtu_end="2025-01-16T01:00Z")], "Split it at midnight"),
        ([bid("x", mtu_end=MTU)], "is empty"),
        ([bid("x", mtu_start="2025-01-15T11:07Z", zone="B")], "not on a quarter-hour"),
        ([bid("x", product="FCR")], "not a product"),
        ([bid("x", parent_bid="gone"), bid("y", parent_bid="x")], "parent 'gone'"),
        ([bid("x", parent_bid="good", mtu_end="2025-01-15T13:00Z")], "parent 'good'"),
        ([bid("x"), bid("x")], "also given in bids.csv, row 4"),
        ([bid("x", mtu_start="2025-01-15T10:00Z", mtu_end="2025-01-15T13:00Z"), bid("x")], "also"),
    ],
)
def test_a_bad_bid_is_refused_with_its_row_and_the_others_stay(tmp_path, bad, words):
    tables = read_platform(one_border(tmp_path, bids=[bid("good"), *bad]))
    assert tables["bids"]["bid"].to_list() == ["good"]
    day, message = refused(tables)[0]
    assert day == DAY
    assert message.startswith("bids.csv, row 3: ")
    assert words in message


def test_an_end_makes_a_block_and_no_minimum_means_divisible(tmp_path):
    bids = [bid("a"), bid("b", mtu_end="2025-01-15T23:00Z", min_volume_mw=10)]
    found = read_platform(one_border(tmp_path, bids=bids))["bids"]
    hours = pl.col("mtu_end_utc").dt.hour()
    assert found.select(hours, "is_block", "min_volume_mw").rows() == [
        (12, False, 0),
        (23, True, 10),
    ]


def test_the_same_bids_in_a_file_and_in_an_archive_count_once(tmp_path):
    with zipfile.ZipFile(one_border(tmp_path) / "again.zip", "w") as archive:
        archive.write(tmp_path / "bids.csv", "bids.csv")
    tables = read_platform(
        one_border(tmp_path, bids=[tmp_path / "bids.csv", tmp_path / "again.zip"])
    )
    assert (tables["bids"].height, refused(tables)) == (2, [])


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        ({"prices": ""}, "the file is empty"),
        ({"prices": "a,b\n1,2\n"}, "the header lacks"),
        ({"prices": as_csv([(MTU, "A", "dear")])}, "row 2, column 'price_eur_per_mwh'"),
        ({"prices": f"UTC,A,B\n{MTU},1,dear\n"}, "row 2, column 'B'"),
        ({"prices": document(series({1: 1}))[:-9]}, "cut short"),
        ({"prices": document(series({1: "NaN"}))}, "Point 1 of Period 1 of TimeSeries 1"),
        ({"prices": '<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>'}, "entities"),
        ({"prices": "PK\x03\x04 cut short"}, "damaged"),
        ({"bids": [bid("x", min_volume=10)]}, "Did you mean 'min_volume_mw'"),
    ],
)
def test_a_file_that_cannot_be_read_says_where(tmp_path, inputs, words):
    with pytest.raises(InputError, match=words):
        read_platform(one_border(tmp_path, **inputs))
