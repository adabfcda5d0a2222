"""What the command line says about a study and about a finished review."""

from collections.abc import Mapping
from pathlib import Path

import polars as pl
from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from orchestration.warehouse.connection import connect
from orchestration.warehouse.store import WAREHOUSE

_COUNTED = {
    "nodes": "Nodes",
    "branches": "Lines and transformers",
    "links": "HVDC links",
    "generators": "Generators",
    "stores": "Stores",
    "loads": "Loads",
    "mtus": "MTUs",
}


def print_inputs(console: Console, tables: Mapping[str, pl.DataFrame]) -> None:
    """The files, what they hold, and every note on them."""
    console.print("\nFiles", style="bold")
    for role, file, sheet in tables["input_files"].select("role", "file", "sheet").rows():
        console.print(f"  {role}: {file}" + (f", sheet {sheet}" if sheet else ""))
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
    if not tables["input_notes"].is_empty():
        console.print("\nNotes", style="bold")
    for topic, subject, text in tables["input_notes"].select("topic", "subject", "message").rows():
        console.print(f"  {subject} ({topic.replace('_', ' ')}): {text}")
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
    console.print(f"\nReport:    {output / 'report' / 'index.html'}")
    console.print(f"Tables:    {output / 'publication'}")
    console.print(f"Warehouse: {output / WAREHOUSE}")
