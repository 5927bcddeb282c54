"""Prices that suit every ray of a cone at once, from one LP over the prices and all the weights.

The prices that are cheapest at one t suit only a narrow cone around it. These can mix them, and
they lean on the premises, so that the root alone is often enough.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from certgen.cells.relations.rays import Ray, Rays, improving_sets
from certgen.exact.game import TOLERANCE
from certgen.prices.market import Prices
from certgen.runs.run import Run
from certgen.solvers import Array, Model, Rows, Variables

_UNITS = (2, 6, 12, 60, 840, 55440)
_FLOAT_ERROR = 1e-6


def shared_prices(rays: Rays, cone: Sequence[Ray], run: Run) -> Iterator[Prices]:
    """Candidates for a leaf, the simplest first. No improving set costs less than 1."""
    for known in rays.known.attempts(run):
        facts = np.column_stack([fact.values / fact.unit for fact in known.values()])
        yield from _roundings(rays, cone, facts, run)


def _roundings(rays: Rays, cone: Sequence[Ray], facts: Array, run: Run) -> Iterator[Prices]:
    market = rays.market
    ballot, candidate = market.buyers[market.buyer], market.goods[market.good]
    entries, improving = len(ballot), _improving(rays, ballot, candidate)
    ballots, weights = facts.shape

    # The variables: a price for each entry, the most that a ballot overpays, and each ray's y.
    count = entries + 1 + weights * len(cone)
    overpaid = np.arange(count) == entries
    model = Model(run, Variables(1.0 * overpaid, -1.0 * overpaid, np.full(count, np.inf)))
    model.add(Rows.dense(-improving, -1))
    for number, ray in enumerate(cone):
        rows = np.zeros((ballots, count))
        rows[ballot, np.arange(entries)] = [ray[c - 1] / sum(ray) for c in candidate]
        rows[:, overpaid] = -1
        start = entries + 1 + number * weights
        rows[:, start : start + weights] = -facts
        model.add(Rows.dense(rows, 1 / rays.premises.k))
    solution = model.solve()
    for unit in _UNITS if solution.objective < TOLERANCE else ():
        numerators = np.ceil((solution.values[:entries] - _FLOAT_ERROR) * unit).astype(np.int64)
        if (improving @ numerators >= unit).all():
            yield Prices(np.maximum(numerators, 0), np.zeros(len(market.buyers), int), unit)


def _improving(rays: Rays, ballot: Array, candidate: Array) -> Array:
    """A row for each improving set of each ballot, with ones at its entries."""
    rows = []
    for a in rays.market.buyers:
        approved = tuple(candidate[ballot == a].tolist())
        for improving in improving_sets(rays.axiom, approved, rays.premises.k):
            rows.append((ballot == a) & np.isin(candidate, improving))
    return np.array(rows, np.int8)
