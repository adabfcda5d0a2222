"""Phase shifters' ranges and changes of topology (BZR Art. 4(2)(c), 4(2)(f))."""

from collections.abc import Mapping
from pathlib import Path

import polars as pl

from orchestration.ingest.files.tables import Table, read_table
from orchestration.ingest.notes import Notes
from orchestration.ingest.review.security.contingencies import element_kinds
from orchestration.ingest.wording import listing
from solvers.grid.topology import cut_off_nodes, open_branches

_BRANCH = ["element", "kind"]
_RANGE = ["min_shift_deg", "max_shift_deg"]


def with_phase_shifters(path: Path, branches: pl.DataFrame, notes: Notes) -> pl.DataFrame:
    """The branches, with the file's ranges and angles in place of the grid's own."""
    table = read_table(path, ["element", *_RANGE], ["kind", "phase_shift_deg"], notes=notes)
    keys = _branches(table, branches, "network.phase_shifters", "Correct the name.")
    table.require_unique(keys, "the phase shifter", "Keep one row for each.")
    lowest, highest = map(table.numbers, _RANGE)
    table.refuse(lowest > highest, _RANGE[0], "{} is above max_shift_deg", "Swap the two.")
    for limit in (lowest, highest):
        table.refuse(limit.abs() > 90, limit.name, "{} is beyond 90", "Give degrees, not taps.")
    own = pl.DataFrame(keys).join(branches, _BRANCH, maintain_order="left")["phase_shift_deg"]
    angle = table.numbers("phase_shift_deg", optional=True).fill_null(own)
    table.refuse(
        (angle < lowest) | (angle > highest),
        "phase_shift_deg",
        "the angle before any action lies outside the range",
        "Widen the range, or give an angle within it in a column 'phase_shift_deg'.",
    )
    given = pl.DataFrame([*keys, lowest, highest, angle])
    return pl.concat([branches, given.clear()], how="diagonal_relaxed").update(given, on=_BRANCH)


def read_topology_changes(
    path: Path, grid: Mapping[str, pl.DataFrame], notes: Notes
) -> pl.DataFrame:
    """Branches to open or close, in one configuration or in all."""
    optional = ["kind", "configuration", "reason"]
    table = read_table(path, ["element", "is_closed"], optional, notes=notes)
    cure = (
        "Correct the name. To close a branch that is out of service, make it active in the grid, "
        "and open it here in a row without a configuration."
    )
    names = grid["configurations"]["configuration"].to_list()
    keys = [
        *_branches(table, grid["branches"], "network.topology_changes", cure),
        table.names_from("configuration", names, "a configuration", optional=True),
    ]
    table.require_unique(keys, "the change of", "Keep one row for each branch and configuration.")
    changes = pl.DataFrame([*keys, table.flags("is_closed"), table.text("reason", optional=True)])
    name = pl.col("configuration")
    for configuration in (None, *names):
        own = changes.with_row_index().filter(name.is_null() | name.eq_missing(configuration))
        opened = open_branches(own)
        where = f"configuration '{configuration}'" if configuration else "the nodal run"
        if len(lost := cut_off_nodes(grid["nodes"]["node"], grid["branches"], opened)):
            problem = (
                f"opening {listing(opened['element'])} splits the grid in {where}, and cuts off "
                f"{listing(lost)}"
            )
            raise table.error(opened["index"][-1], "is_closed", problem, "Leave a branch closed.")
        if len(opened):
            message = f"Open in {where}: {listing(opened['element'], None)}."
            notes.add("assumed", "Topology", message)
    return changes


def _branches(table: Table, branches: pl.DataFrame, setting: str, cure: str) -> list[pl.Series]:
    if table.frame.is_empty():
        raise table.error(
            None, None, "the file lists no branch", f"Add rows, or unset '{setting}'."
        )
    kinds = element_kinds(table, branches.select(_BRANCH), ("line", "transformer"), cure)
    return [table.text("element"), kinds]
