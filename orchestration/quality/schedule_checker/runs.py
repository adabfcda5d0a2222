"""Takes each run through every check, a week at a time."""

import copy
from collections.abc import Iterator

import duckdb
import numpy as np
import polars as pl

from orchestration.quality.schedule_checker import costs, redispatch
from orchestration.quality.schedule_checker.demand import Demand
from orchestration.quality.schedule_checker.faults import SCHEMA, Faults
from orchestration.quality.schedule_checker.generators import Generators
from orchestration.quality.schedule_checker.reading import Run, Week
from orchestration.quality.schedule_checker.reserves import check_reserves
from orchestration.quality.schedule_checker.schedules import Bounds, Checked, read_schedule
from orchestration.quality.schedule_checker.security import Security
from orchestration.quality.schedule_checker.stores import Stores

FAULTS = "temp.schedule_faults"


def check_schedules(connection: duckdb.DuckDBPyConnection) -> None:
    """Check schema `raw`, and list the faults in a temporary table for the rules to read."""
    connection.register("week_faults", pl.DataFrame(schema=SCHEMA))
    connection.execute(f"create or replace temp table {FAULTS} as from week_faults")
    runs = connection.execute(
        "select scenario, climate_year, configuration from raw.climate_years "
        "cross join (select configuration from raw.configurations union all select null)"
    ).fetchall()
    # A value that is missing or infinite is a fault to list, and no cause for a warning.
    with np.errstate(invalid="ignore"):
        for run in (Run(connection, *key) for key in runs):
            for faults in _nodal_faults(run) if run.is_nodal else _zonal_faults(run):
                connection.register("week_faults", pl.DataFrame(faults.rows, SCHEMA, orient="row"))
                connection.execute(f"insert into {FAULTS} from week_faults")
    connection.unregister("week_faults")


class _Stage:
    """The checks that every schedule must pass, with the state that they carry between weeks."""

    def __init__(self, run: Run, security: Security, is_level_known: bool = True) -> None:
        self.generators = Generators(run)
        self._stores = Stores(run, is_level_known)
        self._demand = Demand(run)
        self._security = security

    def take_state(self, other: "_Stage") -> None:
        self.generators = copy.copy(other.generators)
        self._stores = copy.copy(other._stores)
        self._demand = copy.copy(other._demand)

    def check(self, faults: Faults, bounds: Bounds) -> Checked:
        schedule = read_schedule(faults.week, faults.stage)
        self._demand.check(faults, bounds, schedule)
        check_reserves(faults, bounds, schedule)
        self._security.check(faults, bounds, schedule)
        cost = self.generators.check(faults, bounds, schedule)
        return Checked(schedule, (cost, cost), *self._stores.check(faults, bounds, schedule))


def _nodal_faults(run: Run) -> Iterator[Faults]:
    """After a week that is not simulated, the nodal run starts afresh (BZR Art. 11(8))."""
    security = Security(run)
    stage = _Stage(run, security)
    for number, times, is_simulated in _periods(run, "week"):
        if not is_simulated:
            stage = _Stage(run, security, is_level_known=False)
            continue
        faults = Faults([], Week(run, number, times), "nodal")
        bounds = Bounds(faults.week)
        costs.check_dispatch_costs(faults, bounds, stage.check(faults, bounds))
        yield faults


def _zonal_faults(run: Run) -> Iterator[Faults]:
    """After a day that is not simulated, redispatch starts from the market (BZR Art. 9(12))."""
    security = Security(run)
    first, second = _Stage(run, security), _Stage(run, security)
    for number, times, is_simulated in _periods(run, "day"):
        week = Week(run, number, times)
        bounds = Bounds(week)
        last_on = first.generators.last_on, second.generators.last_on
        faults = Faults([], week, "market")
        market = first.check(faults, bounds)
        costs.check_dispatch_costs(faults, bounds, market)

        faults = Faults(faults.rows, week, "redispatch")
        if is_simulated:
            after = second.check(faults, bounds)
            both = market.schedule, after.schedule
            redispatch.check_daily_energy(faults, market, after)
            redispatch.check_notice(faults, *both, last_on)
            traded_mw = redispatch.check_scopes(faults, *both)
            costs.check_redispatch_costs(faults, bounds, market, after, traded_mw)
        else:
            both = market.schedule, read_schedule(week, "redispatch")
            second.take_state(first)
        redispatch.check_fixed_units(faults, *both, is_simulated)
        yield faults


def _periods(run: Run, sampled: str) -> Iterator[tuple[int, pl.Series, bool]]:
    """The weeks in order, parted where the `day` or `week` starts or stops being simulated."""
    others = run.read(
        f"representative_{sampled}s", sampled, f"{sampled} <> representative_{sampled}"
    )
    is_simulated = ~pl.col(sampled).is_in(others[sampled].implode())
    mtus = run.read("mtus").sort("mtu_start_utc").with_columns(is_simulated=is_simulated)
    part = pl.col("is_simulated").rle_id().alias("part")
    for (number, _), own in mtus.group_by("week", part, maintain_order=True):
        yield number, own["mtu_start_utc"], own["is_simulated"][0]
