"""Functions of a ballot that depend only on how many candidates of each block it approves.

Such a function is a list with one value for each type. The first block's count varies fastest.
"""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import repeat
from math import prod
from operator import add

from verifier.fields import Set

Swaps = dict[tuple[int, int], int]  # weights, by the blocks of the candidates out and in


class BallotTypes:
    """Every set passed to a method must be a union of blocks."""

    def __init__(self, blocks: Iterable[list[int]]) -> None:
        self.blocks = list(blocks)
        self.sizes = tuple(map(len, self.blocks))

    def zeros(self) -> list[int]:
        return [0] * prod(size + 1 for size in self.sizes)

    def highest(self, values: list[int]) -> list[int]:
        """A ballot at which the function is highest."""
        members, position = [], values.index(max(values))
        for block in self.blocks:
            position, approved = divmod(position, len(block) + 1)
            members += block[:approved]
        return members

    def approved(self, among: Set, minus: Set = frozenset()) -> Sequence[int]:
        """|A ∩ among| - |A ∩ minus|."""
        signs = tuple((block[0] in among) - (block[0] in minus) for block in self.blocks)
        return _shared(self.sizes, signs, 0)

    def swaps(self, weights: Swaps) -> list[int]:
        """The weight of the swaps that take out an unapproved candidate for an approved one.

        With counts a, that is the sum of weights[i, j] * (sizes[i] - a[i]) * a[j], for i != j.
        """
        values = [0]
        for j, size in enumerate(self.sizes):
            # What one more approval in block j adds, given the counts in the blocks before it.
            start = sum(w * self.sizes[i] for (i, into), w in weights.items() if into == j)
            slopes = [-weights.get((i, j), 0) - weights.get((j, i), 0) for i in range(j)]
            values = _extend(values, size, _linear(self.sizes[:j], slopes, start))
        return values


def _extend(values: list[int], size: int, step: Iterable[int]) -> list[int]:
    """Add a block of `size` candidates, each of whom adds `step` when approved."""
    layer = values  # only read before `values` grows
    for _ in range(size):
        layer = list(map(add, layer, step))
        values += layer
    return values


def _linear(sizes: Sequence[int], slopes: Sequence[int], start: int) -> list[int]:
    values = [start]
    for size, slope in zip(sizes, slopes, strict=True):
        values = _extend(values, size, repeat(slope)) if slope else values * (size + 1)
    return values


_shared = lru_cache(maxsize=16)(_linear)  # sibling leaves ask for the same counts again and again
