"""The results of one configuration (BZR Art. 6(20), 7(7), 8(5), 9(17), 10(2))."""

import numpy as np
import polars as pl

from solvers.arrays import Array
from solvers.review.capacity import SIGNS, Domain
from solvers.review.chain import ZonalWeek
from solvers.review.decomposition import Selection, decompose, select
from solvers.review.redispatch_costs import redispatch_costs
from solvers.review.security import analyse
from solvers.review.settings import ChainSettings
from solvers.review.system import Schedule, System, injections, unit_costs, unit_outputs
from solvers.review.tables import layout
from solvers.review.tables.nodal import demand_figures


def zonal_tables(
    system: System, week: ZonalWeek, settings: ChainSettings
) -> dict[str, pl.DataFrame]:
    grid, zones, market, after = system.grid, week.channels.zones, week.market, week.redispatched
    before = market.schedule
    injected, injected_after = injections(system, before), injections(system, after)
    costs = redispatch_costs(system, before, after, settings)
    selection = select(system, before, week.domains)
    tables = {
        "hubs": _hubs(week),
        "border_results": _borders(system, week),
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
            available_mw=np.hstack([system.generators.upper_mw, system.stores.upper_mw]),
            market_mw=unit_outputs(before),
            after_redispatch_mw=unit_outputs(after),
            generation_cost_eur=unit_costs(system, before),
            redispatch_cost_eur=costs.unit_eur,
            markup_cost_eur=costs.markup_eur,
            level_mwh=layout.unit_levels(before),
            level_after_redispatch_mwh=layout.unit_levels(after),
        ),
        "node_results": layout.hourly(
            system,
            grid.nodes.select("node"),
            **demand_figures(system, before, settings.market),
            load_shedding_after_redispatch_mw=after.shed_mw,
            spill_after_redispatch_mw=after.spill_mw,
            demand_response_after_redispatch_mw=0.0 * system.load_mw,
            redispatch_cost_eur=costs.node_eur,
        ),
        "element_flows": layout.flow_table(
            system,
            flow_mw=grid.element_flows(injected),
            flow_after_redispatch_mw=grid.element_flows(injected_after),
        ),
        "violations": pl.concat(
            [
                layout.violation_table(system, week.violations, "market"),
                layout.violation_table(system, analyse(system, after), "redispatch"),
            ]
        ),
        "flow_parts": pl.concat(
            _flow_parts(system, week, schedule, selection).with_columns(stage=pl.lit(stage))
            for stage, schedule in (("market", before), ("redispatch", after))
        ),
        "solves": layout.solve_table(week.solves),
    }
    used = zip(week.domains, market.cnec_flow_mw, market.shadow_price_eur_per_mw, strict=True)
    if cnecs := [_cnecs(system, week, *domain) for domain in used]:
        tables["cnec_results"] = pl.concat(cnecs)
    return tables


def _hubs(week: ZonalWeek) -> pl.DataFrame:
    zones = week.channels.zones
    links = zones.grid.links[zones.border_links].select(hub="element")
    named = [(zones.names.to_frame("hub"), "zone"), (links, "link")]
    hubs = pl.concat(frame.with_columns(hub_kind=pl.lit(kind)) for frame, kind in named)
    return hubs.with_row_index("position", 1)


def _cnecs(
    system: System, week: ZonalWeek, domain: Domain, flow_mw: Array, shadow_price: Array
) -> pl.DataFrame:
    hour, cnec, direction = np.nonzero(np.repeat(domain.is_selected[:, :, None], 2, axis=2))
    sign = SIGNS[direction]
    labels = layout.pair_labels(system, domain.element, domain.outage).rename({"element": "cne"})
    labels = labels.hstack([pl.Series("is_cross_zonal", domain.is_cross_zonal)])
    return layout.entries(
        system,
        hour,
        labels[cnec],
        fmax_mw=domain.fmax_mw[hour, cnec],
        frm_mw=domain.frm_mw[hour, cnec],
        fref_mw=sign * domain.fref_mw[hour, cnec],
        f0_all_mw=sign * domain.f0_all_mw[hour, cnec],
        f0_ccr_mw=sign * domain.f0_ccr_mw[hour, cnec],
        amr_mw=domain.amr_mw[hour, cnec, direction],
        ram_mw=domain.ram_mw[hour, cnec, direction],
        market_flow_mw=sign * flow_mw[hour, cnec],
        shadow_price_eur_per_mw=shadow_price[hour, cnec, direction],
    ).with_columns(
        layout.directions(direction),
        layout.lists("ptdfs", sign[:, None] * domain.ptdfs[hour, cnec]),
        region=pl.lit(week.channels.regions.names[domain.region]),
    )


def _borders(system: System, week: ZonalWeek) -> pl.DataFrame:
    channels, grid = week.channels, system.grid
    zones, links = channels.zones, channels.zones.border_links
    link_from, link_to = zones.of_node[grid.link_from[links]], zones.of_node[grid.link_to[links]]
    along = link_from < link_to
    first = np.r_[zones.part_zone[zones.border_from], np.minimum(link_from, link_to)]
    second = np.r_[zones.part_zone[zones.border_to], np.maximum(link_from, link_to)]
    kinds = ["flow_based" if inner else "ntc" for inner in channels.is_flow_based]
    labels = pl.DataFrame(
        {
            "from_zone": zones.names.gather(first),
            "to_zone": zones.names.gather(second),
            "border_kind": pl.Series(kinds + ["hvdc"] * len(links), dtype=pl.String),
        }
    )
    lower, upper = system.link_lower_mw[:, links], system.link_upper_mw[:, links]
    link_mw = week.market.schedule.link_mw[:, links]
    rows = layout.hourly(
        system,
        labels,
        exchange_mw=np.hstack([week.market.exchange_mw, np.where(along, link_mw, -link_mw)]),
        forward_ntc_mw=np.hstack([week.ntcs.forward_mw, np.where(along, upper, -lower)]),
        backward_ntc_mw=np.hstack([week.ntcs.backward_mw, np.where(along, -lower, upper)]),
    )
    summed = rows.group_by("mtu_start_utc", *labels.columns, maintain_order=True).sum()
    has_ntc = pl.col("border_kind") != "flow_based"
    return summed.with_columns(pl.when(has_ntc).then(pl.col("forward_ntc_mw", "backward_ntc_mw")))


def _flow_parts(
    system: System, week: ZonalWeek, schedule: Schedule, selection: Selection
) -> pl.DataFrame:
    parts = decompose(system, week.channels.zones, week.shift_keys, schedule, selection)
    is_opposite = parts.flow_mw < 0
    sign = np.where(is_opposite, -1.0, 1.0)
    return layout.entries(
        system,
        selection.hour,
        layout.pair_labels(system, selection.element, selection.outage)[selection.pair],
        fmax_mw=system.fmax_mw[selection.hour, selection.element[selection.pair]],
        flow_mw=sign * parts.flow_mw,
        allocated_flow_mw=sign * parts.allocated_mw,
        internal_flow_mw=sign * parts.internal_mw,
        loop_flow_mw=sign * (parts.zone_mw.sum(axis=1) - parts.internal_mw),
        phase_shifter_flow_mw=sign * parts.phase_shifter_mw,
    ).with_columns(
        layout.directions(is_opposite), layout.lists("zone_flows_mw", sign[:, None] * parts.zone_mw)
    )
