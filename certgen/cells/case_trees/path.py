"""Paths of a case tree, and the cases of a split. Sets are bit masks."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import reduce
from itertools import accumulate, product
from math import prod
from operator import or_

from certgen.definitions.blocks import Split, blocks
from certgen.definitions.cell import Bound, Cell, mask, members
from certgen.runs.trees import Step


@dataclass(frozen=True)
class Problem:
    cell: Cell
    bound: Bound
    method: str  # "auto" or "lottery"

    def __str__(self) -> str:
        return f"{self.cell} value {'<' if self.bound.strict else '<='} {self.bound.value}"

    @property
    def level(self) -> Fraction:
        return self.bound.value


Steps = tuple[Step[Split, int], ...]


def pieces(cell: Cell, path: Steps, own: int) -> list[int]:
    """The blocks that a split sees, with as many unused candidates as one case can take."""
    used = sum(blocks(path).values())
    top = (used | own).bit_length() + cell.k
    unused = members(((1 << min(top, cell.m or top)) - 1) & ~(used | own))[: cell.k]
    cut = [block & side for block in blocks(path).values() for side in (own, ~own)]
    return [piece for piece in (*cut, own & ~used, mask(unused)) if piece]


def cases(cell: Cell, path: Steps, split: Split) -> list[int]:
    """One set for each orbit, smallest first."""
    parts = pieces(cell, path, split.own)
    if split.best:
        room = cell.k - split.own.bit_count()
        extras = _canonical([part for part in parts if not part & split.own], room)
        return [split.own | extra for extra in extras if extra.bit_count() == room]
    deviations = (t for t in _canonical(parts, cell.largest) if t & ~split.own)
    return sorted(deviations, key=lambda t: (t.bit_count(), (t & ~split.own).bit_count()))


def prefixes(block: int) -> list[int]:
    """The block's first 0, 1, 2, ... candidates."""
    return list(accumulate((mask([c]) for c in members(block)), initial=0))


def deviation_union(path: Steps) -> int:
    return reduce(or_, (step.case for step in path if not step.split.best), 0)


def _canonical(parts: list[int], most: int) -> Iterator[int]:
    choices = (prefixes(part)[: most + 1] for part in parts)
    return (bits for bits in map(sum, product(*choices)) if bits.bit_count() <= most)


def effort(cell: Cell, path: Steps) -> int:
    """About how many ballot types the leaves of a further deviation split would have in all."""
    sizes = [piece.bit_count() for piece in pieces(cell, path, 0)]
    return prod(
        sum((t + 1) * (size - t + 1) for t in range(min(size, cell.largest) + 1)) for size in sizes
    )
