"""The keys that spread a market node's totals over its nodes (BZR Art. 4(9))."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path

import polars as pl

from orchestration.ingest.notes import Notes
from orchestration.ingest.review.grids.islands import island_labels
from orchestration.ingest.review.units.selection import amounts, read_rows
from orchestration.ingest.review.zonal.context import Context, Fleet, fleet_error, require_known
from orchestration.ingest.review.zonal.families import LOAD, UNKNOWN, family_of, plain, stand_ins
from orchestration.ingest.review.zonal.profiles import Shape

Weights = dict[str, float]


@dataclass(frozen=True)
class Site:
    """A known plant, or a load. `output` and `inflow` are the grid's own, in MW."""

    name: str
    node: str
    technology: str
    family: str
    size_mw: float
    output: Shape | None = None
    inflow: Shape | None = None


@dataclass(frozen=True)
class Keys:
    """By market node: the sites that are keys, and the grid's own, which have series."""

    sites: Mapping[str, list[Site]]
    of_grid: Mapping[str, list[Site]]
    outside: tuple[str, ...]

    def of(self, market_node: str, *families: str) -> list[Site]:
        return [site for site in self.sites.get(market_node, []) if site.family in families]

    def weights(self, fleet: Fleet, context: Context) -> tuple[Weights, bool]:
        """Each node's share of a fleet, and whether the key is the load."""
        if fleet.market_node in self.outside:
            return {fleet.market_node: 1.0}, False
        family = family_of_fleet(fleet)
        own = self.of(fleet.market_node, family)
        if own:
            return shares([s for s in own if s.technology == fleet.technology] or own), False
        for sites, where in (
            (self.of(fleet.market_node, *stand_ins(family)), "the sites of related technologies"),
            (self.of(fleet.market_node, LOAD), "the load"),
        ):
            if sites:
                statement = f"With no plant of its kind in the market node, the key is {where}"
                context.remark("fall_back", "Keys", statement, fleet.label)
                return shares(sites), sites[0].family == LOAD
        raise fleet_error(
            f"{fleet.label} has no node: its market node has no such plant and no load in the grid",
            f"Give it a node in 'fleet.plants', or list '{fleet.name}' in 'fleet.left_out'.",
        )


def family_of_fleet(fleet: Fleet) -> str:
    """A technology that users add is a family of its own, unless its name or fuel says more."""
    return family_of(fleet.technology) or family_of(fleet.fuel or "") or fleet.technology


def shares(sites: Iterable[Site]) -> Weights:
    """Each node's share of the sites' size."""
    sizes: Weights = defaultdict(float)
    for site in sites:
        sizes[site.node] += site.size_mw
    total = sum(sizes.values())
    return {node: sizes[node] / total for node in sorted(sizes)}


def apportion(weights: Weights, count: int) -> list[str]:
    """The nodes of equal units: each goes where most is still due."""
    due = {node: share * count for node, share in weights.items()}
    nodes = []
    for _ in range(count):
        nodes.append(max(due, key=lambda node: round(due[node], 9)))
        due[nodes[-1]] -= 1
    return nodes


def read_keys(
    grid: Mapping[str, pl.DataFrame],
    outside: tuple[str, ...],
    plants: Path | None,
    context: Context,
    notes: Notes,
) -> Keys:
    """The grid's generators, stores and loads, and the table of plants over them."""
    islands = island_labels(grid)
    served = islands.join(grid["loads"].filter(pl.col("load_mw") > 0), "node", "semi")
    live = set(islands.join(served, "island", "semi")["node"])
    market_node = dict(grid["nodes"].select("node", "market_node").rows())
    families = {
        name: family_of(name) or family_of(fuel or "") or name
        for name, fuel in context.data.technologies.select("technology", "fuel").rows()
    }
    of_grid = defaultdict(list)
    for site in sorted(_grid_sites(grid, families, context), key=lambda s: (s.name, s.family)):
        if site.node in live:
            of_grid[market_node[site.node]].append(site)
        else:
            context.remark("ignored", "Keys", "A unit that reaches no load is no key", site.name)
    sites = dict(of_grid)
    listed = _listed_sites(plants, market_node, live, families, notes) if plants else []
    for name in {market_node[site.node] for site in listed}:
        own = [site for site in listed if market_node[site.node] == name]
        replaced = {site.family for site in own}
        sites[name] = own + [site for site in of_grid[name] if site.family not in replaced]
    return Keys(sites, of_grid, outside)


def _grid_sites(
    grid: Mapping[str, pl.DataFrame], families: Mapping[str, str], context: Context
) -> list[Site]:
    renamed = context.settings.grid_technologies
    units = [*grid["generators"].to_dicts(), *grid["stores"].to_dicts()]
    carriers = {unit["technology"] for unit in units}
    require_known("grid_technologies", renamed, carriers, "a carrier of the grid")
    require_known("grid_technologies", renamed.values(), families, "a technology")
    meaning = {}
    for carrier in carriers:
        technology = renamed.get(carrier, plain(carrier))
        family = families.get(technology) or family_of(technology) or UNKNOWN
        meaning[carrier] = technology, family
        if family == UNKNOWN:
            statement = (
                "These carriers of the grid are not in fleet.grid_technologies, and are keys only "
                "for thermal capacity that has no other"
            )
            context.remark("assumed", "Keys", statement, carrier)
    sites = [
        Site(
            unit["unit"],
            unit["node"],
            *meaning[unit["technology"]],
            unit["capacity_mw"],
            (unit["max_output_mw"], unit.get("max_output_series")),
            (unit["inflow_mw"], unit.get("inflow_series")) if "inflow_mw" in unit else None,
        )
        for unit in units
        if unit["capacity_mw"] > 0
    ]
    loads = grid["loads"].filter(pl.col("load_mw") > 0).select("load", "node", "load_mw")
    return sites + [Site(name, node, LOAD, LOAD, size_mw) for name, node, size_mw in loads.rows()]


def _listed_sites(
    path: Path,
    market_node: Mapping[str, str | None],
    live: set[str],
    families: Mapping[str, str],
    notes: Notes,
) -> list[Site]:
    table = read_rows(path, ["plant", "node", "technology", "capacity_mw"], [], notes)
    notes.read("fleet.plants", path, table.sheet)
    name = table.text("plant")
    table.require_unique([name], "the plant", "Give each unit its own name.")
    node = table.names_from("node", sorted(market_node), "a node of the grid")
    usable = [node for node in live if market_node[node]]
    problem = "node '{}' reaches no load, or has no market node"
    table.refuse(~node.is_in(usable), "node", problem, "Choose another node.")
    technology = table.names_from("technology", sorted(families), "a technology")
    size_mw = amounts(table, "capacity_mw")
    table.refuse(size_mw == 0, "capacity_mw", "the plant has no capacity", "Remove the row.")
    rows = sorted(zip(name, node, technology, size_mw, strict=True))
    return [Site(name, node, kind, families[kind], mw) for name, node, kind, mw in rows]
