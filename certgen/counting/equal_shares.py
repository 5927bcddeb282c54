"""The Method of Equal Shares (Peters, Pierczyński and Skowron), in floats: it only proposes."""

import heapq
from collections.abc import Collection, Iterable
from math import inf

import numpy as np

from certgen.prices.instance import Instance, Outcome
from certgen.runs.run import Run
from certgen.solvers import Array

_BISECTIONS = 10
_LARGEST_ENDOWMENT = 64.0  # times a voter's share of the budget
_JUST_AFFORDABLE = 1e-12  # so that rounding does not lose a project that its voters can just pay


class EqualShares:
    """Money is counted in budgets: a voter's share of the money is her share of the votes."""

    def __init__(self, instance: Instance) -> None:
        self._instance, self._electorate = instance, instance.electorate
        self._fees = instance.deviations(()).fees
        votes = self._electorate.per_candidate(self._electorate.shares)
        self._by_merit = sorted(
            instance.wanted,
            key=lambda c: -votes[c] * self._utility(c) / self._fees[c] if self._fees[c] else -inf,
        )

    def outcome(self, run: Run) -> Outcome:
        """With as high an endowment as the budget allows, and then completed."""
        low, high = 1.0, _LARGEST_ENDOWMENT
        chosen = self._buy(low)
        for _ in range(_BISECTIONS):
            run.check_clock()
            middle = (low * high) ** 0.5
            if self._instance.cost(bought := self._buy(middle)) <= self._instance.limit:
                low, chosen = middle, bought
            else:
                high = middle
        return self.complete(chosen)

    def complete(self, preferred: Iterable[int]) -> Outcome:
        """Each of these in turn if it is wanted and fits, then any other that is and does."""
        wanted, room, chosen = set(self._by_merit), self._instance.limit, []
        for c in dict.fromkeys([*preferred, *self._by_merit]):
            if c in wanted and (cost := self._instance.cost([c])) <= room:
                chosen.append(c)
                room -= cost
        return tuple(sorted(chosen))

    def by_merit(self, projects: Collection[int]) -> list[int]:
        """Those that bring the most utility for their cost first."""
        return [c for c in self._by_merit if c in projects]

    def _buy(self, endowment: float) -> list[int]:
        money = np.full(len(self._electorate.ballots), endowment)
        # A project's rate only rises as money is spent, so an old rate is a lower bound.
        queue, bought = [(0.0, c) for c in self._instance.wanted], []
        while queue:
            _, c = heapq.heappop(queue)
            if (payment := self._equal_payment(c, money)) == inf:
                continue
            rate = payment / self._utility(c)
            if queue and rate > queue[0][0]:
                heapq.heappush(queue, (rate, c))
                continue
            voters = self._electorate.approvers[c]
            money[voters] = np.maximum(money[voters] - payment, 0)
            bought.append(c)
        return bought

    def _utility(self, c: int) -> float:
        """Any positive number serves for a project without cost, which nobody pays for."""
        return float(self._fees[c] or 1) if self._instance.utility == "cost" else 1.0

    def _equal_payment(self, c: int, money: Array) -> float:
        """What each of its voters pays, unless she has less; inf if they cannot afford it."""
        voters = self._electorate.approvers[c]
        voters = voters[np.argsort(money[voters], kind="stable")]
        shares, held = self._electorate.shares[voters], money[voters]
        by_the_poorer = np.cumsum(shares * held) - shares * held
        payments = (self._fees[c] - by_the_poorer) / np.cumsum(shares[::-1])[::-1]
        enough = np.flatnonzero(payments <= held + _JUST_AFFORDABLE)
        return float(payments[enough[0]]) if len(enough) else inf
