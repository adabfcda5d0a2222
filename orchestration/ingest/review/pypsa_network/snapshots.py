"""A network's snapshots as MTUs."""

from datetime import datetime, timedelta

import polars as pl

from orchestration.ingest.files.tables import Table
from orchestration.ingest.notes import Notes
from orchestration.ingest.wording import listing

_HOUR = timedelta(hours=1)
_UNDATED = datetime(2000, 1, 1)
_WEIGHTINGS = ("objective", "stores", "generators", "weightings")


def hourly_mtus(snapshots: Table, notes: Notes) -> pl.Series:
    """The start of each MTU. The snapshots must be consecutive hours."""
    if "period" in snapshots.frame:
        cure = "Export one period as a network of its own."
        raise snapshots.error(None, None, "the network has investment periods", cure)
    labels = snapshots.text("snapshot", optional=True)
    if labels.to_list() == ["now"]:
        message = (
            f"The network has no dated snapshots, so the study is one hour, {_UNDATED:%Y-%m-%d}."
        )
        notes.add("assumed", "Snapshots", message)
        return pl.Series("mtu_start_utc", [_UNDATED])
    if labels.str.contains(r"^\d+$").all():
        cure = (
            "Set hourly times, as in n.set_snapshots(pd.date_range(start, periods=24, freq='h'))."
        )
        raise snapshots.error(None, None, "the snapshots are not dates and times", cure)
    mtus = snapshots.timestamps("snapshot")
    uneven = (mtus.diff() != _HOUR).arg_true()
    if len(uneven):
        before, after = mtus[uneven[0] - 1], mtus[uneven[0]]
        raise snapshots.error(
            uneven[0],
            None,
            f"the snapshots are not consecutive hours: {before:%Y-%m-%d %H:%M} is followed by "
            f"{after:%Y-%m-%d %H:%M}",
            "Give one snapshot for every hour, in order and in UTC: fill a gap, or resample.",
        )
    if not labels.str.contains(r"(Z|UTC|:\d\d[+-]\d\d(:?\d\d)?)$").all():
        notes.add("assumed", "Time zone", "The snapshots carry no time zone and are read as UTC.")
    return mtus.alias("mtu_start_utc")


def note_weightings(snapshots: Table, notes: Notes) -> None:
    """Say so where the network weights its snapshots."""
    weighted = [name for name in _WEIGHTINGS if (snapshots.numbers(name, optional=True) != 1).any()]
    if weighted:
        message = (
            f"The snapshot weightings {listing(weighted)} are not all 1. They are not used: "
            "every snapshot counts as one hour."
        )
        notes.add("ignored", "Snapshot weightings", message)
