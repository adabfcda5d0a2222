"""`crosszone compare`: every rule set on the same days. It stores and publishes no allocation."""

import tempfile
from collections.abc import Sequence
from datetime import date
from functools import partial
from pathlib import Path

import polars as pl
from rich import box
from rich.console import Console
from rich.table import Table

from orchestration import catalogue
from orchestration.balancing import allocating, inputs
from orchestration.balancing.days import label_of
from orchestration.errors import InputError
from orchestration.ingest.balancing.settings import read_platform_settings
from orchestration.progress import Progress
from orchestration.quality.expectations import Judge
from orchestration.warehouse.store import open_store
from reports.balancing import comparison as page
from solvers.balancing.comparison import CASES, FIGURES, SCHEMA, compare_day
from solvers.balancing.day import DayInputs
from solvers.balancing.settings import Rules
from solvers.errors import RefusedError, SolveError
from solvers.notes import Notes


def compare_days(
    folder: Path, days: Sequence[date], judge: Judge, progress: Progress
) -> pl.DataFrame:
    """One row per day and case, from the files as they are and after both input gates."""
    with tempfile.TemporaryDirectory() as aside, open_store(Path(aside), "balancing") as store:
        progress("Reading the platform")
        tables = inputs.ingest(store, folder)
        inputs.run_gate(store, judge).enforce()
        inputs.run_allocation_gate(store, judge).enforce()
    settings, applied = read_platform_settings(folder), catalogue.empty("border_allocations")

    def inputs_for(day: date, rules: Rules, notes: Notes) -> DayInputs:
        under = settings.model_copy(update={"rules": rules})
        return allocating.day_inputs(day, tables, applied, under, notes)

    found = []
    for done, day in enumerate(days):
        progress("Comparing days", done, len(days))
        try:
            found.append(compare_day(partial(inputs_for, day), settings))
        except (RefusedError, SolveError) as error:
            row = {"delivery_day": day, "not_run_because": str(error)}
            found.append(pl.DataFrame([row | {"rules": name} for name in CASES], SCHEMA))
    progress("Comparing days", len(days), len(days))
    rows = pl.concat(found)
    if rows["welfare_gain_eur"].is_null().all():
        raise InputError("\n".join(["No day can be compared.", *_remarks(rows)]))
    return rows


def totals(rows: pl.DataFrame) -> pl.DataFrame:
    """Sums over the days that can be compared. A case that misses one of them has no sum."""
    compared = rows.filter(pl.col("welfare_gain_eur").is_not_null().any().over("delivery_day"))
    return compared.group_by("rules", maintain_order=True).agg(
        pl.when(pl.col(name).is_not_null().all()).then(pl.sum(name)) for name in FIGURES
    )


def present(console: Console, rows: pl.DataFrame, folder: Path, output: Path) -> None:
    """Print the totals, and write them with each day's rows."""
    days = label_of(rows.drop_nulls("welfare_gain_eur")["delivery_day"].unique())
    name, summed, remarks = read_platform_settings(folder).name, totals(rows), _remarks(rows)
    paths = page.write_comparison(output / "comparison", str(name), days, rows, summed, remarks)
    console.print(f"Compared: {days}. Nothing was allocated or published.", style="bold")
    table = Table(box=box.SIMPLE_HEAD, collapse_padding=True, pad_edge=False)
    table.add_column("Rules", no_wrap=True)
    shown = ("bid_cost_eur", "energy_loss_eur", "shortfall_mwh", "welfare_gain_eur")
    for column in shown:
        table.add_column(page.HEADINGS[column], justify="right", overflow="fold")
    for rules, *figures in summed.select("rules", *shown).rows():
        table.add_row(rules, *("-" if each is None else f"{round(each):,}" for each in figures))
    console.print(table)
    for line in (*remarks, *(f"Wrote {path}" for path in paths)):
        console.print(line)


def _remarks(rows: pl.DataFrame) -> list[str]:
    remarks = []
    if len(on_spreads := rows.filter(valued_on="spreads")["delivery_day"].unique()):
        remarks.append(
            f"Without order books ({label_of(on_spreads)}), the loss to energy is MW times the "
            "actual spread. That leaves out how the allocation would have moved prices."
        )
    for column, verb in (("not_run_because", "could not run"), ("fall_backs", "fell back")):
        by_case = rows.drop_nulls(column).group_by(column, "delivery_day", maintain_order=True)
        alike = by_case.agg("rules").group_by(column, "rules", maintain_order=True)
        for text, cases, days in alike.agg("delivery_day").rows():
            who = "All cases" if len(cases) == len(CASES) else ", ".join(cases)
            remarks.append(f"{who} {verb} ({label_of(days)}): {text}")
    return remarks
