"""The voting rules that choose one candidate at a time. Each gives its state and its score.

A lower score is better. As a count goes on, no score falls, and whoever is out stays out.
"""

from fractions import Fraction
from math import lcm

from verifier.rules.base import harmonic_unit, scaled
from verifier.rules.cell import Setting
from verifier.rules.profile import Profile

Score = tuple[int, Fraction | int]  # a phase, and a number that is compared within it
FOR_SEATS = ("greedy", "greedy-no-skip", "phragmen", "equal-shares", "seqpav")
FOR_MONEY = ("greedy", "greedy-no-skip", "phragmen", "equal-shares", "equal-shares-add1")


class Method:
    may_overshoot = True  # whether a last choice may not fit. It ends the count, and is not funded

    def __init__(self, profile: Profile, setting: Setting) -> None:
        self.setting, self.room, self.m = setting, setting.budget, profile.m
        self.weights = list(profile.weights.values())  # a ballot is known by its position
        self.voters: list[list[int]] = [[] for _ in range(profile.m + 1)]
        for i, ballot in enumerate(profile.weights):
            for c in ballot:
                self.voters[c].append(i)
        self.votes = [sum([self.weights[i] for i in voters]) for voters in self.voters]

    def cost(self, c: int) -> int:
        return self.setting.cost(frozenset([c]))

    def score(self, c: int) -> Score | None:
        """None if c is out."""
        raise NotImplementedError

    def take(self, c: int, score: Score) -> None:
        self.room -= self.cost(c)


class GreedyNoSkip(Method):
    """The most approved."""

    def score(self, c: int) -> Score | None:
        return 0, -self.votes[c]


class Greedy(GreedyNoSkip):
    """The most approved that still fits."""

    def score(self, c: int) -> Score | None:
        return super().score(c) if self.cost(c) <= self.room else None


class Pav(Method):
    """The largest gain in PAV score from adding c; in reverse, the least loss from removing it."""

    def __init__(self, profile: Profile, setting: Setting, *, reverse: bool = False) -> None:
        super().__init__(profile, setting)
        self.step, self.unit = -1 if reverse else 1, harmonic_unit(profile.longest)
        # A ballot's n-th member is worth 1/n to it, and this is the n that is next to come or go.
        self.rank = [len(ballot) if reverse else 1 for ballot in profile.weights]

    def score(self, c: int) -> Score | None:
        worth = sum([self.weights[i] * (self.unit // self.rank[i]) for i in self.voters[c]])
        return 0, -self.step * worth

    def take(self, c: int, score: Score) -> None:
        super().take(c, score)
        for i in self.voters[c]:
            self.rank[i] += self.step


class Purses(Method):
    """Equal Shares, and Phragmén's rule where voters earn.

    Phase 0: c's voters can pay for it. Each pays the same, or all that she has if that is less,
             and the score is that payment for a unit of utility.
    Phase 1: they cannot, but earn at the rate 1. The score is the time at which they can, and
             then they pay all that they have. A purse leaves out what is earned, so it is minus
             the time at which it was last emptied.
    Phase 2: nobody approves c.

    No purse ever grows, so after a choice in phase 1 there is none in phase 0.
    """

    def __init__(
        self, profile: Profile, setting: Setting, endowment: Fraction, *, earning: bool
    ) -> None:
        super().__init__(profile, setting)
        self.earning = earning
        self.may_overshoot = earning  # what voters earn may exceed the budget
        self.unit = endowment.denominator
        self.purse = [endowment.numerator] * len(self.weights)  # for each weight, times `unit`

    def score(self, c: int) -> Score | None:
        weights, purse, weight = self.weights, self.purse, self.votes[c]
        if self.earning and self.cost(c) > self.setting.budget:
            return None
        if weight == 0:
            return (2, 0) if self.earning else None
        due = self.cost(c) * self.unit
        if (short := due - sum([weights[i] * purse[i] for i in self.voters[c]])) > 0:
            return (1, Fraction(short, weight * self.unit)) if self.earning else None
        for i in sorted(self.voters[c], key=purse.__getitem__):
            if purse[i] * weight >= due:
                break
            due, weight = due - weights[i] * purse[i], weight - weights[i]
        return 0, Fraction(due, weight * self.unit * self._utility(c))

    def take(self, c: int, score: Score) -> None:
        super().take(c, score)
        phase, number = score
        amount = number * self._utility(c) if phase == 0 else number
        if (finer := lcm(self.unit, amount.denominator) // self.unit) > 1:
            self.unit, self.purse = self.unit * finer, [money * finer for money in self.purse]
        whole, purse = scaled(amount, self.unit), self.purse
        for i in self.voters[c]:
            purse[i] = max(0, purse[i] - whole) if phase == 0 else -whole

    def _utility(self, c: int) -> int:
        """Where it is 0 so is the cost, and the price is 0 whatever we divide by."""
        return self.setting.utility(frozenset([c])) or 1


def start(rule: str, profile: Profile, setting: Setting, endowment: Fraction | None) -> Method:
    """`endowment` is for each unit of weight, and B/n if there is none."""
    if rule in ("seqpav", "revseqpav"):
        return Pav(profile, setting, reverse=rule == "revseqpav")
    if rule in ("greedy", "greedy-no-skip"):
        return (Greedy if rule == "greedy" else GreedyNoSkip)(profile, setting)
    if rule == "phragmen":
        return Purses(profile, setting, Fraction(0), earning=True)
    if endowment is None:
        endowment = Fraction(setting.budget * profile.unit, profile.total)
    return Purses(
        profile, setting, Fraction(endowment, profile.unit), earning=setting.costs is None
    )
