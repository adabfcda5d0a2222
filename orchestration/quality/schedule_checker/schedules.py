"""What the inputs allow in a week, and what each stage scheduled."""

from dataclasses import dataclass

import numpy as np

from orchestration.quality.schedule_checker.reading import Array, Week

Span = tuple[Array, Array]
"""The least and the most that a figure can be."""

_NONE_MW = 1e-9


class Bounds:
    """The hourly limits and costs that follow from the inputs."""

    def __init__(self, week: Week) -> None:
        run = week.run
        generators, stores = run.generators, run.stores
        self.is_committed = generators.flag("is_committed")
        self.available_mw = week.hourly(generators, "max_output_mw", "max_output_series")
        self.must_run_mw = week.hourly(generators, "min_output_mw", "min_output_series")
        stable_mw = week.hourly(generators, "min_stable_mw", "min_stable_series")
        self.floor_mw = np.minimum(np.fmax(stable_mw, self.must_run_mw), self.available_mw)
        self.is_out = self.is_committed & (
            (self.available_mw < stable_mw - _NONE_MW) | (self.available_mw <= _NONE_MW)
        )
        cost = ("marginal_cost_eur_per_mwh", "marginal_cost_series")
        self.generator_cost_eur_per_mwh = week.hourly(generators, *cost)
        self.store_cost_eur_per_mwh = week.hourly(stores, *cost)
        self.store_max_mw = week.hourly(stores, "max_output_mw", "max_output_series")
        self.store_min_mw = week.hourly(stores, "min_output_mw", "min_output_series")
        self.inflow_mw = week.hourly(stores, "inflow_mw", "inflow_series")
        self.link_min_mw = week.hourly(run.links, "min_flow_mw", "min_flow_series")
        self.link_max_mw = week.hourly(run.links, "max_flow_mw", "max_flow_series")
        self.load_mw = run.at_nodes(week.hourly(run.loads, "load_mw", "load_series"), run.loads)

        offered = week.hourly(run.responders, "max_response_mw", "max_response_series")
        at_node = np.maximum(run.at_nodes(offered, run.responders), _NONE_MW)
        kept_share = np.clip(self.load_mw / at_node, 0, 1)
        self.response_max_mw = offered * kept_share[:, run.node_of(run.responders)]


@dataclass(frozen=True)
class Schedule:
    """A stage's stored results. Each mapping holds arrays of MTUs by items."""

    stage: str
    generators: dict[str, Array]
    stores: dict[str, Array]
    nodes: dict[str, Array]
    responders: dict[str, Array]
    links: dict[str, Array]
    branches: dict[str, Array]
    on: Array
    """1 for a generator that is not committed."""
    shift_deg: Array
    """As in the inputs, where none is stored."""

    def injections_mw(self, week: Week) -> Array:
        """What each node's units and load inject, links aside."""
        run, nodes = week.run, self.nodes
        return (
            run.at_nodes(self.generators["mw"], run.generators)
            + run.at_nodes(self.stores["mw"], run.stores)
            - nodes["spill_mw"]
            - self.served_mw()
        )

    def served_mw(self) -> Array:
        nodes = self.nodes
        return nodes["load_mw"] - nodes["shed_mw"] - nodes["response_mw"] - nodes["elastic_mw"]


@dataclass(frozen=True)
class Checked:
    """A schedule, with what the checker finds that its units cost and its stores use."""

    schedule: Schedule
    generators_eur: Span
    stores_eur: Span
    used_mwh: Span


_NODE_COLUMNS = (
    "load_mw, load_shedding{0}_mw as shed_mw, spill{0}_mw as spill_mw, "
    "demand_response{0}_mw as response_mw, elastic_response_mw as elastic_mw, "
)
_FLOW_COLUMNS = "flow{0}_mw as mw, shift{0}_deg as shift_deg, limit_mw, flow_offset_mw"
_UNIT_COLUMNS = "level{0}_mwh as level_mwh, on{0}_share as on_share, "
_OWN_COLUMNS = {
    "market": ("market_mw as mw, generation_cost_eur, available_mw", "utility_eur, spill_cost_eur"),
    "redispatch": (
        "after_redispatch_mw as mw, redispatch_cost_eur, markup_cost_eur",
        "redispatch_cost_eur",
    ),
    "nodal": ("output_mw as mw, generation_cost_eur", "utility_eur, spill_cost_eur"),
}


def read_schedule(week: Week, stage: str) -> Schedule:
    """The week as the stage left it."""
    run = week.run
    after = "_after_redispatch" if stage == "redispatch" else ""
    prefix = "nodal_" if run.is_nodal else ""
    own_units, own_nodes = _OWN_COLUMNS[stage]
    units = week.arrays(
        f"{prefix}unit_results",
        "kind || ' ' || unit",
        run.generators.labels + run.stores.labels,
        _UNIT_COLUMNS.format(after) + own_units,
    )
    flows = week.arrays(
        "nodal_flows" if run.is_nodal else "element_flows",
        "kind || ' ' || element",
        run.branches.labels + run.links.labels,
        _FLOW_COLUMNS.format(after),
    )
    nodes = week.arrays(
        f"{prefix}node_results",
        "'node ' || node",
        run.nodes.labels,
        _NODE_COLUMNS.format(after) + own_nodes,
    )
    responders = week.arrays(
        "demand_response_results",
        "'demand_response ' || unit",
        run.responders.labels,
        "demand_response_mw as mw, available_mw",
        f"stage = '{stage}'",
    )
    generators, stores = _parted(units, len(run.generators))
    branches, links = _parted(flows, len(run.branches))
    on = np.where(run.generators.flag("is_committed"), generators["on_share"], 1.0)
    shift = branches["shift_deg"]
    shift = np.where(np.isnan(shift), run.branches.figure("phase_shift_deg"), shift)
    return Schedule(stage, generators, stores, nodes, responders, links, branches, on, shift)


def _parted(arrays: dict[str, Array], count: int) -> tuple[dict[str, Array], dict[str, Array]]:
    return (
        {name: values[:, :count] for name, values in arrays.items()},
        {name: values[:, count:] for name, values in arrays.items()},
    )
