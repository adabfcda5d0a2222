import shutil

import pytest

from orchestration.warehouse.store import open_store
from tests.cluster import runs


@pytest.fixture(scope="session")
def unsolved(tmp_path_factory):
    return runs.gated(tmp_path_factory.mktemp("unsolved"))


@pytest.fixture(scope="session")
def plain(unsolved, tmp_path_factory):
    """The study, solved in this process."""
    folder = shutil.copytree(unsolved, tmp_path_factory.mktemp("plain") / "study")
    with open_store(folder / "output") as store:
        runs.solve(store)
    return folder


@pytest.fixture
def study(unsolved, tmp_path):
    """A study with gated inputs and no results."""
    return shutil.copytree(unsolved, tmp_path / "study")
