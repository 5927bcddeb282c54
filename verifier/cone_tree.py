"""Stability implies priceability in a cell: cover the possible multipliers t with cones."""

from fractions import Fraction
from itertools import combinations
from math import gcd
from typing import NamedTuple

from verifier.cell import Bound, Cell, supports
from verifier.errors import braces
from verifier.fields import Field, Set, scaled, width
from verifier.prices import PriceTable, read_table, unaffordable
from verifier.work import Work

Ray = tuple[int, ...]


def cone_tree(node: Field, cell: Cell, m: int, axiom: str, work: Work) -> None:
    node.limits.count(2 for _ in range(m))
    rays = [tuple(int((0 if i < cell.k else cell.k) <= c <= i) for c in range(m)) for i in range(m)]
    _ConeTree(cell, m, axiom).walk(node, rays, work, 0)


class _ConeTree(NamedTuple):
    cell: Cell
    m: int
    axiom: str

    def walk(self, node: Field, rays: list[Ray], work: Work, depth: int) -> None:
        node.limits.check("levels in a tree", depth)
        if "edge" not in node:
            self.leaf(node, rays, work)
            return
        node.only("edge", "mix", "pieces")
        i, j = (item.integer(0, self.m - 1) for item in node["edge"].items(2))
        a, b = (item.integer(1) for item in node["mix"].items(2))
        if i == j:
            raise node["edge"].wrong("an edge joins two different rays")
        mixed = [a * s + b * t for s, t in zip(rays[i], rays[j], strict=True)]
        ray = tuple(entry // gcd(*mixed) for entry in mixed)
        node.limits.check("bits in a common denominator", max(ray).bit_length())
        for replaced, piece in zip((i, j), node["pieces"].items(2), strict=True):
            self.walk(piece, [*rays[:replaced], ray, *rays[replaced + 1 :]], work, depth + 1)

    def leaf(self, node: Field, rays: list[Ray], work: Work) -> None:
        node.only("prices", "rays")
        rows = ((key.candidates(self.m), row) for key, row in node["prices"].entries())
        table = read_table(node, rows, self.cell.k)
        for ray, field in zip(rays, node["rays"].items(self.m), strict=True):
            y = {self.cell.deviation(key): weight.weight() for key, weight in field.entries()}
            unit = field.limits.denominator(y.values())
            steps = 2**self.m * 3 * (self.m + len(y)) * width(unit, table.unit, *ray)
            work.add(field, steps, self.check_ray, table, ray, y, unit)

    def check_ray(self, table: PriceTable, ray: Ray, y: dict[Set, Fraction], unit: int) -> None:
        """For every ballot: p·t - sum(t)/k - sum of y e(W,T) is below 0, or at most 0."""
        committee, everyone = frozenset(range(1, self.cell.k + 1)), range(1, self.m + 1)
        whole = {deviation: scaled(weight, unit) * table.unit for deviation, weight in y.items()}

        def varying(ballot: Set) -> int:
            price = unaffordable(self.axiom, committee, ballot, table)
            support = sum(w for t, w in whole.items() if supports(ballot, t, committee))
            return unit * sum(p * ray[c - 1] for c, p in price.items()) - support

        ballots = (frozenset(a) for n in range(self.m + 1) for a in combinations(everyone, n))
        worst = max(ballots, key=varying)
        cost = sum(weight * self.cell.cost(len(deviation)) for deviation, weight in y.items())
        gap = Fraction(varying(worst), unit * table.unit) - Fraction(sum(ray), self.cell.k) + cost
        what = f"for the ray t = {ray} and the ballot {braces(worst)}, p.t - sum(t)/k - sum(y e)"
        Bound(Fraction(0), self.cell.quota == "droop" or not any(y.values())).require(gap, what)
