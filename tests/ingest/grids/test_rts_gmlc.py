"""NREL's source tables, against their published totals and the PyPSA network made from them."""

import polars as pl
from polars.testing import assert_frame_equal
from pytest import approx

from orchestration.ingest.notes import Notes
from orchestration.ingest.review.grids import grid_mtus, grid_paths, read_grid


def test_the_source_tables_give_the_published_system(reference_data):
    folder = reference_data / "data/review/rts-gmlc"
    tables = read_grid(folder, 138, Notes())
    assert [len(tables[name]) for name in ("nodes", "branches", "mtus")] == [73, 120, 8784]
    assert grid_mtus(folder, Notes()).equals(tables["mtus"]["mtu_start_utc"])
    assert all(path.is_file() for path in grid_paths(folder))
    capacity_mw = pl.concat([tables[name]["capacity_mw"] for name in ("generators", "stores")])
    assert (len(capacity_mw), capacity_mw.sum()) == (158, approx(14_549.8))
    load = tables["loads"].join(tables["series"], left_on="load_series", right_on="series")
    hourly = load.group_by("mtu_start_utc").agg(mw=pl.col("load_mw").dot("factor"))
    assert hourly["mw"].max() == approx(8191.84, abs=0.005)

    network = read_grid(reference_data / "studies/rts-gmlc/grid.nc", 138, Notes())
    for name in ("branches", "generators", "commitments", "stores"):
        key = tables[name].columns[0]
        numbers = pl.selectors.numeric()
        ours = tables[name].join(network[name], key, "semi").sort(key).select(numbers)
        assert_frame_equal(ours, network[name].sort(key).select(numbers), rel_tol=1e-3)
