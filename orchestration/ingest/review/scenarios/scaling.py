"""The factors of `scale` on load, capacity and marginal cost."""

from collections.abc import Mapping

import polars as pl

from orchestration.ingest.notes import Notes
from orchestration.ingest.review.scenarios.settings import ALL
from orchestration.ingest.review.study_settings import Study
from orchestration.ingest.wording import counted, did_you_mean, listing

# A larger plant has larger limits and dearer starts. Its inflow is the river's, and stays.
_SIZES = (
    *("capacity_mw", "max_output_mw", "min_output_mw", "ramp_up_mw_per_h", "ramp_down_mw_per_h"),
    *("energy_capacity_mwh", "initial_level_mwh", "min_stable_mw", "start_ramp_mw", "stop_ramp_mw"),
    *("start_cost_eur", "stop_cost_eur", "no_load_cost_eur_per_h"),
)
_QUANTITIES = {
    "load": (("loads",), ("load_mw",)),
    "capacity": (("generators", "stores"), _SIZES),
    "marginal_cost": (("generators", "stores"), ("marginal_cost_eur_per_mwh",)),
}


def scaled(
    study: Study, given: Mapping[str, pl.DataFrame], notes: Notes
) -> dict[str, pl.DataFrame]:
    """The tables after `scale`. A factor that reaches nothing is an error."""
    tables, scale = dict(given), study.settings.scale
    for quantity, (names, columns) in _QUANTITIES.items():
        stated = {ALL: scale.load} if quantity == "load" else getattr(scale, quantity)
        factors = {(t, area): f for t, by_area in stated.items() for area, f in by_area.items()}
        if not factors:
            continue
        places = {name: _places(tables[name], tables["nodes"]) for name in names}
        matches = {name: [_narrowest(row, factors) for row in places[name]] for name in names}
        for key, factor in factors.items():
            count = sum(found.count(key) for found in matches.values())
            what = f"The {quantity.replace('_', ' ')}"
            what += "".join(f" {w} {k}" for w, k in zip(("of", "in"), key, strict=True) if k != ALL)
            if not count:
                known = sorted({w for rows in places.values() for row in rows for w in row if w})
                hint = "".join(did_you_mean(k, known) for k in key if k not in (*known, ALL))
                problem = f"the factor on {what[0].lower()}{what[1:]} reaches nothing"
                cure = f"{hint}The technologies and areas are {listing(known, 30)}."
                raise study.error(f"scale.{quantity}", problem, cure)
            noun = "load" if quantity == "load" else "unit"
            message = f"{what} is multiplied by {factor:g}, for {counted(count, noun)}."
            notes.add("assumed", "Scaled inputs", message)
        for name in names:
            by_row = pl.Series([factors[k] if k else 1.0 for k in matches[name]], dtype=pl.Float64)
            tables[name] = _times(tables[name], columns, by_row)
            if name == "generators":
                by_unit = tables["commitments"]["unit"].replace_strict(tables[name]["unit"], by_row)
                tables["commitments"] = _times(tables["commitments"], columns, by_unit)
    return tables


def _places(rows: pl.DataFrame, nodes: pl.DataFrame) -> list[tuple[str | None, ...]]:
    technology = pl.col("technology") if "technology" in rows else pl.lit(None).alias("technology")
    placed = rows.join(nodes, "node", "left", maintain_order="left")
    return placed.select(technology, "market_node", "country").rows()


def _narrowest(
    place: tuple[str | None, ...], factors: Mapping[tuple[str, str], float]
) -> tuple[str, str] | None:
    technology, *areas = place
    keys = ((t, area) for t in (technology, ALL) for area in (*areas, ALL) if t and area)
    return next((key for key in keys if key in factors), None)


def _times(rows: pl.DataFrame, columns: tuple[str, ...], factors: pl.Series) -> pl.DataFrame:
    if rows.is_empty():
        return rows
    return rows.with_columns(pl.col(column) * factors for column in columns if column in rows)
