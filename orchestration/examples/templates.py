"""An empty CSV file for each table that a study can give, from the tables' declarations."""

import csv
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from orchestration import catalogue
from orchestration.ingest.review.market_data import LAYOUTS
from orchestration.ingest.review.market_data.plain_tables import plain_columns
from orchestration.ingest.review.scenarios import service
from orchestration.ingest.review.scenarios.overrides import REMOVE, given_columns
from orchestration.ingest.review.scenarios.settings import OVERRIDABLE

_Template = tuple[str, Sequence[str], Sequence[str]]
"""The setting that names the file, and the required and the optional columns."""


def write_templates(folder: Path) -> int:
    """Write the templates, and `columns.csv`, which explains them. Returns their number."""
    guide = [("file", "setting", "column", "required", "unit", "meaning")]
    templates = list(_templates())
    for setting, required, optional in templates:
        file = f"{setting.replace('.', '/')}.csv"
        _write(folder / file, [[*required, *optional]])
        for column in (*required, *optional):
            need = "yes" if column in required else "no"
            unit = meaning = ""
            if setting.startswith("tables."):
                unit, meaning = _explained(column)
                table = catalogue.TABLES[setting.removeprefix("tables.")]
                if need == "no" and column in set(table.values) - table.nullable:
                    need = "in a new row"
            guide.append((file, setting, column, need, unit, meaning))
    _write(folder / "columns.csv", guide)
    return len(templates)


def _templates() -> Iterator[_Template]:
    yield "zones", ["node", "country", "status_quo"], ["market_node"]
    yield "commissioning", ["element"], service.OPTIONAL
    for name in OVERRIDABLE:
        yield f"tables.{name}", *given_columns(name)
    # The technology map has a layout of its own, and ships as technologies.csv.
    for name in (name for name in LAYOUTS if name != "technologies"):
        yield f"fleet.tables.{name}", *plain_columns(name)


def _explained(column: str) -> tuple[str, str]:
    if column == REMOVE:
        return "", "True to take the row out."
    field = catalogue.FIELDS[column]
    return field.unit or "", field.explanation


def _write(path: Path, rows: Iterable[Sequence[str]]) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(rows)
