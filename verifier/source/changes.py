"""What a certificate says it changed about the file's election."""

from collections import Counter
from fractions import Fraction

from verifier.election import Election, Excluded, Money
from verifier.errors import quoted
from verifier.rules.base import Set


def changed_as_stated(source: Election, ours: Election, notes: list[str]) -> Election:
    """The file's election without the ids that `ours` excludes, and with a budget that it
    overrides. All else stays the file's, so the comparison covers it. Notes name each change."""
    least = source.min_votes
    if ours.excluded:
        source = _without(source, {each.id for each in ours.excluded})
        if few := sum(each.votes < least for each in source.excluded):
            notes.append(f"the certificate excludes {few} with fewer than the file's {least} votes")
        if others := [quoted(each.id) for each in source.excluded if each.votes >= least]:
            notes.append(f"the certificate excludes {', '.join(others)}, and the file does not")
    if least and (kept := sum(votes < least for votes in source.votes())):
        notes.append(f"the certificate keeps {kept} with fewer than the file's {least} votes")
    if source.money and ours.money and ours.money.source_budget is not None:
        here, there = ours.money.budget, source.money.budget
        notes.append(f"the certificate has the budget {here} in place of the file's {there}")
        source = source._replace(money=Money(source.money.costs, here, there))
    return source


def _without(source: Election, gone: set[str]) -> Election:
    ids, names, money = source.ids, source.names, source.money
    kept = [i for i, id_ in enumerate(ids) if id_ not in gone]
    number = {i + 1: c for c, i in enumerate(kept, 1)}
    votes, voters = source.votes(), Counter[Set]()
    weights: dict[Set, Fraction | int] = {}
    for ballot, count in source.voters.items():
        rest = frozenset(number[c] for c in ballot if c in number)
        voters[rest] += count
        weights[rest] = weights.get(rest, 0) + source.weights[ballot]
    return source._replace(
        ids=[ids[i] for i in kept],
        names=[names[i] for i in kept],
        voters=voters,
        weights=weights,
        money=money and Money([money.costs[i] for i in kept], money.budget),
        excluded=tuple(
            Excluded(id_, names[i], votes[i], money.costs[i] if money else None)
            for i, id_ in enumerate(ids)
            if id_ in gone
        ),
    )
