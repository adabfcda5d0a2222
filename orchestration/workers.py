"""Worker processes that use one thread each and never outlive the run that started them."""

import os
import signal
import threading
from collections.abc import Iterator, Mapping
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from multiprocessing.connection import Connection
from multiprocessing.context import SpawnContext, SpawnProcess

# Cases run side by side, so threads inside one would only compete.
ONE_BLAS_THREAD = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1", "MKL_NUM_THREADS": "1"}


@contextmanager
def environment(values: Mapping[str, str]) -> Iterator[None]:
    """Set environment variables for the length of a block."""
    before = {name: os.environ.get(name) for name in values}
    os.environ.update(values)
    try:
        yield
    finally:
        for name, value in before.items():
            if value is None:
                del os.environ[name]
            else:
                os.environ[name] = value


@contextmanager
def process_pool(size: int) -> Iterator[ProcessPoolExecutor]:
    """A pool whose workers stop as soon as the block ends, even in the middle of a task."""
    # Forking is unsafe once Polars or DuckDB has started its threads.
    context = _Spawning()
    lifeline, held = context.Pipe(duplex=False)
    # After a kill, Python's tracker would warn of each semaphore that it tidies up.
    with environment({"PYTHONWARNINGS": "ignore:resource_tracker"}):
        pool = ProcessPoolExecutor(size, context, initializer=_follow, initargs=(lifeline,))
    try:
        yield pool
    finally:
        held.close()
        pool.shutdown(cancel_futures=True)
        lifeline.close()


class _Worker(SpawnProcess):
    def start(self) -> None:
        """With Ctrl-C blocked, which would print a traceback until `_follow` has run."""
        if not hasattr(signal, "pthread_sigmask"):
            return super().start()
        earlier = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
        try:
            return super().start()
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, earlier)


class _Spawning(SpawnContext):
    Process = _Worker


def _follow(lifeline: Connection) -> None:
    """Leave Ctrl-C to the parent, and exit when it closes the pipe or dies."""

    def exit_on_close() -> None:
        try:
            lifeline.poll(None)
        finally:
            os._exit(0)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=exit_on_close, daemon=True).start()
