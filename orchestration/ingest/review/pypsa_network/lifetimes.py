"""PyPSA's `build_year` and `lifetime` as dates."""

from collections.abc import Mapping

import numpy as np
import polars as pl

from orchestration.ingest.review.pypsa_network.components import Component

_KINDS = {
    "lines": "line",
    "transformers": "transformer",
    "links": "link",
    "generators": "generator",
    "storage_units": "storage",
}
_LAST_YEAR = 9999


def lifetimes(parts: Mapping[str, Component]) -> dict[str, pl.DataFrame]:
    """The table `lifetimes`, if any component has a build year.

    As in PyPSA, it is in service in the years from `build_year` to before `build_year + lifetime`.
    """
    frames = []
    for name, kind in _KINDS.items():
        part = parts[name]
        built, years = part.numbers("build_year"), part.numbers("lifetime", finite=False)
        is_odd = (built < 0) | (built > _LAST_YEAR) | ((built > 0) & (years < 0))
        part.refuse(is_odd, "build_year", "has an impossible build_year or lifetime", "Correct it.")
        statement = "A lifetime without a build_year ends nothing"
        part.note((built == 0) & np.isfinite(years), "ignored", f"Lifetimes of {name}", statement)
        first, after = (np.ceil(np.minimum(year, _LAST_YEAR)) for year in (built, built + years))
        rows = pl.DataFrame({"element": part.names, "first": first, "after": after})
        frames.append(
            rows.filter(pl.col("first") > 0).select(
                "element",
                kind=pl.lit(kind),
                commissioning_date=pl.date("first", 1, 1),
                decommissioning_date=pl.date("after", 1, 1),
            )
        )
    found = pl.concat(frames)
    return {"lifetimes": found} if found.height else {}
