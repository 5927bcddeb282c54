"""The facts on a path of a case tree, and the blocks that they cut the candidates into."""

from typing import NamedTuple

from verifier.fields import Set


class Deviation(NamedTuple):
    """`deviation` is a violating deviation from `committee`."""

    committee: Set
    deviation: Set

    def part(self, candidate: int) -> str:
        return "W" * (candidate in self.committee) + "T" * (candidate in self.deviation) or "-"


class Best(NamedTuple):
    """`committee` has the best PAV score on the active ballots among supersets of `fixed`."""

    fixed: Set
    committee: Set
    inactive: tuple[Deviation, ...]

    def part(self, candidate: int) -> str:
        return "F" * (candidate in self.fixed) + "W" * (candidate in self.committee) or "-"


Path = tuple[Deviation | Best, ...]
Blocks = dict[str, list[int]]  # by name, each in increasing order; without unused candidates


def refine(blocks: Blocks, fact: Deviation | Best, depth: int) -> Blocks:
    """The blocks below `fact`, from those of the `depth` facts above it."""
    fresh = sorted((fact[0] | fact[1]).difference(*blocks.values()))  # from the fact's two sets
    finer: Blocks = {}
    for name, block in [*blocks.items(), ("/".join("-" * depth), fresh)]:
        prefix = name + "/" if depth else ""
        for candidate in block:
            finer.setdefault(prefix + fact.part(candidate), []).append(candidate)
    return finer
