"""A platform's inputs in the store, and the gates that they must pass."""

from collections.abc import Iterable, Mapping
from datetime import date
from pathlib import Path

import polars as pl

from orchestration import catalogue
from orchestration.balancing import pending
from orchestration.errors import InputError
from orchestration.ingest.balancing.platform import read_platform
from orchestration.ingest.balancing.settings import PlatformSettings, read_platform_settings
from orchestration.quality import balancing_inputs, gates
from orchestration.quality.expectations import Judge
from orchestration.warehouse.store import WAREHOUSE, Store, Unit

GATE = gates.Gate("input", balancing_inputs.RULES, "Nothing was solved or published.")
ALLOCATION_GATE = gates.Gate(
    "allocation_input", balancing_inputs.ALLOCATION_RULES, "Nothing was allocated or published."
)


def stored(store: Store) -> Unit:
    """Where the inputs are kept."""
    return store.unit("inputs")


def ingest(store: Store, folder: Path) -> dict[str, pl.DataFrame]:
    """Read the platform's files, and store their tables."""
    unit = stored(store)
    if (store.output / WAREHOUSE).exists() and not store.unit("history").exists():
        raise InputError.at(
            store.root,
            "the published days are no longer here, so a run would drop them from the warehouse",
            "Restore the folder from a backup, or choose another --out.",
        )
    in_force = read_platform_settings(folder)
    found = read_platform(folder)
    tables = {name: catalogue.conform(name, found[name]) for name in catalogue.BALANCING_INPUTS}
    store.write(unit, tables, in_force.model_dump_json().encode())
    pending.set_aside(store, unit.digest())
    return tables


def settings(store: Store) -> PlatformSettings:
    """The settings that the stored inputs were read with."""
    return PlatformSettings.model_validate_json(stored(store).state())


def of_day(
    tables: Mapping[str, pl.DataFrame], day: date
) -> tuple[pl.DataFrame, pl.DataFrame, pl.DataFrame]:
    """The day's capacities, demand and bids."""
    names = ("border_capacities", "reserve_demand", "bids")
    capacities, demand, bids = (tables[name].filter(delivery_day=day) for name in names)
    return capacities, demand, bids


def refused(refused_inputs: pl.DataFrame, day: date, roles: Iterable[str]) -> list[str]:
    """Why the day's input in these roles cannot be used. Empty if it can."""
    rows = refused_inputs.filter(pl.col("role").is_in(list(roles)), delivery_day=day)
    return rows["message"].unique().sort().to_list()


def run_gate(store: Store, judge: Judge) -> gates.Verdict:
    """Check the stored inputs that every run needs."""
    return gates.gate_unit(store, GATE, stored(store), judge)


def run_allocation_gate(store: Store, judge: Judge) -> gates.Verdict:
    """Check the stored capacities, demand and bids."""
    return gates.gate_unit(store, ALLOCATION_GATE, stored(store), judge)


def require_pass(store: Store, gate: gates.Gate = GATE) -> gates.Verdict:
    """The gate's pass on exactly the inputs that are stored."""
    return gates.require_pass(store, gate, stored(store).digest())
