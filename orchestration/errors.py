"""Failures that a user can act on. The command line prints them without a traceback."""

import errno
import os
import re
from collections.abc import Collection
from datetime import date
from pathlib import Path

# Polars, DuckDB, dbt and XlsxWriter each wrap the system's error in their own, and keep its words.
_NO_ROOM = re.compile("|".join(map(os.strerror, (errno.ENOSPC, errno.EDQUOT, errno.EFBIG))))
_HELD = re.compile(r'Could not set lock on file "(.+?)"|replaying WAL file "(.+?)\.wal"')
_KEPT = "Finished work is kept"
MEMORY_VARIABLE = "CROSSZONE_WAREHOUSE_MEMORY_MB"


class CrosszoneError(Exception):
    """A failure whose message says what to do."""

    exit_code = 1


class InputError(CrosszoneError):
    """An input or a command that cannot be used."""

    exit_code = 2

    @classmethod
    def at(
        cls,
        file: Path | str,
        problem: str,
        cure: str,
        *,
        sheet: str | None = None,
        row: int | None = None,
        column: str | None = None,
    ) -> "InputError":
        """An error that names its place. Rows count from 1, as an editor shows them."""
        place = [str(file)]
        if sheet is not None:
            place.append(f"sheet '{sheet}'")
        if row is not None:
            place.append(f"row {row}")
        if column is not None:
            place.append(f"column '{column}'")
        return cls(f"{', '.join(place)}: {problem.rstrip('.')}. {cure}")


class GateError(CrosszoneError):
    """A quality gate failed, or has not passed on this exact data."""

    exit_code = 3


class SomeDaysError(CrosszoneError):
    """These days of a run could not be done. Its other days were."""

    def __init__(self, message: str, days: Collection[date], exit_code: int) -> None:
        super().__init__(message)
        self.days, self.exit_code = days, exit_code


class InterruptError(CrosszoneError):
    """The user stopped the run."""

    exit_code = 130

    def __init__(self, message: str = "Stopped. Run the same command to go on from here.") -> None:
        super().__init__(message)


def explained(error: Exception) -> CrosszoneError | None:
    """The failure as a user can act on it, or None for a defect, which needs its traceback."""
    text = str(error)
    if full := _NO_ROOM.search(text):
        cause = next(line for line in text.splitlines() if full[0] in line).strip()
        return CrosszoneError(
            f"There is no room to write. {_KEPT}: free some space for the output folder and for "
            f"temporary files, and run again.\n{cause}"
        )
    if short := re.search("Out of Memory Error.*", text):
        return CrosszoneError(
            f"DuckDB needs more memory than it was allowed. {_KEPT}: set {MEMORY_VARIABLE} to "
            f"more megabytes than it used, and run again.\n{short[0]}"
        )
    if isinstance(error, CrosszoneError):
        return error
    if held := _HELD.search(text):
        return CrosszoneError(
            f"Another program has {held[1] or held[2]} open for writing. {_KEPT}: close that "
            "program, or open the file read-only in it, and run again."
        )
    if isinstance(error, OSError):
        return CrosszoneError(f"{text}. {_KEPT}: mend this and run again.")
    return None
