"""The rows of unit commitment. `CROSSZONE_PYPSA_SECONDS` limits PyPSA's search for a gap."""

import os
from collections.abc import Iterator
from pathlib import Path

from benchmarks import zonal
from benchmarks.measure import Measured, apart, study
from benchmarks.rows import Row, against_yardstick
from benchmarks.studies import variant

GAP_SHARE = 1e-4
_MARKET = {"random_markup_eur_per_mwh": 0}
_WEEKS = {"winter": "2020-01-13", "summer": "2020-07-13"}


def germany(hours: int = 168) -> Iterator[Row]:
    """PyPSA's time counts even where the limit stopped it, which understates our lead."""
    ours, theirs = _to_the_gap("germany-week", hours)
    is_met = 20 * ours.seconds <= theirs.seconds and (ours.peak_gb or 0) <= 1
    is_met &= ours.gap_share is not None and ours.gap_share <= GAP_SHARE
    target = f"PyPSA / 20, 1 GB, gap {GAP_SHARE:.2%}"
    yield Row("germany-week, DE5: zonal commitment on NTCs", ours, target, is_met)
    yield Row("The same by PyPSA", theirs)


def europe(hours: int = 168) -> Iterator[Row]:
    ours, theirs = _to_the_gap("central-europe", hours)
    work = "central-europe, DE5: zonal commitment on NTCs"
    yield against_yardstick(work, ours, 1, 1.5, GAP_SHARE)
    yield Row("The same by PyPSA", theirs)


def lumpy_fleet(hours: int = 168) -> Iterator[Row]:
    for season, start in _WEEKS.items():
        horizon = {"start": start, "hours": hours}
        with variant("rts-gmlc", market=_MARKET, horizon=horizon) as folder:
            ours = apart(zonal.ours, folder, "three_areas")
            theirs = apart(
                zonal.theirs, folder, "three_areas", _grid("rts-gmlc"), 10 * ours.seconds
            )
        is_met = ours.cost_eur is not None and (
            theirs.cost_eur is None or ours.cost_eur <= 1.001 * theirs.cost_eur
        )
        yield Row(f"rts-gmlc, three areas, a {season} week", ours, "PyPSA's cost + 0.1%", is_met)
        yield Row("The same by PyPSA, searching for ten times our time", theirs)


def _to_the_gap(name: str, hours: int) -> tuple[Measured, Measured]:
    limit = float(os.environ.get("CROSSZONE_PYPSA_SECONDS", "400"))
    market = _MARKET | {"max_gap": GAP_SHARE}
    with variant(name, market=market, horizon={"hours": hours}) as folder:
        ours = apart(zonal.ours, folder, "DE5")
        return ours, apart(zonal.theirs, folder, "DE5", _grid(name), limit)


def _grid(name: str) -> Path:
    return study(name) / "grid.nc"


ROWS = {"commit-germany": germany, "commit-europe": europe, "commit-rts": lumpy_fleet}
