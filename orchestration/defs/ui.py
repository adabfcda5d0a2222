"""The Dagster webserver and daemon on loopback, with one code location per folder."""

import os
import re
import signal
import socket
import subprocess
import sys
import time
from collections.abc import Callable, Mapping
from pathlib import Path

import dagster as dg
import filelock
import yaml

from orchestration.errors import CrosszoneError, InputError

HOST = "127.0.0.1"
_INSTANCE = {
    "telemetry": {"enabled": False},
    # Otherwise a sign-up form covers the first page.
    "nux": {"enabled": False},
    # Runs on one folder would only meet its lock, so they wait their turn.
    "concurrency": {"runs": {"max_concurrent_runs": 1}},
    # A run that never starts, or outlasts its time limit, must not hold up that queue.
    "run_monitoring": {"enabled": True, "start_timeout_seconds": 900},
    # Sensors tick every minute, for years.
    "retention": {"sensor": {"purge_after_days": {"skipped": 7, "failure": 30, "success": 365}}},
}
_LOCATION = """\
from pathlib import Path

from orchestration.defs.location import definitions_of
from orchestration.defs.run import Site

defs = definitions_of(Site(Path({folder!a}), Path({output!a}), {prefix!a}))
"""


def serve(outputs: Mapping[Path, Path], port: int, on_ready: Callable[[str], None]) -> None:
    """Serve each folder with its output until interrupted. History is kept in the first output."""
    if _is_listening(port):
        raise InputError(f"Port {port} is in use. Choose another with --port.")
    home = next(iter(outputs.values())) / "dagster"
    home.mkdir(parents=True, exist_ok=True)
    try:
        with filelock.FileLock(home / "lock", timeout=0):
            workspace = _write_home(home, outputs)
            _fail_dead_runs(home)
            _run_dagster(workspace, port, on_ready)
    except filelock.Timeout:
        raise CrosszoneError(
            f"Another 'crosszone ui' keeps its history in {home}. Use that one, or stop it."
        ) from None


def _fail_dead_runs(home: Path) -> None:
    """After a crash or a power cut, Dagster would wait for ever for the run that was going."""
    status = dg.DagsterRunStatus
    going = dg.RunsFilter(statuses=[status.STARTING, status.STARTED, status.CANCELING])
    with dg.DagsterInstance.from_config(str(home)) as instance:
        for run in instance.get_runs(going):
            instance.report_run_failed(run, "'crosszone ui' stopped while this run was going.")


def _run_dagster(workspace: Path, port: int, on_ready: Callable[[str], None]) -> None:
    home = workspace.parent
    command = [sys.executable, "-m", "dagster", "dev", "--workspace", str(workspace)]
    command += ["--host", HOST, "--port", str(port)]
    # Every tick of a sensor would add lines to the log.
    command += ["--log-level", "warning", "--code-server-log-level", "warning"]
    log = home / "ui.log"
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with log.open("wb") as file:
        server = subprocess.Popen(
            command,
            cwd=home,
            env={**os.environ, "DAGSTER_HOME": str(home)},
            stdout=file,
            stderr=subprocess.STDOUT,
        )
    try:
        while server.poll() is None and not _is_listening(port):
            time.sleep(0.2)
        if server.poll() is None:
            on_ready(f"http://{HOST}:{port}")
        if server.wait():
            raise CrosszoneError(f"Dagster stopped. Its log is {log}.")
    except KeyboardInterrupt:
        server.terminate()
        server.wait()


def _write_home(home: Path, outputs: Mapping[Path, Path]) -> Path:
    if not (home / "dagster.yaml").exists():
        (home / "dagster.yaml").write_text(yaml.safe_dump(_INSTANCE), encoding="utf-8")
    locations: dict[str, Path] = {}
    for number, (folder, output) in enumerate(outputs.items(), start=1):
        name = re.sub(r"[^A-Za-z0-9]+", "_", folder.name).strip("_") or "study"
        while name in locations:
            name = f"{name}_{number}"
        # Dagster merges assets that share a key, even across code locations.
        prefix = (name,) if len(outputs) > 1 else ()
        locations[name] = home / f"location_{number}.py"
        source = _LOCATION.format(folder=str(folder), output=str(output), prefix=prefix)
        locations[name].write_text(source, encoding="utf-8")
    entries = [
        {"python_file": {"relative_path": file.name, "location_name": name}}
        for name, file in locations.items()
    ]
    workspace = home / "workspace.yaml"
    workspace.write_text(yaml.safe_dump({"load_from": entries}), encoding="utf-8")
    return workspace


def _is_listening(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex((HOST, port)) == 0
