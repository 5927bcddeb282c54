"""Upper bounds on the paper's DLP for one deviation function."""

from fractions import Fraction

from verifier.ballot_types import BallotTypes
from verifier.cell import Bound, Cell
from verifier.errors import braces
from verifier.fields import Field, Set, scaled, width
from verifier.leaf import add_support
from verifier.path import Deviation
from verifier.work import Work

Function = dict[Set, Set]


def lottery(field: Field, cell: Cell, function: Function, bound: Fraction, work: Work) -> None:
    """The fields `lottery` and `u` are feasible for DLP, with an objective of at most `bound`."""
    q = {cell.committee(key): weight.weight() for key, weight in field["lottery"].entries()}
    unit = field.limits.denominator(q.values())
    if sum(q.values()) != 1:
        raise field["lottery"].wrong(f"the probabilities sum to {sum(q.values())}, not 1")
    u = field["u"].rational()
    cost = sum(p * cell.cost(len(function[committee])) for committee, p in q.items())
    if u - cost > bound:
        raise field["u"].wrong(f"the objective {u} - {cost} = {u - cost} is not <= {bound}")
    pairs = {Deviation(w, function[w]): scaled(p, unit) for w, p in q.items() if p}
    cuts = [members for pair in pairs for members in pair]
    blocks = [frozenset[int]().union(*cuts)]
    for cut in cuts:
        blocks = [part for block in blocks for part in (block & cut, block - cut) if part]
        size = field.limits.count([width(unit), *(len(block) + 1 for block in blocks)])
    types = BallotTypes(map(sorted, blocks))
    work.add(field["lottery"], size * len(pairs), _at_most_u, types, pairs, unit, u)


def _at_most_u(types: BallotTypes, pairs: dict[Deviation, int], unit: int, u: Fraction) -> None:
    total = types.zeros()
    for pair, weight in pairs.items():
        total = add_support(total, types, pair, weight)
    ballot = braces(types.highest(total))
    Bound(u).require(Fraction(max(total), unit), f"the chance that the ballot {ballot} deviates")


def constructions(field: Field, cell: Cell, function: Function, work: Work) -> list[Fraction]:
    """The bounds of the paper's two theorems, each reached by a lottery."""
    sizes = [len(deviation) for deviation in function.values()]
    remaining = {}  # the theorems that apply, with the number n in their bound -1/(kn)
    if sum(size > 1 for size in sizes) <= 1:
        remaining["singleton"] = cell.k + 2 - max(sizes)
    if cell.m == cell.k + 1:
        remaining["large-committee"] = cell.k + 1
    bounds = []
    for item in field.items():
        item.only("theorem", "lottery", "u", "bound")
        theorem = item["theorem"].choice(("singleton", "large-committee"))
        if theorem not in remaining:
            raise item["theorem"].wrong("the theorem does not apply, or is listed twice")
        bound = Fraction(-1 if cell.quota == "hare" else 0, cell.k * remaining.pop(theorem))
        if item["bound"].rational() != bound:
            raise item["bound"].wrong(f"the theorem's bound is {bound}")
        lottery(item, cell, function, bound, work)
        bounds.append(bound)
    return bounds
