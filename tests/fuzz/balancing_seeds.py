"""Invented files of a balancing platform, in each layout. A file's name begins with its input."""

import json

from tests.fuzz.rows import rows

_NOON, _LATER, _END = "2025-01-15T11:00Z", "2025-01-15T12:00Z", "2025-01-15T13:00Z"
_PRICES = rows(
    "mtu_start,zone,price_eur_per_mwh,mtu_minutes",
    f"{_NOON},SE3,40.5,60",
    f"{_NOON},SE4,49,15",
    "2025-01-15T12:15+01:00,SE4,-3,15",
)
_SETTINGS = """\
start: 2025-01-15
borders: [[SE3, SE4], [SE4, DK2]]
prices: [{file: prices.csv}]
limits:
  borders: [{border: [SE4, DK2], share: 0.12, since: 2025-03-01}]
procurement_limits: [{zones: [SE4, DK2], direction: up, min_mw: 50}]
congestion_income: [{border: [SE4, DK2], first_zone_share: 0.6}]
platform_costs: {cost_eur: 100, members: [{tso: Invented, joined: 2025-01-01}]}
schedule: {allocation: '07:45'}
"""


def _xml(tag, children):
    """A list repeats its element."""
    if isinstance(children, list):
        return "".join(_xml(tag, each) for each in children)
    if isinstance(children, dict):
        children = "\n" + "".join(_xml(*child) for child in children.items())
    return f"<{tag}>{children}</{tag}>\n"


def _series(head, point, resolution="PT60M"):
    period = {
        "timeInterval": {"start": _NOON, "end": _END},
        "resolution": resolution,
        "Point": [{"position": position} | point for position in (1, 2)],
    }
    return head | {"curveType": "A03", "Period": period}


def _document(kind, series, **head):
    return _xml("Publication_MarketDocument", {"type": kind, **head, "TimeSeries": series})


_AFRR = {"process.processType": "A51"}
_UP = {"mRID": "a", "flowDirection.direction": "A01"}
_BID = _UP | {"divisible": "A01", "connecting_Domain.mRID": "SE3", "status": {"value": "A06"}}
_OFFER = {"quantity.quantity": 30, "minimum_Quantity.quantity": 5, "price.amount": 7.5}
_CONSTRAINT = {
    "mRID": "c1",
    "Monitored_RegisteredResource": {
        "flowBasedStudy_Domain.flowBasedMargin_Quantity.quantity": 500,
        "PTDF_Domain": [
            {"mRID": zone, "pTDF_Quantity.quantity": ptdf}
            for zone, ptdf in (("SE3", 0.2), ("SE4", -0.1))
        ],
    },
}
_JAO = {"dateTimeUtc": _NOON, "tso": "T", "cneName": "L1", "contName": "NA", "direction": "DIRECT"}
_JAO |= {"presolved": True, "ram": 500, "ptdf_SE3": 0.2, "ptdf_SE4": -0.1}
_TENDER = "DATE_FROM,DATE_TO,TYPE_OF_RESERVES,PRODUCT"

