"""`crosszone propose`: from a study's files to zones that follow its nodal prices."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count
from pathlib import Path

import polars as pl

from orchestration.errors import InputError
from orchestration.ingest.review.settings_table import chain_settings
from orchestration.ingest.wording import counted, listing
from orchestration.progress import Progress
from orchestration.quality.expectations import Judge
from orchestration.review import execution, inputs, results
from orchestration.review.proposing_area import Tables, area_of
from orchestration.review.proposing_scores import Scores, score
from orchestration.warehouse.store import Store
from solvers.arrays import Index
from solvers.errors import RefusedError
from solvers.review.proposals.search import divide

_NODAL = ("nodal_node_results", "nodal_unit_results")
_PLACES = ("node", "country", "market_node")


@dataclass(frozen=True)
class Request:
    zones: int
    countries: tuple[str, ...] = ()
    across_borders: bool = False
    min_share: float | None = None
    evaluate: bool = False

    @property
    def least_share(self) -> float:
        """By default, a quarter of an equal share."""
        return 0.25 / self.zones if self.min_share is None else self.min_share


@dataclass(frozen=True)
class Proposal:
    table: pl.DataFrame
    """In the layout of the zones table, with the best proposal last."""
    methods: dict[str, list[str]]
    """By proposed configuration, the methods that found it."""
    explained_share: dict[str, float | None]
    """By configuration, in the order of the table."""
    scores: Scores | None
    notes: list[str]


def propose(
    store: Store, folder: Path, request: Request, judge: Judge, progress: Progress
) -> Proposal:
    """Read and gate the study, solve the nodal weeks that are not stored, and divide."""
    progress("Reading the study")
    study = inputs.ingest(store, folder)
    estimate = chain_settings(study["settings"].filter(scenario="main")).capacity.frm_estimate
    if request.evaluate and estimate.is_on:
        raise InputError(
            "--evaluate cannot estimate the FRMs of new zones. Unset 'capacity.frm_estimate', or "
            "propose without --evaluate and review the proposed zones."
        )
    inputs.run_gate(store, judge).enforce()
    cases = results.stored_cases(store)
    nodal = {k: c for k, c in cases.items() if c.scenario == "main" and c.configuration is None}
    table, nodes = _zones_table(study), _divided_nodes(study, request)
    execution.solve_cases(store, list(nodal), 1, progress)

    progress("Clustering")
    digest, tables = inputs.stored(store).digest(), inputs.stored(store).scan()
    places = [results.locate(store, digest, case) for case in nodal.values()]
    weeks = [unit.scan() for place in places for unit in place.weeks.values()]
    solved = {name: pl.concat(week[name] for week in weeks) for name in _NODAL}
    area = area_of(tables | solved, nodes, across_borders=request.across_borders)
    try:
        divisions = divide(area, request.zones, request.least_share)
    except RefusedError as error:
        raise InputError(str(error)) from None

    given = [name for name in table.columns if name not in _PLACES]
    methods: dict[str, list[str]] = {}
    taken = {name.casefold() for name in given}
    for method, zones in divisions.zones.items():
        column = _named(table, given, nodes, zones)
        name = next((name for name in methods if table[name].equals(column)), None)
        if name is None:
            names = (f"{method}_{request.zones}{'_new' * n}" for n in count())
            name = next(name for name in names if name not in taken)
            table = table.with_columns(column.alias(name))
        methods.setdefault(name, []).append(method)

    own = nodes.select("node").join(table, "node", maintain_order="left")
    explained = {name: area.explained_share(own[name].to_numpy()) for name in [*given, *methods]}
    scores = None
    if request.evaluate:
        scores = score(store, _with_zones(tables, table, methods), list(explained), progress)
    merit = explained if scores is None else scores.gain_eur_per_year
    order = [*given, *sorted(methods, key=lambda name: merit[name] or 0.0)]
    notes = []
    if len(detached := nodes["node"].filter(divisions.is_detached)):
        notes.append(
            f"The divided area's own grid does not connect {counted(len(detached), 'node')}, too "
            f"small for a zone. Each joins the zone nearest in price: {listing(detached)}."
        )
    return Proposal(
        table.select(*(name for name in _PLACES if name in table), *order),
        methods,
        {name: explained[name] for name in order},
        scores,
        notes,
    )


def _zones_table(study: dict[str, pl.DataFrame]) -> pl.DataFrame:
    """The study's configurations side by side, today's first."""
    table = study["nodes"].select(_PLACES).unique("node", keep="first", maintain_order=True)
    for name in study["configurations"].sort("position")["configuration"]:
        zones = study["node_zones"].filter(configuration=name).select("node", "zone")
        table = table.join(zones.rename({"zone": name}), "node", maintain_order="left")
    return table if table["market_node"].count() else table.drop("market_node")


def _divided_nodes(study: dict[str, pl.DataFrame], request: Request) -> pl.DataFrame:
    """The nodes to divide. What can be refused without prices is, before the nodal run."""
    ends = [*study["branches"]["from_node"], *study["branches"]["to_node"]]
    is_outside = pl.col("node").eq_missing(pl.col("market_node")) & ~pl.col("node").is_in(ends)
    nodes = study["nodes"].filter(~is_outside, scenario="main")
    known = nodes["country"].unique().sort().to_list()
    if unknown := [country for country in request.countries if country not in known]:
        raise InputError(
            f"No node of the grid lies in {listing(unknown)}. "
            f"For --country, choose from {listing(known, None)}."
        )
    countries = sorted(set(request.countries)) or known
    nodes = nodes.filter(pl.col("country").is_in(countries))
    groups = 1 if request.across_borders else len(countries)
    if request.zones > len(nodes):
        raise InputError(
            f"{request.zones:,} zones cannot be made of {counted(len(nodes), 'node')}. "
            "Ask for fewer --zones."
        )
    if request.zones < groups:
        raise InputError(
            f"{request.zones} zones cannot respect the borders of {groups} countries. Ask for "
            "more --zones, name a --country to divide, or allow zones --across-borders."
        )
    if (request.zones - groups + 1) * request.least_share > 1:
        raise InputError(
            f"{request.zones} zones cannot each have {request.least_share:.1%} of the load and "
            "generation. Lower --min-share, or ask for fewer --zones."
        )
    return nodes


def _named(table: pl.DataFrame, given: list[str], nodes: pl.DataFrame, zones: Index) -> pl.Series:
    """Each node's zone. One of today's keeps its name, so what the study sets for it holds."""
    column = table[given[0]].clone()
    taken = {zone.casefold() for name in given for zone in table[name].unique()}

    def free_names(prefix: str) -> Iterator[str]:
        names = (f"{prefix}_{number}" for number in count(1))
        return (name for name in names if name.casefold() not in taken)

    for zone in range(zones.max() + 1):
        own = nodes.filter(zones == zone)
        is_own = table["node"].is_in(own["node"].to_list())
        if not is_own.equals(table[given[0]] == table[given[0]].filter(is_own)[0]):
            name = next(free_names("_".join(own["country"].unique().sort())))
            taken.add(name.casefold())
            column.scatter(is_own.arg_true(), name)
    return column


def _with_zones(tables: Tables, table: pl.DataFrame, proposed: dict[str, list[str]]) -> Tables:
    added = table.unpivot(
        list(proposed), index="node", variable_name="configuration", value_name="zone"
    )
    return {**tables, "node_zones": pl.concat([tables["node_zones"], added.lazy()], how="diagonal")}
