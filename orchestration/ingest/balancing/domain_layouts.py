"""Flow-based domains as we, JAO and ENTSO-E lay them out, read to a row for each CNEC and zone."""

import re

import polars as pl

from orchestration.ingest.balancing import columns, own_layouts
from orchestration.ingest.balancing.files import Source
from orchestration.ingest.balancing.market_documents import Node, points
from orchestration.ingest.files.json_documents import parse_json
from orchestration.ingest.files.tables import Table
from orchestration.ingest.files.text import decode_text
from orchestration.ingest.notes import Notes
from orchestration.ingest.wording import counted

_PTDF = re.compile(r"(?i)ptdf[\s_-]+(.+)")
_JAO_NAME = ("tso", "cneName", "contName", "direction")
CLUES = ("dateTimeUtc", *_JAO_NAME, "presolved", "ram")
_MARGIN = "flowBasedStudy_Domain.flowBasedMargin_Quantity.quantity"


def recognises(table: Table) -> bool:
    return any(map(_PTDF.match, table.frame.columns))


def is_json(data: bytes) -> bool:
    return re.match(rb'(\xef\xbb\xbf)?\s*(\[\s*)?\{\s*"', data) is not None


def read(source: Source, table: Table, notes: Notes) -> pl.DataFrame:
    """A table with a column of PTDFs for each zone."""
    source.require_role("flow_based")
    if "dateTimeUtc" in table.frame:
        return _read_jao(source, table, notes)
    return _by_zone(table, own_layouts.read(source, _without_ptdfs(table), notes))


def read_json(source: Source, data: bytes, notes: Notes) -> pl.DataFrame:
    """An answer of JAO's publication tool."""
    answer = parse_json(source.path, decode_text(source.path, data)[0])
    entries = answer.get("data") if isinstance(answer, dict) else answer
    if not isinstance(entries, list) or not all(isinstance(entry, dict) for entry in entries):
        raise source.holds("JSON that we do not read")
    if not entries:
        return pl.DataFrame()
    cells = {
        name: [None if entry.get(name) is None else str(entry[name]) for entry in entries]
        for name in dict.fromkeys(name for entry in entries for name in entry)
        if name in CLUES or _PTDF.match(name)
    }
    frame = pl.DataFrame(cells, dict.fromkeys(cells, pl.String))
    table = Table(source.path, frame, pl.int_range(1, len(entries) + 1, eager=True))
    if not recognises(table) or "dateTimeUtc" not in frame:
        raise source.holds("JSON that we do not read")
    return read(source, table, notes)


def read_xml(source: Source, root: Node) -> list[dict[str, object]]:
    """ENTSO-E's document B11. It names no element, so a constraint goes by its mRID."""
    source.require_role("flow_based")
    return [
        point.row()
        | {
            "cnec": constraint.text("mRID"),
            "ram_mw": resource.number(_MARGIN),
            "zone": factor.text("mRID"),
            "ptdf": factor.number("pTDF_Quantity.quantity"),
        }
        for series in root.children("TimeSeries")
        for point in points(series)
        for constraint in point.node.children("Constraint_TimeSeries")
        for resource in _some(constraint, "Monitored_RegisteredResource")
        for factor in _some(resource, "PTDF_Domain")
    ]


def _some(node: Node, tag: str) -> list[Node]:
    if not (children := node.children(tag)):
        raise node.error(f"has no {tag}")
    return children


def _without_ptdfs(table: Table) -> Table:
    """The other columns in our long layout, whose zone and PTDF `_by_zone` fills in."""
    frame = table.frame.drop(name for name in table.frame.columns if _PTDF.match(name))
    frame = frame.with_columns(zone=pl.lit("each"), ptdf=pl.lit(None, pl.Float64))
    return Table(table.path, frame, table.rows, table.sheet, table.delimiter)


def _by_zone(table: Table, rows: pl.DataFrame) -> pl.DataFrame:
    return pl.concat(
        rows.with_columns(zone=pl.lit(header[1]), ptdf=columns.values(table, header[0]))
        for header in filter(None, map(_PTDF.match, table.frame.columns))
    )


def _read_jao(source: Source, table: Table, notes: Notes) -> pl.DataFrame:
    is_redundant = table.flags("presolved", optional=True).eq_missing(False)
    if count := int(is_redundant.sum()):
        message = f"{source.name} has {counted(count, 'constraint')} that the presolve removed."
        notes.add("left_out", "Redundant constraints", message)
        table = table.filter(~is_redundant)
    parts = [table.text(name, optional=name != "cneName") for name in _JAO_NAME]
    rows = columns.placed(
        table,
        mtu_start_utc=columns.starts(source, table, "dateTimeUtc", notes),
        ram_mw=columns.values(table, "ram"),
        **{part.name: part for part in parts},
    )
    name = pl.concat_str(map(columns.blanked, _JAO_NAME), separator=" / ", ignore_nulls=True)
    rows = rows.with_columns(cnec=name).drop(_JAO_NAME)
    # Parallel circuits can share a name.
    copy = pl.int_range(1, pl.len() + 1).over("mtu_start_utc", "cnec")
    numbered = pl.when(copy > 1).then(pl.format("{} ({})", "cnec", copy)).otherwise("cnec")
    return _by_zone(table, rows.with_columns(cnec=numbered))
