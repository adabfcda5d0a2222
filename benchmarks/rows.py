"""What a row of the benchmark reports, and the yardstick that its target is a multiple of."""

import logging
import time
import warnings
from dataclasses import dataclass
from functools import cache

from benchmarks import scigrid
from benchmarks.measure import Measured, apart, study
from solvers.review.model import Model


@dataclass(frozen=True)
class Row:
    work: str
    measured: Measured
    target: str = ""
    is_met: bool | None = None


@cache
def yardstick() -> Measured:
    """Y: PyPSA with HiGHS, on one thread, for one N-1 secure hour of SciGRID-DE."""
    return apart(_pypsa_hour)


def against_yardstick(
    work: str,
    measured: Measured,
    multiple: float,
    peak_gb: float | None = None,
    gap_share: float | None = None,
) -> Row:
    target = f"{multiple:g} Y" if multiple >= 1 else f"Y / {1 / multiple:g}"
    is_met = measured.seconds <= multiple * yardstick().seconds
    if peak_gb is not None:
        target += f", {peak_gb:g} GB"
        is_met &= measured.peak_gb is not None and measured.peak_gb <= peak_gb
    if gap_share is not None:
        target += f", gap {gap_share:.2%}"
        is_met &= measured.gap_share is not None and measured.gap_share <= gap_share
    return Row(work, measured, target, is_met)


def _pypsa_hour() -> Measured:
    logging.disable(logging.WARNING)
    warnings.simplefilter("ignore")
    folder = study("scigrid-de")
    model = Model(scigrid.reference_inputs(folder, 1), scigrid.SETTINGS)
    outages = model.outages.names["contingency"].drop_nulls().to_list()
    network = scigrid.pypsa_network(folder)
    started = time.perf_counter()
    network.optimize.optimize_security_constrained(
        network.snapshots[:1],
        branch_outages=outages,
        solver_options={"threads": 1, "output_flag": False},
        progress=False,
    )
    return Measured(time.perf_counter() - started, float(network.objective))
