"""PAV by local search, where every election of a committee starts."""

from collections.abc import Collection

import numpy as np

from certgen.prices.electorate import Electorate, ranges
from certgen.runs.run import Run
from certgen.solvers import Array

Committee = tuple[int, ...]
_LEAST_GAIN = 1e-12  # a smaller one may be rounding
_PAIRS_AT_ONCE = 2**20


def local_pav(
    electorate: Electorate, shares: Array, k: int, fixed: Collection[int], run: Run
) -> Committee:
    """Sequential PAV from the fixed members, then swaps while the score rises."""
    committee = sequential_pav(electorate, shares, k, fixed)
    while run.remaining():
        gains = swap_gains(electorate, shares, committee)
        gains[[c in fixed for c in committee]] = -np.inf
        row, into = divmod(int(gains.argmax()), electorate.m + 1)
        if gains[row, into] < _LEAST_GAIN:
            break
        committee = tuple(sorted({*committee, into} - {committee[row]}))
    return committee


def sequential_pav(
    electorate: Electorate, shares: Array, k: int, fixed: Collection[int] = ()
) -> Committee:
    chosen = list(fixed)
    while len(chosen) < k:
        gains = electorate.per_candidate(shares / (electorate.counts(chosen) + 1))
        gains[[0, *chosen]] = -1
        chosen.append(int(gains.argmax()))
    return tuple(sorted(chosen))


def swap_gains(electorate: Electorate, shares: Array, committee: Committee) -> Array:
    """The change in PAV score, by the place of the member who leaves and the newcomer's number."""
    held = electorate.counts(committee)
    up, down = shares / (held + 1), shares / np.maximum(held, 1)
    gained, lost = electorate.per_candidate(up), electorate.per_candidate(down)
    gains: Array = gained - lost[list(committee), None] + _shared(electorate, down - up, committee)
    gains[:, [0, *committee]] = -np.inf
    return gains


def _shared(electorate: Electorate, values: Array, committee: Committee) -> Array:
    """For each member and each loser, the sum of values over the ballots that approve both."""
    width, of_member = electorate.m + 1, electorate.marks(committee)
    place = np.zeros(width, int)
    place[list(committee)] = np.arange(len(committee))
    losers = electorate.candidate[~of_member]
    counts = np.bincount(electorate.owner[~of_member], minlength=len(values))
    firsts, sums = np.cumsum(counts) - counts, np.zeros(len(committee) * width)
    entries = np.flatnonzero(of_member)
    chunks = 1 + counts[electorate.owner[entries]].sum() // _PAIRS_AT_ONCE
    for chunk in np.array_split(entries, chunks):
        ballots = electorate.owner[chunk]
        pairs = counts[ballots]
        others = ranges(firsts[ballots], pairs)
        cells = np.repeat(place[electorate.candidate[chunk]] * width, pairs) + losers[others]
        sums += np.bincount(cells, np.repeat(values[ballots], pairs), len(sums))
    return sums.reshape(-1, width)
