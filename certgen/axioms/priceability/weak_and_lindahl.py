"""Weak and Lindahl priceability: prices, or the t and g of the paper's LinDLP."""

from bisect import bisect_right
from collections.abc import Collection
from fractions import Fraction
from itertools import accumulate, pairwise

import numpy as np

from certgen.axioms.verdict import Verdict
from certgen.definitions.cell import Bound, Json, spell
from certgen.prices.electorate import Electorate
from certgen.prices.market import Market, Prices
from certgen.prices.settle import settle, thinned
from certgen.runs.run import Run
from certgen.solvers import Array


def priceability(
    electorate: Electorate, committee: Collection[int], axiom: str, run: Run
) -> Verdict:
    market = Market(electorate, committee, axiom)
    answer = settle(market, _load_bound(committee), run)
    if isinstance(answer, Prices):
        return Verdict(True, {"prices": market.table(answer)})
    return Verdict(False, no_prices(market, committee, answer))


def _load_bound(committee: Collection[int]) -> Bound:
    return Bound(Fraction(1, len(committee)), strict=True)


def no_prices(market: Market, committee: Collection[int], t: Array) -> Json:
    """As few inequalities as we can easily find, from weights t that force some load up to 1/k."""
    t, electorate = thinned(market, _load_bound(committee), t.astype(object)), market.electorate
    weight = market.by_candidate(t)
    capacity = (weight * market.scale).tolist()
    costs = market.cheapest(t).costs.astype(object)
    amounts, unit = costs * electorate.weights[market.buyers], market.scale * electorate.total
    missing = Fraction(t.sum() * unit, len(committee))
    pack = _pack_weak if market.axiom == "weak" else _pack_lindahl
    g = {}
    for buyer in np.argsort(-amounts, kind="stable"):
        if missing <= 0:
            break
        missing -= amounts[buyer]
        number = market.buyers[buyer]
        ballot, voters = electorate.ballots[number], int(electorate.weights[number])
        sets = pack(ballot, set(ballot).intersection(committee), capacity, costs[buyer])
        g[number] = {spell(members): str(Fraction(n * voters, unit)) for members, n in sets}
    return {
        "t": [str(n) for n in weight[1:]],
        "g": {spell(electorate.ballots[number]): g[number] for number in sorted(g)},
    }


# Improving sets with amounts that sum to the ballot's cost and use no candidate c more than t[c].
Packing = list[tuple[list[int], int]]


def _pack_weak(ballot: tuple[int, ...], held: set[int], t: list[int], cost: int) -> Packing:
    sets = []
    for d in sorted(set(ballot) - held, key=lambda c: (-t[c], c)):
        if cost > 0 and t[d]:
            sets.append(([*held, d], min(cost, t[d])))
            cost -= t[d]
    return sets


def _pack_lindahl(ballot: tuple[int, ...], held: set[int], t: list[int], cost: int) -> Packing:
    """McNaughton's rule: lay the weights on a line, cut it into rows, and read down the columns."""
    order = sorted(ballot, key=lambda c: -t[c])
    ends = list(accumulate(min(cost, t[c]) for c in order))
    rows = len(held) + 1
    cuts = sorted({0, cost, *(end % cost for end in ends if end < rows * cost)})
    return [
        ([order[bisect_right(ends, left + row * cost)] for row in range(rows)], right - left)
        for left, right in pairwise(cuts)
    ]
