"""Ballots with weights, from an election, a counterexample or a distribution."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from verifier.cell import supports
from verifier.errors import braces, quoted
from verifier.fields import Field, Set, scaled


@dataclass(frozen=True)
class Profile:
    m: int
    weights: dict[Set, int]  # scaled to integers
    unit: int  # what a weight of 1 was scaled to

    @cached_property
    def total(self) -> int:
        return sum(self.weights.values())

    @cached_property
    def size(self) -> int:
        """The steps that one pass over all approvals takes."""
        return sum(1 + len(ballot) for ballot in self.weights)

    def support(self, deviation: Set, committee: Set) -> Fraction:
        weight = sum(w for a, w in self.weights.items() if supports(a, deviation, committee))
        return Fraction(weight, self.total)

    def by_ballot(self, field: Field) -> Iterator[tuple[Set, Field]]:
        """The entries of an object whose keys must be ballots of this profile."""
        for key, value in field.entries():
            ballot = key.candidates(self.m)
            if ballot not in self.weights:
                raise key.wrong(f"nobody casts the ballot {braces(ballot)}")
            yield ballot, value


@dataclass(frozen=True)
class Election:
    numbers: dict[str, int]  # by id
    profile: Profile
    voters: int
    weighted: bool

    def committee(self, field: Field) -> Set:
        members: set[int] = set()
        for item in field.items():
            number = self.numbers.get(item.text())
            if number is None or number in members:
                raise item.wrong(f"the id {quoted(item.value)} is unknown or repeated")
            members.add(number)
        if not 1 <= len(members) < self.profile.m:
            raise field.wrong(f"a committee needs 1 to {self.profile.m - 1} members")
        return frozenset(members)


def read_election(field: Field) -> Election:
    field.only("candidates", "ballots", "weights", "sha256", "notes")
    numbers: dict[str, int] = {}
    for number, candidate in enumerate(field["candidates"].items(), 1):
        candidate.only("id", "name")
        candidate["name"].text()
        if numbers.setdefault(candidate["id"].text(), number) != number:
            raise candidate["id"].wrong("two candidates have this id")
    if field["sha256"].value is not None and not re.fullmatch(
        "[0-9a-f]{64}", field["sha256"].text()
    ):
        raise field["sha256"].malformed("expected 64 lower-case hex digits, or null")
    for note in field["notes"].items():
        note.text()
    heads = read_ballots(field["ballots"], len(numbers))
    if "weights" not in field:
        return Election(numbers, heads, heads.total, weighted=False)
    weights = {ballot: Fraction(voters) for ballot, voters in heads.weights.items()}
    for ballot, weight in heads.by_ballot(field["weights"]):
        weights[ballot] = weight.weight()
        if weights[ballot] == 0:
            raise weight.wrong("a weight must be positive")
    return Election(numbers, _profile(field, heads.m, weights), heads.total, weighted=True)


def read_ballots(field: Field, m: int) -> Profile:
    field.limits.check("candidates", m)
    voters = {key.candidates(m): count.integer(1) for key, count in field.entries()}
    if not voters:
        raise field.wrong("there are no voters")
    return Profile(m, voters, 1)


def read_distribution(field: Field, m: int) -> Profile:
    shares = {key.candidates(m): share.weight() for key, share in field.entries()}
    profile = _profile(field, m, shares)
    if profile.total != profile.unit:
        raise field.wrong(f"the shares sum to {Fraction(profile.total, profile.unit)}, not 1")
    return profile


def _profile(field: Field, m: int, weights: dict[Set, Fraction]) -> Profile:
    unit = field.limits.denominator(weights.values())
    return Profile(m, {ballot: scaled(weight, unit) for ballot, weight in weights.items()}, unit)
