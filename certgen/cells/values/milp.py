"""The paper's MILP, as a source of deviation functions."""

from itertools import combinations
from math import comb
from typing import NamedTuple

import numpy as np

from certgen.cells.values.function import MOST_CANDIDATES, Function
from certgen.definitions.cell import Cell, mask
from certgen.errors import Undecided
from certgen.runs.run import Run
from certgen.solvers import Model, Rows, Variables

_SLACK = 3  # the paper's big-M
_MOST_ENTRIES = 10**7
_CLOSE_ENOUGH = 1e-6  # to the known bound, for the solver to stop


class MilpResult(NamedTuple):
    function: Function  # the best one found
    value: float
    finished: bool


def check_size(cell: Cell, m: int) -> None:
    sizes = range(1, cell.largest + 1)
    if m > MOST_CANDIDATES or comb(m, cell.k) * sum(comb(m, t) for t in sizes) << m > _MOST_ENTRIES:
        raise Undecided("the MILP is too large to build; the default witness needs none")


def solve_milp(cell: Cell, m: int, run: Run, *, enough: float | None = None) -> MilpResult:
    """The solver may stop at `enough`, a value that we know cannot be exceeded."""
    check_size(cell, m)
    candidates, ballots = range(1, m + 1), np.arange(1 << m)
    committees = list(combinations(candidates, cell.k))
    deviations = [t for n in range(1, cell.largest + 1) for t in combinations(candidates, n)]
    # The paper drops deviations inside their committee too: nobody supports them.
    pairs = [(w, t) for w in committees for t in deviations if not set(t) <= set(w)]
    mu, count = len(ballots), len(ballots) + 1 + len(pairs)  # the variables are x, mu and y
    cost, lower = np.zeros(count), np.zeros(count)
    cost[mu] = lower[mu] = -1
    model = Model(run, Variables(cost, lower, np.ones(count), np.arange(count) > mu))
    model.add(Rows.dense(np.ones((1, mu)), 1, equal=True))
    each = len(pairs) // len(committees)
    starts, choices = np.arange(0, len(pairs) + 1, each), np.arange(mu + 1, count)
    model.add(Rows(starts, choices, -np.ones(len(pairs)), -np.ones(len(committees)), equal=False))
    for y, (w, t) in enumerate(pairs, mu + 1):
        run.check_clock()
        fans = ballots[np.bitwise_count(ballots & mask(t)) > np.bitwise_count(ballots & mask(w))]
        columns, values = np.array([*fans, mu, y]), np.array([*[-1.0] * len(fans), 1, _SLACK])
        rhs = np.array([_SLACK - len(t) / cell.q])
        model.add(Rows(np.array([0, len(columns)]), columns, values, rhs, equal=False))
    solution = model.solve(None if enough is None else _CLOSE_ENOUGH - enough)
    picked = solution.values[mu + 1 :].reshape(len(committees), each).argmax(axis=1)
    function = dict(pairs[i * each + j] for i, j in enumerate(picked.tolist()))
    return MilpResult(function, -solution.objective, solution.complete)
