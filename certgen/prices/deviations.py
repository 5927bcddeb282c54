"""The sets that one branch tree speaks of: what each costs, and who supports it."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Self

import numpy as np

from certgen.exact.rounding import integers
from certgen.prices.electorate import Electorate
from certgen.prices.market import Demand
from certgen.solvers import Array

Deviation = tuple[int, ...]


@dataclass(frozen=True)
class Deviations:
    """Every set that costs from `least` to `most`. A ballot supports those that meet its need."""

    electorate: Electorate
    needs: Array  # by ballot: a utility
    costs: Array  # whole numbers, by candidate number; entry 0 is unused
    utilities: Array  # likewise
    least: int
    most: int
    rate: Fraction  # the share of the voters that a cost of 1 asks for
    in_money: bool = False  # the rules of a `budget` claim: rounded prices, and no price tables

    @classmethod
    def from_committee(
        cls, electorate: Electorate, committee: Collection[int], rate: Fraction
    ) -> Self:
        ones = np.ones(electorate.m + 1, np.int64)
        return cls(
            electorate, electorate.counts(committee) + 1, ones, ones, 1, len(committee), rate
        )

    @classmethod
    def from_outcome(
        cls,
        electorate: Electorate,
        outcome: Collection[int],
        costs: Sequence[int],
        limit: int,
        utility: str,
    ) -> Self:
        """`costs` begins with that of candidate 1."""
        by_number: Array = np.array([0, *costs], integers(2 * (sum(costs) + limit)))
        utilities = by_number if utility == "cost" else np.ones(len(by_number), np.int64)
        needs = electorate.utility(outcome, utilities) + 1
        least = min((cost for cost in costs if cost), default=1)
        rate = Fraction(1, limit)
        return cls(electorate, needs, by_number, utilities, least, limit, rate, in_money=True)

    def at_level(self, level: int, most: int) -> Self:
        """For `ejr` and `fjr`: the ballots with fewer than `level` members need that many."""
        out_of_reach = self.electorate.m + 1
        needs = np.where(self.needs <= level, level, out_of_reach)
        return replace(self, needs=needs, least=level, most=most)

    @cached_property
    def fees(self) -> Array:
        """By candidate number, as floats: the share of the voters that it asks for."""
        up, down = self.rate.as_integer_ratio()
        return np.array([min(cost * up, 2 * down) / down for cost in self.costs.tolist()])

    def cost(self, candidates: Collection[int]) -> int:
        return int(self.costs[list(candidates)].sum())

    def contains(self, candidates: Collection[int]) -> bool:
        return self.least <= self.cost(candidates) <= self.most

    def lacking(self, candidates: Collection[int]) -> Array:
        """For each ballot, the part of its need that these leave open; it supports them at <= 0."""
        lacking: Array = self.needs - self.electorate.utility(candidates, self.utilities)
        return lacking

    def support(self, candidates: Collection[int]) -> Fraction:
        return self.electorate.share(self.lacking(candidates) <= 0)

    def excess(self, candidates: Collection[int]) -> Fraction:
        return self.support(candidates) - self.cost(candidates) * self.rate

    def affordable(self, taken: Collection[int], candidates: Collection[int]) -> list[int]:
        room = self.most - self.cost(taken)
        return [c for c in candidates if self.costs[c] <= room]

    def demand(self, taken: Collection[int], free: list[int]) -> Demand:
        room = self.most - self.cost(taken)
        knapsack = Knapsack(self.utilities[free].tolist(), self.costs[free].tolist())
        reach = int(knapsack.best(room))
        return Demand(self.lacking(taken), free, reach, self.utilities if self.in_money else None)


class Knapsack:
    """Items with values >= 0, of which any part may be taken. Exact."""

    def __init__(self, values: Sequence[int], costs: Sequence[int]) -> None:
        pairs = list(zip(values, costs, strict=True))
        self._gratis = sum(value for value, cost in pairs if not cost)
        self._items = sorted(
            ((value, cost) for value, cost in pairs if cost),
            key=lambda item: Fraction(*item) if item[1] > 1 else item[0],
            reverse=True,
        )

    def best(self, room: int) -> Fraction:
        total = self._gratis
        for value, cost in self._items:
            if cost > room:
                return total + Fraction(value * room, cost)
            total, room = total + value, room - cost
        return Fraction(total)

    def best_profit(self, rate: Fraction, least: int, most: int) -> Fraction:
        """The largest best(s) - rate·s for s from `least` to `most`."""
        worthwhile = sum(
            cost for value, cost in self._items if value * rate.denominator > cost * rate.numerator
        )
        spent = min(max(worthwhile, least), most)
        return self.best(spent) - rate * spent
