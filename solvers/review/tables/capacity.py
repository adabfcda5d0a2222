"""The results of capacity calculation and flow decomposition (BZR Art. 6(20), 10(2))."""

import numpy as np
import polars as pl

from solvers.review.capacity.domain import SIGNS
from solvers.review.capacity.ntc import METHODS
from solvers.review.capacity.shift_keys import generation_keys
from solvers.review.chain import ZonalWeek
from solvers.review.decomposition import Selection, decompose, select
from solvers.review.settings import ChainSettings
from solvers.review.system import Schedule, System, injections
from solvers.review.tables import layout
from solvers.review.zones import Zones


def capacity_tables(
    system: System, week: ZonalWeek, settings: ChainSettings
) -> dict[str, pl.DataFrame]:
    selection = select(system, week.market.schedule, week.capacity.domains)
    stages = {"market": week.market.schedule, "redispatch": week.redispatched}
    method = settings.decomposition.method
    tables = {
        "hubs": _hubs(week.channels.zones),
        "border_results": _borders(system, week),
        "constraint_results": _constraints(system, week),
        "capacity_actions": _actions(system, week),
        "flow_parts": pl.concat(
            _flow_parts(system, week, schedule, selection, method).with_columns(stage=pl.lit(stage))
            for stage, schedule in stages.items()
        ),
    }
    if regions := range(len(week.capacity.domains)):
        tables["cnec_results"] = pl.concat(_cnecs(system, week, n, settings) for n in regions)
        tables["region_positions"] = pl.concat(_region_positions(system, week, n) for n in regions)
    return tables


def _hubs(zones: Zones) -> pl.DataFrame:
    links = zones.grid.links[zones.border_links].select(hub="element")
    named = [(zones.names.to_frame("hub"), "zone"), (links, "link")]
    hubs = pl.concat(frame.with_columns(hub_kind=pl.lit(kind)) for frame, kind in named)
    return hubs.with_row_index("position", 1)


def _cnecs(system: System, week: ZonalWeek, number: int, settings: ChainSettings) -> pl.DataFrame:
    domain, market = week.capacity.domains[number], week.market
    flow_mw, shadow_price = market.cnec_flow_mw[number], market.shadow_price_eur_per_mw[number]
    hour, cnec, direction = np.nonzero(np.repeat(domain.is_selected[:, :, None], 2, axis=2))
    sign = SIGNS[direction]
    ptdfs = domain.ptdfs.astype(np.float32)[hour, cnec]
    ptdfs[1::2] *= -1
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
        min_maczt_share=domain.maczt_share[cnec],
        market_flow_mw=sign * flow_mw[hour, cnec],
        shadow_price_eur_per_mw=shadow_price[hour, cnec, direction],
    ).with_columns(
        layout.directions(direction),
        layout.lists("ptdfs", ptdfs),
        region=pl.lit(week.channels.regions.names[number]),
        min_ram_share=pl.lit(settings.capacity.min_ram_share),
    )


def _region_positions(system: System, week: ZonalWeek, number: int) -> pl.DataFrame:
    positions = layout.lists("hub_positions_mw", week.market.hub_positions_mw[number])
    return pl.DataFrame([pl.Series("mtu_start_utc", system.times), positions]).with_columns(
        region=pl.lit(week.channels.regions.names[number])
    )


def _borders(system: System, week: ZonalWeek) -> pl.DataFrame:
    zones, ntcs, market = week.channels.zones, week.capacity.ntcs, week.market
    along = ntcs.ends[:, 0] < ntcs.ends[:, 1]
    kinds = ["flow_based" if inner else "ntc" for inner in week.channels.is_flow_based]
    labels = pl.DataFrame(
        {
            "from_zone": zones.names.gather(ntcs.ends.min(axis=1)),
            "to_zone": zones.names.gather(ntcs.ends.max(axis=1)),
            "border_kind": pl.Series(kinds + ["hvdc"] * len(zones.border_links), dtype=pl.String),
        }
    )
    carried = np.hstack([market.exchange_mw, market.schedule.link_mw[:, zones.border_links]])
    rows = layout.hourly(system, labels, exchange_mw=np.where(along, carried, -carried))
    for name, way in (("forward", 1 - along), ("backward", 0 + along)):
        at = slice(None), np.arange(len(way)), way
        rows = rows.with_columns(
            pl.Series(f"{name}_ntc_mw", ntcs.ntc_mw[at].ravel() + 0.0),
            pl.Series(f"{name}_ntc_method", METHODS).gather(ntcs.method[at].ravel()),
        )
    summed = rows.group_by("mtu_start_utc", *labels.columns, maintain_order=True).agg(
        pl.col("^.*_mw$").sum(), pl.col("^.*_method$").first()
    )
    has_ntc = pl.col("border_kind") != "flow_based"
    return summed.with_columns(pl.when(has_ntc).then(pl.col("^.*_ntc_.*$")))


def _constraints(system: System, week: ZonalWeek) -> pl.DataFrame:
    constraints, market = week.capacity.constraints, week.market
    net_positions = week.channels.zones.net_positions(injections(system, market.schedule))
    return layout.hourly(
        system,
        constraints.labels,
        max_trade_mw=constraints.limit_mw,
        trade_mw=net_positions @ constraints.weights.T,
        shadow_price_eur_per_mw=market.constraint_price_eur_per_mw,
    ).filter(pl.col("max_trade_mw").is_finite())


def _actions(system: System, week: ZonalWeek) -> pl.DataFrame:
    grid, shift_deg = system.grid, week.capacity.shift_deg
    labels = grid.quantities[grid.shifters]
    rows = layout.hourly(system, labels, initial_shift_deg=system.shift_deg, shift_deg=shift_deg)
    return rows.filter((pl.col("shift_deg") - pl.col("initial_shift_deg")).abs() > 1e-9)


def _flow_parts(
    system: System, week: ZonalWeek, schedule: Schedule, selection: Selection, method: str
) -> pl.DataFrame:
    zones, keys = week.channels.zones, week.shift_keys
    if method == "cost_sharing":
        keys = generation_keys(system, zones, schedule, otherwise=keys)
    parts = decompose(system, zones, keys, schedule, selection)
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
