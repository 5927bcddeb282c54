"""Ballots, from an election, a counterexample or a distribution, and tables by ballot."""

import re
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from fractions import Fraction

from verifier.election import Election, Excluded, Money
from verifier.errors import braces, quoted
from verifier.reading.fields import Field
from verifier.rules.base import Set, Weight
from verifier.rules.profile import Profile
from verifier.rules.table import Table

_FIELDS = ("candidates", "ballots", "weights", "sha256", "notes", "excluded", "min_votes")
_MONEY = ("costs", "budget", "currency", "source_budget", "funded")


def read_election(field: Field) -> Election:
    field.only(*_FIELDS, *_MONEY)
    priced = any(name in field for name in _MONEY)
    names: dict[str, str] = {}
    for candidate in field["candidates"].items():
        candidate.only("id", "name")
        if candidate["id"].text() in names:
            raise candidate["id"].wrong("two candidates have this id")
        names[candidate["id"].text()] = candidate["name"].text()
    digest = field["sha256"]
    if digest.value is not None and not re.fullmatch("[0-9a-f]{64}", digest.text()):
        raise digest.malformed("expected 64 lower-case hex digits, or null")
    for note in field["notes"].items():
        note.text()
    m = len(names)
    voters = read_voters(field["ballots"], m)
    weights: Mapping[Set, Fraction | int] = voters
    if "weights" in field:
        weights = voters | {a: _positive(w) for a, w in by_ballot(field["weights"], m, voters)}
    money = _money(field, m) if priced else None
    election = Election(list(names), list(names.values()), voters, weights, money)
    if "excluded" in field or "min_votes" in field:
        election = election._replace(excluded=_excluded(field["excluded"], election))
    if "min_votes" in field:
        election = election._replace(min_votes=_min_votes(field["min_votes"], election))
    if "funded" in field:
        field["funded"].since_version(3)
        known = {*names, *(each.id for each in election.excluded)}
        election = election._replace(funded=read_ids(field["funded"], known))
    return election


def _money(field: Field, m: int) -> Money:
    field["costs"].since_version(2)
    if "currency" in field:
        field["currency"].text()
    money = Money(field["costs"].weights(m), _positive(field["budget"]))
    field.limits.check_denominators([*money.costs, money.budget])
    if "source_budget" not in field:
        return money
    field["source_budget"].since_version(3)
    if (original := _positive(field["source_budget"])) == money.budget:
        raise field["source_budget"].wrong("this is the budget, so nothing is overridden")
    return money._replace(source_budget=original)


def _excluded(field: Field, election: Election) -> tuple[Excluded, ...]:
    field.since_version(3)
    excluded, ids, voters = [], set(election.ids), sum(election.voters.values())
    for item in field.items():
        item.only("id", "name", "votes", *(["cost"] if election.money else []))
        if (id_ := item["id"].text()) in ids:
            raise item["id"].wrong("two candidates have this id")
        ids.add(id_)
        cost = item["cost"].weight() if election.money else None
        excluded.append(Excluded(id_, item["name"].text(), item["votes"].integer(0, voters), cost))
    if not excluded:
        raise field.wrong("nobody is excluded")
    return tuple(excluded)


def _min_votes(field: Field, election: Election) -> int:
    least = field.integer(1)
    for id_, votes in zip(election.ids, election.votes(), strict=True):
        if votes < least:
            raise field.wrong(f"{quoted(id_)} has {votes} votes, and is not excluded")
    return least


def read_ids(field: Field, known: Collection[str]) -> frozenset[str]:
    ids: set[str] = set()
    for item in field.items():
        if item.text() not in known or item.value in ids:
            raise item.wrong(f"the id {quoted(item.value)} is unknown or repeated")
        ids.add(item.value)
    return frozenset(ids)


def _positive(field: Field) -> Fraction:
    if (number := field.rational()) <= 0:
        raise field.wrong("this amount must be positive")
    return number


def read_voters(field: Field, m: int) -> dict[Set, int]:
    voters = {key.candidates(m): count.integer(1) for key, count in field.entries()}
    if not voters:
        raise field.wrong("there are no voters")
    return voters


def read_distribution(field: Field, m: int) -> Profile:
    return profile_of(field, m, {key.candidates(m): x.weight() for key, x in field.entries()})


def profile_of(field: Field, m: int, weights: Mapping[Set, Weight | int]) -> Profile:
    field.limits.check("candidates", m)
    field.limits.check_denominators(weights.values())
    return Profile(m, weights)


def by_ballot(field: Field, m: int, cast: Mapping[Set, int]) -> Iterator[tuple[Set, Field]]:
    """The entries of an object whose keys must be ballots that somebody casts."""
    for key, value in field.entries():
        ballot = key.candidates(m)
        if ballot not in cast:
            raise key.wrong(f"nobody casts the ballot {braces(ballot)}")
        yield ballot, value


def read_table(
    place: Field, rows: Iterable[tuple[Set, Field]], length: Callable[[Set], int]
) -> Table:
    numbers = {ballot: row.weights(length(ballot)) for ballot, row in rows}
    place.limits.check_denominators(number for row in numbers.values() for number in row)
    return Table(numbers)
