"""What each MW of a technology can give, or receives as inflow (BZR Art. 4(6)(a), 4(7))."""

from collections.abc import Callable

import numpy as np

from orchestration.ingest.review.series import Array
from orchestration.ingest.review.zonal.context import Context, Fleet, fleet_error
from orchestration.ingest.review.zonal.keys import Keys, Site, family_of_fleet
from orchestration.ingest.review.zonal.profiles import Shape

ByNode = Callable[[str], Shape]

_WEEK_HOURS = 168
_NEED_INFLOW = ("pondage", "reservoir", "pumped_open_loop")
_LIKE = {"pondage": "run_of_river", "biofuel": "other_renewable", "other_renewable": "biofuel"}


def thermal_availability(fleet: Fleet, context: Context) -> Shape:
    """The hourly availability, or the study's share, or what derating leaves."""
    if shape := _hourly_availability(fleet, context) or _stated_share(fleet, context):
        return shape
    derated_mw = context.given("derating", **fleet.key).get("derated_mw", 0.0)
    return max(0.0, 1 - derated_mw / fleet.capacity_mw), None


def renewable_availability(fleet: Fleet, keys: Keys, context: Context) -> ByNode:
    """Capacity factors, a river's inflow or an hourly availability; failing those, a fall-back."""
    name, factors = f"availability of {fleet.name}", None
    if fleet.profile:
        key = {"market_node": fleet.market_node, "profile": fleet.profile}
        factors = context.hourly(context.of_climate_year("capacity_factors", **key), name)
    elif fleet.kind == "run_of_river":
        factors = _inflow_per_mw(fleet, context)
        if factors is not None:
            statement = "Run of river spills the inflow that is above its capacity"
            context.remark("assumed", "Hydro", statement, fleet.market_node)
            factors = np.minimum(factors, 1.0)
    if factors is not None:
        series = context.profiles.add(name, factors)
        return lambda _: (1.0, series)
    if shape := _hourly_availability(fleet, context):
        return lambda _: shape
    return _fall_back(fleet, "availability", keys, context)


def store_inflow(fleet: Fleet, keys: Keys, context: Context) -> ByNode:
    """Inflow for each MW of turbines."""
    factors = _inflow_per_mw(fleet, context)
    if factors is not None:
        series = context.profiles.add(f"inflow of {fleet.name}", factors)
        return lambda _: (1.0, series)
    if fleet.technology in _NEED_INFLOW:
        return _fall_back(fleet, "inflow", keys, context)
    shape = _stated_share(fleet, context) or (0.0, None)
    return lambda _: shape


def _inflow_per_mw(fleet: Fleet, context: Context) -> Array | None:
    rows = context.of_climate_year("inflows", **fleet.key)
    if rows.is_empty():
        return None
    by_week = dict(rows.select("week", "inflow_mwh").drop_nulls().rows())
    weeks = (context.profiles.hours // _WEEK_HOURS + 1).tolist()
    if 53 in weeks and 53 not in by_week and 52 in by_week:
        by_week[53] = by_week[52]
        context.remark("assumed", "Hydro", "31 December has the inflow of week 52", fleet.name)
    for week in sorted(set(weeks) - set(by_week)):
        problem = f"'{fleet.name}' has no inflow in week {week} of {context.climate_year}"
        raise fleet_error(problem, "Give it, with 0 if that is meant.")
    return np.array([by_week[week] for week in weeks]) / _WEEK_HOURS / fleet.capacity_mw


def _hourly_availability(fleet: Fleet, context: Context) -> Shape | None:
    name = f"availability of {fleet.name}"
    available_mw = context.hourly(context.rows("hourly_availability", **fleet.key), name)
    if available_mw is None:
        return None
    if available_mw.max() > fleet.capacity_mw * 1.001:
        context.remark("assumed", "Availability", "It is cut to the capacity", fleet.label)
    return context.profiles.fixed(name, np.minimum(available_mw / fleet.capacity_mw, 1.0))


def _stated_share(fleet: Fleet, context: Context) -> Shape | None:
    stated = context.settings.availability_share
    share = stated.get(fleet.name, stated.get(fleet.technology))
    if share is None:
        return None
    statement = f"With no series, fleet.availability_share gives {share:.0%} in every hour"
    context.remark("assumed", "Series", statement, fleet.label)
    return share, None


def _fall_back(fleet: Fleet, quantity: str, keys: Keys, context: Context) -> ByNode:
    if shape := _stated_share(fleet, context):
        return lambda _: shape
    cure = f"Add its series, or give '{fleet.technology}' a constant in 'fleet.availability_share'"
    if context.settings.missing_series != "grid":
        cure += ", or set 'fleet.missing_series' to grid."
        raise fleet_error(f"no file gives the {quantity} of {fleet.label}", cure)

    family = family_of_fleet(fleet)
    needs_series = fleet.profile is not None or fleet.kind == "run_of_river"
    everywhere = [site for name in sorted(keys.of_grid) for site in keys.of_grid[name]]
    for pool, where in (
        (keys.of_grid.get(fleet.market_node, []), "its market node"),
        (everywhere, "the whole grid, as its market node has none"),
    ):
        for like in (family, _LIKE.get(family)):
            sites = [site for site in pool if site.family == like]
            sites = [site for site in sites if _tells(site, fleet, needs_series)]
            if sites:
                statement = f"The {quantity} per MW is that of the grid's like units in {where}"
                context.remark("fall_back", "Series", statement, fleet.label)
                return _of_sites(sites, f"{quantity} of {fleet.name}", fleet, context)
    if family == "pumped":
        statement = "Neither the files nor the grid give an inflow, so it runs as a closed loop"
        context.remark("left_out", "Series", statement, fleet.label)
        return lambda _: (0.0, None)
    problem = f"neither a file nor the grid gives the {quantity} of {fleet.label}"
    raise fleet_error(problem, f"{cure}.")


def _quantity(site: Site, fleet: Fleet) -> Shape:
    """A river's inflow is its output, where the grid has it as a generator."""
    is_inflow = fleet.kind == "storage" and site.inflow is not None
    return (site.inflow if is_inflow else site.output) or (0.0, None)


def _tells(site: Site, fleet: Fleet, needs_series: bool) -> bool:
    """Whether the site has more to say than a default: no inflow, or always available."""
    constant, series = _quantity(site, fleet)
    if series is not None or needs_series:
        return series is not None
    return constant > 0 and (fleet.kind != "storage" or constant != site.size_mw)


def _of_sites(sites: list[Site], name: str, fleet: Fleet, context: Context) -> ByNode:
    """A node keeps the shape of its own sites. Any other takes the mean of all."""

    def mean(own: list[Site], label: str) -> Shape:
        total, series = context.profiles.sum(label, (_quantity(site, fleet) for site in own))
        return total / sum(site.size_mw for site in own), series

    by_node: dict[str, list[Site]] = {}
    for site in sites:
        by_node.setdefault(site.node, []).append(site)
    overall = mean(sites, name)
    return lambda node: mean(by_node[node], f"{name} at {node}") if node in by_node else overall
