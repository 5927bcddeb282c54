"""The content of an election, which its fingerprint stands for."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from verifier.rules.base import Set


class Money(NamedTuple):
    costs: Sequence[Fraction]  # of the candidates, in order
    budget: Fraction
    source_budget: Fraction | None = None  # that of the file, where `budget` overrides it


class Excluded(NamedTuple):
    """A candidate of the file who is not in the election. Those who approved her still are."""

    id: str
    name: str
    votes: int
    cost: Fraction | None  # None in an election without costs


class Election(NamedTuple):
    ids: Sequence[str]
    names: Sequence[str]
    voters: Mapping[Set, int]  # by ballot
    weights: Mapping[Set, Fraction | int]  # of those voters together
    money: Money | None
    excluded: tuple[Excluded, ...] = ()
    min_votes: int = 0  # in a certificate all candidates have so many voters; a file only asks it
    funded: frozenset[str] | None = None  # the ids that the file records; not in the fingerprint

    def votes(self) -> list[int]:
        """For each candidate, in order."""
        votes = [0] * len(self.ids)
        for ballot, count in self.voters.items():
            for c in ballot:
                votes[c - 1] += count
        return votes

    def fingerprint(self) -> str:
        import hashlib  # claims about cells need none, and the start should be quick

        return hashlib.sha256("".join(f"{line}\n" for line in self._lines()).encode()).hexdigest()

    def _lines(self) -> Iterator[str]:
        for id_, name in zip(self.ids, self.names, strict=True):
            yield f"candidate {_code_points(id_)} {_code_points(name)}"
        numerals = [str(c) for c in range(len(self.ids) + 1)]
        ballots = {tuple(sorted(ballot)): ballot for ballot in self.voters}
        for members in sorted(ballots):
            spelled, ballot = ",".join(map(numerals.__getitem__, members)), ballots[members]
            yield f"ballot {spelled} {self.voters[ballot]} {self.weights[ballot]}"
        if self.money is not None:
            yield from (f"cost {cost}" for cost in self.money.costs)
            yield f"budget {self.money.budget}"
            if self.money.source_budget is not None:
                yield f"source_budget {self.money.source_budget}"
        for id_, name, votes, cost in self.excluded:
            price = "" if cost is None else f" {cost}"
            yield f"excluded {_code_points(id_)} {_code_points(name)} {votes}{price}"
        if self.min_votes:
            yield f"min_votes {self.min_votes}"


def _code_points(text: str) -> str:
    return ",".join(str(ord(character)) for character in text)
