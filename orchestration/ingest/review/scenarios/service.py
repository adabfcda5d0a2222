"""Which elements and units are in service in the target year (BZR Art. 4(2)(e))."""

from collections.abc import Mapping
from datetime import date
from pathlib import Path

import polars as pl

from orchestration.ingest.files.tables import Table
from orchestration.ingest.notes import Notes
from orchestration.ingest.review.study_settings import Study
from orchestration.ingest.review.units.selection import read_rows
from orchestration.ingest.wording import counted, did_you_mean, listing

DATES = ("commissioning_date", "decommissioning_date")
OPTIONAL = ("kind", "project", *DATES)
_KEY = ["element", "kind"]
_UNIT_KINDS = {"generators": "generator", "commitments": "generator", "stores": "storage"}


def out_of_service(
    study: Study, path: Path | None, tables: Mapping[str, pl.DataFrame], notes: Notes
) -> pl.DataFrame:
    """`element` and `kind` of all that is out: by `projects`, else the table, else the grid."""
    year, projects = study.settings.target_year, study.settings.projects
    rows = _elements(tables).with_columns(
        *(pl.lit(None, pl.Date).alias(column) for column in DATES), project=pl.lit(None, pl.String)
    )
    if "lifetimes" in tables:
        rows = rows.update(tables["lifetimes"], on=_KEY)
    if path is not None:
        given = _read_dates(path, rows, notes)
        if year is None and any(given[column].is_not_null().any() for column in DATES):
            problem = "'commissioning' gives dates, but the study has no target year"
            raise study.error("commissioning", problem, "Set 'target_year'.")
        rows = rows.update(given, on=_KEY)

    start, end = map(pl.col, DATES)
    rows = rows.with_columns(reason=pl.lit(None, pl.String))
    if year is not None:
        day = date(year, 6, 30)
        late = pl.when(start > day).then(pl.lit(f"Commissioned after 30 June {year}"))
        closed = late.when(end <= day).then(pl.lit(f"Decommissioned by 30 June {year}"))
        rows = rows.with_columns(reason=closed)
    elif dated := rows.filter(start.is_not_null()).height:
        message = (
            f"The grid gives a build_year to {counted(dated, 'component')}. With no target_year, "
            "whatever is active is in service."
        )
        notes.add("ignored", "Build years", message)

    # An element that is named outranks its project.
    for name, state in sorted(projects.items(), key=lambda item: item[0] not in rows["project"]):
        is_named = (pl.col("project") if name in rows["project"] else pl.col("element")) == name
        named = rows.filter(is_named)
        if named.is_empty() or (name not in rows["project"] and named.height > 1):
            hint = did_you_mean(name, [*rows["project"].drop_nulls(), *rows["element"]])
            raise study.error(
                f"projects.{name}",
                f"'{name}' is neither a project nor exactly one element or unit of the grid",
                f"{hint}Name it, or give it a project in the table 'commissioning'.",
            )
        reason = pl.lit(f"Taken out with '{name}'" if state == "out" else None, pl.String)
        rows = rows.with_columns(reason=pl.when(is_named).then(reason).otherwise("reason"))
        if state == "in":
            message = f"'{name}' is in service, whatever its dates: {listing(named['element'])}."
            notes.add("assumed", "Projects", message)

    out = rows.drop_nulls("reason")
    for (reason, kind), part in out.group_by("reason", "kind", maintain_order=True):
        noun = "storage unit" if kind == "storage" else kind
        message = f"{reason}: {counted(part.height, noun)}, {listing(part['element'], None)}."
        notes.add("left_out", "Out of service", message)
    return out.select(_KEY)


def without(out: pl.DataFrame, tables: Mapping[str, pl.DataFrame]) -> dict[str, pl.DataFrame]:
    """The tables without these elements and units, and without the rows that name them."""
    kept = dict(tables)
    if out.is_empty():
        return kept
    for name, rows in tables.items():
        if name in _UNIT_KINDS:
            gone = out.filter(kind=_UNIT_KINDS[name])["element"].to_list()
            kept[name] = rows.filter(~pl.col("unit").is_in(gone))
        elif name == "links":
            kept[name] = rows.join(
                out.filter(kind="link"), "element", "anti", maintain_order="left"
            )
        elif (key := _KEY if "kind" in rows else ["applies_to", "applies_to_kind"])[0] in rows:
            kept[name] = rows.join(
                out, left_on=key, right_on=_KEY, how="anti", maintain_order="left"
            )
    if "frms" in kept and "contingencies" in kept:
        outage = ["contingency", "contingency_kind"]
        lost = tables["contingencies"].join(kept["contingencies"], outage, "anti")
        kept["frms"] = kept["frms"].join(lost, outage, "anti", maintain_order="left")
    return kept


def _elements(tables: Mapping[str, pl.DataFrame]) -> pl.DataFrame:
    parts = (
        tables["branches"].select(_KEY),
        tables["links"].select("element", kind=pl.lit("link")),
        tables["generators"].select(element="unit", kind=pl.lit("generator")),
        tables["stores"].select(element="unit", kind=pl.lit("storage")),
    )
    return pl.concat(part.cast(pl.String) for part in parts)


def _read_dates(path: Path, elements: pl.DataFrame, notes: Notes) -> pl.DataFrame:
    table = read_rows(path, ["element"], OPTIONAL, notes)
    element = table.names_from(
        "element", set(elements["element"]), "an element or unit of the grid"
    )
    kinds = dict(elements.group_by("element").agg("kind").iter_rows())
    kind = table.text("kind", optional=True).str.to_lowercase()
    only = [kinds[name][0] if len(kinds[name]) == 1 else None for name in element]
    kind = kind.fill_null(pl.Series(only, dtype=pl.String))
    unclear = pl.Series([k not in kinds[name] for name, k in zip(element, kind, strict=True)])
    cure = "Give its kind: line, transformer, link, generator or storage."
    table.refuse(unclear, "element", "the kind of '{}' is wrong, or not plain from its name", cure)
    table.require_unique([element, kind], "the element", "Keep one row for each.")
    start, end = (_dates(table, column, notes) for column in DATES)
    table.refuse(end <= start, DATES[1], "{} is not after the commissioning", "Correct one date.")
    return pl.DataFrame([element, kind, table.text("project", optional=True), start, end])


def _dates(table: Table, column: str, notes: Notes) -> pl.Series:
    text = table.text(column, optional=True)
    full = text.str.replace(r"^(\d{4})(\.0)?$", "${1}-01-01")
    if (full != text).any():
        message = f"In {table.path.name}, a year without a day is read as its 1 January."
        notes.add("assumed", "Commissioning dates", message)
    days = Table(table.path, full.to_frame(), table.rows, table.sheet)
    return days.timestamps(column, optional=True).dt.date()
