"""Following a tutorial as its reader would, with the network watched.

An `sh` block is run, a `csv` block saved and a `diff` block applied. A `text` block quotes the last
command, and an `sql` block is followed by a table of its result.
"""

import os
import re
import subprocess
import sys
from dataclasses import dataclass, field
from pathlib import Path

import duckdb
import pytest

from tests.manual.pages import blocks


@dataclass
class Reader:
    folder: Path
    quotes: list = field(default_factory=list)
    """Each quoted line, with the lines that its command printed."""
    results: list = field(default_factory=list)
    """Each quoted table, with the one that its query gave."""

    @property
    def output(self):
        [output] = self.folder.glob("*/output")
        return output

    @property
    def network_log(self):
        return (self.folder / "network.log").read_text(encoding="utf-8").splitlines()

    def shell(self, script):
        environment = os.environ | {
            "PATH": os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]]),
            "PYTHONPATH": str(Path(__file__).with_name("offline")),
            "NETWORK_LOG": str(self.folder / "network.log"),
        }
        # Some libraries switch their telemetry off where they see that a test runs.
        for name in ("CI", "PYTEST_CURRENT_TEST", "DO_NOT_TRACK"):
            environment.pop(name, None)
        return subprocess.run(
            ["sh", "-ec", script], cwd=self.folder, env=environment, capture_output=True, text=True
        )

    def query(self, sql):
        with duckdb.connect(self.output / "warehouse.duckdb", read_only=True) as connection:
            result = connection.sql(sql)
            return [result.columns, *map(list, result.fetchall())]


def follow(page, base):
    """Do all that the page says, in a folder with spaces, accents and packages of the user's."""
    reader, printed = Reader(base / "mes études d'été"), []
    for name in ("reports", "solvers", "orchestration"):
        (reader.folder / name).mkdir(parents=True)
        (reader.folder / name / "__init__.py").write_text("raise SystemExit('not crosszone')")
    for block in blocks(page):
        match block.language:
            case "sh":
                done = reader.shell(block.code)
                assert done.returncode == 0, done.stderr
                printed = done.stdout.splitlines()
            case "text":
                reader.quotes += [(line, printed) for line in block.code.splitlines()]
            case "csv":
                (reader.folder / block.file).write_text(block.code, encoding="utf-8")
            case "diff":
                apply(block, reader.folder)
            case "sql":
                reader.results.append((block.table, reader.query(block.code)))
            case other:
                raise AssertionError(f"{page.name}: no test follows a block of '{other}'")
    return reader


def assert_quotes_hold(reader, **tolerance):
    assert reader.quotes and reader.results
    for line, printed in reader.quotes:
        assert line in printed
    for quoted, found in reader.results:
        assert len(quoted) == len(found), found
        for cells, values in zip(quoted, found, strict=True):
            row = [value if isinstance(value, float) else str(value) for value in values]
            expected = [
                pytest.approx(float(cell), **tolerance) if isinstance(value, float) else cell
                for cell, value in zip(cells, row, strict=True)
            ]
            assert row == expected, found


def assert_nothing_is_remote(reader):
    """No process used the network, and the report would have a browser load nothing."""
    assert set(reader.network_log) == {"watching"}
    page = (reader.output / "report" / "index.html").read_text(encoding="utf-8")
    addresses = re.findall(r"""(?:\b(?:src|srcset|href)=|url\(|@import )["']?(.{5})""", page)
    assert "data:" in addresses
    assert [start for start in addresses if not start.startswith(("data:", "#"))] == []
    assert "<script" not in page


def apply(diff, folder):
    """Make the change that a `diff` block shows."""
    (old, new), path = diff.sides, folder / diff.file
    text = path.read_text(encoding="utf-8")
    assert text.count(old) == 1, f"{path.name} does not hold this once: {old}"
    path.write_text(text.replace(old, new), encoding="utf-8")
