"""The optimisation of remedial actions, a day at a time (BZR Art. 9)."""

import time
from dataclasses import dataclass, replace

import numpy as np

from solvers.arrays import Mask, during, joined
from solvers.review.commitment.envelope import Envelope
from solvers.review.coordination import Scopes
from solvers.review.curative import Actions
from solvers.review.fleet import Departure
from solvers.review.outlook import outlook
from solvers.review.ramps import Ramps
from solvers.review.redispatch_costs import markups, redispatch_costs, system_cost_eur
from solvers.review.remedies import Remedies
from solvers.review.settings import ChainSettings
from solvers.review.state import RESPONSE_TOLERANCE_MW, initial_state, state_after
from solvers.review.system import Boundary, Schedule, Solve, State, System


@dataclass(frozen=True)
class Redispatch:
    schedule: Schedule
    curative: Actions
    state: State
    solves: list[Solve]


def redispatch(
    system: System,
    market: Schedule,
    violated: Mask,
    simulated: Mask,
    boundary: Boundary,
    scopes: Scopes,
    settings: ChainSettings,
) -> Redispatch:
    """Re-optimise each simulated day that has a violation in any MTU, or whose market schedule
    cannot follow the day before. The others stay as they are."""
    days, curative, solves = [], [], []
    level, market_state = boundary.start_level_mwh, boundary.state or initial_state(system)
    state = boundary.state_after_redispatch or market_state
    both_ways = np.add(*markups(system, system.generators, settings.redispatch))
    for hours, is_simulated in zip(system.days, simulated, strict=True):
        started, today, planned = time.perf_counter(), during(system, hours), during(market, hours)
        day, state = planned, state if is_simulated else market_state
        if is_simulated and (
            violated[hours].any() or not _fits(today, planned, state, market_state)
        ):
            departure = _departure(system, market, hours, state, market_state, settings)
            edges = Boundary(level, planned.level_mwh[-1])
            ahead = outlook(system, market, hours, both_ways, settings.market.voll_eur_per_mwh)
            remedies = Remedies(today, departure, ahead, edges, state, scopes, settings)
            day, actions, outcome = remedies.optimised()
            curative.append(replace(actions, hour=actions.hour + hours.start))
            added = redispatch_costs(today, planned, day, scopes, settings)
            cost = system_cost_eur(today, planned, settings) + added.unit_eur.sum()
            cost += added.node_eur.sum()
            bound, seconds = cost - outcome.gap_eur, time.perf_counter() - started
            solves.append(Solve("redispatch", today.times[0], outcome.status, cost, bound, seconds))
        days.append(day)
        state, level = state_after(today, day, state), planned.level_mwh[-1]
        market_state = state_after(today, planned, market_state)
    return Redispatch(joined(days), Actions.gathered(curative), state, solves)


def _fits(system: System, market: Schedule, state: State, market_state: State) -> bool:
    committed = system.commitments.generator
    plain = np.setdiff1d(np.flatnonzero(system.has_ramps), committed)
    run = np.logical_and.accumulate(market.response_mw > RESPONSE_TOLERANCE_MW).sum(axis=0)
    too_long = state.response_hours + run > system.responses.figure("max_duration_hours")
    envelope = Envelope(system, state, np.arange(len(committed)))
    return (
        bool(np.abs(state.on_share - market_state.on_share).max(initial=0.0) < 1e-9)
        and envelope.allows(market.on_share, market.output_mw[:, committed])
        and not Ramps(system, state, plain).jumps(market.output_mw[:, plain]).any()
        and not too_long.any()
    )


def _departure(
    system: System,
    market: Schedule,
    hours: slice,
    state: State,
    market_state: State,
    settings: ChainSettings,
) -> Departure:
    """The day's mark-ups, and the notice that units need (BZR Art. 9(8)(b))."""
    today, planned = during(system, hours), during(market, hours)
    on, hour, lead = (
        planned.on_share > 0,
        np.arange(today.hours)[:, None],
        system.commitments.lead_hours,
    )
    was_off = (state.on_share == 0) & (market_state.on_share == 0)
    wish_off = was_off & (hour < lead) & ~np.logical_or.accumulate(on)
    if hours.stop < system.hours:
        has_stopped = ~np.logical_or.accumulate(on[::-1])[::-1]
        wish_off |= (market.on_share[hours.stop] == 0) & (hour >= today.hours - lead) & has_stopped
    return Departure(planned, *markups(today, today.generators, settings.redispatch), wish_off)
