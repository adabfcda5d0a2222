"""What the command line says in the same way for both jobs."""

from pathlib import Path

import polars as pl
from rich.console import Console

from orchestration.warehouse.store import REPORT, WAREHOUSE


def print_files(console: Console, input_files: pl.DataFrame) -> None:
    """Each file, and what it was read as."""
    console.print("\nFiles", style="bold")
    for role, file, sheet in input_files.select("role", "file", "sheet").rows():
        console.print(f"  {role}: {file}" + (f", sheet {sheet}" if sheet else ""))


def print_notes(console: Console, input_notes: pl.DataFrame) -> None:
    """Whatever was assumed, ignored or left out."""
    if not input_notes.is_empty():
        console.print("\nNotes", style="bold")
    for topic, subject, text in input_notes.select("topic", "subject", "message").rows():
        console.print(f"  {subject} ({topic.replace('_', ' ')}): {text}")


def print_paths(console: Console, output: Path) -> None:
    """Where the publication is."""
    console.print(f"\nReport:    {output / REPORT}")
    console.print(f"Tables:    {output / 'publication'}")
    console.print(f"Warehouse: {output / WAREHOUSE}")
