"""The text behind each rule set: what its report cites, and the tables that it publishes."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from reports.warehouse import Row


@dataclass(frozen=True)
class Text:
    """A methodology.

    `articles`: by subject, as the report cites them. A subject that the text lacks has none.
    `tables`: by the name it is exported under, the warehouse's view.
    `own_views`: matches the views of schema `publication` that are exported as they are named.
    `forecasts`: whether the allocation rests on a forecast.
    """

    process: str
    title: str
    naming: str
    articles: Mapping[str, str]
    tables: Mapping[str, str] = field(default_factory=dict)
    own_views: str = r"rcc_.*"
    firmness_bearer: str = "The TSOs concerned bear the cost"
    forecasts: bool = True

    def cite(self, subject: str) -> str:
        """The article in brackets, to follow a sentence's last word."""
        return f" ({self.articles[subject]})" if subject in self.articles else ""

    def exported(self, views: Sequence[Row]) -> list[Row]:
        """Each table's `name`, `meaning` and `source`, given those of schema `publication`."""
        own = [view for view in views if re.fullmatch(self.own_views, view["name"])]
        named = [
            {"name": name, "meaning": _MEANINGS[source], "source": source}
            for name, source in self.tables.items()
        ]
        return sorted(own + named, key=lambda table: table["name"])


_BIDS = "marts.procured_bids"
_ALLOCATIONS = "publication.art12_1_allocations"
_CAPACITIES = "marts.capacity_releases"
_CNECS = "marts.cnec_capacities"
_USE = "publication.art12_2a_use"
_BENEFITS = "publication.art12_2b_benefits"
_INCOME = "marts.congestion_income"
_FIRMNESS = "marts.firmness_costs"
_EFFICIENCY = "marts.forecast_efficiency"
_SETTLEMENTS = "marts.settlements"
_PLATFORM_COSTS = "marts.platform_cost_payments"

_MEANINGS = {
    _BIDS: "The volume and price of each procured bid, without its name. One row per MTU and bid.",
    _ALLOCATIONS: "Allocated capacity, with its limit, its value for energy and its price. One row "
    "per MTU, direction of a border, product and direction.",
    _CAPACITIES: "Capacity set aside for balancing, released again, and left for the day-ahead "
    "market. One row per MTU and direction of a border.",
    _CNECS: "The margin that balancing takes in a flow-based domain. One row per MTU and CNEC.",
    _USE: "Allocated, curtailed, used and unused capacity. One row per MTU, direction of a border, "
    "product and direction. Use is empty where it was not given.",
    _BENEFITS: "Costs and benefits against no exchange. One row per MTU, zone, product and "
    "direction. What needs the day's own prices is empty until they are given.",
    _INCOME: "Congestion income. One row per allocation and each of its border's two zones.",
    _FIRMNESS: "Curtailments and their cost. One row per curtailed MTU, direction of a border, "
    "product and direction.",
    _EFFICIENCY: "Forecast against actual values of capacity. One row per month, direction of a "
    "border, market and product.",
    _SETTLEMENTS: "What each zone's TSO pays its providers and the other TSOs. One row per MTU, "
    "zone, product and direction.",
    _PLATFORM_COSTS: "Who pays whom for the platform. One row per TSO and TSO that it pays on "
    "joining. It is empty without `platform_costs`.",
    "marts.compensations": "Day-ahead congestion income forgone, against that from balancing. One "
    "row per month.",
    "marts.compensation_shares": "Each border's part of the compensation. One row per month and "
    "direction of a border.",
}

# No article of the regional texts asks for these.
_ACCOUNTS = {"tso_settlements": _SETTLEMENTS, "platform_costs": _PLATFORM_COSTS}
_ASKER = "Where no regional methodology shares the cost, the TSO that asked bears it"

_NORDIC = Text(
    "Market-based allocation",
    "the Nordic methodology for the market-based allocation of cross-zonal capacity",
    "`art12_2a_` is Article 12(2)(a)",
    {
        "benefit": "Article 12(5)(c)",
        "surplus": "Article 2(1)(e)",
        "fall_back": "Article 7(4)",
        "firmness": "Article 9",
        "income": "Article 11",
        "cnec_price": "Article 10(3)",
    },
    {"art10_3_cnecs": _CNECS} | _ACCOUNTS,
    own_views=r"(art5|art6|art12|rcc)_.*",
    firmness_bearer=_ASKER,
)


