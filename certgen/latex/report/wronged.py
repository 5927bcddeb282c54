"""Who is wronged by a failure, and by how much."""

from collections import Counter
from fractions import Fraction
from typing import NamedTuple

from certgen.definitions.cell import Json
from certgen.definitions.objections import AXIOMS
from certgen.latex.outcome import Group, Outcome
from certgen.latex.page import Part
from certgen.latex.report.names import Names
from certgen.latex.report.result import Result
from certgen.report.grievances import (
    Domination,
    Grievance,
    Leftover,
    Overcharge,
    Unapproved,
    grievance,
)

MOST_KINDS = 6  # of supporters, in the table of a blocking group
MOST_NAMED = 24  # candidates, unless they are what a blocking group asks for


class Kind(NamedTuple):
    """The supporters of an objection who have the same utility for W, and the same for T."""

    voters: int
    share: Fraction
    held: int
    wanted: int


def wrongs(refuted: list[tuple[Result, Json]], names: Names) -> list[Part]:
    """For the claims with a refutation of their own. Blocking groups come first."""
    blocking: list[Part] = []
    others = []
    for result, claim in refuted:
        proof = result.proof.fields if result.proof else {}
        if result.about.axiom in AXIOMS:
            blocking.append(_blocking(result, proof["group"], names, detailed=not blocking))
        elif result.outcome.money:
            others.append(_unpaid(result, proof["multipliers"], names))
        else:
            others.append(_aggrieved(result, claim, names))
    return blocking + others


def _blocking(result: Result, group: Group, names: Names, *, detailed: bool) -> Part:
    return Part(
        "report/blocking",
        result=result,
        group=group,
        voters=sum(ballot.voters for ballot in group.ballots),
        wanted=names.listing(group.wanted),
        kinds=_kinds(group, result.outcome) if detailed else [],
        most=MOST_KINDS,
    )


def _aggrieved(result: Result, claim: Json, names: Names) -> Part:
    match found := grievance(names.election, claim):
        case Domination(joining=blamed) | Overcharge(candidates=blamed) | Leftover(losers=blamed):
            candidates = blamed
        case Unapproved(members):
            candidates = members
    return _shortfall(result, type(found), candidates, names, found)


def _unpaid(result: Result, multipliers: dict[int, Fraction], names: Names) -> Part:
    losers = [c for c, y in multipliers.items() if y > 0 and c not in result.outcome.members]
    if losers:
        return _shortfall(result, Leftover, losers, names)
    return _shortfall(result, Unapproved, [c for c, y in multipliers.items() if y < 0], names)


def _shortfall(
    result: Result, kind: type, candidates: list[int], names: Names, found: Grievance | None = None
) -> Part:
    return Part(
        "report/shortfall",
        result=result,
        kind=kind.__name__,
        grievance=found,
        count=len(candidates),
        named=names.listing(frozenset(candidates)) if len(candidates) <= MOST_NAMED else None,
    )


def _kinds(group: Group, outcome: Outcome) -> list[Kind]:
    voters: Counter[tuple[int, int]] = Counter()
    weights: dict[tuple[int, int], int | Fraction] = {}
    for ballot in group.ballots:
        held, wanted = (ballot.approved & each for each in (outcome.members, group.wanted))
        key = outcome.utility(held), outcome.utility(wanted)
        voters[key] += ballot.voters
        weights[key] = weights.get(key, 0) + ballot.weight
    kinds = (Kind(voters[key], w / outcome.voters.total, *key) for key, w in weights.items())
    return sorted(kinds, key=lambda kind: (-kind.share, kind.held, kind.wanted))
