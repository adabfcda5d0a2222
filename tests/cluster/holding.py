"""Loaded into a Dask worker, so that a test can act while the worker is in the middle of a case.

If its folder has a file `hold`, the worker renames it `held` in the second week of `split`, and
stays there until the test deletes that.
"""

import time
from pathlib import Path

from orchestration.review.weeks import solving

_solve = solving.CaseSolver.solve


def solve(solver, week, state):
    solved = _solve(solver, week, state)
    if solver.case.configuration == "split" and state and Path("hold").exists():
        held = Path("hold").rename("held")
        while held.exists():
            time.sleep(0.05)
    return solved


solving.CaseSolver.solve = solve
