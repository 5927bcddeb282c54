"""Upper bounds on the excess of every deviation from one committee."""

from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate

from verifier.cell import Bound, Cell
from verifier.election import Profile
from verifier.errors import braces
from verifier.fields import Field, Set
from verifier.prices import PriceTable, read_table
from verifier.work import Work

Choices = tuple[int, ...]  # c puts candidate c in the deviation, and -c keeps it out


@dataclass(frozen=True)
class BranchTree:
    cell: Cell
    profile: Profile
    committee: Set
    bound: Bound

    def walk(self, node: Field, work: Work, choices: Choices = (), depth: int = 0) -> None:
        node.limits.check("levels in a tree", depth)
        if "branches" not in node:
            node.only("prices")
            rows = self.profile.by_ballot(node["prices"]) if "prices" in node else ()
            table = read_table(node, rows, self.cell.k)
            work.add(node, self.profile.size + self.profile.m, self.check_leaf, choices, table)
            return
        node.only("branches", "rest")
        if sum(c > 0 for c in choices) >= self.cell.k or node["branches"].value == []:
            raise node.wrong("a branch needs a candidate, and room for it in the deviation")
        for branch in node["branches"].items():
            branch.only("candidate", "proof")
            c = branch["candidate"].integer(1, self.profile.m)
            if c in choices or -c in choices:
                raise branch["candidate"].wrong(f"candidate {c} is not free here")
            work.spend(branch, len(choices))
            self.walk(branch["proof"], work, (*choices, c), depth + 1)
            choices = (*choices, -c)
        self.walk(node["rest"], work, choices, depth + 1)

    def check_leaf(self, choices: Choices, table: PriceTable) -> None:
        inside = frozenset(c for c in choices if c > 0)
        free = frozenset(range(1, self.profile.m + 1)).difference(map(abs, choices))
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
            support = Fraction(amount, self.profile.total * table.unit)
            cost = self.cell.cost(seats)
            if seats >= 1 and not self.bound.admits(support - cost):
                which = f"deviations of size {seats} that contain {braces(inside)}"
                self.bound.require(support - cost, f"for {which}, the bound {support} - {cost}")
