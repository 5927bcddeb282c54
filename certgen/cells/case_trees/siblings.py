"""Closes the cases of one split, trying the weights of earlier cases before the solver."""

import json
from typing import NamedTuple

import numpy as np

from certgen.cells.case_trees.leaf import Column, LeafGame, entry
from certgen.cells.case_trees.path import Problem, Steps
from certgen.exact.game import TOLERANCE, Play, worst_rows
from certgen.exact.rounding import Vector, integers
from certgen.runs.run import Run

_TRIALS = 4  # known entries to try on a case
_ROWS_PER_TRIAL = 8  # of those that refute an entry
_BALLOTS = 40  # tight ones to carry over to the next case


class _Known(NamedTuple):
    """The weights that closed an earlier case."""

    numerators: dict[Column, int]
    unit: int
    entry: str


class Siblings:
    def __init__(self, problem: Problem, run: Run) -> None:
        self._problem, self._run = problem, run
        self._places: dict[Column, int] = {}
        self._floats = np.zeros((16, 16))  # a row for each known entry, a column for each place
        self._known: list[_Known] = []
        self._ballots: list[int] = []  # those that were tight in the latest LPs

    def close(self, path: Steps) -> str | None:
        """The leaf's entry as JSON, or None if the case needs a further split."""
        self._run.check_clock()
        if all(step.split.best for step in path):
            return None
        if len(path) == 2 and path[0].split.best:
            return self._readable(path)
        game = LeafGame(self._problem.cell, path)
        rows = {0, *game.rows_of(np.array(self._ballots, integers(sum(game.blocks))))}
        places = [self._places.setdefault(column, len(self._places)) for column in game.columns]
        self._make_room()
        return self._reuse(game, places, rows) or self._solve(game, places, rows)

    def _readable(self, path: Steps) -> str | None:
        """People read the cases at the root: one swap weight if that will do, and a simple one."""
        for keep_deviation in (True, False):
            game = LeafGame(self._problem.cell, path, keep_deviation=keep_deviation)
            if weights := Play(game, self._run, [0]).within(self._problem.bound, readable=True):
                return json.dumps(entry(path, game.columns, weights))
        return None

    def _reuse(self, game: LeafGame, places: list[int], rows: set[int]) -> str | None:
        """Rank the known weights on a few rows, and add to `rows` those that refute a favourite."""
        if not self._known:
            return None
        bound, level = self._problem.bound, float(self._problem.level)
        known = self._floats[: len(self._known), places].T
        scores = np.full(len(self._known), -np.inf)
        new = sorted(rows)
        for _ in range(_TRIALS):
            scores = np.maximum(scores, (game.rows(np.array(new), exact=False) @ known).max(axis=0))
            best = int(scores.argmin())
            if scores[best] > level + TOLERANCE:
                return None
            values = game.float_values(known[:, best])
            new = worst_rows(values, level + TOLERANCE, _ROWS_PER_TRIAL)
            if not new:
                numerators, unit, text = self._known[best]
                if values.max() < level - TOLERANCE:  # the verifier's exact test is enough
                    return text
                weights = Vector(tuple(numerators.get(c, 0) for c in game.columns), unit)
                return text if bound.admits(game.value(weights)) else None
            rows.update(new)
        return None

    def _solve(self, game: LeafGame, places: list[int], rows: set[int]) -> str | None:
        play = Play(game, self._run, rows)
        weights = play.within(self._problem.bound)
        tight = [game.ballot_of(row) for row in play.distribution()]
        self._ballots = list(dict.fromkeys([*tight, *self._ballots]))[:_BALLOTS]
        if weights is None:
            return None
        text = json.dumps(entry(game.path, game.columns, weights))
        self._floats[len(self._known), places] = [n / weights.unit for n in weights.numerators]
        numerators = {c: n for c, n in zip(game.columns, weights.numerators, strict=True) if n}
        self._known.append(_Known(numerators, weights.unit, text))
        return text

    def _make_room(self) -> None:
        entries, places = self._floats.shape
        if len(self._known) == entries:
            self._floats = np.pad(self._floats, ((0, entries), (0, 0)))
        if len(self._places) > places:
            self._floats = np.pad(self._floats, ((0, 0), (0, len(self._places))))
