"""The optimisation of remedial actions, a day at a time (BZR Art. 9)."""

import time
from dataclasses import dataclass, replace

import numpy as np

from solvers.arrays import Array, Mask, during, joined
from solvers.review.commitment.envelope import Envelope
from solvers.review.coordination import Scopes
from solvers.review.curative import Actions
from solvers.review.fleet import Departure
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
    for hours, is_simulated in zip(system.days, simulated, strict=True):
        started, today, planned = time.perf_counter(), during(system, hours), during(market, hours)
        day, state = planned, state if is_simulated else market_state
        if is_simulated and (
            violated[hours].any() or not _fits(today, planned, state, market_state)
        ):
            departure = _departure(system, market, hours, state, market_state, settings)
            edges = Boundary(level, planned.level_mwh[-1])
            remedies = Remedies(today, departure, edges, state, scopes, settings)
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
    """The day's prices of leaving the market, with what that costs the day after."""
    units, today, planned = system.commitments, during(system, hours), during(market, hours)
    on, end = planned.on_share > 0, hours.start + today.hours
    hour, lead = np.arange(today.hours)[:, None], units.lead_hours
    was_off = (state.on_share == 0) & (market_state.on_share == 0)
    wish_off = was_off & (hour < lead) & ~np.logical_or.accumulate(on)
    on_eur, stop_eur = np.zeros(on.shape), np.zeros(on.shape)
    if end < system.hours:
        tomorrow = market.on_share[end]
        has_stopped = ~np.logical_or.accumulate(on[::-1])[::-1]
        wish_off |= (tomorrow == 0) & (hour >= today.hours - lead) & has_stopped
        start, stop = units.figure("start_cost_eur"), units.figure("stop_cost_eur")
        on_eur[-1] = (1 - tomorrow) * stop - tomorrow * start
        blocked = np.clip(hour + units.down_hours - today.hours, 0, system.hours - end)
        stop_eur += np.take_along_axis(_worth_eur(system, market, end, settings), blocked, axis=0)
    upward, downward = markups(today, today.generators, settings.redispatch)
    return Departure(planned, upward, downward, on_eur, stop_eur, wish_off)


def _worth_eur(system: System, market: Schedule, first: int, settings: ChainSettings) -> Array:
    """Row k: about what it costs to do without each committed unit for k MTUs from `first`. The
    dearest committed unit that runs stands in for it, and must-run counts at VOLL."""
    generators, committed = system.generators, system.commitments.generator
    output, cost = (
        market.output_mw[first:, committed],
        generators.cost_eur_per_mwh[first:, committed],
    )
    both_ways = sum(markups(system, generators, settings.redispatch))
    margin = np.where(output > 0, cost, 0.0).max(axis=1, keepdims=True, initial=0.0) - cost
    worth = output * (np.maximum(margin, 0.0) + np.asarray(both_ways)[first:, committed])
    worth += settings.market.voll_eur_per_mwh * generators.lower_mw[first:, committed].clip(0.0)
    return np.vstack([np.zeros(len(committed)), np.cumsum(worth, axis=0)])