def _italy_north(process: str, efficiency: int) -> Text:
    return Text(
        process,
        "the Italy North methodology for a market-based allocation of cross-zonal capacity",
        "`art17_3_` is Article 17(3)",
        {
            "limits": "Article 8",
            "firmness": "Article 15(4)",
            "income": "Article 16",
            "release": "Article 3(9)",
            "return": "Article 3(10)",
            "efficiency": "Article 17(7) and (8)",
        },
        {
            "art15_4_firmness_costs": _FIRMNESS,
            "art16_congestion_income": _INCOME,
            "art17_2_procured_bids": _BIDS,
            "art17_3_allocations": _ALLOCATIONS,
            "art17_3_capacities": _CAPACITIES,
            "art17_4_use": _USE,
            "art17_4_benefits": _BENEFITS,
            f"art17_{efficiency}_forecast_efficiency": _EFFICIENCY,
        }
        | _ACCOUNTS,
    )


_GREECE_ITALY = Text(
    "Allocation by economic efficiency analysis",
    "the Greece-Italy methodology for an allocation based on economic efficiency analysis",
    "`art14_3_` is Article 14(3)",
    {
        "limits": "Article 7",
        "firmness": "Article 12(4) to (6)",
        "income": "Article 13",
        "release": "Article 12(2)",
        "efficiency": "Article 14(7)",
    },
    {
        "art12_4_firmness_costs": _FIRMNESS,
        "art13_congestion_income": _INCOME,
        "art14_2_procured_bids": _BIDS,
        "art14_3_allocations": _ALLOCATIONS,
        "art14_3_capacities": _CAPACITIES,
        "art14_4_use": _USE,
        "art14_4_benefits": _BENEFITS,
        "art14_7_forecast_efficiency": _EFFICIENCY,
    }
    | _ACCOUNTS,
    firmness_bearer=_ASKER,
)


def _harmonised(process: str, limits: str) -> Text:
    return Text(
        process,
        "the harmonised methodology for cross-zonal capacity allocation (HCZCAM)",
        "`art24_2_` is Article 24(2), and `ebgl12_3h_` is Article 12(3)(h) of the EB Regulation",
        {
            "limits": limits,
            "income": "Article 24",
            "compensation": "Article 24(2) and (3)",
            "release": "Article 38(9) of the EB Regulation",
            "platform_costs": "Article 28",
        },
        {
            "art24_congestion_income": _INCOME,
            "art24_2_compensations": "marts.compensations",
            "art24_3_compensation_shares": "marts.compensation_shares",
            "art28_platform_costs": _PLATFORM_COSTS,
            "ebgl12_3f_procured_bids": _BIDS,
            "ebgl12_3h_allocations": _ALLOCATIONS,
            "ebgl12_3h_capacities": _CAPACITIES,
            "ebgl12_3h_cnecs": _CNECS,
            "ebgl12_3i_use": _USE,
            "ebgl12_3i_benefits": _BENEFITS,
            "firmness_costs": _FIRMNESS,
            "tso_settlements": _SETTLEMENTS,
        },
    )


TEXTS = {
    "nordic": _NORDIC,
    "italy_north": _italy_north("Market-based allocation", 7),
    "italy_north_inverted": _italy_north("Inverted market-based allocation", 8),
    "greece_italy": _GREECE_ITALY,
    "harmonised": _harmonised("Harmonised market-based allocation", "Article 17"),
    "co_optimised": replace(
        _harmonised("Co-optimised allocation", "Article 10"), own_views="", forecasts=False
    ),
}

# Columns, notes and gate rules that all rule sets share cite the Nordic text. The gates' rules do
# so without naming it.
_ARTICLES = r"Art\. (?:[^()]|\([^()]*\))*\)"
NORDIC_CITATION = rf" \(Nordic {_ARTICLES}"
GATE_CITATION = rf" \((?:Nordic )?{_ARTICLES}"
