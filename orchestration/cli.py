"""The crosszone command. It imports nothing heavy until it runs a job."""

import gc
import logging
import os
import shlex
import sys
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, nullcontext
from datetime import date, timedelta
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from orchestration.errors import InputError, SomeDaysError, explained
from orchestration.interrupts import stopping_on_ctrl_c

if TYPE_CHECKING:
    from rich.console import Console

app = typer.Typer(
    help="Bidding zone reviews, and the daily allocation of cross-zonal capacity to balancing.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)

Folder = Annotated[Path, typer.Argument(metavar="DIR", help="The folder that holds study.yaml.")]
Platform = Annotated[
    Path, typer.Argument(metavar="DIR", help="The folder that holds platform.yaml.")
]
Out = Annotated[Path | None, typer.Option(help="The output folder.  [default: DIR/output]")]
Day = Annotated[str, typer.Option("--day", metavar="DAY", help="A CET/CEST day, as YYYY-MM-DD.")]
To = Annotated[str | None, typer.Option(metavar="DAY", help="The last day of a range.")]


class Example(StrEnum):
    review = "review"
    balancing = "balancing"
    templates = "templates"


@app.command()
def init(
    job: Annotated[Example, typer.Argument(help="A job's example, or a study's templates.")],
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="A new or empty folder.")],
    rules: Annotated[
        str | None,
        typer.Option(
            metavar="NAME", help="The rule set of a balancing example.  [default: nordic]"
        ),
    ] = None,
) -> None:
    """Write an invented example to start from, or an empty file for each table."""
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise InputError.at(folder, "this is not an empty folder", "Name a new or empty one.")
    name, console = shlex.quote(str(folder)), _console()
    if rules is not None and job != Example.balancing:
        raise InputError("Only 'init balancing' takes --rules. Leave it out.")
    if rules is not None and rules != "nordic":
        with _importing():
            from orchestration.examples import balancing_rules
        balancing_rules.write_example(folder, rules)
        days = f"--day {balancing_rules.FIRST_DAY} --to {balancing_rules.LAST_DAY}"
        console.print(f"Wrote an invented platform to {folder}. Next:")
        console.print(f"  crosszone allocate {name} {days}")
    elif job == Example.templates:
        with _importing():
            from orchestration.examples.templates import write_templates
        count = write_templates(folder)
        console.print(f"Wrote {count} templates to {folder}. columns.csv explains them.")
    elif job == Example.review:
        with _importing():
            from orchestration.examples import review
        review.write_example(folder)
        console.print(f"Wrote an invented study to {folder}. Next: crosszone review {name}")
    else:
        with _importing():
            from orchestration.examples import balancing
        balancing.write_example(folder)
        console.print(f"Wrote an invented platform to {folder}. Next:")
        start = balancing.FIRST_PRICE_DAY + timedelta(days=1)
        for command, first in (("allocate", balancing.FIRST_DAY), ("validate", start)):
            console.print(f"  crosszone {command} {name} --day {first} --to {balancing.LAST_DAY}")


@app.command()
def check(
    folder: Annotated[
        Path, typer.Argument(metavar="DIR", help="A folder with study.yaml or platform.yaml.")
    ],
    out: Annotated[
        Path | None, typer.Option(help="An output folder in which to keep what was read.")
    ] = None,
) -> None:
    """Read and gate the inputs; solve nothing."""
    from orchestration.folders import job_of
    from orchestration.quality.expectations import judge_in_background
    from orchestration.warehouse.store import open_store

    job, console = job_of(folder), _console()
    with judge_in_background() as judge, ExitStack() as stack:
        with _importing():
            if job == "review":
                from orchestration.review.summary import check_inputs
            else:
                from orchestration.balancing.summary import check_inputs

        output = out or Path(stack.enter_context(tempfile.TemporaryDirectory()))
        store = stack.enter_context(open_store(output, job, _console(stderr=True).print))
        check_inputs(console, store, folder, judge)


