"""One day's remedial actions as a dispatch (BZR Art. 9(1) to 9(10))."""

import numpy as np
import polars as pl

from solvers.arrays import Array, Index
from solvers.review.commitment.search import Outcome, optimise
from solvers.review.coordination import Scopes, balance_scopes
from solvers.review.curative import Actions, CurativePlans, Lever, with_temporary_limits
from solvers.review.demand import ResponseLimits, limit_shedding
from solvers.review.dispatch import RowKind
from solvers.review.fleet import Departure, Fleet
from solvers.review.moves import TIE_BREAK_EUR_PER_MWH, Moves, movable
from solvers.review.outlook import Outlook
from solvers.review.redispatch_costs import markups, short_notice_voll
from solvers.review.reserves import hold_reserves
from solvers.review.rooms import Room, Rooms, negated, rooms_between
from solvers.review.security import secure_dispatch
from solvers.review.settings import ChainSettings
from solvers.review.storage import Storage
from solvers.review.system import Boundary, Schedule, State, System


class Remedies:
    """Everything that redispatch can move away from the market's schedule."""

    def __init__(
        self,
        system: System,
        departure: Departure,
        outlook: Outlook | None,
        boundary: Boundary,
        state: State,
        scopes: Scopes,
        settings: ChainSettings,
    ) -> None:
        self._system, self._settings = system, settings
        self._market = market = departure.market
        grid, generators, curative = system.grid, system.generators, settings.redispatch.curative
        fixed = np.zeros((system.hours, grid.points))
        fixed[:, grid.node_points] = market.elastic_mw - system.load_mw
        self._dispatch = dispatch = secure_dispatch(with_temporary_limits(system, curative), fixed)
        cost = generators.cost_eur_per_mwh
        self._fleet = Fleet(
            dispatch, system, generators.point, state, cost, market.output_mw, outlook, departure
        )
        self._add_demand(state)
        spillable, penalty = self._fleet.spillable_mw, settings.market.spill_penalty_eur_per_mwh
        self._spill = movable(
            dispatch, grid.node_points, (-spillable, 0), -market.spill_mw, -penalty
        )
        self._link_range = system.link_lower_mw, system.link_upper_mw
        self._links = movable(dispatch, grid.link_points, self._link_range, market.link_mw)
        self._shifts = movable(
            dispatch, grid.shifter_points, grid.shift_range_deg, market.shift_deg
        )
        self._stores = Storage(
            dispatch,
            system.stores,
            system.stores.point,
            system.stores.cost_eur_per_mwh,
            boundary,
            market,
        )
        self._charge_store_moves()
        self._keep_water()
        hold_reserves(dispatch, system, self._fleet, self._stores, settings.market)
        balance_scopes(dispatch, system, market, scopes, settings.redispatch)
        levers = [lever for kind in sorted(set(curative.actions)) for lever in self._levers(kind)]
        self._plans = CurativePlans(dispatch, system, levers)
        if curative.actions:
            dispatch.extensions.append(self._plans.extend)

    def optimised(self) -> tuple[Schedule, Actions, Outcome]:
        dispatch, market = self._dispatch, self._market
        mend = self._response_limits.mend
        outcome = optimise(
            dispatch, self._fleet.commitment, self._stores.flows, self._settings.market, mend
        )
        after = Schedule(
            **self._fleet.read(),
            **self._stores.read(),
            response_mw=self._response_limits.accepted(),
            elastic_mw=market.elastic_mw,
            elastic_eur=market.elastic_eur,
            shed_mw=self._shed.accepted(),
            spill_mw=-self._spill.accepted(),
            link_mw=self._links.accepted(),
            shift_deg=self._shifts.accepted(),
        )
        return after, self._plans.actions(), outcome

    def _add_demand(self, state: State) -> None:
        """Shedding and explicit demand response, at their prices for short notice (9(5))."""
        dispatch, system, market, settings = (
            self._dispatch,
            self._system,
            self._market,
            self._settings,
        )
        responses, voll = system.responses, short_notice_voll(settings)
        served_again = min(voll, settings.market.voll_eur_per_mwh)
        self._sheddable_mw = np.maximum(system.load_mw - market.elastic_mw, 0.0)
        self._shed = movable(
            dispatch,
            system.grid.node_points,
            (0.0, self._sheddable_mw),
            market.shed_mw,
            served_again,
            (voll - served_again, 0.0),
        )
        is_fixed = responses.flag("is_fixed_in_redispatch")
        self._response = movable(
            dispatch,
            responses.node,
            (
                is_fixed * market.response_mw,
                np.where(is_fixed, market.response_mw, responses.available_mw),
            ),
            market.response_mw,
            responses.price_eur_per_mwh,
            (settings.redispatch.demand_response_markup_eur_per_mwh, 0.0),
        )
        parts = self._response.parts
        self._response_limits = ResponseLimits(dispatch, system, state, parts)
        limit_shedding(dispatch, self._shed.parts, parts, responses.node, self._sheddable_mw)

    def _charge_store_moves(self) -> None:
        """discharge - charge - up + down = the market's, with the mark-ups on up and down."""
        dispatch, stores, kept = self._dispatch, self._stores, self._market.store_mw
        up, down = (
            dispatch.add_variables(
                np.arange(dispatch.hours)[:, None], 0, np.inf, m + TIE_BREAK_EUR_PER_MWH
            )
            for m in markups(self._system, self._system.stores, self._settings.redispatch)
        )
        terms = [(stores.discharge, 1.0), (stores.charge, -1.0), (up, -1.0), (down, 1.0)]
        dispatch.add_rows(kept, terms, kept)

    def _keep_water(self) -> None:
        """Energy used less energy stored over the day stays the market's (BZR Art. 9(8)(a)).

        The day's last level already holds a store to that, unless it has inflow to spill.
        """
        stores, market = self._system.stores, self._market
        fed = np.flatnonzero(stores.inflow_mw.any(axis=0))
        used = 1.0 / stores.figure("discharge_efficiency_share")[fed]
        stored = stores.figure("charge_efficiency_share")[fed]
        net = (used * market.discharge_mw[:, fed] - stored * market.charge_mw[:, fed]).sum(axis=0)
        row = np.arange(len(fed))
        entries = [
            (row, self._stores.discharge[:, fed], used),
            (row, self._stores.charge[:, fed], -stored),
        ]
        self._dispatch.add_sums(net, entries, net, RowKind.WIDE | RowKind.BREAKABLE)

    def _levers(self, kind: str) -> list[Lever]:
        system, grid, hours = self._system, self._system.grid, self._system.hours

        def named(table: pl.DataFrame, column: str) -> pl.DataFrame:
            return table.select(action=column).with_columns(action_kind=pl.lit(kind))

        def between(points: Index, lower: Array, moves: Moves, upper: Array) -> Rooms:
            low, high = (np.broadcast_to(end, (hours, len(points))) for end in (lower, upper))
            return rooms_between(np.arange(len(points)), low, moves.terms, high)

        if kind == "phase_shifter":
            labels = grid.branches[grid.shifters].select(action="element", action_kind="kind")
            (lower, upper), points = grid.shift_range_deg, grid.shifter_points
            rooms = between(points, lower, self._shifts, upper)
            return [Lever(labels, points, rooms, (upper - lower, upper - lower))]
        if kind == "link":
            (lower, upper), points = self._link_range, grid.link_points
            rooms = between(points, lower, self._links, upper)
            return [Lever(named(grid.links, "element"), points, rooms, (upper - lower,) * 2)]
        if kind == "demand_response":
            responses = system.responses
            rooms = between(responses.node, np.zeros(1), self._response, responses.available_mw)
            reach = responses.available_mw * ~responses.flag("is_fixed_in_redispatch")
            return [Lever(named(responses.table, "unit"), responses.node, rooms, (reach, 0.0))]
        if kind == "shedding":
            # The load that could respond is left to its own lever.
            offered = system.at_nodes(system.responses.node, system.responses.available_mw)
            reach = np.maximum(self._sheddable_mw - offered, 0.0)
            room = Room(grid.node_points, reach, negated(self._shed.terms))
            return [Lever(named(grid.nodes, "node"), grid.node_points, (room, room), (reach, 0.0))]
        generators, minutes = system.generators, self._settings.redispatch.curative.response_minutes
        span = (system.available_mw - system.floor_mw) * ~generators.flag("is_fixed_in_redispatch")
        up, down = (
            np.fmin(span, generators.figure(f"ramp_{way}_mw_per_h") * minutes / 60)
            for way in ("up", "down")
        )
        return [
            Lever(
                named(generators.table[own := rooms[0].members], "unit"),
                generators.point[own],
                rooms,
                (up[:, own], down[:, own]),
            )
            for rooms in self._fleet.rooms()
        ]
