import json

import polars as pl
import pytest

from orchestration.errors import CrosszoneError, InputError
from orchestration.warehouse.store import open_store
from orchestration.warehouse.versions import FORMAT_VERSION


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_output_of_a_newer_version_is_refused_untouched(tmp_path):
    (tmp_path / "crosszone.json").write_text(json.dumps({"format_version": FORMAT_VERSION + 1}))
    with pytest.raises(InputError, match="Upgrade crosszone"), open_store(tmp_path):
        pass
    assert [path.name for path in tmp_path.iterdir()] == ["crosszone.json"]


def test_a_users_own_report_folder_is_never_replaced(tmp_path):
    (tmp_path / "report").mkdir()
    (tmp_path / "report" / "thesis.txt").write_text("years of work")
    before = contents(tmp_path)
    with pytest.raises(InputError, match="another --out"), open_store(tmp_path):
        pass
    assert contents(tmp_path) == before


def test_a_second_run_on_one_folder_is_told_to_wait(tmp_path):
    with (
        open_store(tmp_path),
        pytest.raises(CrosszoneError, match="Another run"),
        open_store(tmp_path),
    ):
        pass
    with open_store(tmp_path) as store:
        assert store.output == tmp_path


def test_a_write_that_fails_midway_leaves_the_unit_as_it_was(tmp_path):
    unwritable = pl.DataFrame({"x": pl.Series([object()], dtype=pl.Object)})
    with open_store(tmp_path / "d [1] é=2") as store:
        unit = store.unit("week")
        store.write(unit, {"a": pl.DataFrame({"x": [1]})}, b"first")
        with pytest.raises(pl.exceptions.PolarsError):
            store.write(unit, {"a": pl.DataFrame({"x": [2]}), "b": unwritable}, b"second")
        assert unit.scan()["a"].collect().rows() == [(1,)]
        assert unit.state() == b"first"


@pytest.mark.parametrize(("owner", "other"), [("review", "balancing"), ("balancing", "review")])
def test_one_jobs_output_is_refused_by_the_other_untouched(tmp_path, owner, other):
    with open_store(tmp_path, owner):
        pass
    before = contents(tmp_path)
    with pytest.raises(InputError, match=f"output of the {owner} job"), open_store(tmp_path, other):
        pass
    assert contents(tmp_path) == before
