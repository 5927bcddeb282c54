"""The LP of a leaf: a row for each ballot type, a column for each fact on the path."""

from functools import cache, lru_cache
from math import lcm, prod
from typing import Any, NamedTuple

import numpy as np

from certgen.cells.case_trees.path import Steps
from certgen.definitions.blocks import blocks
from certgen.definitions.cell import Cell, mask, members
from certgen.errors import Undecided
from certgen.exact.game import Game
from certgen.exact.rounding import FREE, Vector, integers
from certgen.solvers import Array
from verifier import Limits


class Column(NamedTuple):
    split: int  # its number on the path
    swap: str = ""  # "OUT>IN", by the names of two blocks; empty for a deviation


class _Swap(NamedTuple):
    """By the numbers of two blocks."""

    out: int
    into: int


class _BestCommittee(NamedTuple):
    """The fact that no swap improves a committee's PAV score among the active voters."""

    active: Array  # by row
    held: Array  # by row: how many members it approves
    first_column: int
    swaps: list[_Swap]  # one for each of its columns


@lru_cache(maxsize=8)
def _counts(sizes: tuple[int, ...]) -> Array:
    """counts[b, row] is how many candidates of block b the row's ballots approve."""
    return np.indices([size + 1 for size in sizes], dtype=np.int16).reshape(len(sizes), -1)


@cache
def _inverses(k: int, kind: type) -> Array:
    """1/n for n from 0 (where it is 0) to k+1; as integers, over lcm(1..k+1)."""
    if kind is float:
        return np.array([0, *(1 / n for n in range(1, k + 2))])
    scale = lcm(*range(1, k + 2))
    return np.array([0, *(scale // n for n in range(1, k + 2))], dtype=kind)


class LeafGame(Game):
    def __init__(self, cell: Cell, path: Steps, *, keep_deviation: bool = False) -> None:
        """With `keep_deviation`, no swap takes out a member of the last deviation."""
        self.cell, self.path = cell, path
        self.scale = lcm(*range(1, cell.k + 2))
        named = blocks(path)
        self.blocks = list(named.values())
        sizes = tuple(block.bit_count() for block in self.blocks)
        self.size = prod(size + 1 for size in sizes)
        if self.size > Limits()["items in one enumeration"]:
            raise Undecided(f"a leaf has {self.size:,} ballot types, too many to check")
        self._sizes, self._counts = np.array(sizes), _counts(sizes)
        self._strides = self.size // np.cumprod(self._sizes + 1)
        self._supports = {
            i: self._approved(case & ~split.own) > self._approved(split.own & ~case)
            for i, (split, case) in enumerate(path)
            if not split.best
        }
        self._seats = [path[i].case.bit_count() for i in self._supports]
        self.columns: list[Column] = [Column(i) for i in self._supports]
        self._best_committees: list[_BestCommittee] = []
        names, kept = list(named), path[-1].case if keep_deviation else 0
        for i, (split, committee) in enumerate(path):
            if split.inactive is None:
                continue
            active = np.ones(self.size, bool)
            for earlier in split.inactive:
                active &= ~self._supports[earlier]
            outs = [
                b for b, bits in enumerate(self.blocks) if bits & committee & ~split.own & ~kept
            ]
            ins = [b for b, bits in enumerate(self.blocks) if not bits & committee]
            swaps = [_Swap(out, into) for out in outs for into in ins]
            held = self._approved(committee)
            self._best_committees.append(_BestCommittee(active, held, len(self.columns), swaps))
            self.columns += [Column(i, f"{names[out]}>{names[into]}") for out, into in swaps]
        self.groups = np.array([FREE if column.swap else 0 for column in self.columns])

    def _approved(self, among: int) -> Array:
        total = np.zeros(self.size, np.int16)
        for counts, block in zip(self._counts, self.blocks, strict=True):
            if block & among:
                total += counts
        return total

    def rows_of(self, ballots: Array) -> list[int]:
        blocks = np.array(self.blocks, ballots.dtype)
        return list((np.bitwise_count(ballots[:, None] & blocks) @ self._strides).tolist())

    def ballot_of(self, row: int) -> int:
        chosen = zip(self.blocks, self._counts[:, row].tolist(), strict=True)
        return mask(c for block, count in chosen for c in members(block)[:count])

    def rows(self, numbers: Array, *, exact: bool) -> Array:
        inverse = _inverses(self.cell.k, object if exact else float)
        counts = self._counts[:, numbers].T.astype(np.int64)
        missing = self._sizes - counts
        supports = np.array([support[numbers] for support in self._supports.values()]).T
        parts = [
            (supports * self.cell.q - self._seats).astype(inverse.dtype) * inverse[self.cell.q]
        ]
        for fact in self._best_committees:
            if fact.swaps:
                outs, ins = np.array(fact.swaps).T
                u, on = fact.held[numbers, None], fact.active[numbers, None]
                liked = missing[:, outs] * counts[:, ins]
                disliked = counts[:, outs] * missing[:, ins]
                parts.append(disliked * inverse[u * on] - liked * inverse[(u + 1) * on])
        return np.hstack(parts)

    def float_values(self, weights: Array) -> Array:
        return self._values(weights.tolist(), float)

    def exact_values(self, numerators: tuple[int, ...]) -> Array:
        largest = 4 * sum(numerators) * self.scale * int(self._sizes.max()) ** 2
        return self._values(list(numerators), integers(largest))

    def _values(self, weights: list[Any], kind: type) -> Array:
        inverse = _inverses(self.cell.k, kind)
        cost = sum(q * seats for q, seats in zip(weights, self._seats, strict=False))
        total: Array = np.full(self.size, -cost * inverse[self.cell.q], kind)
        for q, support in zip(weights, self._supports.values(), strict=False):
            if q:
                total += np.array([0, q * inverse[1]], kind).take(support)
        counts: Array = self._counts.astype(kind)
        for active, held, first_column, swaps in self._best_committees:
            table: Array = np.zeros((len(self.blocks),) * 2, kind)
            for swap, weight in zip(swaps, weights[first_column:], strict=False):
                if weight:
                    table[swap] = weight
            outs = np.flatnonzero(table.any(axis=1))
            if len(outs):
                # Swaps in which both candidates are approved are neither liked nor disliked.
                both = ((table[outs] @ counts) * counts[outs]).sum(axis=0)
                liked = (self._sizes @ table) @ counts - both
                disliked = (table @ self._sizes) @ counts - both
                total += disliked * inverse.take(held * active)
                total -= liked * inverse.take((held + 1) * active)
        return total


def entry(path: Steps, columns: list[Column], weights: Vector) -> list[Any]:
    """The weights as the certificate lists them."""
    items: list[Any] = [{} if step.split.best else "0" for step in path]
    for (i, swap), weight in zip(columns, weights.fractions(), strict=True):
        if swap and weight:
            items[i][swap] = str(weight)
        elif not swap:
            items[i] = str(weight)
    return items
