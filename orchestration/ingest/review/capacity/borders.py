"""Given NTCs and allocation constraints (BZR Art. 6(17) and 6(19))."""

from pathlib import Path

import polars as pl

from orchestration.ingest.files.tables import Table
from orchestration.ingest.notes import Notes
from orchestration.ingest.review.capacity import columns
from orchestration.ingest.review.capacity.columns import Grid, Seasons
from solvers.review.capacity.ntc import METHODS


def read_ntcs(path: Path, grid: Grid, seasons: Seasons, notes: Notes) -> pl.DataFrame:
    """For each direction of a border: an NTC, a share of its ratings, or a method."""
    optional = ["ntc_mw", "ntc_share", "method", "kind", "configuration", "season"]
    table = columns.read_rows(path, "ntcs", ["from_zone", "to_zone"], optional, notes)
    ends = [columns.zones(table, end, grid) for end in ("from_zone", "to_zone")]
    configuration = columns.configurations(table, grid)
    kind = _border_kinds(table, [*ends, configuration], grid)
    keys = [*ends, configuration, columns.season_names(table, seasons)]
    table.require_unique([*keys, kind], "the NTC", "Keep one row for each direction of a border.")

    ntc_mw = columns.amounts(table, "ntc_mw", "Give each direction its own row.")
    share = columns.shares(table, "ntc_share")
    named = table.names_from("method", METHODS, "an NTC method", optional=True)
    rows = pl.DataFrame([*keys, ntc_mw, share, named]).with_columns(
        border_kind=kind.replace("ac", "ntc"),
        ntc_method=pl.when(pl.col("ntc_mw").is_not_null())
        .then(pl.lit("given"))
        .when(pl.col("ntc_share").is_not_null())
        .then(pl.lit("thermal")),
    )
    implied = rows["ntc_method"]
    columns.require_one_of(table, ntc_mw, share, named.set(implied.is_not_null(), None))
    cure = "'given' takes an ntc_mw, 'thermal' may take an ntc_share, and 'cnec' takes neither."
    is_at_odds = (named != implied) | ((named == "given") & implied.is_null())
    table.refuse(is_at_odds, "method", "the row's figures do not fit the method '{}'", cure)
    problem = "an HVDC border has no NTC from CNECs"
    table.refuse((named == "cnec") & (kind == "hvdc"), "method", problem, "Give a share or an NTC.")
    rows = rows.with_columns(pl.col("ntc_method").fill_null(pl.col("method"))).drop("method")
    return columns.by_month(rows, seasons)


def _border_kinds(table: Table, keys: list[pl.Series], grid: Grid) -> pl.Series:
    """A row without a kind is about the AC border, if there is one."""
    borders = {"ac": _borders(grid["branches"], grid), "hvdc": _borders(grid["links"], grid)}
    joined_by = {"ac": "line or transformer", "hvdc": "link", None: "line, transformer or link"}
    given = table.text("kind", optional=True).str.to_lowercase()
    table.refuse(~given.is_in(list(borders)), "kind", "'{}' is not a kind", "Use ac or hvdc.")
    found = []
    for index, (*key, kind) in enumerate(zip(*keys, given, strict=True)):
        matches = [k for k, known in borders.items() if kind in (None, k) and tuple(key) in known]
        if not matches:
            where = f"configuration '{key[2]}'" if key[2] else "any configuration"
            problem = f"no {joined_by[kind]} joins '{key[0]}' to '{key[1]}' in {where}"
            raise table.error(index, "to_zone", problem, "Correct or remove the row.")
        found.append(matches[0])
    return pl.Series("kind", found)


def _borders(elements: pl.DataFrame, grid: Grid) -> set[tuple[str, str, str | None]]:
    zones = grid["node_zones"]
    crossings = (
        elements.join(zones.rename({"node": "from_node", "zone": "from_zone"}), "from_node")
        .join(zones.rename({"node": "to_node", "zone": "to_zone"}), ["to_node", "configuration"])
        .filter(pl.col("from_zone") != pl.col("to_zone"))
    )
    return {
        (*ends, where)
        for one, other, name in crossings.select("from_zone", "to_zone", "configuration").rows()
        for ends in ((one, other), (other, one))
        for where in (name, None)
    }


def read_allocation_constraints(
    path: Path, grid: Grid, seasons: Seasons, notes: Notes
) -> pl.DataFrame:
    """The highest net import or net export of a zone, or of all the zones of a country."""
    optional = ["zone", "country", "configuration", "season", "mtu_start"]
    table = columns.read_rows(path, "allocation_constraints", ["trade", "max_mw"], optional, notes)
    zone = columns.zones(table, "zone", grid, optional=True)
    country = columns.countries(table, grid)
    columns.require_one_of(table, zone, country)
    trade = table.names_from("trade", ("import", "export"), "a side of the net position")
    season, mtu = columns.season_names(table, seasons), table.timestamps("mtu_start", optional=True)
    both = season.is_not_null() & mtu.is_not_null()
    table.refuse(both, "season", "the row has a season and an MTU", "Keep one of them.")
    is_between = mtu != mtu.dt.truncate("1h")
    table.refuse(is_between, "mtu_start", "'{}' starts no MTU", "Give whole hours.")
    keys = [trade, zone, country, columns.configurations(table, grid), season, mtu]
    table.require_unique(keys, "the constraint", "Keep one of the rows.")
    limit = table.numbers("max_mw")
    table.refuse(limit < 0, "max_mw", "{} is negative", "Give an import as a positive figure.")
    if mtu.is_not_null().any() and not mtu.is_in(grid["mtus"]["mtu_start_utc"].implode()).any():
        message = f"No MTU that {path.name} names is in the study, so those rows have no effect."
        notes.add("ignored", "Allocation constraints", message)
    rows = pl.DataFrame([*keys, limit]).with_columns(
        applies_to=pl.coalesce("zone", "country"),
        applies_to_kind=pl.when(pl.col("zone").is_null())
        .then(pl.lit("country"))
        .otherwise(pl.lit("zone")),
    )
    names = {"mtu_start": "mtu_start_utc", "max_mw": "max_trade_mw"}
    return columns.by_month(rows.drop("zone", "country").rename(names), seasons)
