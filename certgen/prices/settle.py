"""Decides exactly whether some prices keep every candidate's load within its capacity."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import islice
from typing import NamedTuple

import numpy as np

from certgen.definitions.cell import Bound
from certgen.exact.game import TOLERANCE, MatrixGame, Play
from certgen.exact.rounding import FREE, Vector
from certgen.prices.cutting_planes import Multipliers
from certgen.prices.guesses import simple_weights
from certgen.prices.market import Market, Prices
from certgen.prices.overload import Overload, Reply
from certgen.runs.run import Run
from certgen.solvers import Array

_MARGINS = (1e-2, 1e-3, 1e-5, 0)  # the more capacity is left spare, the simpler the prices round
_WIDEST_RANGE = 1000  # of loads in the LP, however small the capacities are
_POLISH = 16  # further steps bring the weights nearer to a vertex, which rounds well
_MOST_THINNED = 40  # each weight takes an exact test


class Column(NamedTuple):
    """One group's part of a choice."""

    denominators: Array
    group: int


def settle(market: Market, bound: Bound, run: Run, sizes: Array | None = None) -> Prices | Array:
    """Such prices; or whole numbers t, one for each good, that rule them out.

    A good's capacity is the bound times its size, a whole number that is 1 by default. Weighted by
    t, the cheapest prices have more load than the goods have capacity.
    """
    return Question(market, bound, run, sizes).answer()


