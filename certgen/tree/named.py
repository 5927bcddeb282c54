"""Committees to name at an open leaf: those that the leaf's own distribution cannot beat."""

from math import comb

import numpy as np

from certgen.cell import members
from certgen.errors import Undecided
from certgen.exact.game import TOLERANCE, Play
from certgen.run import Run
from certgen.solvers import Array
from certgen.tree.leaf import LeafGame
from certgen.tree.path import Path, Problem, Split, cases, pieces

_MOST_CANDIDATES = 14


def unbeaten(problem: Problem, path: Path, run: Run) -> list[int]:
    """Best first. Naming one cuts that distribution out of every case below."""
    cell = problem.cell
    m = sum(pieces(cell, path, 0)).bit_length()
    if m > _MOST_CANDIDATES:
        raise Undecided(f"named committees are searched for up to {_MOST_CANDIDATES} candidates")
    game = LeafGame(cell, path)
    play = Play(game, run, [0])
    play.generate()
    everything = np.arange(1 << m)
    sizes = np.bitwise_count(everything)
    ballots, shares = _spread(game, play.distribution(), everything)
    named = {step.split.own for step in path if not step.split.best}
    committees = [w for w in cases(cell, path, Split(0, ())) if w not in named]
    deviations = everything[(sizes >= 1) & (sizes <= cell.largest)]
    offered = np.bitwise_count(deviations[:, None] & ballots)
    held = np.bitwise_count(np.array(committees, int)[:, None] & ballots)
    support = np.zeros((len(committees), len(deviations)))
    for u in range(cell.k):
        support += ((held == u) * shares) @ (offered > u).T
    excess = np.round((support - sizes[deviations] / cell.q).max(axis=1), 9)
    ceiling = float(problem.level) + (-TOLERANCE if problem.bound.strict else TOLERANCE)
    ranked = [committees[i] for i in np.argsort(excess, kind="stable") if excess[i] <= ceiling]
    if not ranked:
        raise Undecided("in floating point, some distribution exceeds the bound")
    return ranked


def _spread(game: LeafGame, by_type: dict[int, float], everything: Array) -> tuple[Array, Array]:
    """Share each type's weight evenly among its ballots, which keeps every fact on the path."""
    shares = np.zeros(len(everything))
    for row, share in by_type.items():
        ballot = game.ballot_of(row)
        same, count = everything & ~sum(game.blocks) == 0, 1
        for block in game.blocks:
            same &= np.bitwise_count(everything & block) == (ballot & block).bit_count()
            count *= comb(len(members(block)), (ballot & block).bit_count())
        shares[same] += share / count
    return np.flatnonzero(shares), shares[shares > 0]
