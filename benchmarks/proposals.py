"""The row of proposing zones."""

import tempfile
from collections.abc import Iterator

from benchmarks.measure import command
from benchmarks.rows import Row, against_yardstick
from benchmarks.studies import variant


def germany(hours: int = 168) -> Iterator[Row]:
    """The second run finds the nodal prices that the first one stored."""
    with (
        variant("germany-week", horizon={"hours": hours}) as folder,
        tempfile.TemporaryDirectory() as out,
    ):
        command("propose", folder, "--zones", "2", "--out", out)
        measured = command("propose", folder, "--zones", "5", "--out", out)
    yield against_yardstick("Five zones for germany-week, given its nodal prices", measured, 1)


ROWS = {"propose": germany}
