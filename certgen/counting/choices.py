"""A count is a row of choices: again and again, the eligible candidate with the lowest score.

No score ever falls, and nobody becomes eligible again. So an old score is a lower bound, and only
the candidates at the front of a queue need a new one.
"""

import heapq
from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterator
from fractions import Fraction
from math import inf
from typing import NamedTuple

from certgen.counting.poll import Poll

Score = Fraction | float  # the only float is inf
Clock = Callable[[], None]  # raises when the time is up


class Rule(ABC):
    """The state of a count, and what it makes of each candidate."""

    def __init__(self, poll: Poll) -> None:
        self.poll = poll

    @abstractmethod
    def score(self, c: int) -> Score | None:
        """None if c is not eligible."""

    @abstractmethod
    def take(self, c: int) -> None:
        """Moves on to the state after c is chosen."""

    def least_score(self, c: int) -> Score | None:
        """A lower bound to start from, for rules that have a cheaper one than the score."""
        return self.score(c)


class Standing(NamedTuple):
    """Sorts as the count chooses."""

    rounded: float  # rounding keeps the order, and spares most exact comparisons
    score: Score
    rank: int  # in the preference
    candidate: int


class Choice(NamedTuple):
    best: Standing
    tied: tuple[int, ...]  # the other candidates with the same score
    runner_up: Standing | None  # no rival stood better than this
    fits: bool

    @property
    def candidate(self) -> int:
        return self.best.candidate


def choose(rule: Rule, check_clock: Clock, chosen: Collection[int] = ()) -> Iterator[Choice]:
    """Goes on from `chosen`, until nobody is eligible or with the first choice that does not fit.

    The rule has taken each choice that fits before the next is made.
    """
    poll = rule.poll
    room, queue = poll.limit - poll.cost(chosen), []
    for rank, c in enumerate(poll.preference):
        if c not in chosen and (score := rule.least_score(c)) is not None:
            queue.append(_standing(score, rank, c))
    heapq.heapify(queue)
    while leaders := _pop_leaders(queue, rule, check_clock):
        best, *tied = leaders
        for rival in tied:
            heapq.heappush(queue, rival)
        room -= poll.costs[best.candidate]
        rivals = tuple(rival.candidate for rival in tied)
        yield Choice(best, rivals, queue[0] if queue else None, fits=room >= 0)
        if room < 0:
            return
        rule.take(best.candidate)


def _pop_leaders(queue: list[Standing], rule: Rule, check_clock: Clock) -> list[Standing]:
    """All who share the lowest score now."""
    leaders: list[Standing] = []
    renewed = set()
    while queue and (not leaders or queue[0].score == leaders[0].score):
        front = heapq.heappop(queue)
        if (c := front.candidate) in renewed:
            leaders.append(front)
            continue
        check_clock()
        renewed.add(c)
        if (score := rule.score(c)) is not None:
            heapq.heappush(queue, _standing(score, front.rank, c))
    return leaders


def _standing(score: Score, rank: int, c: int) -> Standing:
    try:
        return Standing(float(score), score, rank, c)
    except OverflowError:
        return Standing(inf if score > 0 else -inf, score, rank, c)
