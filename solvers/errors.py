"""How a solver says that it has no answer."""


class SolveError(Exception):
    """The problem has no solution, or the solver could not prove one."""