@app.command()
def review(
    folder: Folder,
    out: Out = None,
    workers: Annotated[
        int | None,
        typer.Option(
            min=1,
            metavar="N",
            help="Cases to solve at the same time.  [default: 1, or one per Dask worker]",
        ),
    ] = None,
    scheduler: Annotated[
        str | None,
        typer.Option(metavar="ADDRESS", help="Solve on the workers of this Dask scheduler."),
    ] = None,
) -> None:
    """Run a bidding zone review, reusing every week that is already solved."""
    from orchestration.folders import require_job
    from orchestration.progress import on_console
    from orchestration.quality.expectations import judge_in_background

    require_job(folder, "review")
    output = out or folder / "output"
    with judge_in_background() as judge, on_console(_console(stderr=True)) as progress:
        progress("Starting")
        with _importing():
            from orchestration.review.cluster import require_scheduler
            from orchestration.review.inputs import outline
            from orchestration.warehouse.store import open_store

            # Most mistakes show here, before the slow imports and before any folder is made.
            outline(folder, output)
            if scheduler is not None:
                require_scheduler(scheduler, progress)
        with open_store(output) as store:
            with _importing():
                from orchestration.defs.launch import run_job
                from orchestration.defs.review.assets import JOB, review_definitions
                from orchestration.defs.run import Run, Site
                from orchestration.review.summary import print_outcome

                definitions = review_definitions(Site(folder, store.output))
            config = {"case_results": {"config": {"workers": workers, "scheduler": scheduler}}}
            run_job(definitions, JOB, Run(store, progress, judge), config)
    print_outcome(_console(), output)


@app.command()
def propose(
    folder: Folder,
    zones: Annotated[int, typer.Option(min=2, metavar="N", help="How many zones to make.")],
    country: Annotated[
        list[str] | None,
        typer.Option(metavar="CC", help="Divide only this country. May be repeated."),
    ] = None,
    across_borders: Annotated[
        bool, typer.Option("--across-borders", help="Let a zone take in several countries.")
    ] = False,
    min_share: Annotated[
        float | None,
        typer.Option(
            min=0, max=1, help="A zone's least share of load and generation.  [default: 0.25 / N]"
        ),
    ] = None,
    evaluate: Annotated[
        bool, typer.Option("--evaluate", help="Score through the chain, in relaxed mode.")
    ] = False,
    out: Out = None,
) -> None:
    """Propose zones from nodal prices. Needs no earlier review."""
    from orchestration.folders import require_job
    from orchestration.progress import on_console
    from orchestration.quality.expectations import judge_in_background

    require_job(folder, "review")
    output, countries = out or folder / "output", tuple(code.upper() for code in country or ())
    with judge_in_background() as judge, on_console(_console(stderr=True)) as progress:
        progress("Starting")
        with _importing():
            from orchestration.review import inputs, proposing, proposing_outputs
            from orchestration.warehouse.store import open_store

        inputs.outline(folder, output)
        request = proposing.Request(zones, countries, across_borders, min_share, evaluate)
        with open_store(output) as store:
            proposal = proposing.propose(store, folder, request, judge, progress)
            proposing_outputs.write_proposal(store, proposal)
    proposing_outputs.print_proposal(_console(), proposal, output)


@app.command()
def report(
    folders: Annotated[
        list[Path],
        typer.Argument(metavar="DIR...", help="Finished reviews: study or output folders."),
    ],
    out: Annotated[
        Path | None, typer.Option(help="The folder to write in.  [default: the first DIR's output]")
    ] = None,
) -> None:
    """Write one joint report from finished reviews, with a part for each region."""
    with _importing():
        from orchestration.review.joint_report import write_joint_report

    _console().print(f"Report: {write_joint_report(folders, out)}")


@app.command()
def allocate(
    folder: Platform,
    day: Day,
    to: To = None,
    replace: Annotated[
        bool,
        typer.Option("--replace", help="Allocate published days again, as their next version."),
    ] = False,
    out: Out = None,
) -> None:
    """Allocate cross-zonal capacity to balancing, and publish it as firm."""
    _run_days("allocate", folder, out, day, to, replace)


@app.command()
def validate(folder: Platform, day: Day, to: To = None, out: Out = None) -> None:
    """Compare forecasts with actual prices, and backtest the method. Needs prices only."""
    _run_days("validate", folder, out, day, to, False)


@app.command()
def compare(folder: Platform, day: Day, to: To = None, out: Out = None) -> None:
    """Run every rule set on the same days, and compare their welfare. Publishes no allocation."""
    from orchestration.progress import on_console
    from orchestration.quality.expectations import judge_in_background

    first, last = _date("--day", day), _date("--to", to or day)
    with _importing():
        from orchestration.balancing.days import requested_days
        from orchestration.folders import require_job
        from orchestration.ingest.balancing.settings import read_platform_settings
        from orchestration.warehouse.store import claim

    require_job(folder, "balancing")
    days = requested_days(first, last, read_platform_settings(folder).start)
    output = out or folder / "output"
    claim(output, "balancing")
    with judge_in_background() as judge, on_console(_console(stderr=True)) as progress:
        progress("Starting")
        with _importing():
            from orchestration.balancing import comparing
        rows = comparing.compare_days(folder, days, judge, progress)
    comparing.present(_console(), rows, folder, output)


