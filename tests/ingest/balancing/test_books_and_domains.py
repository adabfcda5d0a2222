"""Order books and flow-based domains, as we and their publishers lay them out."""

import json
from datetime import date, datetime

import polars as pl
import pytest

from orchestration.errors import InputError
from orchestration.ingest.balancing import omie
from orchestration.ingest.balancing.files import Source
from orchestration.ingest.balancing.platform import read_platform
from orchestration.ingest.balancing.settings import InputEntry
from orchestration.ingest.files.tables import find_table
from orchestration.ingest.notes import Notes
from tests.platforms import DAY, MTU, flat_prices, write_platform

OMIE = "data/balancing/omie/OfferAndDemandCurve_1_20090102.TXT"
NEXT_DAY = "2025-01-16T11:00Z"
BOOK = "order_id,mtu_start,zone,side,volume_mw,price_eur_per_mwh,parent_bid\n"
OMIE_HEADER = (
    "OMIE - Mercado de electricidad;;;;\n\nPeriodo;Fecha;Pais;Unidad;Tipo Oferta;"
    "Potencia Compra/Venta;Precio Compra/Venta;Ofertada (O)/Casada (C);Tipología de Oferta;\n"
)


@pytest.fixture
def read(tmp_path):
    def read(files=None, **given):
        for name, text in (files or {}).items():
            (tmp_path / name).parent.mkdir(exist_ok=True)
            (tmp_path / name).write_text(text, encoding="utf-8")
        return read_platform(write_platform(tmp_path, prices=flat_prices(DAY, A=1), **given))

    return read


def said(tables, name):
    return " ".join(tables[name]["message"])


def test_omies_matched_curves_give_the_published_volume_and_price(reference_data):
    path, notes = reference_data / OMIE, Notes()
    table = find_table(path, path.read_bytes(), omie.CLUES, notes)
    steps = omie.curves(Source("order_books", "f", path, InputEntry(file="f")), table, notes)
    assert steps.height == 1940
    for side in ("buy", "sell"):
        assert steps.filter("is_matched", side=side)["volume_mw"].sum() == pytest.approx(25312.1)
    assert steps.filter("is_matched", side="sell")["price_eur_per_mwh"].max() == 53.69


def test_omies_book_is_its_offered_curves_alone(read, reference_data):
    entry = {"file": str(reference_data / OMIE), "zone": "ES"}
    tables = read(order_books=entry, borders=[["ES", "FR"]])
    orders = tables["energy_orders"]
    # Counted and summed with awk.
    totals = orders.group_by("side").agg(pl.len(), pl.sum("volume_mw").round(1)).sort("side")
    assert totals.rows() == [("buy", 141, 29911.7), ("sell", 1100, 64156.7)]
    assert orders.select("delivery_day", "mtu_start_utc", "mtu_minutes").unique().rows() == [
        (date(2009, 1, 2), datetime(2009, 1, 1, 23), 60)
    ]
    assert orders["price_eur_per_mwh"].max() == 180.3
    assert "cent/kWh" in said(tables, "input_notes")
    with pytest.raises(InputError, match="names no zone"):
        read(order_books=reference_data / OMIE)


def test_omies_quarter_hours_follow_the_long_day_and_cheap_euros_stay_euros(read):
    rows = "H25Q4;26/10/2025;ES;;V;1.500;-0,50;O;S;\nH25Q1;27/10/2025;ES;;V;1,0;2,00;O;S;\n"
    tables = read(order_books=OMIE_HEADER + rows, borders=[["ES", "PT"]])
    shown = ("mtu_start_utc", "mtu_minutes", "volume_mw", "price_eur_per_mwh")
    assert tables["energy_orders"].select(shown).rows() == [
        (datetime(2025, 10, 26, 22, 45), 15, 1500, -0.5)
    ]
    assert "2025-10-27 has no hour 25" in said(tables, "refused_inputs")


def test_two_copies_of_a_book_count_once_and_two_like_steps_twice(read, tmp_path):
    steps = [f",{MTU},A,Sell,10,-5,\n", f",{MTU},A,sell,10,-5,\n", f",{MTU},A,sell,7,30,\n"]
    files = {"b/1.csv": BOOK + "".join(steps), "b/2.csv": BOOK + "".join(reversed(steps))}
    tables = read(files, order_books=tmp_path / "b")
    assert tables["energy_orders"]["volume_mw"].to_list() == [10, 10, 7]
    assert tables["refused_inputs"].is_empty()


