"""The simplification of small units that BZR Art. 7(4)(a) allows."""

from collections import defaultdict
from collections.abc import Mapping

import polars as pl

from orchestration.ingest.notes import Notes
from orchestration.ingest.review.units.hourly import Hourly
from orchestration.ingest.review.units.selection import note_units
from orchestration.ingest.review.units.settings import UnitSettings

MAX_NODE_MW = 400
MAX_ZONE_SHARE = 0.5
_SUBJECT = "Small units"


def simplify_small_units(
    settings: UnitSettings, tables: Mapping[str, pl.DataFrame], hourly: Hourly, notes: Notes
) -> dict[str, pl.DataFrame]:
    """Take small units out of `commitments`: the same ones in every configuration."""
    below_mw = settings.simplify_below_mw
    thermal = tables["generators"].join(tables["commitments"], "unit", maintain_order="left")
    small = thermal.filter(pl.col("capacity_mw") < below_mw)
    if small.is_empty():
        message = f"No committable unit is below {below_mw:g} MW, so none is simplified."
        notes.add("ignored", _SUBJECT, message)
    must_run = small.filter(pl.col("min_output_mw") > 0)["unit"]
    note_units(notes, must_run, "assumed", _SUBJECT, "A small unit with must-run stays committed")
    small = small.filter(pl.col("min_output_mw") <= 0)
    fits = pl.col("unit").is_in(_within_caps(small, thermal, tables["node_zones"]))
    statement = (
        f"Still committed, as at most {MAX_NODE_MW} MW a node and {MAX_ZONE_SHARE:.0%} of each "
        "zone's thermal capacity may be simplified"
    )
    note_units(notes, small.filter(~fits)["unit"], "assumed", _SUBJECT, statement)
    small = small.filter(fits)
    if small.is_empty():
        return {}
    statement = (
        f"Under BZR Art. 7(4)(a), {small['capacity_mw'].sum():,.0f} MW in units below "
        f"{below_mw:g} MW run anywhere from 0 to what is available, with no minimum times, and "
        "count as on for reserves"
    )
    note_units(notes, small["unit"], "assumed", _SUBJECT, statement)
    changed = {
        "commitments": tables["commitments"].join(small, "unit", "anti", maintain_order="left")
    }
    if settings.small_unit_start_cost == "left_out":
        notes.add("left_out", _SUBJECT, "Their start, stop and no-load costs are not counted.")
        return changed
    costs = _raised_costs(small, hourly, notes)
    return changed | {"generators": tables["generators"].update(costs, "unit", include_nulls=True)}


def _within_caps(small: pl.DataFrame, thermal: pl.DataFrame, node_zones: pl.DataFrame) -> list[str]:
    """The smallest units first, while their node and all their zones have room."""
    zones = defaultdict(list)
    for configuration, node, zone in node_zones.select("configuration", "node", "zone").rows():
        zones[node].append((configuration, zone))
    room_mw: dict[object, float] = defaultdict(float)
    for node, capacity_mw in thermal.select("node", "capacity_mw").rows():
        room_mw[node] = MAX_NODE_MW
        for zone in zones[node]:
            room_mw[zone] += MAX_ZONE_SHARE * capacity_mw
    chosen = []
    for capacity_mw, unit, node in sorted(small.select("capacity_mw", "unit", "node").rows()):
        places = [node, *zones[node]]
        if all(capacity_mw <= room_mw[place] + 1e-9 for place in places):
            chosen.append(unit)
            for place in places:
                room_mw[place] -= capacity_mw
    return chosen


def _raised_costs(small: pl.DataFrame, hourly: Hourly, notes: Notes) -> pl.DataFrame:
    """Start cost over minimum stable output (BZR Art. 9(4)(a)(ii)); no-load cost over capacity."""
    capacity_mw, min_stable_mw = pl.col("capacity_mw"), pl.col("min_stable_mw")
    per_start = (pl.col("start_cost_eur") + pl.col("stop_cost_eur")) / (
        pl.when(min_stable_mw > 0).then(min_stable_mw).otherwise(capacity_mw)
    )
    added = pl.when(capacity_mw > 0).then(
        per_start + pl.col("no_load_cost_eur_per_h") / capacity_mw
    )
    added_eur_per_mwh = small.select(added.otherwise(0.0)).to_series().to_numpy()
    message = (
        "Their start, stop and no-load costs are part of their marginal cost, which rises by "
        f"{added_eur_per_mwh.min():,.2f} to {added_eur_per_mwh.max():,.2f} EUR/MWh. That "
        "overstates the cost of a unit that runs for several hours."
    )
    notes.add("assumed", _SUBJECT, message)
    costs = hourly.values(small, "marginal_cost", "eur_per_mwh") + added_eur_per_mwh
    labels = [f"small generator {unit}" for unit in small["unit"]]
    return small.select("unit", **hourly.columns(costs, labels, "marginal_cost", "eur_per_mwh"))
