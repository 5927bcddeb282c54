"""Guesses at the rationals behind floats, simplest first. The caller tests each one exactly."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from math import lcm
from typing import NamedTuple

import numpy as np

from certgen.solvers import Array

FREE = -1  # the group of the entries that need not sum to anything
FINE_GRIDS = (60, 120, 360, 840, 5040, 55440, 720720, 10**9)
GRIDS = (1, 2, 6, 12, 24, *FINE_GRIDS)
_ZERO = 1e-10  # a float up to here stands for 0


class Vector(NamedTuple):
    """Rationals over one denominator."""

    numerators: tuple[int, ...]
    unit: int

    @staticmethod
    def of(numbers: Sequence[Fraction]) -> "Vector":
        unit = lcm(*(number.denominator for number in numbers))
        return Vector(tuple(n.numerator * (unit // n.denominator) for n in numbers), unit)

    def fractions(self) -> list[Fraction]:
        return [Fraction(n, self.unit) for n in self.numerators]


def integers(largest: int) -> type:
    """The quickest array type that holds whole numbers up to this size exactly."""
    return np.int64 if largest < 2**62 else object


def on_grid(values: Array, groups: Array, unit: int) -> Vector:
    """Multiples of 1/unit. Entries with the same group number >= 0 keep their sum of 1."""
    exact = np.maximum(values, 0) * unit
    whole = np.rint(exact).astype(np.int64)
    grouped = groups >= 0
    for group in np.flatnonzero(np.bincount(groups[grouped], whole[grouped]) != unit):
        where = np.flatnonzero(groups == group)
        shares = exact[where] * (unit / exact[where].sum())
        whole[where] = np.floor(shares)
        losers = np.argsort(whole[where] - shares, kind="stable")
        whole[where[losers[: unit - whole[where].sum()]]] += 1
    return Vector(tuple(whole.tolist()), unit)


def nearest(values: Array, groups: Array, limits: Iterable[int]) -> Iterator[Vector]:
    """Each entry as its closest fraction with a denominator up to the limit; groups sum to 1."""
    from sympy import Rational

    precise = {j: Rational(float(v)) for j, v in enumerate(values) if v > _ZERO}
    previous = None
    for limit in limits:
        numbers = [Fraction(0)] * len(values)
        sums = dict.fromkeys(groups.tolist(), Fraction(0))
        for j, number in precise.items():
            close = number.limit_denominator(limit)
            numbers[j] = Fraction(int(close.p), int(close.q))
            sums[groups[j]] += numbers[j]
        sums[FREE] = Fraction(1)
        if numbers != previous and all(sums.values()):
            yield Vector.of([n and n / sums[g] for n, g in zip(numbers, groups, strict=True)])
        previous = numbers
