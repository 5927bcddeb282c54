"""The LP behind one case of a branch tree: the highest excess of a fractional deviation.

It maximises  sum over buyers of x·cost(z) / fee  -  size(z)  over weights 0 <= z <= 1 whose size
is in a range, with each cost capped at 1. Read z as a fractional deviation, cost as its support.
"""

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from certgen.exact.game import TOLERANCE
from certgen.prices.choices import Choice
from certgen.prices.cutting_planes import CuttingPlanes
from certgen.prices.market import Market, Prices
from certgen.runs.run import Run
from certgen.solvers import Array, Rows, Variables

_FLOAT_NOISE = 1e-9
_CLEAR_GAP = 1e-5  # a maximum this far from the level survives rounding
_STEP = 0.2  # of the way from the best point so far to the LP's
_FIRST_SIZE = 0.5  # of the first point, where there is no guess and no least size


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


class Relaxation(CuttingPlanes[Array]):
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
        self._sizes, self._least, self._most = sizes, min(least, sizes.sum()), most
        cost = np.append(self._sizes, -np.ones(groups))
        lower, upper = (np.repeat(ends, [goods, groups]) for ends in ([0, -np.inf], [1, np.inf]))
        super().__init__(market, market.shares(fee), Variables(cost, lower, upper), run)
        self._add_rows(Rows.dense(np.outer([1, -1], self._sizes), np.array([most, -self._least])))
        even = min(1, max(least, _FIRST_SIZE) / max(self._sizes.sum(), _FLOAT_NOISE))
        self.point = np.full(goods, float(even))
        if start is not None:
            self.point = start * min(1, most / max(float(start @ sizes), _FLOAT_NOISE))
        self._cut(self.point, None)

    def _choice(self, point: Array) -> Choice:
        denominators, costs = self._market.cheapest(point)
        concede = costs > 1 + _FLOAT_NOISE
        return Choice(denominators * ~concede[self._market.buyer], np.minimum(costs, 1))

    def _cut(self, point: Array, violated_by: Array | None) -> bool:
        denominators, costs = self._choice(point)
        size = point @ self._sizes
        value = costs @ self._shares - size
        if value > self.lower and size > self._least - _FLOAT_NOISE:
            self.point, self.lower = point, value
        prices = self._market.rough_prices(denominators)
        conceded = self._market.charges_nothing(denominators)
        return self._add_new(self._cuts(point, prices, conceded), violated_by)

    def compare(self, level: float) -> None:
        """Go on until the maximum is clearly on one side of `level`, or is reached."""
        while True:
            values = self._solve()
            if self.upper < level - _CLEAR_GAP or self.lower > level + _CLEAR_GAP:
                return
            z = np.clip(values[: len(self._market.goods)], 0, 1)
            # Cutting near the best point so far keeps the next one from jumping about.
            near = (1 - _STEP) * self.point + _STEP * z
            if not (self._cut(near, values) or self._cut(z, values)):
                return

    def mixtures(self, level: float) -> Iterator[Mixture]:
        """Roundings of the LP's mixture, simplest first, that seem to prove the bound `level`."""
        if self.upper > level + TOLERANCE:
            return
        multipliers = self.mixture()
        for numerators, unit in multipliers.roundings():
            floats = np.array([n / unit for n in numerators])
            profit = self._best_profit(multipliers.loads(floats))
            if floats @ multipliers.constants + profit <= level + TOLERANCE:
                parts = multipliers.parts(np.array(numerators, dtype=object))
                yield Mixture([Part(p, self._choice(p).denominators, w) for p, w in parts], unit)

    def _best_profit(self, loads: Array) -> float:
        """The largest loads·z - size(z)."""
        sizes, priced = self._sizes[self._sizes > 0], loads[self._sizes > 0]
        order = np.argsort(-priced / sizes)
        spent = min(max(sizes[priced > sizes].sum(), self._least), self._most)
        taken = np.clip((spent - np.cumsum(sizes[order])) / sizes[order] + 1, 0, 1)
        return float(loads[self._sizes == 0].sum() + taken @ priced[order] - spent)
