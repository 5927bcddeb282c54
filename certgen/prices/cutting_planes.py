"""What the two pricing LPs share: column generation, written as cutting planes on its dual.

The variables are a weight z for each good, and then the cost of each group of buyers. Whatever the
buyers choose at some point gives each group a cut: its cost is at most loads·z plus a constant.
The multipliers of the cuts mix those choices into prices.

`Overload` and `Relaxation` add the objective, and say where to cut next. They are not one LP as
they ask different things: the first whether every good's load fits its capacity, for thousands of
goods; the second how much support a deviation of a given size can have, with costs capped at 1.
"""

from collections.abc import Iterator
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from certgen.exact.game import TOLERANCE
from certgen.exact.rounding import Vector
from certgen.prices.guesses import mixture_weights
from certgen.prices.market import Market
from certgen.runs.run import Run
from certgen.solvers import Array, Model, Rows, Variables

Point = TypeVar("Point")  # weights by good, or what else names a choice

_LEAST_MULTIPLIER = 1e-10  # a cut with a smaller one is not part of the mixture


class Cuts(NamedTuple, Generic[Point]):
    """From the choice at one point, which is recomputed when needed, to save memory."""

    point: Point
    groups: Array  # by cut
    constants: Array  # likewise
    cut: Array  # this and the next two list the loads that are not 0
    good: Array
    load: Array


class CuttingPlanes(Generic[Point]):
    """`shares` are the buyers'. The maximum lies between `lower`, at `point`, and `upper`."""

    def __init__(self, market: Market, shares: Array, variables: Variables, run: Run) -> None:
        self._market, self._shares, self._model = market, shares, Model(run, variables)
        self._entry_shares, goods = shares[market.buyer], len(market.goods)
        cells = market.group[market.buyer] * goods + market.good
        occurs = np.bincount(cells) > 0
        self._cell = (np.cumsum(occurs) - 1)[cells]
        self._group, self._good = np.divmod(np.flatnonzero(occurs), goods)
        self._rows, self._known = 0, set[tuple[int, bytes]]()
        self._rounds: dict[int, Cuts[Point]] = {}  # by their first row
        self.point, self.lower, self.upper = np.zeros(goods), -np.inf, np.inf

    def _add_rows(self, rows: Rows) -> None:
        self._model.add(rows)
        self._rows += len(rows.rhs)

    def _solve(self) -> Array:
        solution = self._model.solve()
        self.upper, self._duals = -solution.objective, solution.duals
        return solution.values

    def _cuts(self, point: Point, prices: Array, constants: Array | float) -> Cuts[Point]:
        """One for each group. `prices` are by entry, and `constants` by buyer."""
        market, load = self._market, np.bincount(self._cell, prices * self._entry_shares)
        fixed, paid = np.bincount(market.group, constants * self._shares, market.groups), load > 0
        groups = np.arange(market.groups)
        return Cuts(point, groups, fixed, self._group[paid], self._good[paid], load[paid])

    def _add_new(self, cuts: Cuts[Point], violated_by: Array | None) -> bool:
        """Those that these values of the variables violate, or all; and whether there are any."""
        point, groups, constants, cut, good, load = cuts
        goods, wanted = len(self._market.goods), np.ones(len(groups), bool)
        if violated_by is not None:
            costs = np.bincount(cut, load * violated_by[good], len(groups)) + constants
            wanted = violated_by[goods + groups] > costs + TOLERANCE
        # The solver may leave a row violated within its own tolerance; do not add it for ever.
        starts = np.searchsorted(cut, np.arange(len(groups) + 1)).tolist()
        for g in np.flatnonzero(wanted).tolist():
            own = slice(starts[g], starts[g + 1])
            key = g, load[own].tobytes() + good[own].tobytes()
            wanted[g] = key not in self._known
            self._known.add(key)
        if not wanted.any():
            return False
        groups, kept = groups[wanted], wanted[cut]
        cut = np.searchsorted(groups, cut[kept])
        new = self._rounds[self._rows] = Cuts(
            point, groups, constants[wanted], cut, good[kept], load[kept]
        )
        places = np.arange(len(groups) + 1)
        firsts = np.searchsorted(cut, places)
        columns = np.insert(new.good, firsts[1:], goods + groups)
        values = np.insert(-new.load, firsts[1:], 1.0)
        self._add_rows(Rows(firsts + places, columns, values, new.constants, False))
        return True

    def mixture(self) -> "Multipliers[Point]":
        """The one behind `upper`."""
        solved = {row: cuts for row, cuts in self._rounds.items() if row < len(self._duals)}
        weights = [self._duals[row : row + len(cuts.groups)] for row, cuts in solved.items()]
        return Multipliers(self._market, list(solved.values()), np.concatenate(weights))


class Multipliers(Generic[Point]):
    """Weights on the cuts that were used; those of a group sum to 1."""

    def __init__(self, market: Market, rounds: list[Cuts[Point]], weights: Array) -> None:
        self._market, self._rounds = market, rounds
        self._used = np.flatnonzero(weights > _LEAST_MULTIPLIER)
        self._firsts = np.cumsum([0, *(len(each.groups) for each in rounds)])
        self._groups = np.concatenate([each.groups for each in rounds])[self._used]
        self.constants = np.concatenate([each.constants for each in rounds])[self._used]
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

    def parts(self, weights: Array) -> Iterator[tuple[Point, Array]]:
        """Each point whose choice has some weight, with that weight by group."""
        round_of = np.searchsorted(self._firsts, self._used, "right") - 1
        for number in np.unique(round_of[weights > 0]):
            by_group = np.zeros(self._market.groups, weights.dtype)
            by_group[self._groups[round_of == number]] = weights[round_of == number]
            yield self._rounds[number].point, by_group
