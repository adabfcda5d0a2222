"""A day's allocation, stored with all that it applied, so that it stays firm (Nordic Art. 9)."""

from orchestration.catalogue.schema import (
    DATE,
    FLAG,
    INTEGER,
    NUMBER,
    TEXT,
    TIMESTAMP,
    Field,
    table,
)

FIELDS = (
    Field("version", INTEGER, "Counts the allocations of a day, from 1. The highest is in force."),
    Field("rules", TEXT, "The rule set."),
    Field("pricing_rule", TEXT, "What providers are paid.", ("pay_as_cleared", "pay_as_bid")),
    Field("applied_reduction_share", NUMBER, "What the validation before took off (HCZCAM)."),
    Field("optimisation_steps", INTEGER, "Whether `co_optimised` took one step or two."),
    Field("set_aside_mw", NUMBER, "Capacity decided for balancing before the procurement."),
    Field("released_mw", NUMBER, "Capacity that was set aside, and that procurement did not need."),
    Field(
        "forecast_balancing_value_eur_per_mw_h",
        NUMBER,
        "Forecast value of capacity for the product: the spread of the zones' prices with no "
        "exchange, on the reference days' bids, floored at 0.",
    ),
    Field("remaining_ram_mw", NUMBER, "RAM left for the day-ahead market."),
    Field("energy_flow_mw", NUMBER, "The flow of the day-ahead market, on the books used."),
    Field(
        "energy_shadow_price_eur_per_mwh",
        NUMBER,
        "What a MW more of RAM would gain the day-ahead market.",
    ),
    Field("order_books", TEXT, "The books that energy was cleared on.", ("forecast", "actual")),
    Field("energy_welfare_eur", NUMBER, "Worth of what the zone buys, less cost of what it sells."),
    Field("decided_at_utc", TIMESTAMP, "When the allocation was decided."),
    Field("technical_price_limit_eur_per_mw_h", NUMBER, "What a shortfall counts at."),
    Field("reference_day", DATE, "The day whose spread the forecast takes (Nordic Art. 6(6))."),
    Field("initial_value_eur_per_mwh", NUMBER, "The reference day's spread, floored at 0."),
    Field("markup_eur_per_mwh", NUMBER, "The mark-up applied in the MTU (Nordic Art. 6(2))."),
    Field("forecast_value_eur_per_mwh", NUMBER, "Forecast value of capacity for energy."),
    Field("default_limit_share", NUMBER, "The limit outside scarcity (Nordic Art. 5(1)(a), (c))."),
    Field("scarcity_limit_share", NUMBER, "The most that scarcity may raise the limit to."),
    Field("limit_share", NUMBER, "The limit applied, as a share of the border's capacity."),
    Field("remaining_capacity_mw", NUMBER, "Capacity left for the day-ahead market."),
    Field("limit_reason", TEXT, "Why the limit was raised (Nordic Art. 5(1)(b)). Else null."),
    Field("allocated_mw", NUMBER, "Cross-zonal capacity allocated to balancing."),
    Field("czc_price_eur_per_mw_h", NUMBER, "Price of cross-zonal capacity (Nordic Art. 10)."),
    Field("congestion_income_eur", NUMBER, "Allocated MW x price x hours (Nordic Art. 11(1))."),
    Field("bid_start_utc", TIMESTAMP, "Start of the block that the row is part of, or its MTU."),
    Field("accepted_mw", NUMBER, "Volume taken."),
    Field("accepted_alone_mw", NUMBER, "Volume that would be taken with no exchange."),
    Field("procured_mw", NUMBER, "What the zone's own bids supply."),
    Field("shortfall_mw", NUMBER, "Demand left unmet, for the fall-back (Nordic Art. 7(4))."),
    Field("is_coupled", FLAG, "False where missing input makes the zone procure locally."),
    Field("procured_alone_mw", NUMBER, "What the zone's bids would supply with no exchange."),
    Field("shortfall_alone_mw", NUMBER, "Demand that would be unmet with no exchange."),
    Field("price_alone_eur_per_mw_h", NUMBER, "The zone's price with no exchange."),
    Field("procurement_limit", INTEGER, "The limit's place in `procurement_limits`, from 1."),
    Field("min_procured_mw", NUMBER, "Least procurement of the set (Nordic Art. 5(2)(b))."),
    Field("max_procured_mw", NUMBER, "Most procurement of the set (Nordic Art. 5(2)(a))."),
    Field("minimum_missed_mw", NUMBER, "What the set's bids lack to reach its minimum."),
    Field("shared_mw", NUMBER, "The part of the allocation that both zones count. It is not paid."),
    Field("max_shared_mw", NUMBER, "The most that may be shared. Null where nothing is agreed."),
    Field("replaced_product", TEXT, "The slower product whose demand is met."),
    Field("max_substituted_mw", NUMBER, "The most of the demand that the faster product may meet."),
    Field("substituted_mw", NUMBER, "The demand that the faster product meets."),
    Field("substituted_alone_mw", NUMBER, "What the faster product would meet with no exchange."),
    Field("pair_limit", INTEGER, "The limit's place in `reserves.pair_limits`, from 1."),
    Field("max_exchanged_mw", NUMBER, "The most that one zone may provide to the other."),
    Field("curtailed_mw", NUMBER, "Allocated capacity that the curtailment takes back."),
    Field(
        "curtailed_energy_mw",
        NUMBER,
        "Capacity that a curtailment takes from energy, for the border.",
    ),
    Field("replacement_mw", NUMBER, "Further capacity bought because of a curtailment."),
    Field("stranded_cost_eur", NUMBER, "Paid for firm bids that a curtailment cuts off."),
    Field("replacement_cost_eur", NUMBER, "Paid for the replacement, by the pricing rule."),
    Field("firmness_cost_eur", NUMBER, "The stranded and the replacement cost (Nordic Art. 9(4))."),
    Field("uncovered_mw", NUMBER, "Curtailed capacity that no remaining bid can replace."),
)

