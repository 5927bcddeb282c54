"""Upper bounds on a cell's value: walk the case tree and see that no case is left out."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count, islice, product

from verifier.cell import Bound, Cell
from verifier.fields import Field, Set, spell
from verifier.leaf import Weights, check_leaf, read_weights
from verifier.path import Best, Blocks, Deviation, Path, refine
from verifier.work import Work


def case_tree(field: Field, cell: Cell, bound: Bound, work: Work) -> None:
    field.only("tree", "leaves")
    if not bound.admits(-cell.cost(1)):
        raise field.wrong(f"the bound {bound.value} is below -1/Q, so the cases are not complete")
    walk = _Walk(cell, bound, work, list(field["leaves"].items()), {})
    walk.node(field["tree"], (), {})
    unused = set(range(len(walk.entries))) - {index for index, _ in walk.weights}
    if unused:
        raise walk.entries[min(unused)].wrong("no leaf uses this entry")


@dataclass
class _Walk:
    cell: Cell
    bound: Bound
    work: Work
    entries: list[Field]
    weights: dict[tuple[int, tuple[type, ...]], Weights]  # read once for each shape of path

    def node(self, node: Field, path: Path, blocks: Blocks) -> None:
        node.limits.check("levels in a tree", len(path))
        if not isinstance(node.value, dict):
            self.leaf(node, path, blocks)
            return
        split = self.best_split if "fixed" in node else self.deviation_split
        for fact, child in split(node, path, blocks):
            self.node(child, (*path, fact), refine(blocks, fact, len(path)))

    def deviation_split(
        self, node: Field, path: Path, blocks: Blocks
    ) -> Iterator[tuple[Deviation | Best, Field]]:
        node.only("committee", "cases")
        committee = self.cell.committee(node["committee"])
        cases = self.canonical(node, blocks, committee, frozenset(), self.cell.largest)
        node["cases"].cover((spell(t) for t in cases if not t <= committee), "case")
        for key, child in node["cases"].entries():
            yield Deviation(committee, self.cell.deviation(key)), child

    def best_split(
        self, node: Field, path: Path, blocks: Blocks
    ) -> Iterator[tuple[Deviation | Best, Field]]:
        node.only("fixed", "inactive", "cases")
        fixed = node["fixed"].candidates(self.cell.m)
        if len(fixed) > self.cell.k:
            raise node["fixed"].wrong(f"no committee of {self.cell.k} contains this set")
        inactive = []
        number = -1
        for item in node["inactive"].items():
            number = item.integer(number + 1, len(path) - 1)
            fact = path[number]
            if not isinstance(fact, Deviation):
                raise item.wrong(f"split {number} is not a deviation split")
            inactive.append(fact)
        cases = self.canonical(node, blocks, fixed, fixed, self.cell.k)
        node["cases"].cover((spell(w) for w in cases if len(w) == self.cell.k), "case")
        for key, child in node["cases"].entries():
            yield Best(fixed, self.cell.committee(key), tuple(inactive)), child

    def canonical(
        self, node: Field, blocks: Blocks, own: Set, base: Set, most: int
    ) -> Iterator[Set]:
        """The canonical supersets of `base` (which is `own` or empty) with up to `most` members."""
        used = own.union(*blocks.values())
        numbers = count(1) if self.cell.m is None else range(1, self.cell.m + 1)
        parts = [
            sorted(own.difference(*blocks.values())),
            list(islice((c for c in numbers if c not in used), most)),
        ]
        for block in blocks.values():
            parts += [[c for c in block if c in own], [c for c in block if c not in own]]
        parts = [part for part in parts if base.isdisjoint(part)]
        room = most - len(base)
        ranges = [range(min(len(part), room) + 1) for part in parts]
        self.work.spend(node, node.limits.count(map(len, ranges)))
        for counts in product(*ranges):
            if sum(counts) <= room:
                yield base.union(*(part[:n] for part, n in zip(parts, counts, strict=True)))

    def leaf(self, node: Field, path: Path, blocks: Blocks) -> None:
        index = node.integer(0, len(self.entries) - 1)
        key = (index, tuple(map(type, path)))
        if key not in self.weights:
            self.weights[key] = read_weights(self.entries[index], path, self.cell.k)
        types = node.limits.count(len(block) + 1 for block in blocks.values())
        weights = self.weights[key]
        steps = types * len(path) * (1 + weights.unit.bit_length() // 256)
        self.work.add(node, steps, check_leaf, self.cell, self.bound, path, blocks, weights)
