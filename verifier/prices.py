"""Weak and Lindahl priceability: price tables, and the multipliers that rule them out."""

from collections.abc import Iterable
from fractions import Fraction
from math import lcm
from typing import NamedTuple

from verifier.cell import Bound
from verifier.election import Profile
from verifier.errors import WrongProof, braces
from verifier.fields import Field, Set, scaled, width
from verifier.limits import harmonic_unit
from verifier.work import Work

AXIOMS = ("weak", "lindahl")


class PriceTable(NamedTuple):
    listed: dict[Set, list[int]]  # multiplied by `unit`
    unit: int  # a multiple of 1, 2, ..., k+1

    def get(self, ballot: Set, default: int) -> dict[int, int]:
        if ballot in self.listed:
            return dict(zip(sorted(ballot), self.listed[ballot], strict=True))
        return dict.fromkeys(ballot, default)


def read_table(place: Field, rows: Iterable[tuple[Set, Field]], k: int) -> PriceTable:
    table = {ballot: [item.weight() for item in row.items(len(ballot))] for ballot, row in rows}
    unit = place.limits.denominator(price for row in table.values() for price in row)
    unit = lcm(unit, harmonic_unit(k, place.limits))
    return PriceTable({a: [scaled(p, unit) for p in row] for a, row in table.items()}, unit)


def unaffordable(axiom: str, committee: Set, ballot: Set, table: PriceTable) -> dict[int, int]:
    """The ballot's prices, after checking that its cheapest improving set costs at least 1."""
    if ballot <= committee:
        return table.get(ballot, 0)
    held = ballot & committee
    price = table.get(ballot, table.unit // (len(held) + 1))
    if axiom == "weak":
        cheapest = sum(price[c] for c in held) + min(price[c] for c in ballot - committee)
    else:
        cheapest = sum(sorted(price.values())[: len(held) + 1])
    if cheapest < table.unit:
        cost = f"costs {Fraction(cheapest, table.unit)}, which is not >= 1"
        raise WrongProof(f"the cheapest improving set of the ballot {braces(ballot)} {cost}")
    return price


def prices(field: Field, axiom: str, profile: Profile, committee: Set, work: Work) -> None:
    field.only("prices")
    table = read_table(field, profile.by_ballot(field["prices"]), len(committee))
    work.add(field, profile.size * width(table.unit), _loads, axiom, profile, committee, table)


def _loads(axiom: str, profile: Profile, committee: Set, table: PriceTable) -> None:
    load = dict.fromkeys(committee, 0)
    for ballot, weight in profile.weights.items():
        for c, price in unaffordable(axiom, committee, ballot, table).items():
            load[c] = load.get(c, 0) + weight * price
    worst = max(load, key=load.__getitem__)
    bound = Bound(Fraction(1, len(committee)), strict=True)
    bound.require(Fraction(load[worst], profile.total * table.unit), f"candidate {worst}'s load")


def no_prices(field: Field, axiom: str, profile: Profile, committee: Set) -> None:
    field.only("t", "g")
    t = [item.weight() for item in field["t"].items(profile.m)]
    g = {}
    for ballot, row in profile.by_ballot(field["g"]):
        held = ballot & committee
        sets = {key.candidates(profile.m): weight.weight() for key, weight in row.entries()}
        for members in sets:
            adds_one = held <= members and len(members) == len(held) + 1
            improves = adds_one if axiom == "weak" else len(members) > len(held)
            if not (members <= ballot and improves):
                raise row.wrong(f"{braces(members)} is not an improving set of this ballot")
        g[ballot] = sets
    # This limit keeps the sums below short.
    field.limits.denominator([*t, *(w for sets in g.values() for w in sets.values())])
    for ballot, sets in g.items():
        used: dict[int, Fraction] = {}
        for members, weight in sets.items():
            used.update((c, used.get(c, 0) + weight) for c in members)
        for c, amount in used.items():
            if amount > (most := t[c - 1] * Fraction(profile.weights[ballot], profile.total)):
                what = f"the g of the ballot {braces(ballot)} on sets with candidate {c}"
                raise field["g"].wrong(f"{what} sum to {amount}, which is not <= t x = {most}")
    total, least = sum(sum(sets.values()) for sets in g.values()), Fraction(sum(t), len(committee))
    if total == 0 or total < least:
        raise field.wrong(f"the g sum to {total}, but must be positive and >= sum(t)/k = {least}")
