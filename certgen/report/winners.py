"""How the committee of a counterexample wins under a rule. Scores are in voters, not in shares."""

from collections.abc import Mapping
from fractions import Fraction
from itertools import combinations
from math import comb
from typing import NamedTuple

Set = frozenset[int]
Cast = Mapping[Set, int]  # the number of voters with each ballot

MOST_RIVALS = 2000  # committees whose score is worked out


class Choice(NamedTuple):
    """One step of a sequential rule."""

    candidate: int
    change: Fraction
    rival: int  # the best other choice
    rival_change: Fraction


def score(cast: Cast, members: Set) -> Fraction:
    terms = (Fraction(n, i + 1) for ballot, n in cast.items() for i in range(len(ballot & members)))
    return sum(terms, Fraction(0))


def best_rival(cast: Cast, m: int, members: Set) -> tuple[Set, Fraction] | None:
    """Under PAV, with its score; None if there are too many."""
    if comb(m, len(members)) > MOST_RIVALS:
        return None
    others = map(frozenset, combinations(range(1, m + 1), len(members)))
    return max(((w, score(cast, w)) for w in others if w != members), key=lambda pair: pair[1])


def choices(cast: Cast, m: int, order: list[int], *, adding: bool) -> list[Choice]:
    everyone = frozenset(range(1, m + 1))
    current, steps = frozenset() if adding else everyone, []
    for chosen in order:
        before = score(cast, current)
        options = sorted(everyone - current if adding else current)
        changes = {c: score(cast, current ^ {c}) - before for c in options}
        change = changes.pop(chosen)
        rival = max(changes, key=changes.__getitem__)
        steps.append(Choice(chosen, abs(change), rival, abs(changes[rival])))
        current ^= {chosen}
    return steps
