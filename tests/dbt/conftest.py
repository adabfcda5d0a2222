import pytest

from orchestration.warehouse.connection import connect
from tests.dbt.warehouses import triangle_warehouse


@pytest.fixture
def triangle(tmp_path_factory):
    """A connection to a private copy of the worked example's warehouse."""
    with connect(triangle_warehouse(tmp_path_factory)) as connection:
        yield connection
