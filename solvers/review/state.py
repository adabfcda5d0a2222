"""What one period hands to the next (BZR Art. 7(3))."""

import numpy as np

from solvers.arrays import Array, Index
from solvers.review.system import Schedule, State, System

RESPONSE_TOLERANCE_MW = 1e-6


def initial_state(system: System) -> State:
    units = system.commitments
    on, since = units.figure("is_initially_on"), units.figure("initial_hours")
    ahead = np.arange(np.r_[units.up_hours, units.down_hours, 1].max())[:, None]
    return State(
        on_share=on,
        held_on_share=on * (since + ahead < units.up_hours),
        held_off_share=(1.0 - on) * (since + ahead < units.down_hours),
        output_mw=np.full(len(system.generators.node), np.nan),
        floor_mw=system.floor_mw[0],
        available_mw=system.available_mw[0],
        response_hours=np.zeros(len(system.responses.node)),
    )


def switches(on: Array, was_on: Array) -> tuple[Array, Array]:
    """The starts and the stops."""
    change = np.diff(on, axis=0, prepend=was_on[None])
    return np.maximum(change, 0.0), np.maximum(-change, 0.0)


def state_after(system: System, schedule: Schedule, state: State | None) -> State:
    state = state or initial_state(system)
    units, hours = system.commitments, system.hours
    starts, stops = switches(schedule.on_share, state.on_share)
    is_out = system.available_mw[:, units.generator] <= 0
    is_released = np.logical_or.accumulate(is_out[::-1])[::-1]

    def held(switched: Array, duration: Index, earlier: Array) -> Array:
        left = np.arange(-hours, 0)[:, None] + duration
        shares = np.array([(switched * (left > k)).sum(axis=0) for k in range(len(earlier))])
        shares[: max(len(earlier) - hours, 0)] += earlier[hours:]
        return np.where(np.abs(shares - shares.round()) < 1e-9, shares.round(), shares)

    is_responding = schedule.response_mw > RESPONSE_TOLERANCE_MW
    run = np.logical_and.accumulate(is_responding[::-1]).sum(axis=0)
    return State(
        on_share=schedule.on_share[-1],
        held_on_share=held(
            starts * ~is_released, units.up_hours, state.held_on_share * ~is_released[0]
        ),
        held_off_share=held(stops, units.down_hours, state.held_off_share),
        output_mw=schedule.output_mw[-1],
        floor_mw=system.floor_mw[-1],
        available_mw=system.available_mw[-1],
        response_hours=run + (run == hours) * state.response_hours,
    )
