"""Runs of the command, each in a process of its own, that meet a real fault at a chosen moment.

The imports take longer than a small study. So one server imports the libraries, and forks a
process for each run.
"""

import atexit
import functools
import gc
import importlib
import itertools
import json
import multiprocessing
import os
import re
import resource
import shutil
import signal
import subprocess
import sys
import tempfile
from contextlib import nullcontext
from pathlib import Path
from typing import NamedTuple

import duckdb

FAULTS = {
    "kill": lambda: os.kill(os.getpid(), signal.SIGKILL),
    # A terminal signals the whole process group, workers and all.
    "ctrl-c": lambda: os.killpg(0, signal.SIGINT),
    "full disk": lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000)),
}
_HUNG_SECONDS = 1200
_SLOW_IMPORTS = (
    "orchestration.defs.balancing.assets",
    "orchestration.defs.review.assets",
    "pypsa",
    "reports.review",
)


class Ending(NamedTuple):
    code: int
    said: str
    """Standard output and error, up to the end of the last process that the run started."""


def crosszone(*words, **fault):
    """Run the command, with a fault as for `call`."""
    return call(_command, *words, **fault)


def call(function, *words, fault=None, at=None, after=0):
    """Call the function in a new process, where a fault strikes as an event is about to happen.

    That event is the first to match the pattern `at`, once `after` others have. The events are
    `say TEXT` for a line of progress, `open PATH`, `rename SOURCE TARGET` and `remove PATH`.
    """
    request = [function.__module__, function.__name__, list(map(str, words)), fault, at, after]
    server = _server()
    print(json.dumps(request), file=server.stdin, flush=True)
    ending = Ending(*json.loads(server.stdout.readline()))
    assert "Traceback" not in ending.said, ending.said
    return ending


def publication(folder):
    """The bytes of all that the study or platform has published."""
    return contents(folder / "output", "warehouse.duckdb", "publication", "report")


def query(folder, sql):
    with duckdb.connect(folder / "output" / "warehouse.duckdb", read_only=True) as connection:
        return connection.execute(sql).fetchall()


def contents(folder, *names):
    """The bytes of each file in the folder, or in those of its entries that are named."""
    paths = [folder / name for name in names or ["."]]
    files = [file for path in paths for file in (path, *path.rglob("*")) if file.is_file()]
    return {file.relative_to(folder).as_posix(): file.read_bytes() for file in files}


@functools.cache
def _server():
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    command = [sys.executable, "-c", f"import {__name__} as runs; runs._serve()"]
    server = subprocess.Popen(command, cwd=Path(__file__).parents[2], text=True, **pipes)
    atexit.register(server.communicate)
    return server


def _serve():
    from orchestration.quality import expectations
    from orchestration.workers import ONE_BLAS_THREAD

    os.environ.update(ONE_BLAS_THREAD)
    gc.disable()
    expectations._warm_up()
    for name in _SLOW_IMPORTS:
        importlib.import_module(name)
    gc.freeze()
    gc.enable()
    # A run that is killed cannot delete its temporary files.
    tempfile.tempdir = tempfile.mkdtemp()
    for line in sys.stdin:
        reader, writer = os.pipe()
        run = multiprocessing.get_context("fork").Process(
            target=_run, args=(writer, *json.loads(line))
        )
        run.start()
        os.close(writer)
        with os.fdopen(reader) as said:
            text = said.read()
        run.join()
        print(json.dumps([run.exitcode, text]), flush=True)
    shutil.rmtree(tempfile.tempdir)
    os._exit(0)


def _run(output, module, function, words, fault, at, after):
    os.setsid()
    os.dup2(output, 1)
    os.dup2(output, 2)
    signal.alarm(_HUNG_SECONDS)
    # A shell starts its background jobs with Ctrl-C ignored.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    function = getattr(importlib.import_module(module), function)
    if fault is not None:
        _lie_in_wait(FAULTS[fault], re.compile(at), after)
    function(*words)


def _command(*words):
    from orchestration import cli
    from orchestration.quality import expectations

    # Great Expectations is imported already, so it needs no process of its own.
    expectations.judge_in_background = lambda: nullcontext(expectations.failed_rules)
    sys.argv = ["crosszone", *words]
    cli.main()


def _lie_in_wait(fault, moment, after):
    matches, write = itertools.count(), sys.stderr.write

    def see(event, *details):
        if moment.search(" ".join([event, *map(str, details)])) and next(matches) == after:
            fault()

    def audit(event, details):
        if event in ("open", "os.rename", "os.remove"):
            see(event.removeprefix("os."), *details[: 2 if event == "os.rename" else 1])

    def say(text):
        see("say", text)
        return write(text)

    sys.addaudithook(audit)
    sys.stderr.write = say
