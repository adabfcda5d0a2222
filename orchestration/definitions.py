"""The code location that workspace.yaml loads.

CROSSZONE_DIR names a study or a platform, and CROSSZONE_OUT its output if that is not DIR/output.
With no folder named, it is the example in demo/review.
"""

import os
from pathlib import Path

import dagster as dg

from orchestration.defs.location import definitions_of
from orchestration.defs.run import Site
from orchestration.examples.review import write_example


@dg.definitions
def defs() -> dg.Definitions:
    named = os.environ.get("CROSSZONE_DIR")
    folder = Path(named or "demo/review").resolve()
    if not named and not folder.exists():
        write_example(folder)
    output = Path(os.environ.get("CROSSZONE_OUT") or folder / "output").resolve()
    return definitions_of(Site(folder, output))