class Question:
    """Floats propose prices or weights, and only exact arithmetic accepts them."""

    filled: Array | None = None  # goods whose load must equal a bound that is free to choose

    def __init__(self, market: Market, bound: Bound, run: Run, sizes: Array | None = None) -> None:
        self.market, self.bound, self.run = market.regrouped(), bound, run
        self.sizes = (np.ones(len(market.goods), int) if sizes is None else sizes).astype(object)
        self._uniform = self.market.alone(market.uniform())
        self._unit = max(
            bound.value * self.sizes.max(initial=0),
            self.market.highest_load(self._uniform) / _WIDEST_RANGE,
        )

    def answer(self) -> Prices | Array:
        if (prices := self.accepted(self._uniform)) is not None:
            return prices
        market, goods = self.market, len(self.market.goods)
        self._shares = market.shares(self._unit)
        self._capacities = (self.sizes * (self.bound.value / self._unit)).astype(float)
        filled = np.zeros(goods, bool) if self.filled is None else self.filled
        box, any_scale = (-1.0 * filled, np.ones(goods)), self.filled is not None
        lp = Overload(market, self._shares, self._reply, box, self.run, any_scale=any_scale)
        for margin in _MARGINS:
            lp.allow(self._capacities * np.where(filled, 1, 1 - margin))
            steps = lp.rounds()
            for _ in steps:
                if lp.upper < TOLERANCE or lp.lower > TOLERANCE:
                    break
            if lp.upper < TOLERANCE and (prices := self._rounded(lp.mixture())) is not None:
                return prices
        list(islice(steps, _POLISH if lp.lower > TOLERANCE else 0))
        for t in self.guesses(lp.point) if lp.point.any() else ():
            if self.seems_ruled_out(t) and self.rules_out(t):
                return t
        mixture = lp.mixture()
        columns = [
            Column(choice, group)
            for choice, by_group in self._choices(mixture, mixture.weights)
            for group in np.flatnonzero(by_group).tolist()
        ]
        return self.exactly(columns)

    def accepted(self, prices: Prices) -> Prices | None:
        """The prices to answer with, if these will do."""
        one = prices.unit * self.market.electorate.total
        loads = self.market.loads(prices).sum(axis=0).astype(object) * self.bound.value.denominator
        excesses = loads - self.sizes * (one * self.bound.value.numerator)
        return prices if all(map(Bound(Fraction(0), self.bound.strict).admits, excesses)) else None

    def promising(self, loads: Array) -> bool:
        """Whether prices with about these loads are worth the exact test."""
        return bool((loads <= self._capacities + TOLERANCE).all())

    def guesses(self, point: Array) -> Iterator[Array]:
        return simple_weights(point)

    def rules_out(self, t: Array) -> bool:
        capacity = Bound(self.bound.value * (self.sizes @ t.astype(object)), self.bound.strict)
        return not capacity.admits(self.market.least_load(t))

    def seems_ruled_out(self, t: Array) -> bool:
        point = (t / abs(t).max()).astype(float)
        paid = self.market.cheapest(point).costs @ self._shares
        return bool(paid > self._capacities @ point - TOLERANCE)

    def _choice(self, point: Array | None) -> Array:
        return self.market.uniform() if point is None else self.market.cheapest(point).denominators

    def _reply(self, point: Array | None) -> Reply:
        return Reply(self.market.rough_prices(self._choice(point)))

    def _choices(
        self, mixture: Multipliers[Array | None], weights: Array
    ) -> Iterator[tuple[Array, Array]]:
        return ((self._choice(point), by_group) for point, by_group in mixture.parts(weights))

    def _rounded(self, mixture: Multipliers[Array | None]) -> Prices | None:
        for rounding in mixture.roundings():
            weights = np.array(rounding.numerators, dtype=object)
            if self.promising(mixture.loads((weights / rounding.unit).astype(float))):
                mixed = self.market.mix(self._choices(mixture, weights), rounding.unit)
                if (prices := self.accepted(mixed)) is not None:
                    return prices
        return None

    def exactly(self, columns: list[Column]) -> Prices | Array:
        """Column generation in exact arithmetic, for a load on its capacity or very near it."""
        market, goods = self.market, np.arange(len(self.market.goods))
        # A row for each good that must not be overloaded, and another for each that must be filled.
        rows = goods if self.filled is None else np.append(goods, goods[self.filled])
        signs = np.where(np.arange(len(rows)) < len(goods), 1, -1).astype(object)
        loads = [market.loads(market.alone(choice))[group] for choice, group in columns]
        while True:
            game = self._game(np.array(loads, dtype=object), columns, rows, signs)
            value, weights, shares = Play(game, self.run, range(len(rows))).optimum()
            if Bound(Fraction(0), self.bound.strict).admits(value):
                only = np.eye(market.groups, dtype=int).astype(object)
                parts = zip(columns, weights.numerators, strict=False)
                return market.mix(((c, only[g] * n) for (c, g), n in parts if n), weights.unit)
            t = np.zeros(len(goods), dtype=object)
            for row, n in zip(shares, Vector.of(list(shares.values())).numerators, strict=True):
                t[rows[row]] += signs[row] * n
            if self.rules_out(t):
                return t
            choice = market.cheapest(t).denominators
            columns = [*columns, *(Column(choice, group) for group in range(market.groups))]
            loads += list(market.loads(market.alone(choice)))

    def _game(self, loads: Array, columns: list[Column], rows: Array, signs: Array) -> MatrixGame:
        groups = np.array([column.group for column in columns])
        one, bound = self.market.scale * self.market.electorate.total, self.bound.value
        excesses = loads * bound.denominator
        if self.filled is None:  # the weights of a group sum to 1, so it can carry the constants
            excesses[groups == 0] -= self.sizes * (one * bound.numerator)
        else:
            excesses = np.vstack([excesses, -self.sizes * (one * bound.denominator)])
            groups = np.append(groups, FREE)
        return MatrixGame((excesses[:, rows] * signs).T, one * bound.denominator, groups)


def thinned(market: Market, bound: Bound, t: Array) -> Array:
    """As few of the weights as we can easily find that still force some load above the bound."""
    if np.count_nonzero(t) <= _MOST_THINNED:
        for good in np.argsort(t, kind="stable"):
            fewer = t * (np.arange(len(t)) != good)
            if (
                t[good]
                and fewer.any()
                and not bound.admits(market.least_load(fewer) / sum(fewer.tolist()))
            ):
                t = fewer
    return t
