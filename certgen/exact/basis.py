"""The exact optimum of a game, from the basis that the solver ended on.

The game is: minimise u subject to matrix·w + s = u, with w >= 0, s >= 0 and each group of w summing
to 1. Variable j < n is w[j], and variable n + i is the slack s[i]. Only the tight rows and the
basic columns enter the linear systems, so these stay small however large the game is.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from sympy import QQ
from sympy.polys.matrices import DomainMatrix

from certgen.errors import Undecided
from certgen.exact.rounding import Vector
from certgen.solvers import Array


class Vertex(NamedTuple):
    weights: list[Fraction]
    distribution: list[Fraction]  # the dual values of the rows
    pivots: int


def optimum(
    matrix: Array,
    groups: Array,
    columns: Sequence[int],
    tight: Sequence[int],
    check_clock: Callable[[], None],
) -> Vertex:
    """The criss-cross method with the least-index rule: it ends from any basis, feasible or not."""
    basis = _Basis(matrix.astype(object), groups, columns, tight)
    pivots = 0
    while True:
        check_clock()
        values, costs = basis.values(), basis.expression(None)
        wrong = [j for j, number in (values | costs).items() if number < 0]
        if not wrong:
            n = len(groups)
            weights = [values.get(j, Fraction(0)) for j in range(n)]
            duals = [costs.get(n + i, Fraction(0)) for i in range(len(matrix))]
            return Vertex(weights, duals, pivots)
        first = min(wrong)
        if first in values:
            partners = [j for j, slope in basis.expression(first).items() if slope > 0]
        else:
            partners = [j for j, slope in basis.direction(first).items() if slope < 0]
        if not partners:
            raise Undecided("an exact LP has no optimum")
        basis.exchange(first, min(partners))
        pivots += 1


class _Basis:
    def __init__(
        self, matrix: Array, groups: Array, columns: Sequence[int], tight: Sequence[int]
    ) -> None:
        self.matrix, self.n = matrix, len(groups)
        self.sums = (np.arange(groups.max() + 1)[:, None] == groups).astype(int).astype(object)
        self.tight = list(tight) or [0]
        # A degenerate basis may lean on the slack of an equation; complete it with other columns.
        offered = [*columns, *self.sums.argmax(axis=1).tolist()]
        slacks = np.eye(len(self.tight) + len(self.sums), len(self.tight), dtype=int)
        _, pivots = _rational(np.hstack([self._system(offered), slacks])).rref()
        self.columns = [offered[p - 1] for p in pivots if 1 <= p <= len(offered)]
        self.tight = [i for p, i in enumerate(self.tight, 1 + len(offered)) if p not in pivots]

    def _system(self, columns: Sequence[int]) -> Array:
        """The tight rows and the group sums, over u and these columns."""
        body = np.vstack([self.matrix[self.tight], self.sums])[:, list(columns)]
        return np.hstack([np.array([[-1]] * len(self.tight) + [[0]] * len(self.sums)), body])

    def exchange(self, *variables: int) -> None:
        for j in variables:
            if j < self.n:
                self.columns = sorted(set(self.columns) ^ {j})
            else:
                self.tight = sorted(set(self.tight) ^ {j - self.n})

    def values(self) -> dict[int, Fraction]:
        """Of the basic variables."""
        return self._basic([0] * len(self.tight) + [1] * len(self.sums), 0)

    def direction(self, entering: int) -> dict[int, Fraction]:
        """How the basic variables move as a non-basic one rises."""
        if entering < self.n:
            return self._basic(-self._system([entering])[:, 1], self.matrix[:, entering])
        rhs = [-(i == entering - self.n) for i in self.tight] + [0] * len(self.sums)
        return self._basic(rhs, 0)

    def _basic(self, rhs: Sequence[int] | Array, offset: Array | int) -> dict[int, Fraction]:
        (u, *w), unit = _solve(self._system(self.columns), rhs)
        slack = u - self.matrix[:, self.columns] @ np.array(w, dtype=object) - offset * unit
        result = dict(zip(self.columns, w, strict=True))
        result |= {self.n + i: slack[i] for i in set(range(len(slack))) - set(self.tight)}
        return {j: Fraction(number, unit) for j, number in result.items()}

    def expression(self, basic: int | None) -> dict[int, Fraction]:
        """How a basic variable, or u for None, moves with each non-basic one."""
        form = np.zeros(1 + self.n, dtype=object)  # over u and w
        if basic is not None and basic < self.n:
            form[1 + basic] = 1
        else:
            form[0] = 1
            if basic is not None:
                form[1:] = -self.matrix[basic - self.n]
        own = form[[0, *(1 + j for j in self.columns)]]
        prices, unit = _solve(self._system(self.columns).T, own)
        reduced = form * unit - np.array(prices, dtype=object) @ self._system(range(self.n))
        result = {j: reduced[1 + j] for j in set(range(self.n)) - set(self.columns)}
        result |= {self.n + i: -prices[p] for p, i in enumerate(self.tight)}
        return {j: Fraction(number, unit) for j, number in result.items()}


def _rational(matrix: Array) -> DomainMatrix:
    entries = [[QQ(int(entry)) for entry in row] for row in matrix]
    return DomainMatrix(entries, matrix.shape, QQ).to_sparse()


def _solve(square: Array, rhs: Sequence[int] | Array) -> Vector:
    reduced, _ = _rational(np.hstack([square, np.array(rhs, dtype=object)[:, None]])).rref()
    column = reduced[:, -1].to_list_flat()
    return Vector.of([Fraction(int(x.numerator), int(x.denominator)) for x in column])
