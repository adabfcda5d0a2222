"""The crosszone command. It imports nothing heavy until it runs a job."""

import gc
import os
import shlex
import sys
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from orchestration.errors import CrosszoneError, InputError

if TYPE_CHECKING:
    from rich.console import Console

app = typer.Typer(
    help="Bidding zone reviews, from a grid and its zones to the tables and the report.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)

Folder = Annotated[Path, typer.Argument(metavar="DIR", help="The folder that holds study.yaml.")]
Out = Annotated[Path | None, typer.Option(help="The output folder.  [default: DIR/output]")]


class Example(StrEnum):
    review = "review"


@app.command()
def init(
    job: Annotated[Example, typer.Argument(help="The job to write an example of.")],
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="A new or empty folder.")],
) -> None:
    """Write an invented example to start from."""
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise InputError.at(folder, "this is not an empty folder", "Name a new or empty one.")
    with _importing():
        from orchestration.examples.review import write_example

    {Example.review: write_example}[job](folder)
    _console().print(
        f"Wrote an invented study to {folder}. Next: crosszone review {shlex.quote(str(folder))}"
    )


@app.command()
def check(
    folder: Folder,
    out: Annotated[
        Path | None, typer.Option(help="An output folder in which to keep what was read.")
    ] = None,
) -> None:
    """Read and gate the inputs; solve nothing."""
    from orchestration.quality.expectations import judge_in_background

    _require_folder(folder)
    console = _console()
    with judge_in_background() as judge, ExitStack() as stack:
        with _importing():
            from orchestration.review import inputs, summary
            from orchestration.warehouse.store import open_store

        output = out or Path(stack.enter_context(tempfile.TemporaryDirectory()))
        store = stack.enter_context(open_store(output))
        summary.print_inputs(console, inputs.ingest(store, folder))
        verdict = inputs.run_gate(store, judge)
    verdict.enforce()
    console.print(f"The inputs pass all {len(verdict.findings)} rules of the input gate.")


@app.command()
def review(
    folder: Folder,
    out: Out = None,
    workers: Annotated[int, typer.Option(min=1, help="Cases to solve at the same time.")] = 1,
) -> None:
    """Run a bidding zone review, reusing every week that is already solved."""
    from orchestration.progress import on_console
    from orchestration.quality.expectations import judge_in_background

    _require_folder(folder)
    output = out or folder / "output"
    with judge_in_background() as judge, on_console(_console(stderr=True)) as progress:
        progress("Starting")
        with _importing():
            from orchestration.ingest.study import study_outline
            from orchestration.warehouse.store import open_store

            # Most mistakes show here, before the slow imports and before any folder is made.
            study_outline(folder)
        with open_store(output) as store:
            with _importing():
                from orchestration.defs.launch import run_job
                from orchestration.defs.review.assets import JOB, review_definitions
                from orchestration.defs.run import Run, Site
                from orchestration.review.summary import print_outcome

                definitions = review_definitions(Site(folder, store.output))
            config = {"case_results": {"config": {"workers": workers}}}
            run_job(definitions, JOB, Run(store, progress, judge), config)
    print_outcome(_console(), output)


@app.command()
def ui(
    folders: Annotated[list[Path], typer.Argument(metavar="DIR...", help="Folders to show.")],
    port: Annotated[int, typer.Option(min=1, max=65535, help="The port on 127.0.0.1.")] = 3000,
    out: Out = None,
) -> None:
    """Start the Dagster UI and daemon, on loopback."""
    from orchestration.defs.ui import serve
    from orchestration.ingest.study import study_outline
    from orchestration.warehouse.store import claim

    if out is not None and len(folders) > 1:
        raise InputError("--out names the output of one folder. Give one DIR, or leave --out out.")
    outputs = {folder.resolve(): (out or folder / "output").resolve() for folder in folders}
    for folder, output in outputs.items():
        _require_folder(folder)
        study_outline(folder)
        claim(output)
    console = _console()
    console.print("Starting Dagster")
    serve(outputs, port, lambda url: console.print(f"Dagster is at {url}. Ctrl-C stops it."))


def main() -> None:
    """Run a command, and turn a failure that the user can act on into a message and exit code."""
    try:
        app()
    except CrosszoneError as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(error.exit_code)
    except OSError as error:
        print(f"Error: {error}. Finished work is kept: mend this and run again.", file=sys.stderr)
        sys.exit(1)
    finally:
        # Collecting the libraries' objects on the way out would take seconds.
        gc.freeze()


@contextmanager
def _importing() -> Iterator[None]:
    """Import large libraries without the garbage collector, which only slows that down."""
    from orchestration.workers import ONE_BLAS_THREAD

    # As in a worker, so that the number of workers cannot change a result.
    os.environ.update(ONE_BLAS_THREAD)
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()


def _require_folder(folder: Path) -> None:
    if not folder.is_dir():
        raise InputError.at(
            folder,
            "there is no such folder",
            "Name the folder that holds study.yaml, or write one with `crosszone init review DIR`.",
        )


def _console(*, stderr: bool = False) -> "Console":
    from rich.console import Console

    # Users' names are text, never markup, and a path must stay on one line.
    return Console(stderr=stderr, markup=False, emoji=False, highlight=False, soft_wrap=True)
