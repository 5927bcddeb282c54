"""Why each loser of a certified count lost, and which ties were broken.

A certificate has only the order of the choices, so the count is replayed in that order. Candidates
are numbers from 1. Money is the election's own; with seats, each costs 1.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Literal, NamedTuple

from certgen.counting.counts import Count, count, equal_shares_from
from certgen.counting.poll import Poll
from certgen.counting.rules import EqualShares, Phragmen, SequentialPav
from certgen.definitions.cell import Json, unspell
from certgen.elections import Ballot, Budget, Election

Reason = Literal[
    "too-dear",  # it costs `needed`, and the whole budget is `had`
    "tie",  # it was as good as `rival`, which was chosen
    "no-votes",  # nobody approves it
    "no-room",  # it no longer fitted: it costs `needed`, and `had` was left of the budget
    "too-few-votes",  # it `had` fewer than the `needed` of `rival`, with which the count ended
    "too-little-money",  # at the end its voters `had` this much of its cost, which is `needed`
    "too-little-gain",  # it would add `had` to the PAV score; the last, `rival`, added `needed`
]


class Loss(NamedTuple):
    reason: Reason
    had: Fraction = Fraction(0)
    needed: Fraction = Fraction(0)
    rival: int | None = None


class Tie(NamedTuple):
    chosen: int
    rivals: tuple[int, ...]  # as good as it; they may have been chosen later


class Account(NamedTuple):
    order: Sequence[int]  # the winners, as they were chosen
    stopped_by: int | None  # the next choice, if it did not fit and so ended the count early
    ties: Sequence[Tie]
    losses: Mapping[int, Loss]  # for every loser; excluded projects are not candidates


def account(election: Json, claim: Json) -> Account:
    """`election` and the `rule` claim are from a verified certificate."""
    replayed = _replay(_poll(election, claim), claim)
    losers = _Losers(replayed, claim["rule"])
    return Account(
        [choice.candidate for choice in replayed.choices if choice.fits],
        replayed.order[-1] if replayed.overspends else None,
        [Tie(each.candidate, tuple(sorted(each.tied))) for each in replayed.choices if each.tied],
        {c: losers.why(c) for c in losers.numbers},
    )


def _poll(data: Json, claim: Json) -> Poll:
    """In which ties go as they did in the claim."""
    weights = data["ballots"] | data.get("weights", {})
    ballots = tuple(
        Ballot(tuple(unspell(key)), voters, Fraction(weights[key]))
        for key, voters in data["ballots"].items()
    )
    ids, budget = tuple(each["id"] for each in data["candidates"]), None
    if "costs" in data:
        budget = Budget(tuple(map(Fraction, data["costs"])), Fraction(data["budget"]))
    poll = Poll.of(Election(ids, ids, ballots, budget=budget), claim.get("k"), claim.get("utility"))
    return replace(poll, preference=[*dict.fromkeys([*claim["proof"]["order"], *poll.preference])])


def _replay(poll: Poll, claim: Json) -> Count:
    if "endowment" in claim["proof"]:
        return equal_shares_from(poll, claim["proof"]["endowment"], lambda: None)
    return count(poll, claim["rule"], lambda: None)


class _Losers:
    def __init__(self, replayed: Count, name: str) -> None:
        self._count, self._name, self._poll = replayed, name, replayed.rule.poll
        self._winners = replayed.outcome
        self.numbers = sorted(set(self._poll.preference).difference(self._winners))
        self._lost_tie_to: dict[int, int] = {}
        room = self._poll.limit
        for choice in replayed.choices:
            fitting = (c for c in choice.tied if self._poll.costs[c] <= room)
            self._lost_tie_to |= dict.fromkeys(fitting, choice.candidate)
            room -= self._poll.costs[choice.candidate]

    def why(self, c: int) -> Loss:
        poll, rule = self._poll, self._count.rule
        if poll.costs[c] > poll.limit:
            return self._lacking("too-dear", poll.limit, c)
        if c in self._lost_tie_to:
            return Loss("tie", rival=self._lost_tie_to[c])
        if not poll.votes[c]:
            return Loss("no-votes")
        if (room := self._room_at_turn(c)) is not None and poll.costs[c] > room:
            return self._lacking("no-room", room, c)
        if isinstance(rule, EqualShares | Phragmen):
            return self._lacking("too-little-money", rule.money(c), c)
        last, unit = self._count.choices[-1].best, poll.weight_unit
        needed = -Fraction(last.score) * unit
        if isinstance(rule, SequentialPav):
            return Loss("too-little-gain", rule.gain(c) * unit, needed, last.candidate)
        return Loss("too-few-votes", poll.votes[c] * unit, needed, last.candidate)

    def _room_at_turn(self, c: int) -> int | None:
        """None where room decides nothing: for seats, and where voters pay from their shares."""
        poll, earlier = self._poll, self._winners
        if poll.utility is None or isinstance(self._count.rule, EqualShares):
            return None
        if self._name == "greedy":
            earlier = tuple(other for other in earlier if poll.votes[other] > poll.votes[c])
        return poll.limit - poll.cost(earlier)

    def _lacking(self, reason: Reason, had: Fraction | int, c: int) -> Loss:
        unit = self._poll.money_unit
        return Loss(reason, had * unit, self._poll.costs[c] * unit)
