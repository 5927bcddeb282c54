"""An election with its costs as whole numbers, as the proofs have them."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property
from math import lcm
from typing import Self

from certgen.elections import Budget, Election
from certgen.errors import InputError
from certgen.prices.deviations import Deviations
from certgen.prices.electorate import Electorate

Outcome = tuple[int, ...]  # increasing candidate numbers

_MOST_DIGITS = 100  # the search steers by floats, and their products must not overflow


def electorate_of(election: Election) -> Electorate:
    return Electorate(len(election.ids), {b.approved: b.weight for b in election.ballots})


@dataclass(frozen=True)
class Instance:
    electorate: Electorate
    costs: tuple[int, ...]  # beginning with candidate 1
    limit: int
    utility: str

    @classmethod
    def of(cls, election: Election, budget: Budget, utility: str) -> Self:
        scale = lcm(*(amount.denominator for amount in (budget.limit, *budget.costs)))
        costs = tuple(int(cost * scale) for cost in budget.costs)
        limit = int(budget.limit * scale)
        if max(limit, *costs) >= 10**_MOST_DIGITS:
            raise InputError(
                f"as whole numbers, the costs and the budget need more than {_MOST_DIGITS} digits"
            )
        return cls(electorate_of(election), costs, limit, utility)

    @cached_property
    def wanted(self) -> list[int]:
        """The projects that somebody approves and that the budget could pay for."""
        approved = set(self.electorate.candidate.tolist())
        return [c for c in sorted(approved) if self.costs[c - 1] <= self.limit]

    def cost(self, projects: Collection[int]) -> int:
        return sum(self.costs[c - 1] for c in projects)

    def deviations(self, outcome: Collection[int]) -> Deviations:
        return Deviations.from_outcome(
            self.electorate, outcome, self.costs, self.limit, self.utility
        )
