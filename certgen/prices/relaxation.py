"""Column generation over candidate weights, written as cutting planes on its dual.

It maximises  sum over buyers of x·cost(z) / fee  -  size(z)  over weights 0 <= z <= 1 whose size
is in a range, with each cost capped at 1. Read z as a fractional deviation, cost as its support.
The multipliers of the cuts mix the buyers' choices into prices that prove the maximum.
"""

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from certgen.exact.game import TOLERANCE
from certgen.exact.rounding import Vector
from certgen.prices.choices import Choice
from certgen.prices.guesses import LEAST_MULTIPLIER, mixture_weights
from certgen.prices.market import Market, Prices
from certgen.runs.run import Run
from certgen.solvers import Array, Model, Rows, Variables

_FLOAT_NOISE = 1e-9
_CLEAR_GAP = 1e-5  # a maximum this far from the level survives rounding
_STEP = 0.2  # of the way from the best point so far to the LP's
_FIRST_SIZE = 0.5  # of the first point, where there is no guess and no least size
_SIZE_ROWS = 2  # come before the cuts
_RECENT_ROUNDS = 4  # in which a cut that comes again is recognised


class Part(NamedTuple):
    """The choice that the buyers make at one point, and how much of it each group takes."""

    point: Array
    denominators: Array
    weights: Array  # whole numbers, by group


class Mixture(NamedTuple):
    parts: list[Part]
    unit: int  # the sum of each group's weights

    def prices(self, market: Market) -> Prices:
        return market.mix(((part.denominators, part.weights) for part in self.parts), self.unit)


class _Cut(NamedTuple):
    """One group's support is at most `constant + loads·z`."""

    point: int  # a position in `_points`
    group: int
    constant: float
    loads: Array


class Relaxation:
    def __init__(
        self,
        market: Market,
        run: Run,
        fee: Fraction,
        least: float,
        most: float,
        sizes: Array,
        start: Array | None,
    ) -> None:
        """`sizes` are the costs, in units that ask for the share `fee`. `start` guesses z."""
        goods, groups = len(market.goods), market.groups
        self.market, self._sizes = market, sizes
        self._least, self._most = min(least, self._sizes.sum()), most
        self._shares = market.shares(fee)
        self._entry_shares = self._shares[market.buyer]
        self._cells = market.group[market.buyer] * goods + market.good
        cost = np.append(self._sizes, -np.ones(groups))
        lower, upper = (np.repeat(ends, [goods, groups]) for ends in ([0, -np.inf], [1, np.inf]))
        self._model = Model(run, Variables(cost, lower, upper))
        self._model.add(Rows.dense(np.outer([1, -1], self._sizes), np.array([most, -self._least])))
        self._points: list[Array] = []  # choices are recomputed from these, to save memory
        self._cuts: list[_Cut] = []
        even = min(1, max(least, _FIRST_SIZE) / max(self._sizes.sum(), _FLOAT_NOISE))
        self.point, self.lower = np.full(goods, float(even)), -np.inf
        if start is not None:
            self.point = start * min(1, most / max(float(start @ sizes), _FLOAT_NOISE))
        self._cut(self.point, None)

    def _choice(self, point: Array) -> Choice:
        denominators, costs = self.market.cheapest(point)
        concede = costs > 1 + _FLOAT_NOISE
        return Choice(denominators * ~concede[self.market.buyer], np.minimum(costs, 1))

    def _cut(self, point: Array, violated_by: Array | None) -> bool:
        market, goods = self.market, len(self.market.goods)
        denominators, costs = self._choice(point)
        size = point @ self._sizes
        value = costs @ self._shares - size
        if value > self.lower and size > self._least - _FLOAT_NOISE:
            self.point, self.lower = point, value
        paid = market.rough_prices(denominators) * self._entry_shares
        loads = np.bincount(self._cells, paid, market.groups * goods).reshape(-1, goods)
        conceded = self._shares * market.charges_nothing(denominators)
        constants = np.bincount(market.group, conceded, market.groups)
        groups = list(range(market.groups))
        if violated_by is not None:
            z, claimed = violated_by[:goods], violated_by[goods:]
            groups = np.flatnonzero(claimed > loads @ z + constants + TOLERANCE).tolist()
            # The solver may leave a row violated within its own tolerance; do not add it for ever.
            recent = self._cuts[-_RECENT_ROUNDS * market.groups :]
            known = {(cut.group, cut.loads.tobytes()) for cut in recent}
            groups = [g for g in groups if (g, loads[g].tobytes()) not in known]
        if len(groups):
            rows = np.hstack([-loads[groups], np.eye(market.groups)[groups]])
            self._model.add(Rows.dense(rows, constants[groups]))
            number = len(self._points)
            self._cuts += [_Cut(number, g, constants[g], loads[g].copy()) for g in groups]
            self._points.append(point)
        return len(groups) > 0

    def compare(self, level: float) -> None:
        """Go on until the maximum is clearly on one side of `level`, or is reached."""
        while True:
            solution = self._model.solve()
            self.upper, self._duals = -solution.objective, solution.duals[_SIZE_ROWS:]
            if self.upper < level - _CLEAR_GAP or self.lower > level + _CLEAR_GAP:
                return
            z = np.clip(solution.values[: len(self.market.goods)], 0, 1)
            # Cutting near the best point so far keeps the next one from jumping about.
            near = (1 - _STEP) * self.point + _STEP * z
            if not (self._cut(near, solution.values) or self._cut(z, solution.values)):
                return

    def mixtures(self, level: float) -> Iterator[Mixture]:
        """Roundings of the LP's mixture, simplest first, that seem to prove the bound `level`."""
        if self.upper > level + TOLERANCE:
            return
        used = np.flatnonzero(self._duals > LEAST_MULTIPLIER)
        columns = zip(*(self._cuts[i] for i in used), strict=True)
        points, groups, constants, loads = map(np.array, columns)
        for weights in mixture_weights(self._duals[used], groups):
            floats = np.array([n / weights.unit for n in weights.numerators])
            if floats @ constants + self._best_profit(floats @ loads) <= level + TOLERANCE:
                yield Mixture(list(self._parts(points, groups, weights)), weights.unit)

    def _best_profit(self, loads: Array) -> float:
        """The largest loads·z - size(z)."""
        sizes, priced = self._sizes[self._sizes > 0], loads[self._sizes > 0]
        order = np.argsort(-priced / sizes)
        spent = min(max(sizes[priced > sizes].sum(), self._least), self._most)
        taken = np.clip((spent - np.cumsum(sizes[order])) / sizes[order] + 1, 0, 1)
        return float(loads[self._sizes == 0].sum() + taken @ priced[order] - spent)

    def _parts(self, points: Array, groups: Array, weights: Vector) -> Iterator[Part]:
        numerators = np.array(weights.numerators, dtype=object)
        for p in np.unique(points[numerators > 0]):
            by_group = np.zeros(self.market.groups, dtype=object)
            by_group[groups[points == p]] = numerators[points == p]
            yield Part(self._points[p], self._choice(self._points[p]).denominators, by_group)
