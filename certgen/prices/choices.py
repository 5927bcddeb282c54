"""Each ballot's cheapest prices that put its improving sets out of reach.

A ballot that needs r more candidates has few extreme choices: give its j dearest candidates away
and charge 1/(r-j) for the rest. For weak priceability: charge 1 for one member, or 1 for every
non-member. So a choice is one denominator for each approval, with 0 for no charge.

With a budget, a ballot that still lacks the utility d charges min(1, utility/d). Giving the dearest
away first is then a good guess at the cheapest prices, which it would take a knapsack to find.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from certgen.solvers import Array

MOST_GIVEN = 35  # the most goods that a mixture can say a ballot gives away, short of all
_ONE_BLOCK = 4096  # a matrix with fewer entries is not worth splitting


class Choice(NamedTuple):
    denominators: Array  # by entry
    costs: Array  # by buyer: p·t, times the market's `scale` if t is whole numbers


class _Block(NamedTuple):
    """Buyers with about equally many entries, so that their choices are made on one matrix."""

    buyers: Array
    goods: Array  # a row for each buyer, filled up with a good that does not exist
    held: Array  # likewise: whether the good is a member


class Chooser:
    """For the buyers of a market. t is a weight for each good, and `inverses[n]` the price 1/n."""

    def __init__(
        self, lengths: Array, good: Array, held: Array, need: Array, utilities: Array | None
    ) -> None:
        """`lengths` and `need` are by buyer, `good` and `held` by entry, `utilities` by good."""
        self._lengths, self._starts = lengths, np.cumsum(lengths) - lengths
        self._good, self._need, self._utilities = good, need, utilities
        self._blocks = list(self._split(held))

    def _split(self, held: Array) -> Iterator[_Block]:
        lengths = self._lengths
        small = len(lengths) * lengths.max(initial=0) <= _ONE_BLOCK
        classes = np.zeros(len(lengths)) if small else np.ceil(2 * np.log2(lengths))
        goods, held = np.append(self._good, self._good.max(initial=0) + 1), _padded(held)
        for size_class in np.unique(classes):
            buyers = np.flatnonzero(classes == size_class)
            places = np.arange(lengths[buyers].max())
            entries = np.where(
                places < lengths[buyers, None], self._starts[buyers, None] + places, -1
            )
            yield _Block(buyers, goods[entries], held[entries])

    def weak(self, t: Array, inverses: Array) -> Choice:
        denominators = np.zeros(len(self._good), np.int32)
        costs, padded = np.zeros(len(self._need), t.dtype), _padded(t)
        for block in self._blocks:
            chosen, costs[block.buyers] = _weak(padded[block.goods], block.held)
            real = block.goods < len(t)
            entries = self._starts[block.buyers, None] + np.arange(real.shape[1])
            denominators[entries[real]] = chosen[real]
        return Choice(denominators, costs * inverses[1])

    def lindahl(self, t: Array, inverses: Array) -> Choice:
        order = dearest_first(t)
        rank = np.append(np.argsort(order), len(t)).astype(np.int32)
        weights = _padded(t[order])
        costs, left = np.zeros(len(self._need), t.dtype), np.zeros_like(self._need)
        first_charged = np.zeros(len(self._need), np.int32)
        for block in self._blocks:
            # From here on a column is a buyer, and row j is about giving j goods away.
            ranks = np.ascontiguousarray(np.sort(rank.take(block.goods), axis=1).T, np.intp)
            need = self._need[block.buyers]
            if self._utilities is None:
                lacks = need - np.arange(min(len(ranks), need.max()))[:, None]
                kept = np.cumsum(weights[ranks][::-1], axis=0)[::-1][: len(lacks)]
                options = kept * inverses[np.maximum(lacks, 0)]
            else:
                utilities = _padded(self._utilities[order])[ranks]
                lacks = (need - np.cumsum(utilities, axis=0) + utilities)[: MOST_GIVEN + 1]
                options = _capped_costs(weights[ranks], utilities, lacks)
            given = np.where(lacks > 0, options, options[:1]).argmin(axis=0)
            chosen = given, np.arange(len(need))
            costs[block.buyers], left[block.buyers] = options[chosen], lacks[chosen]
            first_charged[block.buyers] = ranks[chosen]
        charged = rank[self._good] >= first_charged.repeat(self._lengths)
        return Choice(left.repeat(self._lengths) * charged, costs)


def dearest_first(t: Array) -> Array:
    """The order in which buyers give goods away."""
    return np.argsort(t, kind="stable")[::-1]


def _padded(values: Array) -> Array:
    return np.append(values, np.zeros(1, values.dtype))


def _capped_costs(weights: Array, utilities: Array, lacks: Array) -> Array:
    """Row j: the sum of weight · min(1, utility / lacks[j]) over the rows from j on."""
    utilities, divisors = utilities.astype(float), np.maximum(lacks, 1).astype(float)
    costs = np.zeros(lacks.shape)
    for j in np.flatnonzero((lacks > 0).any(axis=1)):
        costs[j] = np.einsum("ij,ij->j", np.minimum(utilities[j:], divisors[j]), weights[j:])
    quotients: Array = costs / divisors
    return quotients


def _weak(weights: Array, held: Array) -> tuple[Array, Array]:
    outside = (weights * ~held).sum(axis=1)
    inside = np.where(held, weights, outside[:, None] + 1)
    member, price = inside.argmin(axis=1), inside.min(axis=1)
    one = np.arange(weights.shape[1]) == member[:, None]
    return np.where((price <= outside)[:, None], one, ~held), np.minimum(price, outside)
