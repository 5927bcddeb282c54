"""The one kind of LP behind every proof, solved in floats and then made exact.

A game asks for weights w >= 0 on its columns that make the largest row value least. Columns with
the same group number >= 0 have weights that sum to 1; the others, in the group FREE, are free
multipliers. The dual solution is a distribution on the rows.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from certgen.definitions.cell import Bound
from certgen.exact.rounding import FINE_GRIDS, FREE, Vector, nearest, on_grid
from certgen.runs.run import Run
from certgen.solvers import Array, Model, Rows, Variables

TOLERANCE = 1e-7  # steers the search; what is accepted is always tested exactly
_NOISE = 1e-9  # a smaller dual value counts as zero, and a smaller violation as none
_ROWS_PER_ROUND = 12
_OPTIMUM_LIMIT = 20_000  # on denominators; an optimum with larger ones comes from the basis
_LIMITS = (2, 4, 8, 12, 24, 60, 200, 1000, _OPTIMUM_LIMIT, 500_000)


class Game(ABC):
    """Rows may be too many to write down. Exact values are integers over `scale`."""

    groups: Array
    scale: int

    @abstractmethod
    def rows(self, numbers: Array, *, exact: bool) -> Array: ...

    @abstractmethod
    def float_values(self, weights: Array) -> Array:
        """Of all rows."""

    @abstractmethod
    def exact_values(self, numerators: tuple[int, ...]) -> Array:
        """Of all rows."""

    def value(self, weights: Vector) -> Fraction:
        return Fraction(int(self.exact_values(weights.numerators).max()), self.scale * weights.unit)


class MatrixGame(Game):
    def __init__(self, matrix: Array, scale: int, groups: Array) -> None:
        self.matrix, self.scale, self.groups = matrix, scale, groups
        self._floats = (matrix / scale).astype(float)

    def rows(self, numbers: Array, *, exact: bool) -> Array:
        rows: Array = (self.matrix if exact else self._floats)[numbers]
        return rows

    def float_values(self, weights: Array) -> Array:
        values: Array = self._floats @ weights
        return values

    def exact_values(self, numerators: tuple[int, ...]) -> Array:
        used = [j for j, n in enumerate(numerators) if n]
        weights = np.array([numerators[j] for j in used], dtype=object)
        values: Array = self.matrix[:, used].astype(object) @ weights
        return values


class Optimum(NamedTuple):
    value: Fraction
    weights: Vector
    distribution: dict[int, Fraction]  # by row; no zeros


def worst_rows(values: Array, above: float, most: int) -> list[int]:
    """The rows with the highest values above a level."""
    rows = np.flatnonzero(values > above)
    if len(rows) > most:
        rows = rows[np.argpartition(values[rows], -most)[-most:]]
    return sorted(rows.tolist())


class Play:
    """A game in the solver, with the rows that have mattered so far.

    The first rows must keep the value bounded below.
    """

    def __init__(self, game: Game, run: Run, rows: Iterable[int]) -> None:
        self.game, self._run = game, run
        n = len(game.groups)
        cost, lower = np.zeros(n + 1), np.zeros(n + 1)
        cost[n], lower[n] = 1, -np.inf
        self._model = Model(run, Variables(cost, lower, np.full(n + 1, np.inf)))
        self._sums = int(game.groups.max()) + 1
        self._model.add(Rows.dense(np.arange(self._sums)[:, None] == game.groups, 1, equal=True))
        self._numbers: list[int] = []
        self._matrix = np.zeros((0, n))
        self._add(rows)

    def _add(self, rows: Iterable[int]) -> bool:
        """Solve again with these rows, unless all are there already."""
        new = sorted(set(rows).difference(self._numbers))
        if not new:
            return False
        matrix = self.game.rows(np.array(new), exact=False)
        self._numbers += new
        self._matrix = np.vstack([self._matrix, matrix])
        self._model.add(Rows.dense(np.hstack([matrix, np.full((len(new), 1), -1.0)]), 0))
        solution = self._model.solve()
        self.lower, self.weights = solution.objective, solution.values[:-1]
        self._duals = solution.duals[self._sums :]
        return True

    def distribution(self) -> dict[int, float]:
        """Under it, no weights do better than `lower`."""
        return {self._numbers[i]: self._duals[i] for i in np.flatnonzero(self._duals > _NOISE)}

    def generate(self, stop_above: float = np.inf, aim: float = -np.inf) -> None:
        """Add rows until the weights are optimal or well below `aim`, or `lower` is too high."""
        while self.lower <= stop_above:
            values = self.game.float_values(self.weights)
            if values.max() < (self.lower + aim) / 2 - TOLERANCE:
                return
            if not self._add(worst_rows(values, self.lower + _NOISE, _ROWS_PER_ROUND)):
                return

    def within(self, bound: Bound, *, readable: bool = False) -> Vector | None:
        """Exact weights whose value meets the bound, or None if there seem to be none."""
        level = float(bound.value)
        ceiling = level + (-TOLERANCE if bound.strict else TOLERANCE)
        self.generate(ceiling, -np.inf if readable else level)
        if self.lower > ceiling:
            return None
        for guess in self._guesses(grids=not readable and self.lower < level - TOLERANCE):
            floats = np.array([n / guess.unit for n in guess.numerators])
            if (self._matrix @ floats).max() <= ceiling and bound.admits(self.game.value(guess)):
                return guess
        value, weights, _ = self.optimum()
        return weights if bound.admits(value) else None

    def _guesses(self, *, grids: bool) -> Iterator[Vector]:
        # With slack to spare, one small denominator is quicker to find and to verify.
        if grids:
            yield from (on_grid(self.weights, self.game.groups, unit) for unit in FINE_GRIDS)
        yield from nearest(self.weights, self.game.groups, _LIMITS)

    def optimum(self) -> Optimum:
        self.generate()
        return self._rounded_optimum() or self._optimum_from_basis()

    def _rounded_optimum(self) -> Optimum | None:
        game, limit = self.game, [_OPTIMUM_LIMIT]
        weights = next(nearest(self.weights, game.groups, limit), None)
        shares = next(nearest(self._duals, np.zeros(len(self._duals), int), limit), None)
        if weights is None or shares is None:
            return None
        used = {row: n for row, n in zip(self._numbers, shares.numerators, strict=True) if n}
        rows = game.rows(np.array(list(used)), exact=True).astype(object)
        columns = np.array(list(used.values()), dtype=object) @ rows
        floor = sum(columns[game.groups == group].min() for group in range(self._sums))
        value = game.value(weights)
        if any(columns[game.groups == FREE] < 0) or value * game.scale * shares.unit != floor:
            return None
        return Optimum(value, weights, {row: Fraction(n, shares.unit) for row, n in used.items()})

    def _optimum_from_basis(self) -> Optimum:
        from certgen.exact.basis import optimum

        game = self.game
        while True:
            columns, rows = self._model.basis()
            vertex = optimum(
                game.rows(np.array(self._numbers), exact=True),
                game.groups,
                [j for j in columns if j < len(game.groups)],
                [i - self._sums for i in rows if i >= self._sums],
                self._run.check_clock,
            )
            weights = Vector.of(vertex.weights)
            values = game.exact_values(weights.numerators)
            if not self._add(worst_rows(values, values[self._numbers].max(), _ROWS_PER_ROUND)):
                shares = zip(self._numbers, vertex.distribution, strict=True)
                return Optimum(game.value(weights), weights, {i: x for i, x in shares if x})
