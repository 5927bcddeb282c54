"""The ballots that prices must be found for, and the exact loads that their choices add up to.

A choice (see `choices`) is one denominator for each approval, with 0 for no charge.
"""

from collections.abc import Collection, Iterable
from copy import copy
from fractions import Fraction
from functools import cached_property
from math import lcm
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import DTypeLike

from certgen.definitions.cell import spell
from certgen.exact.rounding import integers
from certgen.prices.choices import Choice, Chooser
from certgen.prices.electorate import Electorate
from certgen.solvers import Array

_OWN_GROUPS = 256  # so many buyers are each a group of their own
_GROUPS = 64  # for more buyers than that
_MONEY_GRID = 2**32


class Prices(NamedTuple):
    """Exact, over one denominator."""

    numerators: Array  # by entry
    conceded: Array  # by buyer: the part of it that counts as a supporter whatever is offered
    unit: int


class Demand(NamedTuple):
    """What the ballots still lack in one case of a branch tree."""

    needs: Array  # by ballot; at most 0 if it is won over already
    free: Collection[int]  # the candidates that could still be offered
    reach: int  # the most utility that can be offered to anybody
    utilities: Array | None = None  # by candidate number; None for seats


class Market:
    """The buyers are the ballots that free candidates could still win over.

    Entries are their approvals of free candidates, and goods the candidates that occur in them.
    Without a `demand`, everyone is free and each ballot needs one more than the committee gives it.
    """

    def __init__(
        self,
        electorate: Electorate,
        committee: Collection[int] = (),
        axiom: str = "lindahl",
        demand: Demand | None = None,
    ) -> None:
        self.electorate, self.axiom = electorate, axiom
        if demand is None:
            everyone = range(1, electorate.m + 1)
            demand = Demand(electorate.counts(committee) + 1, everyone, electorate.m)
        needs, free, reach, utilities = demand
        options = electorate.counts(free)
        on_offer = options if utilities is None else electorate.utility(free, utilities)
        buying = (needs >= 1) & (needs <= on_offer) & (needs <= reach)
        self.won = electorate.share(needs <= 0)
        self.buyers = np.flatnonzero(buying)
        self.need, self._lengths = needs[buying], options[buying]
        self._entries = np.flatnonzero(electorate.marks(free) & buying[electorate.owner])
        self._held = electorate.marks(committee)[self._entries]
        candidates = electorate.candidate[self._entries]
        occurs = np.bincount(candidates) > 0
        self.goods, self.good = np.flatnonzero(occurs), (np.cumsum(occurs) - 1)[candidates]
        self.buyer = np.repeat(np.arange(len(self.buyers)), self._lengths)
        self.starts = np.cumsum(self._lengths) - self._lengths
        self._utilities = None if utilities is None else utilities[self.goods]
        # Prices are whole numbers over `scale`. Money has too many denominators to list.
        highest = int(self.need.max(initial=1)) if utilities is None else 1
        self._denominators = range(1, highest + 1)
        self.scale = lcm(*self._denominators) if utilities is None else _MONEY_GRID
        # The LP mixes choices group by group; a few groups keep it small in a large election.
        count = len(self.buyers)
        self.groups = count if count <= _OWN_GROUPS else _GROUPS
        self.group = np.arange(count) * self.groups // max(count, 1)

    def regrouped(self) -> Self:
        """Groups of about equal weight, one for each good; so a heavy buyer is on its own."""
        if len(self.buyers) <= _OWN_GROUPS:
            return self
        shares = self.electorate.shares[self.buyers]
        middles = (np.cumsum(shares) - shares / 2) / max(shares.sum(), np.finfo(float).tiny)
        slots = (middles * max(_GROUPS, len(self.goods))).astype(int)
        market = copy(self)
        used, market.group = np.unique(slots, return_inverse=True)
        market.groups = len(used)
        return market

    @cached_property
    def _chooser(self) -> Chooser:
        return Chooser(self._lengths, self.good, self._held, self.need, self._utilities)

    def uniform(self) -> Array:
        denominators: Array = self.need[self.buyer]
        return denominators

    def cheapest(self, t: Array) -> Choice:
        """Against a weight t for each good: floats, or for seats whole numbers, which are exact."""
        t, inverses = self._with_inverses(t)
        if self.axiom == "weak":
            return self._chooser.weak(t, inverses)
        return self._chooser.lindahl(t, inverses)

    def _with_inverses(self, t: Array) -> tuple[Array, Array]:
        """t in a type that holds any cost, and in that type the price 1/n at each position n."""
        if t.dtype != float:
            t = t.astype(integers(self.scale * (sum(map(abs, t.tolist())) + 1)))
            return t, self._inverses(t.dtype)
        return t, np.array([0, *(1 / n for n in self._denominators)])

    def _inverses(self, kind: DTypeLike) -> Array:
        return np.array([0, *(self.scale // n for n in self._denominators)], kind)

    def rough_prices(self, denominators: Array) -> Array:
        """By entry, as floats."""
        utilities = 1 if self._utilities is None else self._utilities[self.good]
        prices: Array = np.minimum(utilities, denominators) / np.maximum(denominators, 1)
        return prices.astype(float, copy=False)

    def _numerators(self, denominators: Array, entries: Array, kind: type) -> Array:
        """The prices of some entries over `scale`, rounded up where that is the grid of money."""
        if self._utilities is None:
            return self._inverses(kind).take(denominators)
        wide = integers(self.scale * int(self.need.max(initial=1)))
        capped = np.minimum(self._utilities[self.good[entries]], denominators).astype(wide)
        rounded: Array = -(-capped * self.scale // np.maximum(denominators, 1).astype(wide))
        return rounded.astype(kind)

    def shares(self, unit: Fraction) -> Array:
        """By buyer, as floats: its share of the voters, in this unit."""
        weights = self.electorate.weights[self.buyers].astype(object) * unit.denominator
        shares: Array = weights / (self.electorate.total * unit.numerator)
        return shares.astype(float)

    def least_load(self, t: Array) -> Fraction:
        """For whole numbers t: under any prices, the loads weighted by t sum to at least this."""
        costs = self.cheapest(t).costs.astype(object)
        paid = costs @ self.electorate.weights[self.buyers].astype(object)
        return Fraction(int(paid), self.scale * self.electorate.total)

    def by_candidate(self, values: Array) -> Array:
        """Whole numbers by good, laid out by candidate number."""
        spread = np.zeros(self.electorate.m + 1, dtype=object)
        spread[self.goods] = values.astype(object)
        return spread

    def mix(self, parts: Iterable[tuple[Array, Array]], unit: int) -> Prices:
        """Average some choices, each with a weight over `unit` for every group."""
        kind = integers(unit * self.scale * self.electorate.total)
        numerators: Array = np.zeros(len(self.good), kind)
        conceded: Array = np.zeros(len(self.buyers), kind)
        for denominators, weights in parts:
            by_buyer: Array = weights.astype(kind)[self.group]
            entries = np.flatnonzero((by_buyer > 0)[self.buyer])
            prices = self._numerators(denominators[entries], entries, kind)
            numerators[entries] += prices * by_buyer[self.buyer[entries]]
            conceded += by_buyer * self.charges_nothing(denominators) * self.scale
        return Prices(numerators, conceded, unit * self.scale)

    def alone(self, denominators: Array) -> Prices:
        return self.mix([(denominators, np.ones(self.groups, int))], 1)

    def charges_nothing(self, denominators: Array) -> Array:
        nothing: Array = self.given_away(denominators) == self._lengths
        return nothing

    def given_away(self, denominators: Array) -> Array:
        """For each buyer, the number of goods that it does not charge for."""
        return np.bincount(self.buyer[denominators == 0], minlength=len(self.buyers))

    def loads(self, prices: Prices) -> Array:
        """By group and good, over `prices.unit` times the total weight."""
        paid = prices.numerators * self.electorate.weights[self.buyers][self.buyer]
        loads = np.zeros((self.groups, len(self.goods)), paid.dtype)
        np.add.at(loads, (self.group[self.buyer], self.good), paid)
        return loads

    def highest_load(self, prices: Prices) -> Fraction:
        highest = int(self.loads(prices).sum(axis=0).max(initial=0))
        return Fraction(highest, prices.unit * self.electorate.total)

    def by_approval(self, prices: Prices) -> Array:
        """The numerators, laid out like the electorate's approvals."""
        spread = np.zeros(len(self.electorate.candidate), prices.numerators.dtype)
        spread[self._entries] = prices.numerators
        return spread

    def table(self, prices: Prices) -> dict[str, list[str]]:
        """As in the certificate: only the ballots whose prices are not uniform."""
        differs = prices.numerators * self.uniform() != prices.unit
        spread, starts = self.by_approval(prices).tolist(), self.electorate.starts.tolist()
        text = {n: str(Fraction(n, prices.unit)) for n in set(spread)}
        return {
            spell(self.electorate.ballots[i]): [text[n] for n in spread[starts[i] : starts[i + 1]]]
            for i in self.buyers[np.unique(self.buyer[differs])].tolist()
        }
