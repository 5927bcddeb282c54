"""Lower bounds: under one profile, every committee is beaten by its listed deviation."""

from fractions import Fraction
from itertools import combinations

from verifier.cell import Bound, Cell
from verifier.election import Profile, read_distribution
from verifier.errors import WrongProof, braces
from verifier.fields import Field, Set, spell
from verifier.work import Work


def witness(field: Field, cell: Cell, value: Fraction, work: Work) -> None:
    field.only("size", "distribution", "deviations")
    size = field["size"].integer(cell.k + 1, cell.m or cell.k + 1)
    profile = read_distribution(field["distribution"], size)
    every_committee_beaten(field["deviations"], cell._replace(m=size), profile, value, work)


def every_committee_beaten(
    field: Field, cell: Cell, profile: Profile, value: Fraction, work: Work
) -> dict[Set, Set]:
    """Read a deviation function, and owe an excess of at least `value` for each committee."""
    committees = 1
    for i in range(min(cell.k, profile.m - cell.k)):
        committees = field.limits.count([committees * (profile.m - i) // (i + 1)])
    field.cover(map(spell, combinations(range(1, profile.m + 1), cell.k)), "committee")
    function, below = {}, Bound(value, strict=True)
    for key, entry in field.entries():
        committee, deviation = cell.committee(key), cell.deviation(entry)
        function[committee] = deviation
        work.add(entry, profile.size, beats, cell, profile, committee, deviation, below)
    return function


def beats(cell: Cell, profile: Profile, committee: Set, deviation: Set, bound: Bound) -> None:
    """The deviation's excess breaks the bound."""
    support, cost = profile.support(deviation, committee), cell.cost(len(deviation))
    if bound.admits(support - cost):
        excess = f"the excess of {braces(deviation)} is {support} - {cost} = {support - cost}"
        raise WrongProof(f"{excess}, which is not {'>=' if bound.strict else '>'} {bound.value}")
