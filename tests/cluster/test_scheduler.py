"""Reviews on a real `dask scheduler` and real `dask worker` processes, all on 127.0.0.1."""

import json
import os
import shutil
import socket
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

import dagster as dg
import dask
import pytest
from distributed import Client

import solvers
from orchestration.defs.launch import range_tags
from orchestration.defs.review.assets import review_definitions
from orchestration.defs.run import Site
from orchestration.errors import CrosszoneError, InputError
from orchestration.review.cluster import require_scheduler
from orchestration.warehouse.store import Store, open_store
from tests.cluster import runs

BIN = Path(sys.executable).parent
LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")
PATIENCE_SECONDS = 900
# Idle, Dask's profiler and clocks would take more processor time than the solves.
QUIET = {
    "DASK_DISTRIBUTED__WORKER__PROFILE__ENABLED": "False",
    "DASK_DISTRIBUTED__ADMIN__TICK__INTERVAL": "1s",
    "DASK_DISTRIBUTED__ADMIN__SYSTEM_MONITOR__INTERVAL": "5s",
}


def wait_until(condition, process):
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not condition():
        assert process.poll() is None and time.monotonic() < deadline, process.log.read_text()
        time.sleep(0.1)


@contextmanager
def running(folder, command, *words, **environment):
    folder.mkdir(exist_ok=True)
    with (folder / "log").open("w") as log:
        process = subprocess.Popen(
            [BIN / command, *map(str, words)],
            cwd=folder,
            env=os.environ | QUIET | environment,
            stdout=log,
            stderr=log,
        )
    process.folder, process.log = folder, folder / "log"
    try:
        yield process
    finally:
        process.kill()
        process.wait()


@contextmanager
def dask_scheduler(folder):
    file = folder / "scheduler.json"
    words = ("scheduler", *LOOPBACK, "--port", 0, "--scheduler-file", file)
    with running(folder, "dask", *words) as process:
        wait_until(lambda: file.exists() and file.read_text().endswith("}"), process)
        process.address = json.loads(file.read_text())["address"]
        yield process


@contextmanager
def dask_worker(folder, scheduler, threads=1, **environment):
    words = ("worker", scheduler, *LOOPBACK, "--no-nanny", "--nthreads", threads)
    words += ("--memory-limit", 0, "--local-directory", folder)
    words += ("--preload", Path(__file__).with_name("holding.py"))
    with running(folder, "dask", *words, **environment) as process:
        wait_until(lambda: "Registered to" in process.log.read_text(), process)
        yield process


@pytest.fixture(scope="module")
def scheduler(tmp_path_factory):
    with dask_scheduler(tmp_path_factory.mktemp("scheduler")) as process:
        yield process.address


def test_a_review_waits_for_workers_outlives_a_killed_one_and_gives_the_same_results(
    study, plain, scheduler, tmp_path
):
    shutil.rmtree(study / "output")
    with running(tmp_path, "crosszone", "review", study, "--scheduler", scheduler) as review:
        wait_until(lambda: "Waiting for workers" in review.log.read_text(), review)
        (tmp_path / "first").mkdir()
        (tmp_path / "first" / "hold").touch()
        with dask_worker(tmp_path / "first", scheduler) as first:
            wait_until((first.folder / "held").exists, review)
            finished = {path: path.stat().st_ino for path in runs.stored_weeks(study).values()}
            first.kill()
        wait_until(lambda: review.log.read_text().count("Waiting for workers") == 2, review)
        with dask_worker(tmp_path / "second", scheduler):
            # What follows never meets the scheduler.
            wait_until(lambda: "Loading the warehouse" in review.log.read_text(), review)
    said = review.log.read_text()
    assert "was lost in week 2 of split" in said and "Traceback" not in said
    assert len(finished) == 3 and all(path.stat().st_ino == n for path, n in finished.items())
    runs.assert_same_results(study, plain)


