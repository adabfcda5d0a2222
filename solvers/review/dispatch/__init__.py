"""The least-cost dispatch that every step of the chain solves, whether by zone or by node.

Few limits bind and few offers move, so the programme starts almost empty. A row joins it when it
is violated, and a variable when the prices call for it. When neither happens, the optimum of the
small programme is that of the whole one.
"""

from solvers.review.dispatch.engine import Dispatch
from solvers.review.dispatch.limits import LimitFinder, Limits
from solvers.review.dispatch.rows import ROW_TOLERANCE_MW, Entries, RowKind

__all__ = ["ROW_TOLERANCE_MW", "Dispatch", "Entries", "LimitFinder", "Limits", "RowKind"]
