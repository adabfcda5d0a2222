"""The results of the nodal run (BZR Art. 11(9))."""

import polars as pl

from solvers.review.demand import utility_eur
from solvers.review.nodal import NodalResult
from solvers.review.security import analyse, limit_of
from solvers.review.settings import MarketSettings
from solvers.review.system import Schedule, System, injections, unit_costs, unit_outputs
from solvers.review.tables import layout
from solvers.review.tables.flexibility import flexibility_tables, on_shares, shifts


def demand_figures(system: System, schedule: Schedule, market: MarketSettings) -> dict:
    """Each node's load, and its utility (BZR Art. 7(6)(b))."""
    return {
        "load_mw": system.load_mw,
        "load_shedding_mw": schedule.shed_mw,
        "spill_mw": schedule.spill_mw,
        "demand_response_mw": system.at_nodes(system.responses.node, schedule.response_mw),
        "elastic_response_mw": schedule.elastic_mw,
        "utility_eur": utility_eur(system, schedule, market),
        "spill_cost_eur": market.spill_penalty_eur_per_mwh * schedule.spill_mw,
    }


def nodal_tables(
    system: System, result: NodalResult, market: MarketSettings
) -> dict[str, pl.DataFrame]:
    grid, schedule = system.grid, result.schedule
    hour, key, shadow_price = result.shadow_prices
    element, outage, is_opposite = limit_of(system, key)
    return {
        **flexibility_tables(system, {"nodal": schedule}),
        "nodal_node_results": layout.hourly(
            system,
            grid.nodes.select("node"),
            price_eur_per_mwh=result.price_eur_per_mwh,
            **demand_figures(system, schedule, market),
        ),
        "nodal_unit_results": layout.hourly(
            system,
            layout.unit_labels(system),
            output_mw=unit_outputs(schedule),
            generation_cost_eur=unit_costs(system, schedule),
            level_mwh=layout.unit_levels(schedule),
            on_share=on_shares(system, schedule),
        ),
        "nodal_flows": layout.flow_table(
            system,
            flow_mw=grid.element_flows(injections(system, schedule)),
            shift_deg=shifts(system, schedule),
        ),
        "nodal_constraints": layout.entries(
            system,
            hour,
            layout.pair_labels(system, element, outage).hstack([layout.directions(is_opposite)]),
            limit_mw=system.limit_mw[hour, element],
            shadow_price_eur_per_mw=shadow_price,
        ),
        "violations": layout.violation_table(system, analyse(system, schedule), "nodal"),
        "solves": layout.solve_table(result.solves),
    }
