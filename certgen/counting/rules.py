"""Each rule's state and score. The lowest score is chosen next."""

from fractions import Fraction
from math import inf, lcm

import numpy as np

from certgen.counting.choices import Rule, Score
from certgen.counting.poll import Poll
from certgen.counting.purses import Purses


class Greedy(Rule):
    """The most votes; with `skip`, among those that still fit."""

    def __init__(self, poll: Poll, *, skip: bool) -> None:
        super().__init__(poll)
        self._room, self._skip = poll.limit, skip

    def score(self, c: int) -> Score | None:
        if self._skip and self.poll.costs[c] > self._room:
            return None
        return Fraction(-self.poll.votes[c])

    def take(self, c: int) -> None:
        self._room -= self.poll.costs[c]


class SequentialPav(Rule):
    """The largest gain in PAV score: a voter with j members adds 1/(j+1)."""

    def __init__(self, poll: Poll) -> None:
        super().__init__(poll)
        self._members = np.zeros(len(poll.weights), np.intp)

    def gain(self, c: int) -> Fraction:
        held, weights = self.poll.votes_by(c, self._members, self.poll.limit + 1)
        places = (held + 1).tolist()
        unit = lcm(*places)
        return Fraction(sum(w * (unit // j) for j, w in zip(places, weights, strict=True)), unit)

    def score(self, c: int) -> Score:
        return -self.gain(c)

    def take(self, c: int) -> None:
        self._members[self.poll.approvers[c]] += 1


class EqualShares(Rule):
    """The least price for a unit of utility, where a voter who has less pays all that she has.

    Peters, Pierczyński and Skowron, *Proportional participatory budgeting with additive utilities*.
    """

    def __init__(self, poll: Poll, purses: Purses) -> None:
        super().__init__(poll)
        self._purses = purses
        self._payments: dict[int, Fraction] = {}  # as last scored

    def money(self, c: int) -> Fraction:
        """What the voters of c have left."""
        return self._purses.total(c)

    def least_score(self, c: int) -> Score | None:
        cost, votes = self.poll.costs[c], self.poll.votes[c]
        return Fraction(cost, votes * self._utility(c)) if votes else None

    def score(self, c: int) -> Score | None:
        if (payment := self._purses.equal_payment(c)) is None:
            return None
        self._payments[c] = payment
        return payment / self._utility(c)

    def take(self, c: int) -> None:
        self._purses.charge(c, self._payments[c])

    def _utility(self, c: int) -> int:
        """Any positive number serves for a project without cost, which nobody pays for."""
        return (self.poll.costs[c] or 1) if self.poll.utility == "cost" else 1


class Phragmen(Rule):
    """The earliest time at which its voters, who each earn 1 in a unit of time, can pay for it.

    A purse holds what its voter has, less the time. At the start, the voters of no candidate may
    have more than its cost. Brill, Freeman, Janson and Lackner, *Phragmén's voting methods and
    justified representation*.
    """

    def __init__(self, poll: Poll, purses: Purses) -> None:
        super().__init__(poll)
        self._purses, self._time = purses, Fraction(0)

    def money(self, c: int) -> Fraction:
        """What the voters of c have just after the last purchase."""
        return self._purses.total(c) + self._time * self.poll.votes[c]

    def score(self, c: int) -> Score | None:
        if self.poll.costs[c] > self.poll.limit:
            return None
        return self._affordable_at(c) if self.poll.votes[c] else inf

    def take(self, c: int) -> None:
        if self.poll.votes[c]:
            self._time = self._affordable_at(c)
            self._purses.reset(c, -self._time)

    def _affordable_at(self, c: int) -> Fraction:
        return (self.poll.costs[c] - self._purses.total(c)) / self.poll.votes[c]
