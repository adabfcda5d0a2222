"""Loaded into a Dask worker, so that a test can act while the worker is in the middle of a case.

If its folder has a file `hold`, the worker renames it `held` in the second week of `split`, and
stays there until the test deletes that.
"""

import time
from pathlib import Path

from orchestration.review.solving import CaseSolver


def dask_setup(worker):
    """Dask calls this once, but imports the module twice."""
    solve = CaseSolver.solve

    def solve_and_hold(solver, week, state):
        solved = solve(solver, week, state)
        if (solver.case.configuration, week) == ("split", 2) and Path("hold").exists():
            held = Path("hold").rename("held")
            while held.exists():
                time.sleep(0.05)
        return solved

    CaseSolver.solve = solve_and_hold
