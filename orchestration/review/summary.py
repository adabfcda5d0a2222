"""What the command line says about a study and about a finished review."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from orchestration.quality.expectations import Judge
from orchestration.review import inputs
from orchestration.review.contents import print_inputs
from orchestration.summary import print_paths
from orchestration.warehouse.connection import connect
from orchestration.warehouse.store import PUBLIC, WAREHOUSE, Store


def check_inputs(console: Console, store: Store, folder: Path, judge: Judge) -> None:
    """Read the study, say what it holds, and run the input gate."""
    print_inputs(console, inputs.ingest(store, folder))
    verdict = inputs.run_gate(store, judge)
    verdict.enforce()
    console.print(f"The inputs pass all {len(verdict.findings)} rules of the input gate.")


def print_outcome(console: Console, output: Path) -> None:
    """The ranking, the recommendation and what keeps it provisional, and where the rest is."""
    with connect(output / WAREHOUSE, read_only=True) as connection:
        ranking = connection.sql("from marts.ranking order by rank").pl()
        [(statement,)] = connection.execute("select statement from marts.recommendation").fetchall()
        open_points = connection.execute(
            "select message from marts.findings where makes_provisional order by position"
        ).fetchall()
    table = Table(box=box.SIMPLE_HEAD)
    table.add_column("Rank", justify="right")
    table.add_column("Configuration", overflow="fold")
    table.add_column("Benefit, EUR a year", justify="right")
    table.add_column("Repaid in", justify="right")
    table.add_column("Acceptability")
    for row in ranking.iter_rows(named=True):
        table.add_row(
            str(row["rank"]),
            Text(row["configuration"]),
            f"{round(row['benefit_eur_per_year']):,}",
            _lifetime(row),
            row["acceptability"].replace("_", " "),
        )
    console.print(table)
    for row in ranking.filter(is_status_quo=False).iter_rows(named=True):
        console.print(
            f"Criteria of {row['configuration']}: {row['better_count']} better, "
            f"{row['worse_count']} worse, {row['not_assessed_count']} not assessed."
        )
    console.print(f"\n{statement}", style="bold")
    if open_points:
        console.print("The recommendation is provisional:")
    for (message,) in open_points:
        console.print(f"- {message}")
    print_paths(console, output)
    if Store(output).has_public_edition():
        console.print(f"Public:    {output / PUBLIC}")


def _lifetime(row: Mapping[str, Any]) -> str:
    if row["is_paid_back"] is None:
        return "" if row["is_status_quo"] else "no cost given"
    return f"{row['minimum_lifetime_years']:.1f} years" if row["is_paid_back"] else "never"
