"""The count by each named rule."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import floor

from certgen.counting.choices import Choice, Clock, Rule, choose
from certgen.counting.poll import Poll
from certgen.counting.purses import Purses
from certgen.counting.rules import EqualShares, Greedy, Phragmen, SequentialPav


@dataclass(frozen=True)
class Count:
    choices: Sequence[Choice]  # only the last may not fit
    rule: Rule  # as the count left it

    @cached_property
    def order(self) -> list[int]:
        return [choice.candidate for choice in self.choices]

    @property
    def outcome(self) -> tuple[int, ...]:
        return tuple(sorted(choice.candidate for choice in self.choices if choice.fits))

    @property
    def overspends(self) -> bool:
        return bool(self.choices) and not self.choices[-1].fits


def count(poll: Poll, name: str, check_clock: Clock) -> Count:
    """By any rule but `equal-shares-add1`, which is `add_one`."""
    if name == "equal-shares":
        purses = Purses.equal(poll, Fraction(poll.limit, poll.total))
        shares = equal_shares(poll, purses, check_clock)
        if poll.utility is not None or len(shares.choices) == poll.limit:
            return shares
        return _to_the_end(Phragmen(poll, purses), check_clock, shares.choices)
    if name == "phragmen":
        return _to_the_end(Phragmen(poll, Purses.equal(poll, Fraction(0))), check_clock)
    if name == "seqpav":
        return _to_the_end(SequentialPav(poll), check_clock)
    return _to_the_end(Greedy(poll, skip=name == "greedy"), check_clock)


def _to_the_end(rule: Rule, check_clock: Clock, earlier: Sequence[Choice] = ()) -> Count:
    """A last choice that does not fit is kept only if it stops another, which would."""
    poll = rule.poll
    choices = [*earlier, *choose(rule, check_clock, {choice.candidate for choice in earlier})]
    outcome = set(Count(choices, rule).outcome)
    room = poll.limit - poll.cost(outcome)
    if all(poll.costs[c] > room for c in poll.preference if c not in outcome):
        choices = choices[: len(outcome)]
    return Count(choices, rule)


def complete_by_phragmen(
    poll: Poll, members: Collection[int], money: Sequence[Fraction], check_clock: Clock
) -> tuple[int, ...]:
    """Fills the seats. `money` is what the voters of each ballot have left, where a seat costs 1.

    The voters of no loser may have more than 1.
    """
    rule = Phragmen(poll, Purses.of_ballots(poll, money))
    added = Count(list(choose(rule, check_clock, set(members))), rule).outcome
    return tuple(sorted([*members, *added]))


def equal_shares(poll: Poll, purses: Purses, check_clock: Clock) -> Count:
    """Spends from these purses, up to the first choice that exceeds the budget."""
    rule = EqualShares(poll, purses)
    return Count(list(choose(rule, check_clock)), rule)


def equal_shares_from(poll: Poll, endowment: int, check_clock: Clock) -> Count:
    """With this much for each voter, in the election's own money."""
    purses = Purses.equal(poll, endowment * poll.weight_unit / poll.money_unit)
    return equal_shares(poll, purses, check_clock)


def add_one(poll: Poll, check_clock: Clock) -> tuple[int, Count, Count | None]:
    """The last endowment, its count, and the next one's, which overspends; None if all is funded.

    More money can fund less, so there is no bisecting for the first endowment that overspends.
    But the count leaps over endowments at which it provably stays the same.
    """
    wanted = {c for c in poll.preference if poll.votes[c] and poll.costs[c] <= poll.limit}
    endowment = floor(poll.limit * poll.money_unit / (poll.total * poll.weight_unit))
    low, stride = equal_shares_from(poll, endowment, check_clock), 1
    while not wanted.issubset(low.order):
        high = equal_shares_from(poll, endowment + stride, check_clock)
        if _steady(low, high):
            endowment, low, stride = endowment + stride, high, 2 * stride
        elif stride > 1:
            stride //= 2
        elif high.overspends:
            return endowment, low, high
        else:
            endowment, low = endowment + 1, high
    return endowment, low, None


def _steady(low: Count, high: Count) -> bool:
    """Whether every endowment between theirs gives the same order.

    After the same choices, a higher endowment leaves each voter more and makes each price lower.
    So it is enough that each choice, at its highest price, beats its rivals at their lowest.
    """
    return low.order == high.order and all(
        richer.runner_up is None or poorer.best < richer.runner_up
        for poorer, richer in zip(low.choices, high.choices, strict=True)
    )