_DAY = "delivery_day version"
_MTU = f"{_DAY} mtu_start_utc"
_BORDER = f"{_MTU} from_zone to_zone"

TABLES = (
    table(
        "allocation_runs",
        "Each allocation. Its objective is the cost of bids plus the forecast value of the "
        "capacity taken from energy.",
        key=_DAY,
        values="rules decided_at_utc mtu_minutes technical_price_limit_eur_per_mw_h status "
        "objective_eur bound_eur seconds pricing_rule? applied_reduction_share? "
        "optimisation_steps?",
    ),
    table(
        "border_allocations",
        "Each direction of each border, with the forecast and the limit that were applied. Its "
        "capacity and forecast can be missing only where nothing could be exchanged.",
        key=_BORDER,
        values="mtu_minutes capacity_mw? reference_day? initial_value_eur_per_mwh? "
        "markup_eur_per_mwh? forecast_value_eur_per_mwh? default_limit_share scarcity_limit_share "
        "limit_share limit_reason? allocated_mw remaining_capacity_mw? markup_level_eur_per_mwh? "
        "set_aside_mw? released_mw?",
    ),
    table(
        "product_allocations",
        "Capacity by product. Upward reserve held in A for B uses capacity from A to B; downward "
        "reserve uses it from B to A. The price is the importing zone's less the exporting one's, "
        "and 0 where that is negative, as it can be only with nothing allocated. Pay-as-bid, it is "
        "the day-ahead spread: price and income are null until that market has cleared.",
        key=f"{_BORDER} product direction",
        values="mtu_minutes allocated_mw czc_price_eur_per_mw_h? congestion_income_eur? "
        "shared_mw? max_shared_mw?",
    ),
    table(
        "bid_results",
        "Every bid in each of its MTUs, taken or not.",
        key=f"{_MTU} bid",
        values="mtu_minutes bid_start_utc is_block zone product direction volume_mw min_volume_mw "
        "price_eur_per_mw_h exclusive_group? linked_group? parent_bid? accepted_mw "
        "accepted_alone_mw",
    ),
    table(
        "procurement_results",
        "Each zone and product. Demand is null where it is missing, and a price is null where "
        "nothing is bought in or for the zone.",
        key=f"{_MTU} zone product direction",
        values="mtu_minutes is_coupled demand_mw? procured_mw shortfall_mw? price_eur_per_mw_h? "
        "procured_alone_mw shortfall_alone_mw? price_alone_eur_per_mw_h?",
    ),
    table(
        "procurement_limit_results",
        "Each minimum or maximum in each MTU, once for every zone of its set. A null product "
        "stands for the sum over products.",
        key=f"{_MTU} procurement_limit zone",
        values="product? direction min_procured_mw? max_procured_mw? minimum_missed_mw",
    ),
    table(
        "substitution_results",
        "Each agreement that lets a faster product meet a zone's demand for a slower one.",
        key=f"{_MTU} zone product direction replaced_product",
        values="max_substituted_mw substituted_mw substituted_alone_mw",
    ),
    table(
        "pair_limit_results",
        "Each limit per pair of TSOs, on the direction of the border that it covers. A null "
        "product stands for the sum over products.",
        key=f"{_MTU} pair_limit direction",
        values="from_zone to_zone product? max_exchanged_mw",
    ),
    table(
        "balancing_value_forecasts",
        "What `greece_italy` and `italy_north_inverted` forecast and set aside, by product. For "
        "its efficiency (Greece-Italy Art. 14(7)), the actual value is the receiving less the "
        "providing zone's `price_alone_eur_per_mw_h` in `procurement_results`, floored at 0. The "
        "forecast for energy is in `border_allocations`. A forecast is null where a zone had no "
        "price.",
        key=f"{_BORDER} product direction",
        values="mtu_minutes reference_day? forecast_balancing_value_eur_per_mw_h? set_aside_mw",
    ),
    table(
        "cnec_allocations",
        "Each CNEC of a flow-based domain. What is allocated is the sum of the burdening flows of "
        "the exchanges, and its price is the shadow price. Energy is null without order books.",
        key=f"{_MTU} cnec",
        values="mtu_minutes ram_mw default_limit_share scarcity_limit_share allocated_mw "
        "remaining_ram_mw czc_price_eur_per_mw_h? energy_flow_mw? energy_shadow_price_eur_per_mwh?",
    ),
    table(
        "cnec_allocation_ptdfs",
        "The PTDFs that an allocation applied.",
        key=f"{_MTU} cnec zone",
        values="ptdf",
    ),
    table(
        "energy_results",
        "The day-ahead market on what balancing leaves, where a rule set clears order books. Only "
        "the sum of welfare over zones is a surplus.",
        key=f"{_MTU} zone",
        values="mtu_minutes order_books price_eur_per_mwh? net_position_mw consumer_surplus_eur? "
        "producer_surplus_eur? energy_welfare_eur",
    ),
    table(
        "allocation_notes",
        "Whatever an allocation assumed, left out or fell back on.",
        key=f"{_DAY} topic subject message",
    ),
)

CURTAILMENT_TABLES = (
    table(
        "curtailment_results",
        "Curtailments of a firm allocation, shared pro rata with energy (Nordic Art. 9(3)).",
        key=f"{_BORDER} product direction",
        values="mtu_minutes curtailed_capacity_mw requested_by? curtailed_mw curtailed_energy_mw "
        "replacement_mw uncovered_mw stranded_cost_eur replacement_cost_eur firmness_cost_eur",
    ),
)
