"""Weak and Lindahl priceability: price tables, and the multipliers that rule them out."""

from collections import Counter
from collections.abc import Iterable
from fractions import Fraction
from math import lcm
from typing import NamedTuple

from verifier.cell import Bound
from verifier.election import Profile
from verifier.errors import WrongProof, braces
from verifier.fields import Field, Set, scaled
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
    unit = lcm(unit, *range(1, k + 2))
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
        raise WrongProof(
            f"the ballot {braces(ballot)} has an improving set that costs "
            f"{Fraction(cheapest, table.unit)}, which is not >= 1"
        )
    return price


def prices(field: Field, axiom: str, profile: Profile, committee: Set, work: Work) -> None:
    field.only("prices")
    table = read_table(field, profile.by_ballot(field["prices"]), len(committee))
    work.add(field, profile.size, _check_prices, axiom, profile, committee, table)


def _check_prices(axiom: str, profile: Profile, committee: Set, table: PriceTable) -> None:
    load = dict.fromkeys(committee, 0)
    for ballot, weight in profile.weights.items():
        for c, price in unaffordable(axiom, committee, ballot, table).items():
            load[c] = load.get(c, 0) + weight * price
    worst = max(load, key=load.__getitem__)
    Bound(Fraction(1, len(committee)), strict=True).require(
        Fraction(load[worst], profile.total * table.unit), f"the load of candidate {worst}"
    )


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
    unit = field.limits.denominator([*t, *(w for sets in g.values() for w in sets.values())])
    total = 0
    for ballot, sets in g.items():
        used: Counter[int] = Counter()
        for members, weight in sets.items():
            total += scaled(weight, unit)
            used.update(dict.fromkeys(members, scaled(weight, unit)))
        for c, amount in used.items():
            if amount * profile.total > scaled(t[c - 1], unit) * profile.weights[ballot]:
                raise field["g"].wrong(
                    f"the sets of {braces(ballot)} with candidate {c} weigh "
                    f"{Fraction(amount, unit)}, which is not <= t x = "
                    f"{t[c - 1] * Fraction(profile.weights[ballot], profile.total)}"
                )
    needed = Fraction(sum(t), len(committee))
    if total == 0 or Fraction(total, unit) < needed:
        raise field.wrong(
            f"the g sum to {Fraction(total, unit)}, but must be positive and >= sum(t)/k = {needed}"
        )
