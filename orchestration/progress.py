"""How long work says where it is."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Protocol

from rich.console import Console
from rich.progress import BarColumn, SpinnerColumn, TextColumn, TimeElapsedColumn
from rich.progress import Progress as Bars


class Progress(Protocol):
    """Told the step in hand and, where it can be counted, how much of it is done."""

    def __call__(self, step: str, done: int = 0, total: int | None = None) -> None: ...


def describe(step: str, done: int, total: int | None) -> str:
    """Progress as one line of a log."""
    return step if total is None else f"{step}: {done} of {total}"


@contextmanager
def on_console(console: Console) -> Iterator[Progress]:
    """A live line per step on a terminal, and plain lines in a pipe or a log file."""
    bars = Bars(
        SpinnerColumn(finished_text="[green]✓"),
        TextColumn("{task.description}", markup=False),
        BarColumn(20),
        TimeElapsedColumn(),
        console=console,
    )
    current = None

    def finish() -> None:
        for task in bars.task_ids[-1:]:
            bars.update(task, total=1, completed=1)

    def show(step: str, done: int = 0, total: int | None = None) -> None:
        nonlocal current
        line = describe(step, done, total)
        if not console.is_terminal:
            console.print(line)
            return
        if step != current:
            finish()
            bars.add_task(line, total=total)
            current = step
        bars.update(bars.task_ids[-1], description=line, completed=done, total=total)

    if not console.is_terminal:
        yield show
        return
    with bars:
        yield show
        finish()
