"""Parts to whole tables. A file's rows add up, an entry's files must agree, a later entry wins."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import polars as pl

from orchestration.ingest.notes import Notes
from orchestration.ingest.review.market_data.parts import Part
from orchestration.ingest.review.market_data.plain_tables import RANGE_CURE, out_of_range
from orchestration.ingest.review.market_data.schemas import LAYOUTS, SERIES
from orchestration.ingest.wording import counted, listing

Tables = dict[str, pl.DataFrame]

_ADDED_UP = ("capacities", "must_run", "derating", "inflows", "hourly_ntcs")
_UNIT = ["market_node", "technology"]
# Editions split these differently, so rows of two editions would count the same plants twice.
_FAMILY = (
    pl.col("technology")
    .str.replace(r"^(gas|hard_coal|lignite|solar_pv)_.*", "$1")
    .str.replace(r"^(light_oil|heavy_oil|oil_shale).*", "oil")
    .replace("pondage", "run_of_river")
    .alias("family")
)


def checked(part: Part) -> Part:
    """The part without its empty rows. A figure out of range is an error."""
    layout, frame = LAYOUTS[part.table], part.frame
    for column in layout.values:
        is_series = layout.schema[column] == SERIES
        value = pl.col(column)
        for extreme in (value.list.min(), value.list.max()) if is_series else (value,):
            wrong = frame.select(*layout.keys, extreme)
            for *key, figure in wrong.filter(out_of_range(part.table, column, value)).rows():
                problem = f"{column} of {listing(key)} is {figure:g}, which is out of range"
                raise part.error(problem, RANGE_CURE)
    if layout.values:
        frame = frame.filter(pl.any_horizontal(pl.col(layout.values).is_not_null()))
    return replace(part, frame=frame)


def of_one_file(parts: Sequence[Part], notes: Notes) -> list[Part]:
    """One part for each table."""
    merged = []
    for table, found in _by_table(parts).items():
        layout, frame = LAYOUTS[table], pl.concat(part.frame for part in found)
        whole = replace(found[0], frame=frame, sheet=None if found[1:] else found[0].sheet)
        if table in _ADDED_UP and (repeats := _repeats(frame, table)).height:
            names = (" ".join(map(str, key)) for key in repeats.select(layout.keys[:2]).rows())
            message = (
                f"Several rows of {table} are added up for {listing(dict.fromkeys(names), 20)}."
            )
            notes.add("assumed", whole.path.name, message)
            whole = replace(whole, frame=_added_up(frame, table))
        merged.append(whole)
    return merged


def _added_up(frame: pl.DataFrame, table: str) -> pl.DataFrame:
    layout = LAYOUTS[table]
    groups = frame.group_by(layout.keys, maintain_order=True)
    if SERIES in layout.schema.values():
        (value,) = layout.values
        totals = [pl.DataFrame(rows[value].to_list()).sum_horizontal() for _, rows in groups]
        keys = frame.select(layout.keys).unique(maintain_order=True)
        return keys.with_columns(pl.Series(value, totals))
    return groups.agg(pl.when(pl.col(v).count() > 0).then(pl.col(v).sum()) for v in layout.values)


def of_one_entry(parts: Sequence[Part]) -> Tables:
    tables = {}
    for table, found in _by_table(parts).items():
        layout, frame = LAYOUTS[table], pl.concat(part.frame for part in found)
        if _repeats(frame, table).height:
            sources = pl.Series([at for at, p in enumerate(found) for _ in range(p.frame.height)])
            rows = _repeats(frame.with_columns(source=sources), table)
            for key, same in rows.group_by(layout.keys or pl.lit(table), maintain_order=True):
                if any(same[value].drop_nulls().n_unique() > 1 for value in layout.values):
                    one, other = found[same["source"][0]], found[same["source"][-1]]
                    problem = f"{table} of {listing(key)} differs from that in {one.place}"
                    cure = "Remove one, or list the files one by one: a later entry wins."
                    raise other.error(problem, cure)
        tables[table] = _last_cells(frame, table)
    return tables


def override(tables: Tables, later: Tables, entry: str, notes: Notes) -> None:
    """Put the filled cells of later tables over the earlier ones."""
    for table, frame in later.items():
        both = pl.concat([tables[table], frame])
        tables[table] = _last_cells(both, table)
        if count := both.height - tables[table].height:
            message = f"It overrides {counted(count, 'row')} of {table}."
            notes.add("assumed", entry, message)


def drop_superseded(tables: Tables, later: Tables, entry: str, notes: Notes) -> None:
    """Where a later file gives a node's gas, say, the earlier split of that gas goes."""
    if "capacities" not in later:
        return
    given = later["capacities"].select(*_UNIT, _FAMILY)
    earlier = tables["capacities"].select(*_UNIT, _FAMILY)
    gone = earlier.join(given, ["market_node", "family"], "semi").join(given, _UNIT, "anti")
    if gone.height:
        names = listing(sorted(f"{node} {technology}" for node, technology, _ in gone.rows()))
        notes.add("left_out", entry, f"Its capacities replace those of {names} in earlier files.")
        for table, frame in tables.items():
            if set(_UNIT) <= set(frame.columns):
                tables[table] = frame.join(gone, _UNIT, "anti", maintain_order="left")


def _by_table(parts: Sequence[Part]) -> dict[str, list[Part]]:
    tables = defaultdict(list)
    for part in parts:
        tables[part.table].append(part)
    return tables


def _repeats(frame: pl.DataFrame, table: str) -> pl.DataFrame:
    if keys := LAYOUTS[table].keys:
        return frame.filter(frame.select(keys).is_duplicated())
    return frame if frame.height > 1 else frame.clear()


def _last_cells(frame: pl.DataFrame, table: str) -> pl.DataFrame:
    layout = LAYOUTS[table]
    if not _repeats(frame, table).height:
        return frame
    if not layout.keys:
        return frame.tail(1)
    if len(layout.values) <= 1:
        return frame.unique(layout.keys, keep="last", maintain_order=True)
    last = pl.col(layout.values).drop_nulls().last()
    return frame.group_by(layout.keys, maintain_order=True).agg(last)
