"""The harmonic entropy V of Becker, Greger and Peters (arXiv:2609.11912), and swaps that raise it.

V(W) is the most that the ballots' entropies F(reserve, payments) can sum to while no member gets
more than 1/Q. If a loser's voters then keep 1/k or more in reserve, adding it gains at least 1/k,
and some deletion loses at most 1/(k+1). All of this is in floats: it only steers the search.
"""

from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from certgen.axioms.core.core_plus import ReserveMarket
from certgen.electing.pav import Committee
from certgen.prices.electorate import Electorate
from certgen.prices.overload import Overload, Reply
from certgen.runs.run import Run
from certgen.solvers import Array

_TIE = 1e-9
_PRECISION = 1e-2  # of V, as a part of the 1/(k(k+1)) that a swap is sure to gain under Hare


def harmonic_numbers(most: int) -> Array:
    return np.append(0, np.cumsum(1 / np.arange(1, most + 1)))


def entropy(parts: Array) -> Array:
    """F for each row of positive, falling numbers that sum to 1.

    F is the sum over l >= 0 of 1/(l+1) - max over j of (the first j parts)/(j+l). The best j rises
    with l, so the sum is a difference of harmonic numbers for each j.
    """
    sums, j = np.cumsum(parts, axis=1)[:, :-1], np.arange(1, parts.shape[1])
    ends = np.maximum(np.ceil(sums / parts[:, 1:] - j - _TIE), 0).astype(int)  # the l past j's last
    limits = np.column_stack([np.zeros(len(parts), int), ends])
    h = harmonic_numbers(int(limits.max()) + parts.shape[1])
    taken = sums * (h[j - 1 + limits[:, 1:]] - h[j - 1 + limits[:, :-1]])
    values: Array = h[parts.shape[1] - 1 + limits[:, -1]] - taken.sum(axis=1)
    return values


def best_parts(tolls: Array, h: Array) -> Array:
    """For each row of rising tolls on payments, the reserve and payments with most F less tolls.

    At the optimum, the l at which j is best have terms 1/(j+l) that sum to the rise in toll from
    part j to the next; and that next part is the first j together over j + l, for the last such l.
    """
    rises, counting = np.diff(tolls, axis=1, prepend=0), np.arange(len(h))
    parts, reached = np.ones((len(tolls), tolls.shape[1] + 1)), np.zeros(len(tolls))
    total = parts[:, 0].copy()
    for j in range(1, tolls.shape[1] + 1):
        height = np.interp(j - 1 + reached, counting, h) + rises[:, j - 1]
        reached = np.maximum(np.interp(height, h, counting) - (j - 1), reached)
        parts[:, j] = total / (j + np.floor(reached + _TIE))
        total += parts[:, j]
    return parts / total[:, None]


class Value(NamedTuple):
    low: float  # V lies between these two
    high: float
    loads: Array  # by candidate number; for a loser, what its voters keep in reserve


class Spending:
    """The problem behind V for one set of members. Tolls are the multipliers of their limits."""

    def __init__(self, electorate: Electorate, members: Collection[int], q: int) -> None:
        self._market = ReserveMarket(electorate, members, stable=True)
        self._members, self._q = sorted(members), q
        self._shares = electorate.shares[self._market.buyers] * q
        # Above this toll nobody pays even 1/Q, and the table reaches the parts that it leads to.
        self._highest_toll = harmonic_numbers(q)[-1] + 1
        self._h = harmonic_numbers(4 * q * (int(self._market.need.max(initial=0)) + 1))
        self._tolls = np.zeros(len(self._market.goods))

    def value(self, run: Run, beat: float = -np.inf) -> Value:
        """Gives up early if V is not above `beat`."""
        market, q = self._market, self._q
        box = np.zeros(len(market.goods)), market.elected * self._highest_toll
        lp = Overload(market.regrouped(), self._shares, self._reply, box, run)
        lp.allow(np.ones(len(market.goods)))
        for _ in lp.rounds():
            if lp.upper - lp.lower < _PRECISION / (q + 1) or -lp.lower / q <= beat:
                break
        mixture, loads, self._tolls = lp.mixture(), np.zeros(market.electorate.m + 1), lp.point
        loads[market.goods] = mixture.loads(mixture.weights) / q
        return Value(-lp.upper / q, -lp.lower / q, loads)

    def least_missed(self) -> list[int]:
        """The members, by what V would lose without each at the tolls that `value` found."""
        market = self._market
        losses = np.zeros(market.electorate.m + 1)
        losses[market.goods] = self._tolls
        for buyers, entries in market.blocks:
            entries = self._cheapest_first(entries, self._tolls)
            tolls = self._tolls[market.good[entries]]
            whole = self._net(tolls)
            for j in range(entries.shape[1]):
                lost = (whole - self._net(np.delete(tolls, j, axis=1))) * self._shares[buyers]
                np.add.at(losses, market.goods[market.good[entries[:, j]]], lost)
        return sorted(self._members, key=losses.__getitem__)

    def _cheapest_first(self, entries: Array, tolls: Array) -> Array:
        order = tolls[self._market.good[entries]].argsort(kind="stable")
        return np.take_along_axis(entries, order, axis=1)

    def _net(self, tolls: Array) -> Array:
        parts = best_parts(tolls, self._h)
        net: Array = entropy(parts) - (parts[:, 1:] * tolls).sum(axis=1)
        return net

    def _reply(self, tolls: Array | None) -> Reply:
        market = self._market
        tolls = np.zeros(len(market.goods)) if tolls is None else tolls
        payments, (reserves, values) = np.zeros(len(market.good)), np.zeros((2, len(market.buyers)))
        for buyers, entries in market.blocks:
            entries = self._cheapest_first(entries, tolls)
            parts = best_parts(tolls[market.good[entries]], self._h)
            reserves[buyers], payments[entries] = parts[:, 0], parts[:, 1:]
            values[buyers] = entropy(parts)
        return Reply(np.where(market.of_member, payments, reserves[market.buyer]), -values)


def entropy_swap(
    electorate: Electorate, committee: Committee, q: int, run: Run
) -> Committee | None:
    """A committee with a higher V, which under Hare exists unless this one is in core+."""
    before = Spending(electorate, committee, q).value(run)
    losers = sorted(set(range(1, electorate.m + 1)).difference(committee))
    enlarged = {*committee, max(losers, key=before.loads.__getitem__)}
    spending = Spending(electorate, enlarged, q)
    spending.value(run)
    for leaving in spending.least_missed():
        if leaving in committee:
            swapped = tuple(sorted(enlarged - {leaving}))
            if Spending(electorate, swapped, q).value(run, before.high).low > before.high + _TIE:
                return swapped
    return None