@pytest.mark.parametrize(
    ("row", "message"),
    [
        (f"x,{MTU},A,sell,,9,", "row 5: order 'x' has no volume_mw"),
        (f"x,{MTU},A,sell,-1,9,", "negative volume_mw"),
        (f"x,{MTU},A,offer,1,9,", "'offer' is not a side"),
        (f"a,{MTU},A,sell,2,9,", "also given in order_books.csv, row 2"),
        (f"x,{MTU},A,sell,1,9,lost", "the parent 'lost'"),
    ],
)
def test_a_faulty_order_takes_out_its_zones_book_for_that_day(read, row, message):
    sound = f"a,{MTU},A,sell,1,9,\nb,{MTU},B,buy,1,9,r\na,{NEXT_DAY},A,sell,1,9,\n"
    tables = read(order_books=BOOK + sound + row, bids=[("r", MTU, "B", "aFRR", "up", 1, 1)])
    kept = tables["energy_orders"].select(pl.col("delivery_day").dt.day(), "zone")
    assert kept.rows() == [(15, "B"), (16, "A")]
    assert message in said(tables, "refused_inputs")


def test_a_book_is_not_taken_for_prices(tmp_path):
    with pytest.raises(InputError, match="Name it under 'order_books'"):
        read_platform(write_platform(tmp_path, prices=f"{BOOK}a,{MTU},A,sell,1,9,\n"))


def test_entsoes_domain_has_the_counted_constraints(read, reference_data):
    path = reference_data / "data/balancing/entsoe_api_bodies/B11_flow_based_CWE.zip"
    tables = read(flow_based=path, borders=[["BE", "FR"], ["BE", "NL"], ["DE-LU", "NL"]])
    cnecs, hour = tables["flow_based_cnecs"], datetime(2018, 12, 30, 23)
    assert (cnecs.height, cnecs.filter(mtu_start_utc=hour).height) == (1888, 112)
    first = {"mtu_start_utc": hour, "cnec": "15565440000"}
    assert cnecs.filter(**first)["ram_mw"].item() == 888
    ptdfs = tables["flow_based_ptdfs"].filter(**first)
    assert ptdfs["ptdf"].to_list() == [-0.04419, -0.02456, -0.05096, -0.04006]
    assert "'AT'. The domain is used as if" in said(tables, "input_notes")


@pytest.mark.parametrize("form", ["json", "csv"])
def test_jaos_domain_is_its_presolved_rows_for_the_hubs_that_have_ptdfs(read, form):
    line = {"dateTimeUtc": MTU, "tso": "T", "cneName": "Invented  ", "contName": "NA"}
    line |= {"direction": "DIRECT", "presolved": True, "ptdf_DE": 0.2, "ptdf_FR": -1e-05}
    rows = [line | {"ram": ram, "ptdf_CH": None} for ram in (500, 600, 700)]
    rows[2]["presolved"] = False
    text = json.dumps({"data": [row | {"contingencies": [{"number": 1}]} for row in rows]})
    if form == "csv":
        text = pl.DataFrame(rows).rename(lambda n: n[0].upper() + n[1:]).write_csv(separator=";")
    tables = read(flow_based=text, borders=[["DE", "FR"], ["CH", "FR"]])
    assert tables["flow_based_cnecs"].select("cnec", "ram_mw").rows() == [
        ("T / Invented / DIRECT", 500),
        ("T / Invented / DIRECT (2)", 600),
    ]
    ptdfs = tables["flow_based_ptdfs"].select("zone", "ptdf").rows()
    assert ptdfs == [("DE-LU", 0.2), ("FR", -1e-05)] * 2


def test_a_domain_reads_the_same_wide_and_long(read):
    wide = read(flow_based=[(MTU, "x", 100, 0.5, 0)])
    long = read(flow_based=f"mtu_start,cnec,ram_mw,zone,ptdf\n{MTU},x,100,A,.5\n{MTU},x,100,B,0")
    for tables in (wide, long):
        assert tables["flow_based_cnecs"]["ram_mw"].to_list() == [100]
        assert tables["flow_based_ptdfs"].select("zone", "ptdf").rows() == [("A", 0.5), ("B", 0)]


@pytest.mark.parametrize(
    ("row", "message"),
    [
        (("y", None, 0.1, 0), "has no RAM"),
        (("y", -1, 0.1, 0), "negative RAM"),
        (("y", 5, 0.1, None), "no PTDF for B"),
        (("y", 5, 12, 0), "PTDF of 12.0 for A"),
        (("x", 90, 0.5, 0), "90.0 here and 100.0 in flow_based.csv, row 2"),
        (("x", 100, 0.4, 0), "0.4 here and 0.5"),
    ],
)
def test_a_faulty_constraint_takes_out_the_domain_of_that_day(read, row, message):
    tables = read(flow_based=[(MTU, "x", 100, 0.5, 0), (MTU, *row), (NEXT_DAY, "x", 100, 0.5, 0)])
    assert tables["flow_based_cnecs"]["delivery_day"].to_list() == [date(2025, 1, 16)]
    assert message in said(tables, "refused_inputs")


def test_a_ptdf_with_no_row_is_not_zero(read):
    rows = f"{MTU},x,100,A,.5\n{MTU},x,100,B,0\n{MTU},y,100,A,.5"
    tables = read(flow_based=f"mtu_start,cnec,ram_mw,zone,ptdf\n{rows}")
    assert "1 of the domain's 2 zones" in said(tables, "refused_inputs")
