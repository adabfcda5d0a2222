"""pypowsybl's tables as plain rows."""

from collections import Counter
from typing import Any

from orchestration.ingest.notes import Notes
from orchestration.ingest.review.grids.snapshot import note_each

Row = dict[str, Any]


def rows_of(frame: Any) -> dict[str, Row]:
    """Rows by identifier, which also stands in for a name that is missing or shared."""
    rows: dict[str, Row] = frame.to_dict("index")
    uses = Counter(row["name"].strip() for row in rows.values())
    for key, row in rows.items():
        name = row["name"].strip()
        is_own = name and uses[name] == 1 and name not in rows
        row |= {"id": key, "name": name if is_own else key.strip()}
    return rows


def connected(rows: dict[str, Row], what: str, notes: Notes, *flags: str) -> list[Row]:
    """The rows that are connected at every end."""
    off = [row["name"] for row in rows.values() if not all(row[flag] for flag in flags)]
    note_each(notes, "left_out", f"Disconnected {what}", "Left out as not connected", off)
    return [row for row in rows.values() if all(row[flag] for flag in flags)]
