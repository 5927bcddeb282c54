"""Which committees are worth naming at an open node.

The node's LP yields a distribution that satisfies every fact on the path. Only a committee that it
cannot beat makes progress. The cases that stay open under one committee yield more distributions,
and these predict, without an LP, cases that will stay open under the next.
"""

from itertools import combinations, product
from typing import NamedTuple

import numpy as np

from certgen.cells.case_trees.leaf import LeafGame
from certgen.cells.case_trees.path import Problem, Steps, cases, deviation_union, pieces, prefixes
from certgen.definitions.blocks import Split
from certgen.definitions.cell import mask, members
from certgen.errors import Undecided
from certgen.exact.game import TOLERANCE, Play
from certgen.runs.run import Run
from certgen.solvers import Array

MOST_CANDIDATES = 15  # we look at every deviation
_LEAST_MARGIN = 1e-9  # of an open node; costs are divided by it
_CLEAR_MARGIN = 1e-5  # from here on, a case is predicted to stay open
# Rounding makes ties of what differs by the solver's noise alone.
_EXCESS_DIGITS, _COST_DIGITS = 9, 6


class Obstacle(NamedTuple):
    """A distribution that keeps a node open, with the margin by which it does."""

    ballots: Array
    shares: Array
    margin: float


class Nominee(NamedTuple):
    committee: int
    known_open: dict[int, float]  # cases, with a floor under their margins


def obstacle(problem: Problem, path: Steps, run: Run) -> Obstacle:
    game = LeafGame(problem.cell, path)
    play = Play(game, run, [0])
    play.generate()
    ballots, shares = [], []
    # Each type's share is spread evenly over its ballots, or single swaps could gain.
    for row, share in play.distribution().items():
        ballot = game.ballot_of(row)
        parts = (map(mask, combinations(members(b), (b & ballot).bit_count())) for b in game.blocks)
        orbit = list(map(sum, product(*parts)))
        ballots += orbit
        shares += [share / len(orbit)] * len(orbit)
    margin = max(play.lower - float(problem.level), _LEAST_MARGIN)
    return Obstacle(np.array(ballots), np.array(shares), margin)


def can_name(problem: Problem, path: Steps) -> bool:
    return sum(pieces(problem.cell, path, 0)).bit_length() <= MOST_CANDIDATES


class Nominees:
    def __init__(self, problem: Problem, path: Steps, run: Run) -> None:
        if not can_name(problem, path):
            raise Undecided(f"committees are named among up to {MOST_CANDIDATES} candidates")
        cell = problem.cell
        self._problem, self._path = problem, path
        everything = np.arange(1 << sum(pieces(cell, path, 0)).bit_length())
        sizes = np.bitwise_count(everything)
        self._deviations = everything[(sizes >= 1) & (sizes <= cell.largest)]
        self._start = obstacle(problem, path, run)
        named = {step.split.own for step in path if not step.split.best}
        fresh = [w for w in cases(cell, path, Split(0, ())) if w not in named]
        excess = np.round(self._margins(fresh, self._start).max(axis=1), _EXCESS_DIGITS).tolist()
        ceiling = -TOLERANCE if problem.bound.strict else TOLERANCE
        union = deviation_union(path)
        self._rank = {
            w: (e, -(w & union).bit_count(), w)
            for w, e in zip(fresh, excess, strict=True)
            if e <= ceiling
        }
        # For each committee: the cases known to stay open, with a floor under their margins.
        self._open: dict[int, dict[int, float]] = {w: {} for w in self._rank}

    def cost(self, margins: list[float]) -> float:
        """Of a split with these open cases: few is good, and so is being nearly closed."""
        return round(sum(1 + margin / self._start.margin for margin in margins), _COST_DIGITS)

    def next(self, to_beat: float) -> Nominee | None:
        """The most promising committee that is left."""
        costs = {w: self.cost(list(known.values())) for w, known in self._open.items()}
        best = min(costs, key=lambda w: (costs[w], self._rank[w]), default=None)
        if best is None or costs[best] >= to_beat:
            return None
        return Nominee(best, self._open.pop(best))

    def learn(self, found: Obstacle) -> None:
        committees = list(self._open)
        margins = np.minimum(self._margins(committees, found), found.margin)
        for committee, row in zip(committees, margins, strict=True):
            hits = np.flatnonzero(row > _CLEAR_MARGIN)
            if not len(hits):
                continue
            canonical = np.zeros(len(hits), int)
            for piece in pieces(self._problem.cell, self._path, committee):
                canonical += np.take(
                    prefixes(piece), np.bitwise_count(self._deviations[hits] & piece)
                )
            known = self._open[committee]
            for case, margin in zip(canonical.tolist(), row[hits].tolist(), strict=True):
                known[case] = max(known.get(case, 0), margin)

    def _margins(self, committees: list[int], found: Obstacle) -> Array:
        """By committee and deviation: the excess above the bound."""
        held = np.bitwise_count(np.array(committees, int)[:, None] & found.ballots)
        offered = np.bitwise_count(found.ballots[:, None] & self._deviations)
        costs = np.bitwise_count(self._deviations) / self._problem.cell.q
        margins = np.zeros((len(committees), 1)) - costs - float(self._problem.level)
        for u in np.unique(held):
            some = (held == u).any(axis=0)
            margins += ((held == u) * found.shares)[:, some] @ (offered[some] > u)
        return margins
