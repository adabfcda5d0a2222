"""What the command line says about a study and about a finished review."""

from collections.abc import Mapping
from pathlib import Path

import polars as pl
from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from orchestration.quality.expectations import Judge
from orchestration.review import inputs
from orchestration.summary import print_files, print_notes, print_paths
from orchestration.warehouse.connection import connect
from orchestration.warehouse.store import WAREHOUSE, Store

_COUNTED = {
    "nodes": "Nodes",
    "branches": "Lines and transformers",
    "links": "HVDC links",
    "generators": "Generators",
    "stores": "Stores",
    "loads": "Loads",
    "mtus": "MTUs",
}


def check_inputs(console: Console, store: Store, folder: Path, judge: Judge) -> None:
    """Read the study, say what it holds, and run the input gate."""
    _print_inputs(console, inputs.ingest(store, folder))
    verdict = inputs.run_gate(store, judge)
    verdict.enforce()
    console.print(f"The inputs pass all {len(verdict.findings)} rules of the input gate.")


def _print_inputs(console: Console, tables: Mapping[str, pl.DataFrame]) -> None:
    """The files, what they hold, and every note on them."""
    print_files(console, tables["input_files"])
    console.print("\nContents", style="bold")
    for name, label in _COUNTED.items():
        console.print(f"  {label}: {tables[name].height:,}")
    outages = tables["contingencies"].n_unique(["scenario", "contingency", "contingency_kind"])
    console.print(f"  Contingencies: {outages:,}")
    console.print("\nConfigurations", style="bold")
    for row in tables["configurations"].sort("position").iter_rows(named=True):
        count = tables["node_zones"].filter(configuration=row["configuration"])["zone"].n_unique()
        role = " (the status quo)" if row["is_status_quo"] else ""
        console.print(f"  {row['configuration']}{role}: {count} zone{'s' * (count != 1)}")
    print_notes(console, tables["input_notes"])
    console.print()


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
