"""How a solver says that it has no answer."""


class SolveError(Exception):
    """The problem has no solution, or the solver could not prove one."""


class RefusedError(Exception):
    """An input that the work needs is missing or contradicts another. The message has the cure."""
