"""One vector t of candidate weights, against all distributions that meet the premises.

W = {1..k} has no prices if and only if, at some t, even the cheapest ones cost Σt/k or more.
"""

import time
from collections.abc import Iterator
from fractions import Fraction
from itertools import chain, combinations, combinations_with_replacement, product
from math import comb, prod

import numpy as np

from certgen.cells.relations.ballots import Parts, refine
from certgen.cells.relations.facts import Fact, Premises, first
from certgen.cells.relations.known import Lead, known
from certgen.definitions.cell import members
from certgen.definitions.objections import Candidates
from certgen.prices.electorate import Electorate
from certgen.prices.market import Market
from certgen.runs.run import Run
from certgen.solvers import Array

Ray = tuple[int, ...]
Refutation = list[Fraction] | dict[int, float]  # the premises' weights; or else roughly an x
_MOST_SIMPLE_RAYS = 1000  # with entries up to 2; past this, entries go up to 1


class Rays:
    """On the types of ballot that `parts` leave. A ray must be constant on each part."""

    def __init__(self, premises: Premises, parts: Parts, axiom: str) -> None:
        self.premises, self.axiom, self.known = premises, axiom, known(premises, parts)
        self.types = self.known.types
        ballots = {tuple(members(bits)): 1 for bits in self.types.masks.tolist()}
        self.market = Market(Electorate(self.types.m, ballots), premises.committee, axiom)
        self._refuted: dict[tuple[int, ...], Refutation] = {}

    def cheapest(self, t: Ray) -> Array:
        """The choice of prices that costs least at t."""
        return self.market.cheapest(np.array(t, dtype=object)[self.market.goods - 1]).denominators

    def table(self, numerators: Array) -> Array:
        """Prices by ballot and candidate, from the market's list of entries."""
        market = self.market
        table = np.zeros((len(self.types.masks), self.types.m), numerators.dtype)
        table[market.buyers[market.buyer], market.goods[market.good] - 1] = numerators
        return table.astype(object)

    def overpaid(self, table: Array, unit: int, t: Ray) -> Fact:
        """That prices over `unit` cost Σt/k or more; divided by max(t), to keep LPs well scaled."""
        k, costs = self.premises.k, table @ np.array(t, dtype=object)
        return Fact(sum(t) * unit - costs * k, unit * k * max(t), strict=False)

    def unpriceable(self, t: Ray) -> Fact:
        """That even the cheapest prices do."""
        prices = self.market.alone(self.cheapest(t))
        return self.overpaid(self.table(prices.numerators), prices.unit, t)

    def lead(self, t: Ray, run: Run) -> Lead | None:
        """None if no counterexample has this t."""
        return self.known.lead(self.unpriceable(t), run)

    def refute(self, supposed: Fact, run: Run) -> Refutation:
        """Neighbouring cones share rays and most prices, so the same fact comes up often."""
        key = supposed.unit, *supposed.values.tolist()
        if key not in self._refuted:
            supposition = self.known.suppose(supposed, run)
            weights = supposition.contradiction()
            self._refuted[key] = supposition.estimate() if weights is None else weights
        return self._refuted[key]


def simple_leads(premises: Premises, m: int, axiom: str, run: Run) -> Iterator[Lead]:
    """From the rays with small entries, where most counterexamples lie."""
    blocks = premises.blocks(m)
    many = prod(comb(len(block) + 2, 2) for block in blocks) > _MOST_SIMPLE_RAYS
    entries = (1, 0) if many else (2, 1, 0)
    falling = (combinations_with_replacement(entries, len(block)) for block in blocks)
    rays = (tuple(chain(*ray)) for ray in product(*falling))
    simple = sorted((t for t in rays if 1 in t), key=lambda t: (max(t), sum(t)))
    label, start = f"rays for ({m},{premises.k})", time.monotonic()
    try:
        for done, t in enumerate(simple):
            run.check_clock()
            run.reporter.progress(label, done, len(simple) - done, time.monotonic() - start)
            levels = [tuple(c for c in first(m) if t[c - 1] == entry) for entry in entries]
            if lead := Rays(premises, refine(blocks, levels), axiom).lead(t, run):
                yield lead
    finally:
        run.reporter.end_progress()


def improving_sets(axiom: str, ballot: Candidates, k: int) -> list[Candidates]:
    """The minimal ones; a larger one never makes a better proof."""
    held = tuple(c for c in ballot if c <= k)
    if axiom == "weak":
        return [(*held, d) for d in ballot if d > k]
    return list(combinations(ballot, len(held) + 1))
