"""Generators in a dispatch, committed or not (BZR Art. 4(6), 7(5))."""

from dataclasses import dataclass

import numpy as np

from solvers.arrays import Array, Index, Mask
from solvers.lp import Term
from solvers.review.commitment.envelope import Envelope
from solvers.review.commitment.formulation import Commitment, Costs
from solvers.review.dispatch import Dispatch
from solvers.review.moves import TIE_BREAK_EUR_PER_MWH, movable
from solvers.review.outlook import Outlook
from solvers.review.ramps import Ramps
from solvers.review.rooms import Room, Rooms, negated, rooms_between
from solvers.review.state import switches
from solvers.review.system import Schedule, State, System


@dataclass(frozen=True)
class Departure:
    """What it takes to leave the market's schedule."""

    market: Schedule
    upward_eur_per_mwh: Array
    downward_eur_per_mwh: Array
    wish_off: Mask
    """The committed units that could not be started in time."""


class Fleet:
    """`guess_mw` is where output is expected. With a departure, moving from it has a price."""

    def __init__(
        self,
        dispatch: Dispatch,
        system: System,
        points: Index,
        state: State,
        price: Array,
        guess_mw: Array,
        outlook: Outlook | None,
        departure: Departure | None = None,
    ) -> None:
        self._dispatch, self._system, self._state = dispatch, system, state
        committed = system.commitments.generator
        lower, upper = system.floor_mw.copy(), system.available_mw.copy()
        self.on_share = np.ones(lower.shape)
        """Of the generators whose state is not up to this dispatch."""
        is_fixed = np.zeros(len(points), bool)
        if departure is not None:
            is_fixed = system.generators.flag("is_fixed_in_redispatch")
            self.on_share[:, committed] = departure.market.on_share
            lower[:, is_fixed] = upper[:, is_fixed] = guess_mw[:, is_fixed]
        chosen = np.flatnonzero(~is_fixed[committed])
        self.plain = plain = np.setdiff1d(np.arange(len(points)), committed[chosen])
        bounds, guess, cost = (
            (lower[:, plain], upper[:, plain]),
            guess_mw[:, plain],
            price[:, plain],
        )
        if departure is None:
            parts = [dispatch.offer(points[plain], *bounds, cost, guess)]
        else:
            markups = (
                departure.upward_eur_per_mwh[:, plain],
                departure.downward_eur_per_mwh[:, plain],
            )
            moves = movable(dispatch, points[plain], bounds, guess, cost, markups)
            parts = moves.parts
        self.plain_output: list[Term] = [(part, 1.0) for part in parts]

        slow = np.flatnonzero((system.has_ramps & ~is_fixed)[plain])
        ramps = Ramps(system, state, plain[slow])
        ramps.limit(dispatch, [(part[:, slow], 1.0) for part in parts])
        lower[:, plain[slow]] = ramps.lowest_mw()

        self.commitment = None
        if len(chosen):
            wish_off = departure is not None and departure.wish_off[:, chosen]
            envelope = Envelope(system, state, chosen, wish_off)
            costs = self._costs(envelope, price, guess_mw, outlook, departure)
            self.commitment = Commitment(dispatch, envelope, points[envelope.generator], costs)
            lower[:, envelope.generator] = envelope.forced_mw
        must_run = system.by_node(system.generators, np.maximum(lower, 0.0))
        self.spillable_mw = must_run + np.maximum(-system.load_mw, 0.0)
        """Each node's output that cannot be avoided. A negative load counts as such."""

    def read(self) -> dict[str, Array]:
        """The generators' part of a schedule."""
        committed, on = self._system.commitments, self.on_share.copy()
        output = np.zeros(on.shape)
        output[:, self.plain] = sum(self._dispatch.accepted(part) for part, _ in self.plain_output)
        if self.commitment is not None:
            generator = self.commitment.envelope.generator
            output[:, generator] = self.commitment.output_mw()
            on[:, generator] = self.commitment.on_share()
        on = on[:, committed.generator]
        starts, stops = switches(on, self._state.on_share)
        cost = on * committed.figure("no_load_cost_eur_per_h")
        cost += starts * committed.figure("start_cost_eur") + stops * committed.figure(
            "stop_cost_eur"
        )
        return {"output_mw": output, "on_share": on, "commitment_cost_eur": cost}

    def rooms(self) -> list[Rooms]:
        """How far each generator that is on can rise, and fall."""
        system, plain, on = self._system, self.plain, self.on_share[:, self.plain]
        lower, upper = system.floor_mw[:, plain] * on, system.available_mw[:, plain] * on
        rooms = [rooms_between(plain, lower, self.plain_output, upper)]
        if self.commitment is not None:
            envelope, above_floor = self.commitment.envelope, self.commitment.output[1:]
            span = self.commitment.on, envelope.available_mw - envelope.floor_mw
            generator, none = envelope.generator, np.zeros_like(envelope.floor_mw)
            upward = Room(generator, none, [span, *negated(above_floor)])
            rooms.append((upward, Room(generator, none, above_floor)))
        return rooms

    def _costs(
        self,
        envelope: Envelope,
        price: Array,
        guess_mw: Array,
        outlook: Outlook | None,
        departure: Departure | None,
    ) -> Costs:
        chosen, generator = envelope.chosen, envelope.generator
        on, start, stop = (
            self._system.commitments.figure(column)[chosen]
            for column in ("no_load_cost_eur_per_h", "start_cost_eur", "stop_cost_eur")
        )
        price, guess, top = price[:, generator], guess_mw[:, generator], envelope.available_mw
        if outlook is not None:
            on, stop = on + outlook.on_eur[:, chosen], stop + outlook.stop_eur[:, chosen]
        if departure is None:
            return Costs(on, start, stop, top[None], price[None], guess)
        upward = departure.upward_eur_per_mwh[:, generator] + TIE_BREAK_EUR_PER_MWH
        downward = departure.downward_eur_per_mwh[:, generator] + TIE_BREAK_EUR_PER_MWH
        self._dispatch.constant_eur += float((downward * guess).sum())
        return Costs(
            on,
            start,
            stop,
            np.array([guess, top]),
            np.array([price - downward, price + upward]),
            guess,
        )
