"""The results of one configuration (BZR Art. 6(20), 7(7), 8(5), 9(17), 10(2))."""

from dataclasses import replace

import numpy as np
import polars as pl

from solvers.review.chain import ZonalWeek
from solvers.review.curative import remaining_violations
from solvers.review.redispatch_costs import redispatch_costs
from solvers.review.settings import ChainSettings
from solvers.review.system import System, injections, unit_costs, unit_outputs
from solvers.review.tables import layout
from solvers.review.tables.capacity import capacity_tables
from solvers.review.tables.flexibility import curative_table, flexibility_tables, on_shares, shifts
from solvers.review.tables.nodal import demand_figures


def zonal_tables(
    system: System, week: ZonalWeek, settings: ChainSettings
) -> dict[str, pl.DataFrame]:
    system = replace(system, flow_offset_mw=week.flow_offset_mw)
    grid, zones, market, after = system.grid, week.channels.zones, week.market, week.redispatched
    before = market.schedule
    injected, injected_after = injections(system, before), injections(system, after)
    costs = redispatch_costs(system, before, after, week.scopes, settings)
    return {
        **capacity_tables(system, week, settings),
        **flexibility_tables(system, {"market": before, "redispatch": after}),
        "node_scopes": grid.nodes.select(
            "node", scope=week.scopes.names.gather(week.scopes.of_node)
        ),
        "curative_actions": curative_table(system, week.redispatch.curative),
        "zone_results": layout.hourly(
            system,
            zones.names.to_frame("zone"),
            price_eur_per_mwh=market.price_eur_per_mwh,
            net_position_mw=zones.net_positions(injected),
            net_position_after_redispatch_mw=zones.net_positions(injected_after),
        ),
        "unit_results": layout.hourly(
            system,
            layout.unit_labels(system),
            available_mw=np.hstack([system.available_mw, system.stores.upper_mw]),
            market_mw=unit_outputs(before),
            after_redispatch_mw=unit_outputs(after),
            generation_cost_eur=unit_costs(system, before),
            redispatch_cost_eur=costs.unit_eur,
            markup_cost_eur=costs.markup_eur,
            level_mwh=layout.unit_levels(before),
            level_after_redispatch_mwh=layout.unit_levels(after),
            on_share=on_shares(system, before),
            on_after_redispatch_share=on_shares(system, after),
        ),
        "node_results": layout.hourly(
            system,
            grid.nodes.select("node"),
            **demand_figures(system, before, settings.market),
            load_shedding_after_redispatch_mw=after.shed_mw,
            spill_after_redispatch_mw=after.spill_mw,
            demand_response_after_redispatch_mw=system.at_nodes(
                system.responses.node, after.response_mw
            ),
            redispatch_cost_eur=costs.node_eur,
        ),
        "element_flows": layout.flow_table(
            system,
            flow_mw=grid.element_flows(injected),
            flow_after_redispatch_mw=grid.element_flows(injected_after),
            shift_deg=shifts(system, before),
            shift_after_redispatch_deg=shifts(system, after),
        ),
        "violations": pl.concat(
            [
                layout.violation_table(system, week.violations, "market"),
                layout.violation_table(
                    system,
                    remaining_violations(system, after, week.redispatch.curative),
                    "redispatch",
                ),
            ]
        ),
        "solves": layout.solve_table(week.solves),
    }
