import pytest

from orchestration.warehouse.connection import connect
from tests.dbt.warehouses import triangle_warehouse, two_zone_warehouse


@pytest.fixture
def triangle(tmp_path_factory):
    """A connection to a private copy of the worked example's warehouse."""
    with connect(triangle_warehouse(tmp_path_factory)) as connection:
        yield connection


@pytest.fixture
def two_zones(tmp_path_factory):
    """The same for the Nordic worked example."""
    with connect(two_zone_warehouse(tmp_path_factory)) as connection:
        yield connection
