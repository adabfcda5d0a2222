"""The tables of several climate years as one scenario, which stores each unit once."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np
import polars as pl

from orchestration import catalogue
from orchestration.errors import InputError
from orchestration.ingest.wording import listing

Tables = dict[str, pl.DataFrame]
_Recipe = tuple[tuple[str | None, float], ...]
"""For each climate year, a series of that year or none, and the number that multiplies it."""


def merge_years(years: Mapping[int, Tables], source: Path) -> Tables:
    """Conformed tables in, the same out. A quantity that differs by year moves into its series."""
    first, *others = years.values()
    if not others:
        return first
    merged, recipes = {}, dict[_Recipe, str]()
    for name in first:
        frames = [tables[name] for tables in years.values()]
        if "climate_year" in frames[0]:
            merged[name] = pl.concat(frames)
        elif all(frame.equals(frames[0]) for frame in frames[1:]):
            merged[name] = frames[0]
        else:
            merged[name] = _shared(name, dict(zip(years, frames, strict=True)), recipes, source)
    used = series_in_use(merged)
    parts = []
    for position, tables in enumerate(years.values()):
        own = pl.DataFrame(
            [(name, *recipe[position]) for recipe, name in recipes.items()],
            schema={"new": pl.String, "series": pl.String, "ratio": pl.Float64},
            orient="row",
        )
        flat = tables["mtus"].join(own.filter(pl.col("series").is_null()), how="cross")
        added = (tables["series"].join(own, "series"), flat.with_columns(factor=1.0))
        scaled = (
            rows.with_columns(series="new", factor=pl.col("factor") * pl.col("ratio"))
            for rows in added
        )
        kept = tables["series"].filter(pl.col("series").is_in(used))
        rows = pl.concat([kept, *(part.select(kept.columns) for part in scaled)])
        parts.append(rows.sort("mtu_start_utc", "series") if recipes else rows)
    return merged | {"series": pl.concat(parts)}


def series_in_use(tables: Mapping[str, pl.DataFrame]) -> list[str]:
    """The names of the series that some row refers to."""
    columns = (column for rows in tables.values() for column in rows)
    named = (column for column in columns if column.name.endswith("_series"))
    return sorted({name for column in named for name in column.drop_nulls()})


def _shared(
    name: str, years: Mapping[int, pl.DataFrame], recipes: dict[_Recipe, str], source: Path
) -> pl.DataFrame:
    key = list(catalogue.TABLES[name].key)
    (first_year, shared), *_ = years.items()
    constants = {
        column: next(c for c in shared.columns if c.startswith(column.removesuffix("series")))
        for column in shared.columns
        if column.endswith("_series")
    }
    fixed = [c for c in shared.columns if c not in (*constants, *constants.values())]
    for year, frame in years.items():
        odd = pl.concat([shared.select(fixed), frame.select(fixed)]).unique(
            keep="none", maintain_order=True
        )
        if odd.height:
            row = odd.join(odd.head(1), key, "semi", nulls_equal=True)
            what = [column.name for column in row if column.n_unique() > 1]
            label = listing(v for v in row.select(key).drop("scenario", strict=False).row(0) if v)
            raise InputError.at(
                source,
                f"in the {name}, {label} differs between the climate years {first_year} and "
                f"{year}: {f'in {listing(what)}' if what else 'only one of them has it'}",
                "Climate years may differ only in what can be a series. Make this the same, or "
                "give the other version as a sensitivity.",
            )
    frames = [
        shared.select(key).join(frame, key, nulls_equal=True, maintain_order="left")
        for frame in years.values()
    ]
    for series, constant in constants.items():
        values = np.array([frame[constant].to_numpy() for frame in frames]).T
        names = list(zip(*(frame[series] for frame in frames), strict=True))
        common, labels = shared[constant].to_list(), shared[series].to_list()
        for place, (own, named) in enumerate(zip(values, names, strict=True)):
            if np.isnan(own).all() or (len(set(own)) == 1 and len(set(named)) == 1):
                continue
            common[place] = float(own[np.abs(own).argmax()])
            labels[place] = None
            if common[place]:
                recipe = tuple(zip(named, (own / common[place]).round(13).tolist(), strict=True))
                owner = " ".join(shared.select(key[1:]).row(place))
                label = f"{series.removesuffix('_series')} of {name} {owner}, by climate year"
                labels[place] = recipes.setdefault(recipe, label)
        shared = shared.with_columns(
            pl.Series(constant, common, pl.Float64), pl.Series(series, labels, pl.String)
        )
    return shared
