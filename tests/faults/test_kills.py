"""A kill before each rename in turn. Only a rename makes a write count, so that is every moment."""

import itertools
import shutil
import signal
from pathlib import Path

import polars as pl

from orchestration.warehouse.store import open_store
from tests.faults.runs import call, contents

FILES = (
    "warehouse.duckdb",
    "publication/ranking.csv",
    "publication/verdicts.csv",
    "report/index.html",
    "public/publication/ranking.csv",
    "public/report/index.html",
)


def publish(output, text):
    with open_store(Path(output)) as store:
        ready = store.scratch()
        for name in FILES:
            (ready / name).parent.mkdir(parents=True, exist_ok=True)
            (ready / name).write_text(text)
        store.swap_in(ready)


def store_inputs(output, text):
    with open_store(Path(output)) as store:
        store.write(store.unit("inputs"), {"a": pl.DataFrame({"x": [text]})}, text.encode())


def killed_replacing(write, folder):
    """Each output that a kill leaves while `write` replaces "old" with "new"."""
    write(folder / "old", "old")
    for renames in itertools.count():
        output = shutil.copytree(folder / "old", folder / str(renames))
        ending = call(write, output, "new", fault="kill", at="^rename", after=renames)
        if ending.code == 0:
            return
        assert ending.code == -signal.SIGKILL, ending.said
        yield output


def test_a_kill_while_publishing_leaves_all_of_the_old_or_all_of_the_new(tmp_path):
    found = []
    for output in killed_replacing(publish, tmp_path):
        assert (output / "warehouse.duckdb").read_text() in ("old", "new")
        with open_store(output):
            files = contents(output, "warehouse.duckdb", "publication", "report", "public")
        found.append(files["warehouse.duckdb"])
        assert files == dict.fromkeys(FILES, found[-1])
    assert set(found) == {b"old", b"new"}


def test_a_kill_while_storing_leaves_the_old_tables_or_the_new(tmp_path):
    found = []
    for output in killed_replacing(store_inputs, tmp_path):
        with open_store(output) as store:
            unit = store.unit("inputs")
            found.append(unit.state().decode())
            assert unit.read()["a"].item() == found[-1]
    assert set(found) == {"old", "new"}
