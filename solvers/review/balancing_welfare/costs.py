"""What balancing costs in one configuration and week (BZR Art. 15(15)(a)(ii))."""

from collections import defaultdict

import numpy as np
import polars as pl

from solvers.arrays import Array, Index, during, positions, shares, totals
from solvers.errors import SolveError
from solvers.notes import Notes
from solvers.review.balancing_welfare.auctions import Procurement, activate, procure
from solvers.review.balancing_welfare.needs import RULE, node_needs
from solvers.review.balancing_welfare.offers import (
    SIGNS,
    WAYS,
    Orders,
    Steps,
    capacity_bids,
    energy_orders,
)
from solvers.review.balancing_welfare.region import regions
from solvers.review.chain import ZonalWeek
from solvers.review.model import Model
from solvers.review.reserves import rooms_mw
from solvers.review.settings import ChainSettings
from solvers.review.system import System
from solvers.review.tables import layout

_SUBJECT = "Balancing welfare"


def balancing_tables(
    model: Model, system: System, week: ZonalWeek, notes: Notes
) -> dict[str, pl.DataFrame]:
    """`balancing_costs`, where the study monetises balancing."""
    settings, zones = model.settings, week.capacity.zones
    if not settings.balancing.monetise:
        return {}
    if conflict := settings.balancing.conflict(
        has_reserves=len(model.tables["reserves"]) > 0,
        has_constraints=len(model.tables["allocation_constraints"]) > 0,
        is_ntc=settings.capacity.flow_based_regions == {},
    ):
        raise SolveError(conflict)
    if not any(units.flag("holds_reserves").any() for units in (system.generators, system.stores)):
        raise SolveError("no unit can offer reserves. Set holds_reserves in 'units.parameters'")
    configuration = model.tables["node_zones"]["configuration"][0]
    need = node_needs(zones, system.load_mw.clip(0), configuration, settings.balancing.needs)
    figures = _by_node(system, week, need, settings)
    _note(week, settings, bool(figures["missing_reserve_mw"].any()), notes)
    places = system.grid.nodes.select("country", zone=zones.names.gather(zones.of_node))
    labels = places.unique().sort("zone", "country")
    key = pl.concat_str("zone", "country", separator="\0")
    place = positions(*(each.select(key).to_series() for each in (places, labels)))
    summed = {name: totals(value, place, len(labels)) for name, value in figures.items()}
    return {"balancing_costs": layout.hourly(system, labels, **summed)}


def _by_node(
    system: System, week: ZonalWeek, need_mw: Array, settings: ChainSettings
) -> dict[str, Array]:
    """A bid's cost falls where the unit is. A region's other costs are shared by need or load."""
    zones, schedule, own = week.capacity.zones, week.market.schedule, settings.balancing
    part, price = zones.part_of_node, week.market.price_eur_per_mwh[:, zones.of_node]
    part_need = np.stack([totals(mw, part, zones.parts) for mw in need_mw])
    load = system.load_mw.clip(0)
    bids = [capacity_bids(system, schedule, price, own.unit_share, way) for way in (0, 1)]
    alone = [
        np.sum([steps.cheapest_mw(part[steps.node] == p, mw) for p, mw in enumerate(need.T)], 0)
        for steps, need in zip(bids, part_need, strict=True)
    ]
    orders = energy_orders(system, schedule, price, part, alone)
    held = [np.zeros_like(steps.mw) for steps in bids]
    found: dict[str, Array] = defaultdict(lambda: np.zeros_like(load))
    for region in regions(week.capacity, week.market, system.times):
        is_inside = np.isin(part, region.parts)
        by_need, by_load = (
            shares(mw * is_inside, 0 * part, 1) for mw in (need_mw.sum(axis=0), load)
        )
        for day in system.days:
            offered = [during(steps, day) for steps in bids]
            got = procure(region.during(day), part, offered, part_need[:, day], during(orders, day))
            for way in (0, 1):
                held[way][day] += got.held_mw[way]
            found["missing_reserve_mw"][day] += by_need[day] * got.missing_mw[:, None]
            found["forgone_trade_eur"][day] += by_need[day] * got.energy_cost_eur[:, None]
            if own.imbalance_shares:
                part_load = totals(load[day], part, zones.parts)
                cost = _activation_eur(got, part, offered, part_load, settings)
                found["activation_cost_eur"][day] += by_load[day] * cost[:, None]
    found["missing_reserve_cost_eur"] = own.shortfall_eur_per_mw_h * found["missing_reserve_mw"]
    rooms = rooms_mw(system, week.redispatched)
    for way, (name, steps) in enumerate(zip(WAYS, bids, strict=True)):
        found[f"{name}ward_need_mw"] = need_mw[way]
        found[f"{name}ward_held_mw"] = system.at_nodes(steps.node, held[way])
        cost = held[way] * steps.price_eur_per_mw_h
        found["reservation_cost_eur"] += system.at_nodes(steps.node, cost)
        room = np.hstack([rooms[0][way], rooms[1][way]]).clip(0)
        unused = slice(room.shape[1])
        displaced = (held[way][:, unused] - room).clip(0)
        found["displaced_reserve_mw"] += system.at_nodes(steps.node[unused], displaced)
    return dict(found)


def _activation_eur(
    got: Procurement, part: Index, bids: list[Steps], load_mw: Array, settings: ChainSettings
) -> Array:
    """The mean cost of meeting the imbalances from the reserves held (15(15)(a)(ii)(3)).

    What they cannot meet is shed at VOLL, or spilled at the market's penalty.
    """
    market, costs, parts = settings.market, [], np.arange(load_mw.shape[1])
    for share in settings.balancing.imbalance_shares:
        way = int(share < 0)
        steps, imbalance = bids[way], abs(share) * load_mw * np.isin(parts, got.region.parts)
        limit = -market.spill_penalty_eur_per_mwh if way else market.voll_eur_per_mwh
        orders = Orders(
            np.r_[part[steps.node], parts],
            SIGNS[way] * np.r_[np.ones(len(steps.node)), -np.ones(len(parts))],
            np.hstack([got.held_mw[way], imbalance]),
            np.hstack([steps.energy_eur_per_mwh, np.full_like(imbalance, limit)]),
        )
        cost = (activate(got, orders) * orders.price_eur_per_mwh).sum(axis=1)
        costs.append(cost + abs(limit) * imbalance.sum(axis=1))
    return np.asarray(np.mean(costs, axis=0))


def _note(week: ZonalWeek, settings: ChainSettings, is_short: bool, notes: Notes) -> None:
    own, channels = settings.balancing, week.channels
    if own.needs is None:
        notes.add("assumed", _SUBJECT, f"Each zone needs {RULE} of reserve each way.")
    if not own.imbalance_shares:
        notes.add("assumed", _SUBJECT, "With no imbalances given, no reserve is activated.")
    notes.add("left_out", _SUBJECT, "The effect of reserves on remedial actions is not monetised.")
    if len(channels.ntcs) or len(channels.links):
        notes.add("left_out", _SUBJECT, "NTC borders and HVDC links carry no reserves.")
    if is_short:
        message = (
            f"Some need for reserve cannot be met, and counts at {own.shortfall_eur_per_mw_h:g} "
            "EUR/MW/h. See how much of the benefit that is in balancing_welfare."
        )
        notes.add("fall_back", _SUBJECT, message)
