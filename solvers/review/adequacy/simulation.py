"""Sampled years of forced outages, laid over the schedule that redispatch leaves."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np
import polars as pl

from solvers.arrays import Array, Mask
from solvers.review.adequacy.draws import outage_rates, outages
from solvers.review.adequacy.emergency import TOLERANCE_MW, Emergency, Network
from solvers.review.chain import ZonalWeek
from solvers.review.model import Model
from solvers.review.system import Schedule, System


def adequacy_tables(model: Model, system: System, week: ZonalWeek) -> dict[str, pl.DataFrame]:
    """The load that outages shed beyond what the chain has shed, by sampled year and MTU."""
    settings, mtus = model.settings.adequacy, model.tables["mtus"]
    if settings.sampled_years is None:
        return {}
    first = int((mtus["mtu_start_utc"].to_numpy() < system.times[0]).sum())
    rates = outage_rates(system.generators.table, settings)
    drawn = outages(rates, settings, mtus["climate_year"][0], first, system.hours)
    system, zones = replace(system, flow_offset_mw=week.flow_offset_mw), week.channels.zones
    places = system.grid.nodes.select("country", zone=zones.names.gather(zones.of_node))
    labels = places.unique().sort("zone", "country")
    place = places.select(pl.struct("zone", "country").rank("dense") - 1).to_series().to_numpy()
    found = [
        (hour, sample, number, mw)
        for hour, sample, shed in shortfalls(system, week.redispatched, drawn)
        for number, mw in enumerate(np.bincount(place, shed))
        if mw > TOLERANCE_MW
    ]
    hour, sample, number, mw = np.reshape(found, (-1, 4)).T
    table = labels[number.astype(int)].with_columns(
        mtu_start_utc=pl.Series(system.times[hour.astype(int)]),
        sampled_year=pl.Series(sample + 1),
        outage_shedding_mw=pl.Series(mw),
    )
    return {"outage_shortfalls": table}


def shortfalls(
    system: System, schedule: Schedule, drawn: Iterable[Mask]
) -> Iterator[tuple[int, int, Array]]:
    """Each MTU and sampled year that sheds more than the schedule, with the MW by node.

    An *emergency* is a run of MTUs in which the generators that are ready cannot serve the load.
    Its first MTU calls those that are off, which join after their start-up time. Stores then
    give what they hold, each MWh once.
    """
    network, stores, units = Network(system, schedule), system.stores, system.commitments
    start_up_hours = np.zeros(len(system.generators.node))
    start_up_hours[units.generator] = units.figure("start_up_hours")
    efficiency = stores.figure("discharge_efficiency_share")
    running: dict[int, tuple[int, Array]] = {}
    for hour, is_out in enumerate(drawn):
        available = system.available_mw[hour]
        on = available.copy()
        on[units.generator] *= schedule.on_share[hour]
        ready = np.maximum(np.where(start_up_hours > 0, on, available), schedule.output_mw[hour])
        upper = np.where(is_out, np.minimum(ready, 0.0), ready)
        emergency, planned = Emergency(network, hour), schedule.discharge_mw[hour]
        before, running = running, {}
        for sample in np.flatnonzero(~network.is_covered(hour, upper)).tolist():
            if emergency.shed(upper[sample], planned)[0].sum() <= TOLERANCE_MW:
                continue
            age, taken_mwh = before.get(sample, (0, np.zeros_like(planned)))
            has_started = (start_up_hours <= age) & ~is_out[sample]
            left_mw = (schedule.level_mwh[hour] - taken_mwh) * efficiency
            output = np.minimum(schedule.store_mw[hour] + left_mw, stores.upper_mw[hour])
            shed, given = emergency.shed(
                np.where(has_started, np.maximum(available, ready), upper[sample]),
                output.clip(0.0) + schedule.charge_mw[hour],
            )
            running[sample] = age + 1, (taken_mwh + (given - planned) / efficiency).clip(0.0)
            if shed.sum() > TOLERANCE_MW:
                yield hour, sample, shed
