"""Column generation for the least total overload of candidates, as cutting planes on its dual.

It maximises  sum over buyers of x·cost(z)  -  capacities·z  over candidate weights z in a box,
where cost(z) is that of the buyer's cheapest choice. The multipliers of the cuts mix the choices.
Every overloaded candidate gets a weight, so that one round can relieve hundreds of them.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from certgen.exact.game import TOLERANCE
from certgen.exact.rounding import Vector
from certgen.prices.guesses import LEAST_MULTIPLIER, mixture_weights
from certgen.prices.market import Market
from certgen.runs.run import Run
from certgen.solvers import Array, Model, Rows, Variables

_SMOOTHING = 0.7  # cutting near the earlier points keeps the next one from jumping about


class Reply(NamedTuple):
    """What the buyers choose against some weights z. It costs each prices·z plus a constant."""

    prices: Array  # by entry
    constants: Array | float = 0.0  # by buyer


class _Round(NamedTuple):
    """The cuts from one reply."""

    point: Array | None  # replies are recomputed from their points, to save memory
    groups: Array  # by cut
    first_row: int
    cut: Array  # this and the next two list the loads that are not 0
    good: Array
    load: Array


class Overload:
    """`reply` takes weights by good, or None for the choice to start from.

    `shares` are the buyers', in the unit of the capacities. With `any_scale` the capacities are
    multiplied by whatever suits best, and goods whose weight may be negative must be filled.
    """

    def __init__(
        self,
        market: Market,
        shares: Array,
        reply: Callable[[Array | None], Reply],
        box: tuple[Array, Array],
        run: Run,
        *,
        any_scale: bool = False,
    ) -> None:
        self._market, self._shares, self._reply = market, shares, reply
        (self._least, self._most), self._any_scale = box, any_scale
        goods, free = len(market.goods), np.full(market.groups, np.inf)
        # The variables: z, the cost of each group, and capacities·z.
        cost = np.repeat([0.0, -1.0, 1.0], [goods, market.groups, 1])
        lower = np.concatenate([self._least, -free, [0]])
        upper = np.concatenate([self._most, free, [0 if any_scale else np.inf]])
        self._model = Model(run, Variables(cost, lower, upper))
        self._cells, self._cell = np.unique(
            market.group[market.buyer] * goods + market.good, return_inverse=True
        )
        self._rows, self._known = 0, set[tuple[int, bytes]]()
        self._rounds: list[_Round] = []
        self._capacities = self._centre = self.point = np.zeros(goods)
        self.lower, self.upper = -np.inf, np.inf
        self._cut(None, None)

    def allow(self, capacities: Array) -> None:
        """Set the capacities. They may only rise, and only for goods whose weight is >= 0."""
        self._capacities = capacities
        row = np.concatenate([capacities, np.zeros(self._market.groups), [-1]])
        self._model.add(Rows.dense(row[None], 0))
        self._rows += 1
        self.lower, self.upper = -np.inf, np.inf

    def rounds(self) -> Iterator[None]:
        """Pauses at each new `upper` or `lower` (the value at `point`); ends at the optimum."""
        goods = len(self._market.goods)
        while True:
            solution = self._model.solve()
            self.upper, self._duals = -solution.objective, solution.duals
            yield
            z = np.clip(solution.values[:goods], self._least, self._most)
            self._centre = _SMOOTHING * self._centre + (1 - _SMOOTHING) * z
            added = [self._cut(point, solution.values) for point in (self._centre, z)]
            yield
            if not any(added):
                return

    def _cut(self, point: Array | None, violated_by: Array | None) -> bool:
        market, goods = self._market, len(self._market.goods)
        if point is not None and self._any_scale:
            filled = self._least < 0
            point = point - filled * (self._capacities @ point) / (self._capacities @ filled)
        prices, constants = self._reply(point)
        load = np.bincount(self._cell, prices * self._shares[market.buyer])
        group, good = np.divmod(self._cells[load > 0], goods)
        load = load[load > 0]
        fixed = np.bincount(market.group, constants * self._shares, market.groups)
        if point is not None:
            value = load @ point[good] + fixed.sum() - self._capacities @ point
            if value > self.lower:
                self.point, self.lower = point, value
        wanted = np.ones(market.groups, bool)
        if violated_by is not None:
            costs = np.bincount(group, load * violated_by[good], market.groups) + fixed
            wanted = violated_by[goods:-1] > costs + TOLERANCE
        # The solver may leave a row violated within its own tolerance; do not add it for ever.
        starts = np.searchsorted(group, np.arange(market.groups + 1)).tolist()
        for g in np.flatnonzero(wanted).tolist():
            own = slice(starts[g], starts[g + 1])
            key = g, load[own].tobytes() + good[own].tobytes()
            wanted[g] = key not in self._known
            self._known.add(key)
        if not wanted.any():
            return False
        groups, kept = np.flatnonzero(wanted), wanted[group]
        cut = np.searchsorted(groups, group[kept])
        self._add(_Round(point, groups, self._rows, cut, good[kept], load[kept]), fixed[groups])
        return True

    def _add(self, new: _Round, constants: Array) -> None:
        count, goods = len(new.groups), len(self._market.goods)
        starts = np.searchsorted(new.cut, np.arange(count + 1))
        columns = np.insert(new.good, starts[1:], goods + new.groups)
        values = np.insert(-new.load, starts[1:], 1.0)
        self._model.add(Rows(starts + np.arange(count + 1), columns, values, constants, False))
        self._rounds.append(new)
        self._rows += count

    def mixture(self) -> "Mixture":
        """The one behind `upper`."""
        solved = [each for each in self._rounds if each.first_row < len(self._duals)]
        weights = [self._duals[r.first_row : r.first_row + len(r.groups)] for r in solved]
        return Mixture(self._market, solved, np.concatenate(weights))


class Mixture:
    """Weights on the cuts that were used; those of a group sum to 1."""

    def __init__(self, market: Market, rounds: list[_Round], weights: Array) -> None:
        self._market, self._rounds = market, rounds
        self._used = np.flatnonzero(weights > LEAST_MULTIPLIER)
        self._firsts = np.cumsum([0, *(len(each.groups) for each in rounds)])
        self._groups = np.concatenate([each.groups for each in rounds])[self._used]
        self.weights = weights[self._used]

    def loads(self, weights: Array) -> Array:
        """By good."""
        by_cut, loads = np.zeros(self._firsts[-1]), np.zeros(len(self._market.goods))
        by_cut[self._used] = weights
        for first, each in zip(self._firsts, self._rounds, strict=False):
            loads += np.bincount(each.good, each.load * by_cut[first + each.cut], len(loads))
        return loads

    def roundings(self) -> Iterator[Vector]:
        """Simplest first."""
        return mixture_weights(self.weights, self._groups)

    def parts(self, weights: Array) -> Iterator[tuple[Array | None, Array]]:
        """Each point whose reply has some weight, with that weight by group."""
        round_of = np.searchsorted(self._firsts, self._used, "right") - 1
        for number in np.unique(round_of[weights > 0]):
            by_group = np.zeros(self._market.groups, weights.dtype)
            by_group[self._groups[round_of == number]] = weights[round_of == number]
            yield self._rounds[number].point, by_group
