"""Failures that a user can act on. The command line prints them without a traceback."""

from collections.abc import Collection
from datetime import date
from pathlib import Path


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
