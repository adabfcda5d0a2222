"""One choice, by a stated rule, among the shadow prices that support a solution."""

import numpy as np
from scipy import sparse

from solvers.arrays import Array, Index
from solvers.lexicographic import Problem, minimise_in_turn

TAKEN_MW = 1e-6
"""Less than this is a solver's rounding."""


def lowest_duals(
    problem: Problem, cost: Array, values: Array, demands: Index, limits: Index, balances: Index
) -> Array:
    """The lowest prices of `demands`, then of `limits`, then those of `balances` nearest to 0.

    Complementary slackness: a dual is free of sign only on the side where its row is tight, and a
    column that could still fall or rise must not gain by it.
    """
    activity = problem.matrix @ values
    free = np.flatnonzero(problem.lower < problem.upper)
    duals = Problem(
        matrix=sparse.csr_array(problem.matrix[:, free].T),
        row_lower=np.where(values[free] > problem.lower[free] + 1e-9, cost[free], -np.inf),
        row_upper=np.where(values[free] < problem.upper[free] - 1e-9, cost[free], np.inf),
        lower=np.where(activity > problem.row_upper - TAKEN_MW, -np.inf, 0.0),
        upper=np.where(activity < problem.row_lower + TAKEN_MW, np.inf, 0.0),
    )
    size = np.zeros(0, np.int64)
    if len(balances):
        program = duals.program()
        size = program.add_columns(np.zeros(len(balances)), 0.0, np.inf)
        for sign in (1.0, -1.0):
            program.add_rows(0.0, [(size, 1.0), (balances, sign)], np.inf)
        duals = Problem.of(program)
    ranks = np.zeros((3, len(duals.lower)))
    ranks[0, demands], ranks[1, limits], ranks[2, size] = 1.0, -1.0, 1.0
    return minimise_in_turn(duals, list(ranks))[: len(activity)]
