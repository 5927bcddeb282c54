"""Why the committee of a counterexample wins under a rule."""

from fractions import Fraction
from itertools import combinations
from math import comb
from typing import NamedTuple

from certgen.definitions.cell import Json
from certgen.latex.maths import Set
from certgen.latex.outcome import Outcome
from certgen.latex.page import Part
from certgen.latex.voters import Voters

MOST_RIVALS = 2000  # committees whose score is worked out


class Choice(NamedTuple):
    """One step of a sequential rule. Scores are in voters, and not in shares."""

    candidate: int
    change: Fraction
    rival: int  # the best other choice
    rival_change: Fraction


def winner(rule: str, proof: Json, outcome: Outcome) -> Part:
    voters, k = outcome.voters, outcome.budget
    if rule != "pav":
        choices = _choices(voters, proof["order"], adding=rule == "seqpav") if voters.small else []
        return Part("relations/sequence", rule=rule, order=proof["order"], choices=choices)
    shown = voters.small and comb(voters.m, k) <= MOST_RIVALS
    others = map(frozenset, combinations(voters.candidates, k)) if shown else ()
    scores = {rival: _score(voters, rival) for rival in others if rival != outcome.members}
    return Part(
        "relations/pav",
        score=_score(voters, outcome.members),
        rival=max(scores.items(), key=lambda pair: pair[1], default=None),
    )


def _choices(voters: Voters, order: list[int], *, adding: bool) -> list[Choice]:
    everyone = frozenset(voters.candidates)
    current, choices = frozenset() if adding else everyone, []
    for chosen in order:
        before = _score(voters, current)
        options = sorted(everyone - current if adding else current)
        changes = {c: _score(voters, current ^ {c}) - before for c in options}
        change = changes.pop(chosen)
        rival = max(changes, key=changes.__getitem__)
        choices.append(Choice(chosen, abs(change), rival, abs(changes[rival])))
        current ^= {chosen}
    return choices


def _score(voters: Voters, committee: Set) -> Fraction:
    terms = (
        Fraction(ballot.voters, n + 1)
        for ballot in voters.everyone
        for n in range(len(ballot.approved & committee))
    )
    return sum(terms, Fraction(0))
