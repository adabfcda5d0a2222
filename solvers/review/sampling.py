"""Representative days and weeks (BZR Art. 9(12), 11(8))."""

from collections.abc import Mapping

import numpy as np
import polars as pl
from scipy import sparse
from scipy.cluster import hierarchy

from solvers.arrays import Array, Index, Mask, positions
from solvers.review.system import DAY_HOURS, System

_DRIVERS = (
    ("loads", "load_mw", "load_series"),
    ("generators", "max_output_mw", "max_output_series"),
    ("stores", "inflow_mw", "inflow_series"),
)


def representatives(tables: Mapping[str, pl.DataFrame], period: str, count: int) -> pl.DataFrame:
    """Each `day` or `week` of one scenario and climate year, and the one that stands for it.

    Only inputs decide, so every configuration has the same sample. A last period that is cut
    short stands for itself, beside the `count`.
    """
    mtus = tables["mtus"].sort("mtu_start_utc")
    periods = mtus.group_by(period, maintain_order=True).len()
    hours = periods["len"][0]
    whole = int((periods["len"] == hours).sum())
    chosen = np.arange(len(periods))
    if count < whole:
        profiles = _drivers_mw(tables, mtus["mtu_start_utc"])[: whole * hours]
        chosen[:whole] = medoids(profiles.reshape(whole, -1), count)
    names = periods[period]
    return pl.DataFrame([names, names.gather(chosen).alias(f"representative_{period}")])


def medoids(profiles: Array, count: int) -> Index:
    """For each row, the member nearest to the mean of its cluster, of `count` by Ward's method."""
    members = {row: [row] for row in range(len(profiles))}
    merges = hierarchy.ward(profiles)[: len(profiles) - count, :2].astype(int)
    for cluster, (one, other) in enumerate(merges, len(profiles)):
        members[cluster] = sorted(members.pop(one) + members.pop(other))
    chosen = np.zeros(len(profiles), np.int64)
    for rows in members.values():
        distance = np.linalg.norm(profiles[rows] - profiles[rows].mean(axis=0), axis=1)
        # Both days of a pair are equally near, and rounding must not choose between them.
        chosen[rows] = rows[int(np.argmax(distance <= distance.min() * (1 + 1e-9)))]
    return chosen


def simulated_days(tables: Mapping[str, pl.DataFrame], system: System) -> Mask:
    """Which of the system's days are redispatched."""
    skipped = tables["representative_days"].filter(pl.col("day") != pl.col("representative_day"))
    return ~np.isin(system.times[::DAY_HOURS].astype("datetime64[D]"), skipped["day"].to_numpy())


def _drivers_mw(tables: Mapping[str, pl.DataFrame], times: pl.Series) -> Array:
    """By MTU, what varies of each country's load, inflow and available output by technology."""
    series = tables["series"]
    names = series["series"].unique().sort()
    factors = np.zeros((len(times), len(names)))
    hour = np.searchsorted(times.to_numpy(), series["mtu_start_utc"].to_numpy())
    factors[hour, positions(series["series"], names)] = series["factor"].to_numpy()
    profiles = [np.zeros((len(times), 1))]
    for name, constant, profile in _DRIVERS:
        rows = tables[name].drop_nulls(profile).join(tables["nodes"], "node")
        if len(rows):
            kinds = (
                pl.struct("country", "technology") if "technology" in rows else pl.col("country")
            )
            group = rows.select(kinds.rank("dense")).to_series().to_numpy().astype(np.int64) - 1
            weights = sparse.csr_array(
                (rows[constant].to_numpy(), (group, positions(rows[profile], names))),
                shape=(group.max() + 1, len(names)),
            )
            profiles.append((weights @ factors.T).T)
    return np.hstack(profiles)