@app.command()
def ui(
    folders: Annotated[list[Path], typer.Argument(metavar="DIR...", help="Folders to show.")],
    port: Annotated[int, typer.Option(min=1, max=65535, help="The port on 127.0.0.1.")] = 3000,
    out: Out = None,
) -> None:
    """Start the Dagster UI and daemon, on loopback."""
    from orchestration.defs.ui import serve
    from orchestration.folders import job_of
    from orchestration.ingest.balancing.settings import read_platform_settings
    from orchestration.ingest.review.study import study_outline
    from orchestration.warehouse.store import claim

    if out is not None and len(folders) > 1:
        raise InputError("--out names the output of one folder. Give one DIR, or leave --out out.")
    outputs = {folder.resolve(): (out or folder / "output").resolve() for folder in folders}
    for folder, output in outputs.items():
        job = job_of(folder)
        # A mistake in the settings is clearer here than as a code location that fails to load.
        (study_outline if job == "review" else read_platform_settings)(folder)
        claim(output, job)
    console = _console()
    console.print("Starting Dagster")
    serve(outputs, port, lambda url: console.print(f"Dagster is at {url}. Ctrl-C stops it."))


def main() -> None:
    """Run a command, and turn a failure that the user can act on into a message and exit code."""
    # A log that cannot be written would print a traceback for each of its lines.
    logging.raiseExceptions = False
    try:
        # Ctrl-C is how the UI ends, and it waits for Dagster's own processes.
        with nullcontext() if sys.argv[1:2] == ["ui"] else stopping_on_ctrl_c():
            app()
    except Exception as error:
        if (known := explained(error)) is None:
            raise
        print(f"Error: {known}", file=sys.stderr)
        sys.exit(known.exit_code)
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
        # dbt and Dagster make millions of small objects: look for cycles among them less often.
        gc.set_threshold(20_000)
        gc.enable()


def _run_days(
    job: str, folder: Path, out: Path | None, day: str, to: str | None, replace: bool
) -> None:
    """Run a balancing job, and sum up the days that it published even if it refused others."""
    from orchestration.progress import on_console
    from orchestration.quality.expectations import judge_in_background

    first, last = _date("--day", day), _date("--to", to or day)
    with _importing():
        from orchestration.balancing.days import requested_days
        from orchestration.folders import require_job
        from orchestration.ingest.balancing.settings import read_platform_settings
        from orchestration.warehouse.store import open_store

    require_job(folder, "balancing")
    settings = read_platform_settings(folder)
    days = requested_days(first, last, settings.start)
    output, errors = out or folder / "output", _console(stderr=True)
    # The lock comes before the slow imports, so that commands that wait take little memory.
    with open_store(output, "balancing", errors.print) as store:
        with judge_in_background() as judge, on_console(errors) as progress:
            progress("Starting")
            with _importing():
                from orchestration.balancing import alerts, allocations, summary
                from orchestration.defs.balancing.assets import balancing_definitions
                from orchestration.defs.launch import run_job
                from orchestration.defs.run import Run, Site

                definitions = balancing_definitions(Site(folder, store.output), (first, last))
            before = allocations.published_versions(store)
            config = {"allocation_results": {"config": {"replace": True}}} if replace else {}
            refusal = None
            try:
                with alerts.watched(store, settings, job, days, errors.print):
                    run_job(definitions, job, Run(store, progress, judge), config)
            except SomeDaysError as error:
                refusal, days = error, [each for each in days if each not in error.days]
        if days and job == "allocate":
            after = allocations.published_versions(store)
            summary.print_allocation(_console(), output, {d: after[d] for d in days}, before)
        elif days:
            summary.print_validation(_console(), output, days)
    if refusal is not None:
        raise refusal


def _date(option: str, text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise InputError(f"{option} '{text}' is not a day. Write it as YYYY-MM-DD.") from None


def _console(*, stderr: bool = False) -> "Console":
    from rich.console import Console

    # Users' names are text, never markup, and a path must stay on one line.
    return Console(stderr=stderr, markup=False, emoji=False, highlight=False, soft_wrap=True)
