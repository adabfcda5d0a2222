"""The parts of flows, of welfare and of the benefit add up."""

from orchestration.quality.comparisons import SLACK_MW, any_of, differs
from orchestration.quality.review_publication.keys import (
    CASE,
    CASE_MTU,
    REDISPATCHED_MTUS,
    YEAR,
    YEAR_MTU,
)
from orchestration.quality.rules import Rule

_FLOW_PARTS = "allocated_flow_mw + internal_flow_mw + loop_flow_mw + phase_shifter_flow_mw"
_WELFARE_PARTS = "consumer_surplus_eur + producer_surplus_eur + congestion_revenue_eur"
# Utility at VOLL runs to billions an hour, and a double keeps some 16 digits of it.
_SLACK_EUR = "0.01 + 1e-11 * abs(utility_eur)"

RULES = (
    Rule(
        "flow_parts_add_up",
        "The parts of a flow add up to the flow, and the zones' parts to its internal and loop "
        "flow.",
        "select * exclude (zone_flows_mw) from raw.flow_parts where "
        f"{differs(_FLOW_PARTS, 'abs(flow_mw)')} or "
        + differs("list_sum(zone_flows_mw)", "internal_flow_mw + loop_flow_mw"),
    ),
    Rule(
        "every_monitored_flow_is_decomposed",
        "Each monitored line and transformer has its flow parts, before and after redispatch.",
        f"""
        select {CASE_MTU}, stage, element, kind
        from raw.element_flows cross join (values ('market'), ('redispatch')) as stages (stage)
        anti join (from raw.flow_parts where contingency is null)
            using ({CASE_MTU}, stage, element, kind)
        where limit_mw is not null and kind <> 'link'
            and (stage = 'market'
                or ({YEAR_MTU}) in (select ({YEAR_MTU}) from {REDISPATCHED_MTUS}))""",
        is_by_week=True,
    ),
    Rule(
        "welfare_adds_up",
        "Welfare is utility less generation cost, and also the sum of consumer surplus, producer "
        "surplus and congestion revenue.",
        any_of(
            f"from marts.welfare where {differs('welfare_eur', _WELFARE_PARTS, _SLACK_EUR)}",
            *(
                f"from {table} where "
                + differs("welfare_eur", "utility_eur - generation_cost_eur", _SLACK_EUR)
                for table in ("marts.welfare", "marts.nodal_welfare")
            ),
        ),
    ),
    Rule(
        "congestion_revenue_matches_prices",
        "Congestion revenue is what importing zones pay less what exporting zones receive.",
        f"""
        select {CASE_MTU}, congestion_revenue_eur, traded_eur
        from marts.welfare
        full join (
            select {CASE_MTU}, -sum(price_eur_per_mwh * net_position_mw) as traded_eur,
                0.01 + {SLACK_MW} * sum(abs(price_eur_per_mwh)) as slack_eur
            from raw.zone_results group by all
        ) using ({CASE_MTU})
        where {differs("congestion_revenue_eur", "traded_eur", "slack_eur")}""",
    ),
    Rule(
        "countries_add_up",
        "The countries' benefits add up to the gain in welfare less the rise in the cost of "
        "redispatch and of availability, plus the further criteria that are monetised.",
        f"""
        with net as (
            select configuration, is_status_quo, sum(eur * annual_factor) as net_eur
            from (
                select {CASE}, welfare_eur as eur from marts.welfare
                union all select {CASE}, -rao_cost_eur - coalesce(availability_cost_eur, 0)
                from marts.redispatch_costs
            )
            join intermediate.int_year_weights using ({YEAR})
            join raw.configurations using (configuration)
            where scenario = 'main'
            group by all
        )
        select configuration, countries_eur,
            net_eur - (select max(net_eur) from net where is_status_quo)
            + coalesce(further_eur, 0) as whole_grid_eur
        from net
        left join (
            select configuration, sum(benefit_eur_per_year) as further_eur
            from intermediate.int_further_benefits where scenario = 'main' group by all
        ) using (configuration)
        left join (
            select configuration, sum(benefit_eur_per_year) as countries_eur
            from marts.country_benefits group by all
        ) using (configuration)
        where {differs("countries_eur", "whole_grid_eur", "1 + 1e-11 * abs(net_eur)")}""",
    ),
    Rule(
        "the_best_is_recommended",
        "Every configuration has a benefit. There is one recommendation, and unless the TSOs "
        "justify another, no acceptable configuration has a higher benefit.",
        any_of(
            """
            select configuration, benefit_eur_per_year
            from raw.configurations left join marts.ranking using (configuration)
            where isfinite(benefit_eur_per_year + tolerance_eur_per_year) is not true
                or if(
                    acceptability in ('rejected', 'unacceptable'),
                    is_recommended,
                    benefit_eur_per_year > 1 + (
                        select min(benefit_eur_per_year) from marts.recommendation
                        where justification is null
                    )
                )""",
            "select count(statement) as recommendations from marts.recommendation "
            "having recommendations <> 1",
        ),
    ),
)
