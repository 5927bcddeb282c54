"""Exact guesses at what the pricing LPs find in floats, simplest first. The caller tests them."""

from collections.abc import Iterator
from math import gcd

import numpy as np

from certgen.exact.rounding import FREE, GRIDS, Vector, nearest, on_grid
from certgen.solvers import Array

_TOPS = (1, 2, 3, 4, 6, 12, 60, 840, 10**6)  # for the largest of some rounded weights
_SMALL_DENOMINATOR, _LARGE_DENOMINATOR = 30, 1000
_LARGEST_UNIT = 10**30
_SAME_LEVEL = 1e-6
_MOST_LEVELS = 40


def mixture_weights(multipliers: Array, groups: Array) -> Iterator[Vector]:
    """Those of each group sum to 1."""
    yield from (on_grid(multipliers, groups, unit) for unit in GRIDS)
    guesses = nearest(multipliers, groups, [_LARGE_DENOMINATOR])
    yield from (guess for guess in guesses if guess.unit < _LARGEST_UNIT)


def whole_numbers(point: Array) -> Iterator[Array]:
    """In about these proportions, and with these signs."""
    point = point / abs(point).max()
    for top in _TOPS:
        whole = np.rint(point * top).astype(int)
        yield whole // gcd(*whole.tolist())
    limits = _SMALL_DENOMINATOR, _LARGE_DENOMINATOR
    for guess in nearest(abs(point), np.full(len(point), FREE), limits):
        yield np.array(guess.numerators, dtype=object) * np.sign(point).astype(int)


def simple_weights(point: Array) -> Iterator[Array]:
    """`whole_numbers` for weights >= 0, but zeros and ones first, since people read them."""
    point = point / point.max()
    levels = np.unique(np.round(point[point > _SAME_LEVEL] / _SAME_LEVEL))[::-1] * _SAME_LEVEL
    yield from ((point > level - _SAME_LEVEL).astype(int) for level in levels[:_MOST_LEVELS])
    yield from whole_numbers(point)