FILES = {
    "own_layouts": {
        "prices.csv": _PRICES,
        "capacities.csv": rows(
            "mtu_start,mtu_end,from_zone,to_zone,capacity_mw", f"{_NOON},{_END},SE3,SE4,900"
        ),
        "demand.csv": rows("mtu_start,zone,product,direction,demand_mw", f"{_NOON},SE4,aFRR,up,30"),
        "bids.csv": rows(
            "bid,mtu_start,mtu_end,zone,product,direction,volume_mw,min_volume_mw,"
            "price_eur_per_mw_h,is_block,parent_bid",
            f"a,{_NOON},{_END},SE3,aFRR,up,60,10,5,true,",
            f"b,{_LATER},,SE3,aFRR,up,40,,8,,a",
        ),
    },
    "books_and_domains": {
        "order_books.csv": rows(
            "order_id,mtu_start,zone,side,volume_mw,price_eur_per_mwh",
            f"o,{_NOON},SE3,sell,100,20",
            f",{_NOON},SE3,buy,80,90",
        ),
        "flow_based.csv": rows(
            "mtu_start,cnec,ram_mw,ptdf_SE3,ptdf_SE4",
            f"{_NOON},c,500,0.2,-0.1",
            f"{_NOON},d,9,1,0.3",
        ),
    },
    "wide_table": {
        "prices.csv": rows(
            "CET,SE3,SE_4-DA_price", "2025-10-26 02:00,40.5,41", "2025-10-26 02:00,39,38"
        )
    },
    "entsoe_xml": {
        "prices.xml": _document(
            "A44",
            _series(
                {
                    "in_Domain.mRID": "10Y1001A1001A46L",
                    "currency_Unit.name": "EUR",
                    "classificationSequence_AttributeInstanceComponent.position": 1,
                },
                {"price.amount": 40.5},
                "PT15M",
            ),
        ),
        "capacities.xml": _document(
            "A61", _series({"in_Domain.mRID": "SE4", "out_Domain.mRID": "SE3"}, {"quantity": 900})
        ),
        "flow_based.xml": _document("B11", _series({}, {"Constraint_TimeSeries": _CONSTRAINT})),
    },
    "bid_documents": {
        "bids.xml": _xml(
            "ReserveBid_MarketDocument",
            _AFRR
            | {
                "Bid_TimeSeries": [
                    _series(_BID | {"blockBid": "A01"}, _OFFER),
                    _series(_BID | {"mRID": "b", "multipartBidIdentification": "m"}, _OFFER),
                ]
            },
        ),
        "bids.procured.xml": _document(
            "A15",
            _series(_UP, {"quantity": 20, "procurement_Price.amount": 9}),
            **_AFRR | {"area_Domain.mRID": "SE4"},
        ),
    },
    "entsoe_csv": {
        "prices.csv": rows(
            "MTU (CET/CEST),Area,Sequence,Day-ahead Price (EUR/MWh)",
            "26/10/2025 02:45:00 (CEST) - 26/10/2025 02:00:00 (CET),BZN|SE3,Sequence 1,40.5",
            "26/10/2025 03:00:00 - 26/10/2025 03:15:00,BZN|SE3,Without Sequence,39",
        ),
        "capacities.csv": rows(
            "Time (UTC),SE3 > SE4 [MW],SE4 > SE3 [MW]",
            "15.01.2025 11:00 - 15.01.2025 12:00,900,n/e",
        ),
    },
    "energinet": {
        "prices.csv": "HourUTC;PriceArea;SpotPriceEUR\n2025-01-15 11:00;DK2;16,709999\n",
        "demand.afrr.csv": rows("TimeUTC,PriceArea,UpDemandMW,DownDemandMW", f"{_NOON},DK2,50,40"),
    },
    "regelleistung": {
        "demand.xlsx": {
            "001": rows(
                f"{_TENDER},ROUND,GERMANY_BLOCK_DEMAND_[MW]",
                "2025-03-30,2025-03-30,aFRR,POS_00_04,1,1900",
                "2025-03-30,2025-03-30,aFRR,POS_00_04,2,100",
            )
        },
        "bids.xlsx": {
            "001": rows(
                f"{_TENDER},CAPACITY_PRICE_[(EUR/MW)/h],OFFERED_CAPACITY_[MW],COUNTRY",
                "2025-03-30,2025-03-30,aFRR,NEG_20_24,4.5,10,DE",
            )
        },
    },
    "omie": {
        "order_books.1": "Invented;;\n\nHora;Fecha;Pais;Tipo Oferta;Energía Compra/Venta;"
        "Precio Compra/Venta;Ofertada (O)/Casada (C);\n"
        "1;02/01/2009;ES;V;1.500,5;4,25;O;\nH3Q2;02/01/2009;ES;C;300;18,03;O;\n"
    },
    "jao": {"flow_based.json": json.dumps({"data": [_JAO, _JAO | {"ram": 90}]}, indent=1)},
}


def platform(layout):
    files = (
        FILES[layout]
        if any(map(_is_prices, FILES[layout]))
        else {"prices.csv": _PRICES} | FILES[layout]
    )
    named = {"start": "2025-01-15", "borders": [["SE3", "SE4"], ["DK2", "DE"], ["ES", "PT"]]}
    for name in files:
        named.setdefault(name.partition(".")[0], []).append(name)
    return files | {"platform.yaml": json.dumps(named)}


def settings():
    return {"platform.yaml": _SETTINGS, "prices.csv": _PRICES}


def _is_prices(name):
    return name.startswith("prices")
