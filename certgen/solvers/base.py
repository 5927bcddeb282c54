"""What a solver adapter offers: minimise a linear cost, with rows added between solves."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from certgen.arrays import Array


class LicenceError(Exception):
    """Gurobi's licence is missing, expired or too small, or its server fails."""


@dataclass(frozen=True)
class Variables:
    cost: Array
    lower: Array
    upper: Array
    integer: Array | None = None  # booleans; None for an LP


@dataclass(frozen=True)
class Rows:
    """Compressed sparse rows, each <= its right-hand side, or equal to it."""

    starts: Array  # one more than there are rows
    columns: Array
    values: Array
    rhs: Array
    equal: bool

    @staticmethod
    def dense(matrix: Array, rhs: Array | float, *, equal: bool = False) -> "Rows":
        row, column = np.nonzero(matrix)
        starts = np.searchsorted(row, np.arange(len(matrix) + 1))
        values = matrix[row, column].astype(float)
        return Rows(starts, column, values, np.zeros(len(matrix)) + rhs, equal)


@dataclass(frozen=True)
class Solution:
    objective: float
    values: Array
    duals: Array  # LPs only: how much the cost falls as a row's right-hand side rises
    complete: bool = True  # False if the time or the nodes ran out on an integer program


class Backend(Protocol):
    def add(self, rows: Rows) -> None: ...

    def solve(
        self, seconds: float, target: float | None, nodes: int | None = None
    ) -> Solution | None:
        """None if infeasible; TimeoutError if time ran out with no solution.

        An integer program stops as soon as its cost is at most `target`, or after so many `nodes`
        of branch and bound. Unlike time, these stop it at the same point on every machine.
        """

    def basis(self) -> tuple[list[int], list[int]]:
        """The basic columns, and the rows whose slack is not basic."""
