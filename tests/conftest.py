import os
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def reference_data():
    """The folder of published studies and data. Where it is named, a missing file fails."""
    folder = os.environ.get("CROSSZONE_REFERENCE_DATA")
    if not folder:
        pytest.skip("CROSSZONE_REFERENCE_DATA is not set, so the published data is not here")
    return Path(folder).resolve()
