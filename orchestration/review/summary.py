"""What the command line says about a study and about a finished review."""

from pathlib import Path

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
    """The ranking, the recommendation, and where the rest is."""
    with connect(output / WAREHOUSE, read_only=True) as connection:
        ranking = connection.execute(
            "select rank, configuration, benefit_eur_per_year, acceptability "
            "from marts.ranking order by rank"
        ).fetchall()
        [(statement, is_provisional)] = connection.execute(
            "select statement, is_provisional from marts.recommendation"
        ).fetchall()
    table = Table(box=box.SIMPLE_HEAD)
    table.add_column("Rank", justify="right")
    table.add_column("Configuration", overflow="fold")
    table.add_column("Benefit, EUR a year", justify="right")
    table.add_column("Acceptability")
    for rank, configuration, benefit, acceptability in ranking:
        table.add_row(
            str(rank), Text(configuration), f"{round(benefit):,}", acceptability.replace("_", " ")
        )
    console.print(table)
    console.print(statement, style="bold")
    if is_provisional:
        console.print("The recommendation is provisional. The report says why.")
    print_paths(console, output)
    if Store(output).has_public_edition():
        console.print(f"Public:    {output / PUBLIC}")
