"""The rows that `capacity.frm_estimate` adds to `frms` (BZR Art. 6(10)(a))."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np
import polars as pl

from orchestration.ingest.notes import Notes
from orchestration.ingest.review.capacity import columns
from orchestration.ingest.review.capacity.columns import Grid
from orchestration.ingest.review.study_settings import Study
from orchestration.ingest.wording import did_you_mean, listing
from solvers.arrays import Array, positions
from solvers.notes import Notes as SolverNotes
from solvers.review.capacity import uncertainty
from solvers.review.model import Model

_SETTING = "capacity.frm_estimate"
_ELEMENT = ["element", "kind"]
_CNEC = [*_ELEMENT, "contingency", "contingency_kind"]


def with_estimated_frms(
    study: Study, paths: Mapping[str, Path], tables: Grid, notes: Notes
) -> pl.DataFrame:
    """One scenario's `frms`, over all its climate years. A given row overrides the estimate."""
    settings, given = study.settings.capacity.frm_estimate, tables["frms"]
    if not settings.is_on:
        return given
    names = tables["configurations"]["configuration"].to_list()
    if path := paths.get("frm_injections"):
        errors = _read_errors(path, tables, settings.risk_share, notes)
    else:
        _check_draws(study, tables)
        drawn = uncertainty.drawn_errors(_model(study, tables, names[0]), tables)
        errors = dict.fromkeys(names, drawn)

    # Each node of the nodal run is a zone of its own, which leaves no error.
    monitored = pl.col("voltage_kv") >= study.settings.network.min_voltage_kv
    nodal = tables["branches"].filter(monitored).select(*_ELEMENT, frm_share=pl.lit(0.0))
    for_all = given.filter(pl.col("configuration").is_null(), pl.col("contingency").is_null())
    parts, solver_notes = [given, _without(nodal, for_all, _ELEMENT)], SolverNotes()
    for name in names:
        model = _model(study, tables, name)
        rows, own = (
            uncertainty.estimated_frms(model, errors[name], solver_notes),
            model.tables["frms"],
        )
        rows = _without(rows, own.filter(pl.col("contingency").is_null()), _ELEMENT)
        parts.append(_without(rows, own, _CNEC).with_columns(configuration=pl.lit(name)))
    for topic, subject, message in solver_notes.frame().rows():
        notes.add(topic, subject, message)
    _note_method(study, errors, notes)
    return pl.concat(parts, how="diagonal_relaxed")


def _without(rows: pl.DataFrame, given: pl.DataFrame, key: list[str]) -> pl.DataFrame:
    return rows.join(given, key, "anti", maintain_order="left")


def _model(study: Study, tables: Grid, configuration: str) -> Model:
    is_own = (pl.col("configuration") == configuration).fill_null(True)
    own = {
        n: rows.filter(is_own) if "configuration" in rows else rows for n, rows in tables.items()
    }
    return Model(own, study.settings)


def _too_few(count: int, risk_share: float) -> str | None:
    needed = uncertainty.samples_needed(risk_share)
    problem = f"a risk level of {100 * risk_share:g}% needs {needed:,} samples, not {count:,}"
    return problem if count < needed else None


def _check_draws(study: Study, tables: Grid) -> None:
    settings = study.settings.capacity.frm_estimate
    if problem := _too_few(settings.samples, settings.risk_share):
        raise study.error(_SETTING, problem, f"Raise '{_SETTING}.samples', or 'risk_share'.")
    known = tables["generators"]["technology"].unique().sort().to_list()
    for name in settings.output_error_shares:
        if name not in known:
            cure = f"{did_you_mean(name, known)}The study has {listing(known)}."
            problem = f"no generator has the technology '{name}'"
            raise study.error(f"{_SETTING}.output_error_shares", problem, cure)


def _read_errors(path: Path, tables: Grid, risk_share: float, notes: Notes) -> dict[str, Array]:
    """By configuration, MTU x node: forecast less realised injection."""
    required = ["mtu_start", "node", "forecast_mw", "realised_mw"]
    table = columns.read_rows(path, "frm_estimate.injections", required, ["configuration"], notes)
    nodes = tables["nodes"]["node"].sort()
    keys = [
        columns.configurations(table, tables).alias("configuration"),
        table.timestamps("mtu_start").alias("time"),
        table.names_from("node", nodes.to_list(), "a node of the grid"),
    ]
    table.require_unique(keys, "the injection of", "Keep one of the rows.")
    error = table.numbers("forecast_mw") - table.numbers("realised_mw")
    rows = pl.DataFrame([*keys, error.alias("error_mw")])
    injecting = pl.concat([tables[name]["node"] for name in ("generators", "stores", "loads")])

    errors = {}
    for name in tables["configurations"]["configuration"]:
        own = rows.filter(configuration=name)
        own = own if len(own) else rows.filter(pl.col("configuration").is_null())
        times = own["time"].unique().sort()
        if problem := _too_few(len(times), risk_share):
            cure = f"Give more MTUs, or raise '{_SETTING}.risk_share'."
            raise table.error(None, "mtu_start", f"in '{name}', {problem}", cure)
        is_needed = nodes.is_in(pl.concat([injecting, own["node"]]).implode()).to_numpy()
        found = np.tile(np.where(is_needed, np.nan, 0.0), (len(times), 1))
        hour = times.search_sorted(own["time"]).to_numpy()
        found[hour, positions(own["node"], nodes)] = own["error_mw"].to_numpy()
        for at, node in np.argwhere(np.isnan(found))[:1].tolist():
            when = f"{times[at]:%Y-%m-%d %H:%M} UTC"
            problem = f"in '{name}', the node '{nodes[node]}' has no row for {when}"
            cure = "Give each node with a unit or a load in every MTU: missing is never zero."
            raise table.error(None, "node", problem, cure)
        errors[name] = found
    return errors


def _note_method(study: Study, errors: Mapping[str, Array], notes: Notes) -> None:
    settings = study.settings.capacity.frm_estimate
    counts = " to ".join(
        dict.fromkeys(f"{end(len(rows) for rows in errors.values()):,}" for end in (min, max))
    )
    source = f"{counts} MTUs of given forecast and realised injections"
    if settings.is_drawn:
        source = (
            f"{counts} seeded draws of normal forecast errors in load and output, which leave out "
            "how far the market's dispatch departs from the shift keys"
        )
    message = (
        f"Each configuration's FRMs are estimated per CNEC at a risk level of "
        f"{100 * settings.risk_share:g}% (Article 6(10)(a)): so often does the flow that the shift "
        f"keys predict for the realised net positions miss the realised flow by more. They rest on "
        f"{source}. capacity.frm_share is not used, and the nodal run has no FRM but those given."
    )
    notes.add("assumed", "Reliability margins", message)
