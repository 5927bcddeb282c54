"""Upper bounds on a cell's value: walk the case tree and see that no case is left out."""

from collections.abc import Iterator
from itertools import count, islice, product

from verifier.cell import Bound, Cell
from verifier.fields import Field, Set, spell
from verifier.leaf import Weights, check_leaf, read_weights
from verifier.limits import harmonic_unit
from verifier.path import Best, Blocks, Deviation, Path, refine
from verifier.work import Work

Cases = Iterator[tuple[Deviation | Best, Field]]  # the fact that each case adds, and its proof


def case_tree(field: Field, cell: Cell, bound: Bound, work: Work) -> None:
    field.only("tree", "leaves")
    if not bound.admits(-cell.cost(1)):
        raise field.wrong(f"the bound {bound.value} is below -1/Q, so the cases are not complete")
    walk = _Walk(cell, bound, work, field["leaves"])
    walk.node(field["tree"], (), {})
    used = {index for index, _ in walk.weights}
    for index, entry in enumerate(walk.entries):
        if index not in used:
            raise entry.wrong("no leaf uses this entry")


class _Walk:
    def __init__(self, cell: Cell, bound: Bound, work: Work, leaves: Field) -> None:
        self.cell, self.bound, self.work, self.entries = cell, bound, work, list(leaves.items())
        self.harmonic = harmonic_unit(cell.k, leaves.limits)
        self.weights: dict[tuple[int, tuple[type, ...]], Weights] = {}  # by entry and path's shape

    def node(self, node: Field, path: Path, blocks: Blocks) -> None:
        node.limits.check("levels in a tree", len(path))
        if not isinstance(node.value, dict):
            self.leaf(node, path, blocks)
            return
        split = self.best_split if "fixed" in node else self.deviation_split
        for fact, child in split(node, path, blocks):
            self.node(child, (*path, fact), refine(blocks, fact, len(path)))

    def deviation_split(self, node: Field, path: Path, blocks: Blocks) -> Cases:
        node.only("committee", "cases")
        committee = self.cell.committee(node["committee"])
        cases = self.canonical(node, self.parts(blocks, committee), 1, self.cell.largest)
        node["cases"].cover((spell(t) for t in cases if not t <= committee), "case")
        for key, child in node["cases"].entries():
            yield Deviation(committee, self.cell.deviation(key)), child

    def best_split(self, node: Field, path: Path, blocks: Blocks) -> Cases:
        node.only("fixed", "inactive", "cases")
        fixed = node["fixed"].candidates(self.cell.m)
        room = self.cell.k - len(fixed)
        if room < 0:
            raise node["fixed"].wrong(f"no committee of {self.cell.k} contains this set")
        inactive, number = [], -1
        for item in node["inactive"].items():
            number = item.integer(number + 1, len(path) - 1)
            if not isinstance(fact := path[number], Deviation):
                raise item.wrong(f"split {number} is not a deviation split")
            inactive.append(fact)
        parts = [part for part in self.parts(blocks, fixed) if fixed.isdisjoint(part)]
        others = self.canonical(node, parts, room, room)
        node["cases"].cover((spell(fixed | rest) for rest in others), "case")
        for key, child in node["cases"].entries():
            yield Best(fixed, self.cell.committee(key), tuple(inactive)), child

    def parts(self, blocks: Blocks, own: Set) -> list[list[int]]:
        """The blocks, cut by the node's own set. Of the unused candidates, k are enough."""
        used = own.union(*blocks.values())
        numbers = count(1) if self.cell.m is None else range(1, self.cell.m + 1)
        unused = list(islice((c for c in numbers if c not in used), self.cell.k))
        parts = [sorted(own.difference(*blocks.values())), unused]
        for block in blocks.values():
            parts += [[c for c in block if c in own], [c for c in block if c not in own]]
        return [part for part in parts if part]

    def canonical(self, node: Field, parts: list[list[int]], low: int, high: int) -> Iterator[Set]:
        """The sets with `low` to `high` members that take the first candidates of each part."""
        ranges = [range(min(len(part), high) + 1) for part in parts]
        self.work.spend(node, node.limits.count(map(len, ranges)))
        for counts in product(*ranges):
            if low <= sum(counts) <= high:
                yield frozenset(c for part, n in zip(parts, counts, strict=True) for c in part[:n])

    def leaf(self, node: Field, path: Path, blocks: Blocks) -> None:
        index = node.integer(0, len(self.entries) - 1)
        key = (index, tuple(map(type, path)))
        if key not in self.weights:
            self.weights[key] = read_weights(self.entries[index], path, self.harmonic)
        weights = self.weights[key]
        size = node.limits.count([weights.width, *(len(block) + 1 for block in blocks.values())])
        steps = size * len(path)
        self.work.add(node, steps, check_leaf, self.cell, self.bound, path, blocks, weights)
