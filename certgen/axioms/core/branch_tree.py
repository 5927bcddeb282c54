"""Branch and bound over deviations, in seats or in money: a branch tree, or one that blocks.

It sees a ballot only as a need, the utility that a set must give it, and so serves budgets,
committees and the levels of EJR and FJR alike. Hill climbing looks for a blocking set, from the
empty set and from the rounded LP solution of each open case. A case is closed by that LP's prices,
tested exactly, or split on a candidate that is taken in part, dear and much wanted.
"""

from collections.abc import Callable, Collection
from dataclasses import replace
from fractions import Fraction
from math import comb
from typing import NamedTuple

import numpy as np

from certgen.axioms.branching import Memory, Step, check_size, recall, subtree
from certgen.axioms.core.leaf_prices import LeafWriter
from certgen.axioms.core.local_search import Climber
from certgen.definitions.cell import Bound, Cell, Json
from certgen.errors import OutOfTime, Undecided
from certgen.prices.deviations import Deviation, Deviations, Knapsack
from certgen.prices.electorate import Electorate
from certgen.prices.market import Market, Prices
from certgen.prices.relaxation import Relaxation
from certgen.runs.run import Run
from certgen.solvers import Array

_ENUMERATE = 200  # fewer deviations than this are quicker to branch on than to price,
_ENUMERATED_APPROVALS = 50_000  # unless their leaves would have more approvals in all
_FINEST_UNIT = 1000  # the LP counts costs in units of at least 1/this of the most
_WHOLE = 1.001  # a good that is taken wholly is still worth a branch if there is no other


def bound_excess(
    electorate: Electorate, committee: Collection[int], cell: Cell, bound: Bound, run: Run
) -> Json | Deviation:
    """`bound_deviations` for the core of a committee."""
    deviations = Deviations.from_committee(electorate, committee, Fraction(1, cell.q))
    return bound_deviations(deviations, bound, run)


def bound_deviations(
    deviations: Deviations, bound: Bound, run: Run, memory: Memory | None = None
) -> Json | Deviation:
    """A branch tree for the bound, or a deviation whose excess breaks it."""
    search = _Search(_with_sorted_ballots(deviations), bound, run, memory)
    try:
        return search.tree()
    except _Broken as broken:
        return broken.deviation
    except (OutOfTime, RecursionError) as error:
        cause = error if isinstance(error, OutOfTime) else "the branch tree is too deep"
        raise Undecided(
            f"{cause}; {search.leaves:,} branches are closed, and no deviation found so far blocks"
        ) from None


def _with_sorted_ballots(deviations: Deviations) -> Deviations:
    """Mixtures list the ballots in that order."""
    electorate = deviations.electorate
    if (ballots := sorted(electorate.ballots)) == electorate.ballots:
        return deviations
    order = sorted(range(len(ballots)), key=electorate.ballots.__getitem__)
    weights = dict(zip(ballots, electorate.weights[order].tolist(), strict=True))
    return replace(
        deviations, electorate=Electorate(electorate.m, weights), needs=deviations.needs[order]
    )


class _Broken(Exception):
    def __init__(self, deviation: Deviation) -> None:
        self.deviation = deviation


class _Case(NamedTuple):
    """The deviations that contain `taken`, and otherwise only candidates in `free`."""

    taken: Deviation
    free: list[int]
    guess: Array | None = None  # by candidate number: the fractional deviation of the case above


class _Split(NamedTuple):
    candidate: int
    guess: Array | None


