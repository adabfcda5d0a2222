"""The outages to study (BZR Art. 8(3))."""

from collections.abc import Mapping
from pathlib import Path

import polars as pl

from orchestration.ingest.files.tables import Table, read_table
from orchestration.ingest.notes import Notes
from orchestration.ingest.wording import did_you_mean, listing

_KINDS = ("line", "transformer", "link", "generator")


def every_branch(branches: pl.DataFrame, min_voltage_kv: float) -> pl.DataFrame:
    """One outage for each line and transformer from a voltage up."""
    return branches.filter(pl.col("voltage_kv") >= min_voltage_kv).select(
        "element", "kind", contingency="element", contingency_kind="kind"
    )


def read_contingencies(
    path: Path, grid: Mapping[str, pl.DataFrame], min_voltage_kv: float, notes: Notes
) -> pl.DataFrame:
    """Outages from a file. Rows that share a name are lost together."""
    table = read_table(path, ["contingency", "element"], ["kind"], notes=notes)
    if table.frame.is_empty():
        cure = "Add rows, or set 'network.contingencies' to none."
        raise table.error(None, None, "the file lists no contingency", cure)
    elements = pl.concat(
        [
            grid["branches"].select("element", "kind"),
            grid["links"].select("element").with_columns(kind=pl.lit("link")),
            grid["generators"].select(element="unit").with_columns(kind=pl.lit("generator")),
        ]
    )
    kinds = element_kinds(table, elements, _KINDS, "Correct the name, or remove the row.")
    keys = [table.text("contingency"), table.text("element"), kinds]
    table.require_unique(keys, "the outage", "Remove one of the rows.")
    name = pl.col("contingency")
    outages = pl.DataFrame(keys).with_columns(
        contingency_kind=pl.when(pl.len().over(name) > 1).then(pl.lit("multiple")).otherwise("kind")
    )
    is_low = (pl.col("voltage_kv") < min_voltage_kv).fill_null(False).all().over(name)
    marked = outages.join(grid["branches"], ["element", "kind"], "left", maintain_order="left")
    low = marked.filter(is_low)["contingency"].unique(maintain_order=True)
    if len(low):
        message = (
            f"{path.name} lists outages below network.min_voltage_kv ({min_voltage_kv:g} kV), "
            f"which are not studied: {listing(low)}."
        )
        notes.add("left_out", "Contingencies at lower voltages", message)
    return outages.filter(~name.is_in(low.to_list()))


def element_kinds(
    table: Table, elements: pl.DataFrame, allowed: tuple[str, ...], if_unknown: str
) -> pl.Series:
    """Each element's kind. It may be left out where the name leaves no doubt."""
    kinds_of: dict[str, list[str]] = {}
    for element, kind in elements.iter_rows():
        kinds_of.setdefault(element, []).append(kind)
    given = table.text("kind", optional=True).str.to_lowercase()
    table.refuse(~given.is_in(allowed), "kind", "'{}' is not a kind", f"Use {listing(allowed)}.")
    found = []
    for index, (element, kind) in enumerate(zip(table.text("element"), given, strict=True)):
        matches = [other for other in kinds_of.get(element, []) if kind in (None, other)]
        if not matches:
            known = [name for name, kinds in kinds_of.items() if kind is None or kind in kinds]
            problem = f"the grid has no {kind or 'element'} '{element}' in service"
            cure = f"{did_you_mean(element, known)}{if_unknown}"
            raise table.error(index, "element", problem, cure)
        if len(matches) > 1:
            problem = f"'{element}' is both a {' and a '.join(matches)}"
            raise table.error(index, "element", problem, "Say which, in a column 'kind'.")
        found.append(matches[0])
    return pl.Series("kind", found)
