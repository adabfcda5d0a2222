"""Committable generators and ramp limits, as PyPSA's own optimisation reads them."""

import numpy as np
import polars as pl

from orchestration.ingest.review.pypsa_network.components import Component, ever
from orchestration.ingest.review.series import LONG_AGO_HOURS, MAX_HOURS, Array, SeriesPool


def ramps(part: Component, capacity_mw: Array) -> dict[str, pl.Series]:
    """The hourly ramp limits of all generators."""
    return {
        f"ramp_{way}_mw_per_h": _limit(part, f"ramp_limit_{way}", capacity_mw)
        for way in ("up", "down")
    }


def commitments(generators: Component, pool: SeriesPool) -> pl.DataFrame:
    """One row for each committable generator. Its `p_min_pu` holds only while it is on."""
    part = generators.filter(generators.flags("committable"))
    capacity_mw = part.numbers("p_nom") * part.numbers("sign")
    p_min_pu = part.hourly("p_min_pu")
    cure = "Give its consumption as a load or a storage unit, or set committable to False."
    part.refuse(ever(p_min_pu < 0), "p_min_pu", "is committable with a negative p_min_pu", cure)
    statement = "Where p_max_pu is below p_min_pu, a committable unit is off, as in PyPSA"
    part.note(ever(p_min_pu > part.hourly("p_max_pu")), "assumed", "Outages", statement)

    up_hours, down_hours = _hours(part, "min_up_time"), _hours(part, "min_down_time")
    hours_on, hours_off = _hours(part, "up_time_before"), _hours(part, "down_time_before")
    is_on = (hours_on > 0) & (hours_off == 0)
    # With neither time given, PyPSA takes a unit to have been off for ever.
    hours_off = np.where(hours_off > 0, hours_off, np.maximum(down_hours, LONG_AGO_HOURS))
    start_ramp_mw = _limit(part, "ramp_limit_start_up", capacity_mw)
    stop_ramp_mw = _limit(part, "ramp_limit_shut_down", capacity_mw)
    min_stable_mw = capacity_mw * p_min_pu
    lower_ramp_mw = np.fmin(start_ramp_mw.to_numpy(), stop_ramp_mw.to_numpy())
    statement = (
        "A start-up or shut-down ramp below p_min_pu counts as p_min_pu, where PyPSA would never "
        "let the unit start or stop"
    )
    part.note(ever(lower_ramp_mw < min_stable_mw - 1e-6), "assumed", "Start-up ramps", statement)
    statement = "Unlike in PyPSA, ramp_limit_start_up does not limit a start in the first MTU"
    part.note(~is_on & (start_ramp_mw.to_numpy() < capacity_mw), "assumed", "First MTU", statement)
    return pl.DataFrame(
        {
            "unit": part.names,
            **part.split(min_stable_mw, "min_stable", "mw", pool),
            "start_cost_eur": _cost(part, "start_up_cost"),
            "stop_cost_eur": _cost(part, "shut_down_cost"),
            "no_load_cost_eur_per_h": _cost(part, "stand_by_cost"),
            "min_up_hours": up_hours,
            "min_down_hours": down_hours,
            "start_up_hours": np.zeros_like(up_hours),
            "shut_down_hours": np.zeros_like(up_hours),
            "start_ramp_mw": start_ramp_mw,
            "stop_ramp_mw": stop_ramp_mw,
            "is_initially_on": is_on,
            "initial_hours": np.where(is_on, hours_on, hours_off),
        }
    )


def _limit(part: Component, attribute: str, capacity_mw: Array) -> pl.Series:
    """A share of capacity in MW. An empty cell is PyPSA's way to say that there is no limit."""
    share = part.averaged(attribute, optional=True)
    cure = "Give a share of p_nom, or leave it empty for no limit."
    part.refuse(share < 0, attribute, f"has a negative {attribute}", cure)
    return pl.Series(share * capacity_mw, nan_to_null=True)


def _cost(part: Component, attribute: str) -> Array:
    cost = part.averaged(attribute)
    part.refuse(cost < 0, attribute, f"has a negative {attribute}", "Give 0 or more.")
    return cost


def _hours(part: Component, attribute: str) -> np.ndarray:
    hours = part.numbers(attribute)
    bad = (hours < 0) | (hours > MAX_HOURS) | (hours != hours.round())
    cure = f"Give a whole number of snapshots from 0 to {MAX_HOURS:,}."
    part.refuse(bad, attribute, f"has a {attribute} that is no number of hours", cure)
    return hours.astype(np.int32)
