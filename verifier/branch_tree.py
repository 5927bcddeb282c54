"""Upper bounds on the excess of every deviation from one committee."""

from fractions import Fraction
from itertools import accumulate
from typing import NamedTuple

from verifier.cell import Bound, Cell
from verifier.election import Profile
from verifier.errors import braces
from verifier.fields import Field, Set, width
from verifier.prices import PriceTable, read_table
from verifier.work import Work


class BranchTree(NamedTuple):
    cell: Cell
    profile: Profile
    committee: Set
    bound: Bound

    def walk(self, node: Field, work: Work, inside: int = 0, out: int = 0, depth: int = 0) -> None:
        """The sets I and O are bit masks, as every leaf keeps its own until it is checked."""
        node.limits.check("levels in a tree", depth)
        if "branches" not in node:
            node.only("prices")
            rows = self.profile.by_ballot(node["prices"]) if "prices" in node else ()
            table = read_table(node, rows, self.cell.k)
            steps = (self.profile.size + 10 * self.profile.m) * width(table.unit)
            work.add(node, steps, self.check_leaf, inside, out, table)
            return
        node.only("branches", "rest")
        if inside.bit_count() >= self.cell.k or node["branches"].value == []:
            raise node.wrong("a branch needs a candidate, and room for it in the deviation")
        for branch in node["branches"].items():
            branch.only("candidate", "proof")
            bit = 1 << branch["candidate"].integer(1, self.profile.m)
            if bit & (inside | out):
                raise branch["candidate"].wrong("this candidate is not free here")
            self.walk(branch["proof"], work, inside | bit, out, depth + 1)
            out |= bit
        self.walk(node["rest"], work, inside, out, depth + 1)

    def check_leaf(self, taken: int, out: int, table: PriceTable) -> None:
        everyone = range(1, self.profile.m + 1)
        inside = frozenset(c for c in everyone if taken >> c & 1)
        free = frozenset(c for c in everyone if not out >> c & 1) - inside
        room = self.cell.k - len(inside)
        base, load = 0, dict.fromkeys(free, 0)
        for ballot, weight in self.profile.weights.items():
            need = len(ballot & self.committee) + 1 - len(ballot & inside)
            options = ballot & free
            if need <= 0:
                base += weight * table.unit
            elif need <= min(room, len(options)):
                price = table.get(ballot, table.unit // need)
                cheapest = sum(sorted([price[c] for c in options])[:need])
                base += weight * max(0, table.unit - cheapest)
                for c in options:
                    load[c] += weight * price[c]
        largest = sorted(load.values(), reverse=True)[:room]
        for seats, amount in enumerate(accumulate(largest, initial=base), len(inside)):
            support, cost = Fraction(amount, self.profile.total * table.unit), self.cell.cost(seats)
            if seats >= 1 and not self.bound.admits(support - cost):
                what = f"for deviations of size {seats} that contain {braces(inside)}, base + loads"
                self.bound.require(support - cost, f"{what} - cost = {support} - {cost}")
