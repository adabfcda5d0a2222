"""Time and peak memory of one piece of work, in a process of its own."""

import multiprocessing
import os
import resource
import subprocess
import sys
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any


@dataclass(frozen=True)
class Measured:
    seconds: float
    cost_eur: float | None = None
    gap_share: float | None = None
    peak_gb: float | None = None


def reference_data() -> Path:
    folder = os.environ.get("CROSSZONE_REFERENCE_DATA")
    if not folder:
        raise SystemExit(
            "Set CROSSZONE_REFERENCE_DATA to the folder that holds studies/ and data/."
        )
    return Path(folder).resolve()


def study(name: str) -> Path:
    return reference_data() / "studies" / name


def apart(work: Callable[..., Measured], *arguments: Any) -> Measured:
    """Run work that times itself in a new process, on one thread."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(_on_one_thread, work, *arguments).result()


def command(*arguments: str | Path) -> Measured:
    """Run `crosszone` as a user would. The memory is that of its largest process."""
    return apart(_command, *arguments)


def _command(*arguments: str | Path) -> Measured:
    started = time.perf_counter()
    program = Path(sys.executable).with_name("crosszone")
    subprocess.run([program, *arguments], check=True, stdout=subprocess.DEVNULL)
    return Measured(time.perf_counter() - started, peak_gb=_peak_gb(resource.RUSAGE_CHILDREN))


def _on_one_thread(work: Callable[..., Measured], *arguments: Any) -> Measured:
    import scipy.linalg  # noqa: F401  Its BLAS must be loaded to be limited.
    from threadpoolctl import threadpool_limits

    with threadpool_limits(1):
        measured = work(*arguments)
    return replace(measured, peak_gb=measured.peak_gb or _peak_gb(resource.RUSAGE_SELF))


def _peak_gb(who: int) -> float:
    return resource.getrusage(who).ru_maxrss / (1e9 if sys.platform == "darwin" else 1e6)
