"""A co-optimised day on invented, seeded orders, bids and CNECs."""

import time
from collections.abc import Iterator

import numpy as np
import polars as pl

from benchmarks.allocation import BORDERS, DAY, invented_day
from benchmarks.measure import Measured, apart
from benchmarks.rows import Row, against_yardstick
from orchestration import catalogue
from solvers.balancing.day import DayInputs, day_results
from solvers.balancing.settings import AllocationSettings

ORDERS, CNECS, GAP = 100_000, 100, 1e-3


def invented_inputs(seed: int = 0) -> DayInputs:
    """The Nordic day with a twelfth zone. A CNEC is one direction of a border in a grid with its
    own reactances, as after an outage."""
    joined = f"{BORDERS} DK1-DK2 DK1-NO2 DK1-SE3"
    borders, capacities, _, demand, bids = invented_day(seed, joined)
    draw, zones = np.random.default_rng(seed), sorted(set(borders["from_zone"]))
    mtus = demand.select("delivery_day", "mtu_start_utc", "mtu_minutes").unique(maintain_order=True)

    lines = np.array([[(z == a) - (z == b) for z in zones] for a, b in borders.rows()], float)
    factors = []
    for cnec in range(CNECS):
        flows = lines * draw.uniform(0.5, 1.5, (len(lines), 1))
        own = 2 * flows[cnec % len(lines)] @ np.linalg.pinv(lines.T @ flows)
        factors += [(f"c{cnec}", z, round(f, 4)) for z, f in zip(zones, own, strict=True)]
    ptdfs = pl.DataFrame(factors, ["cnec", "zone", "ptdf"], orient="row")
    cnecs = ptdfs.select(pl.col("cnec").unique(maintain_order=True)).join(
        mtus, how="cross", maintain_order="left_right"
    )
    ram = draw.uniform(400, 2000, CNECS).repeat(len(mtus)) * draw.uniform(0.9, 1.1, len(cnecs))

    nodes = pl.DataFrame({"zone": zones, "level": draw.uniform(25, 90, len(zones))})
    nodes = nodes.join(mtus, how="cross", maintain_order="left_right")
    orders = nodes[np.arange(ORDERS) % len(nodes)].with_columns(
        order_id=pl.int_range(ORDERS).cast(pl.String),
        side=pl.Series(draw.choice(["buy", "sell"], ORDERS)),
        volume_mw=draw.integers(10, 200, ORDERS) * 1.0,
        price_eur_per_mwh=(pl.col("level") * pl.Series(draw.lognormal(0, 0.6, ORDERS))).round(2),
    )
    tables = {
        "energy_orders": orders.drop("level"),
        "flow_based_cnecs": cnecs.with_columns(ram_mw=ram.round()),
        "flow_based_ptdfs": ptdfs.join(mtus.drop("mtu_minutes"), how="cross"),
    }
    tables = {name: catalogue.conform(name, table) for name, table in tables.items()}
    return DayInputs(DAY, borders, capacities, demand, bids, tables=tables)


def co_optimised_day() -> Iterator[Row]:
    work = "A co-optimised day, with prices and the comparison with no exchange"
    yield against_yardstick(work, apart(_allocate), 3, gap_share=GAP)


def _allocate() -> Measured:
    inputs, started = invented_inputs(), time.perf_counter()
    results = day_results(inputs, AllocationSettings(rules="co_optimised", max_gap=GAP))
    cost, bound = results["allocation_runs"].select("objective_eur", "bound_eur").row(0)
    return Measured(time.perf_counter() - started, cost, 1 - bound / cost)


ROWS = {"co-optimised-day": co_optimised_day}
