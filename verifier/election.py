"""Ballots with weights, from an election, a counterexample or a distribution."""

import re
from collections.abc import Iterator, Mapping
from fractions import Fraction
from typing import NamedTuple

from verifier.cell import supports
from verifier.errors import braces, quoted
from verifier.fields import Field, Set, scaled, width


class Profile:
    def __init__(self, field: Field, m: int, weights: Mapping[Set, Fraction | int]) -> None:
        field.limits.check("candidates", m)
        self.m, self.unit = m, field.limits.denominator(weights.values())
        self.weights = {ballot: scaled(weight, self.unit) for ballot, weight in weights.items()}
        self.total = sum(self.weights.values())
        self.size = sum(1 + len(a) for a in weights) * width(self.total)  # the steps of one pass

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


class Election(NamedTuple):
    numbers: dict[str, int]  # by id
    profile: Profile
    voters: str  # how many, in words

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
    digest = field["sha256"]
    if digest.value is not None and not re.fullmatch("[0-9a-f]{64}", digest.text()):
        raise digest.malformed("expected 64 lower-case hex digits, or null")
    for note in field["notes"].items():
        note.text()
    heads = read_ballots(field["ballots"], len(numbers))
    voters = f"{heads.total}{' weighted' * ('weights' in field)} voter{'s' * (heads.total > 1)}"
    if "weights" not in field:
        return Election(numbers, heads, voters)
    weights = {ballot: Fraction(count) for ballot, count in heads.weights.items()}
    for ballot, weight in heads.by_ballot(field["weights"]):
        weights[ballot] = weight.rational()
        if weights[ballot] <= 0:
            raise weight.wrong("a weight must be positive")
    return Election(numbers, Profile(field, heads.m, weights), voters)


def read_ballots(field: Field, m: int) -> Profile:
    voters = {key.candidates(m): count.integer(1) for key, count in field.entries()}
    if not voters:
        raise field.wrong("there are no voters")
    return Profile(field, m, voters)


def read_distribution(field: Field, m: int) -> Profile:
    shares = {key.candidates(m): share.weight() for key, share in field.entries()}
    profile = Profile(field, m, shares)
    if profile.total != profile.unit:
        raise field.wrong(f"the shares sum to {Fraction(profile.total, profile.unit)}, not 1")
    return profile
