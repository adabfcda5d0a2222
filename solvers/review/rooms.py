"""How far units can still move, as linear expressions in the variables of a dispatch."""

from dataclasses import dataclass

import numpy as np

from solvers.arrays import Array, Index
from solvers.lp import Term


@dataclass(frozen=True)
class Room:
    """A constant plus terms, for each MTU and each of `members`."""

    members: Index
    constant: Array
    terms: list[Term]


Rooms = tuple[Room, Room]
"""Upward, then downward."""


def rooms_between(members: Index, lower: Array, value: list[Term], upper: Array) -> Rooms:
    """For a value that may lie between two bounds."""
    return Room(members, upper, negated(value)), Room(members, -lower, value)


def negated(terms: list[Term]) -> list[Term]:
    return [(variables, np.negative(factor)) for variables, factor in terms]