class TestWithOneWorker:
    @pytest.fixture(scope="class")
    @classmethod
    def worker(cls, scheduler, tmp_path_factory):
        with dask_worker(tmp_path_factory.mktemp("worker"), scheduler, threads=2) as process:
            yield process

    def test_dagster_solves_on_the_scheduler_in_its_config(self, study, plain, scheduler, worker):
        job = review_definitions(Site(study, study / "output")).resolve_job_def("review")
        keys = job.partitions_def.get_partition_keys()
        (worker.folder / "hold").touch()

        def see_it_at_work():
            wait_until((worker.folder / "held").exists, worker)
            (worker.folder / "held").unlink()

        with ThreadPoolExecutor() as threads:
            seen = threads.submit(see_it_at_work)
            job.execute_in_process(
                {"ops": {"case_results": {"config": {"scheduler": scheduler}}}},
                asset_selection=[dg.AssetKey("case_results")],
                tags=range_tags(keys[0], keys[-1]),
            )
            seen.result()
        runs.assert_same_results(study, plain)

    def test_a_worker_writes_nothing_once_its_run_is_stopped(
        self, study, scheduler, worker, monkeypatch
    ):
        (worker.folder / "hold").touch()
        look = Client.scheduler_info

        def ctrl_c_once_held(client, **options):
            if (worker.folder / "held").exists():
                raise KeyboardInterrupt
            return look(client, **options)

        with monkeypatch.context() as patch, open_store(study / "output") as store:
            patch.setattr(Client, "scheduler_info", ctrl_c_once_held)
            with pytest.raises(KeyboardInterrupt):
                runs.solve(store, scheduler=scheduler)
        before = set(study.rglob("*"))
        (worker.folder / "held").unlink()
        with Client(scheduler, set_as_default=False) as client:
            is_busy = lambda dask_worker: bool(dask_worker.state.executing)  # noqa: E731
            wait_until(lambda: not any(client.run(is_busy).values()), worker)
        assert set(study.rglob("*")) == before

    def test_a_worker_with_only_a_copy_of_the_output_is_refused(
        self, study, scheduler, worker, monkeypatch
    ):
        shutil.copytree(study / "output", worker.folder / "output")
        # A relative path is another folder in each process, as a local disk is on each machine.
        monkeypatch.chdir(study)
        with pytest.raises(InputError, match=r"cannot write to output\. Put the output on"):
            runs.solve(Store(Path("output")), scheduler=scheduler)
        assert not runs.stored_weeks(study) and not runs.stored_weeks(worker.folder)


def test_a_worker_that_loaded_other_solver_code_is_refused_even_once_its_files_agree(
    study, scheduler, tmp_path
):
    own = shutil.copytree(Path(solvers.__file__).parent, tmp_path / "code" / "solvers") / "lp.py"
    code = own.read_text()
    own.write_text(code + "# An older release.\n")
    path = os.pathsep.join([str(tmp_path / "code"), str(Path(solvers.__file__).parents[1])])
    with dask_worker(tmp_path / "worker", scheduler, PYTHONPATH=path):
        own.write_text(code)
        refusal = r"Every worker was refused.\nIt has solver code \w+ where the run has \w+"
        with open_store(study / "output") as store, pytest.raises(InputError, match=refusal):
            runs.solve(store, scheduler=scheduler)
    assert not runs.stored_weeks(study)


def test_a_scheduler_that_dies_ends_the_run_with_a_message(study, tmp_path):
    with dask_scheduler(tmp_path) as process, open_store(study / "output") as store:

        def kill_once_waiting(step, *_):
            if step.startswith("Waiting"):
                process.kill()

        with (
            dask.config.set({"distributed.comm.timeouts.connect": "5s"}),
            pytest.raises(CrosszoneError, match=r"was lost\. Finished weeks are kept"),
        ):
            runs.solve(store, progress=kill_once_waiting, scheduler=process.address)


def test_an_address_where_nothing_listens_is_named():
    with socket.socket() as closed, dask.config.set({"distributed.comm.timeouts.connect": "0.2s"}):
        closed.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{closed.getsockname()[1]}"
        with pytest.raises(InputError, match=f"No Dask scheduler answers at '{address}'"):
            require_scheduler(address, lambda *_: None)


def test_without_the_extra_the_message_says_how_to_install_it(scheduler, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(InputError, match=r"pip install 'crosszone\[cluster\]'"):
        require_scheduler(scheduler, lambda *_: None)