class _Search:
    def __init__(
        self, deviations: Deviations, bound: Bound, run: Run, memory: Memory | None
    ) -> None:
        self.deviations, self.electorate = deviations, deviations.electorate
        self.bound, self.run, self.memory = bound, run, memory
        self.climber = Climber(deviations)
        self.writer = LeafWriter(tables_allowed=not deviations.in_money)
        self.leaves = 0

    def tree(self) -> Json:
        self.check(self.climber.climb(()))
        free = self.deviations.affordable((), range(1, self.electorate.m + 1))
        tree = self.node(_Case((), free))
        self.writer.finish()
        return tree

    def check(self, candidates: Collection[int]) -> None:
        """Stop the search if these break the bound, with the worst deviation near them."""
        deviations = self.deviations
        if deviations.contains(candidates) and not self.bound.admits(deviations.excess(candidates)):
            nearby = [self.climber.climb(candidates), tuple(sorted(candidates))]
            raise _Broken(max(nearby, key=deviations.excess))

    def node(self, case: _Case) -> Json:
        self.check(case.taken)
        branches: list[Json] = []
        while isinstance(outcome := self.step(case), _Split):
            free = [c for c in case.free if c != outcome.candidate]
            case, taken = _Case(case.taken, free, outcome.guess), (*case.taken, outcome.candidate)
            below = _Case(taken, self.deviations.affordable(taken, free), outcome.guess)
            branches.append({"candidate": outcome.candidate, "proof": self.node(below)})
        self.leaves += 1
        check_size("branch tree", self.leaves, self.electorate)
        return subtree(branches, outcome)

    def step(self, case: _Case) -> Json | _Split:
        name = self.deviations.least, case.taken, tuple(case.free)  # levels differ in `least`
        return recall(self.memory, name, self.deviations.rate, lambda: self.leaf_or_split(case))

    def leaf_or_split(self, case: _Case) -> Step[Json | _Split]:
        deviations = self.deviations
        market = Market(self.electorate, demand=deviations.demand(case.taken, case.free))
        uniform = market.alone(market.uniform())
        if (closes := self.leaf_test(case, market, uniform))(deviations.rate):
            return Step({}, closes)
        self.run.check_clock()
        if not len(market.goods):  # nobody more can be won, so the cheapest deviation is the worst
            return Step(_Split(min(case.free, key=deviations.costs.__getitem__), None))
        loads = market.loads(uniform).sum(axis=0)
        loads = (loads / max(1, loads.max())).astype(float)
        # At the rate 0 no load is small enough, so there are no prices to look for.
        if not deviations.rate or (case.taken and self.few_deviations(case, market)):
            return Step(_Split(int(market.goods[loads.argmax()]), None))
        relaxation, level = self.relax(case, market)
        relaxation.compare(level)
        for mixture in relaxation.mixtures(level):
            prices = mixture.prices(market)
            if (closes := self.leaf_test(case, market, prices))(deviations.rate):
                at_root = not case.taken and len(case.free) == self.electorate.m
                return Step(self.writer.leaf(market, mixture, prices, at_root=at_root), closes)
        point = relaxation.point
        self.check(self.climber.climb(self.climber.rounded(case.taken, market.goods, point)))
        guess = np.zeros(self.electorate.m + 1)
        guess[market.goods] = point
        # Either case of a good that is dear, wanted and half taken lowers the bound.
        score = point * (_WHOLE - point) * loads * deviations.fees[market.goods]
        return Step(_Split(int(market.goods[score.argmax()]), guess))

    def few_deviations(self, case: _Case, market: Market) -> bool:
        room = self.deviations.most - self.deviations.cost(case.taken)
        fitting = int((np.cumsum(np.sort(self.deviations.costs[market.goods])) <= room).sum())
        count = sum(
            comb(len(market.goods), n) for n in range(min(fitting, _ENUMERATE.bit_length()) + 1)
        )
        return count < min(_ENUMERATE, _ENUMERATED_APPROVALS / len(self.electorate.candidate))

    def relax(self, case: _Case, market: Market) -> tuple[Relaxation, float]:
        """The LP of a case, and the level below which it closes the case."""
        deviations, costs = self.deviations, self.deviations.costs[market.goods]
        spent = deviations.cost(case.taken)
        cheapest = int(min(costs[costs > 0], default=1))
        unit = max(cheapest, deviations.most // _FINEST_UNIT if deviations.in_money else 1)
        # With nothing spent, prices that hold against the cheapest good hold against any less.
        least = max(deviations.least - spent, 0 if spent else cheapest)
        relaxation = Relaxation(
            market,
            self.run,
            unit * deviations.rate,
            least / unit,
            (deviations.most - spent) / unit,
            (costs / unit).astype(float),
            None if case.guess is None else case.guess[market.goods],
        )
        return relaxation, float(((self.bound.value - market.won) / deviations.rate + spent) / unit)

    def leaf_test(self, case: _Case, market: Market, prices: Prices) -> Callable[[Fraction], bool]:
        """Whether these prices close the case at a given rate: exactly the verifier's test."""
        deviations, spent = self.deviations, self.deviations.cost(case.taken)
        least = max(deviations.least - spent, 0)
        most = min(deviations.most - spent, deviations.cost(case.free))
        if least > most:
            return lambda rate: True
        one = prices.unit * self.electorate.total
        loads = market.by_candidate(market.loads(prices).sum(axis=0))
        knapsack = Knapsack(loads[case.free].tolist(), deviations.costs[case.free].tolist())
        conceded = int((prices.conceded * self.electorate.weights[market.buyers]).sum())
        base, bound = market.won + Fraction(conceded, one), self.bound
        return lambda rate: bound.admits(
            base + knapsack.best_profit(one * rate, least, most) / one - spent * rate
        )
