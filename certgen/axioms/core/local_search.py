"""Local search for a deviation with a high excess, in floats. The caller checks the result."""

from collections.abc import Collection

import numpy as np

from certgen.prices.deviations import Deviation, Deviations
from certgen.solvers import Array

_LEAST_GAIN = 1e-12
_LIKED = 1e-9  # a smaller weight in a fractional deviation is noise


class Climber:
    def __init__(self, deviations: Deviations) -> None:
        self._deviations, self._electorate = deviations, deviations.electorate
        self._utility = deviations.utilities[self._electorate.candidate]  # by approval

    def climb(self, start: Collection[int]) -> Deviation:
        """Add and drop candidates while the excess rises; from too few, add until it is allowed."""
        deviations = self._deviations
        inside = np.zeros(self._electorate.m + 1, bool)
        inside[list(start)] = True
        lacking, spent = deviations.lacking(start), deviations.cost(start)
        while True:
            signs = np.where(inside, -1, 1)
            after = spent + signs * deviations.costs
            short = spent < deviations.least
            allowed = (after <= deviations.most) & (~inside if short else after >= deviations.least)
            allowed[0] = False
            gains = np.where(allowed, self._gains(inside, lacking), -np.inf)
            c = int(gains.argmax())
            if not allowed[c] or (gains[c] < _LEAST_GAIN and not short):
                return tuple(np.flatnonzero(inside).tolist())
            lacking[self._electorate.approvers[c]] -= int(signs[c]) * deviations.utilities[c]
            inside[c], spent = not inside[c], after[c]

    def _gains(self, inside: Array, lacking: Array) -> Array:
        """By candidate: the change in excess from adding it, or dropping it if it is inside."""
        electorate = self._electorate
        lacks, member = lacking[electorate.owner], inside[electorate.candidate]
        without = lacks + member * self._utility
        pivotal = np.flatnonzero((without > 0) & (without <= self._utility))
        shares = electorate.shares[electorate.owner[pivotal]]
        worth = np.bincount(electorate.candidate[pivotal], shares, electorate.m + 1)
        gains: Array = np.where(inside, -1, 1) * (worth - self._deviations.fees)
        return gains

    def rounded(self, taken: Deviation, goods: Array, point: Array) -> Deviation:
        """`taken` and the best number of the goods that a fractional deviation likes most."""
        deviations, electorate = self._deviations, self._electorate
        order = np.argsort(-point, kind="stable")
        chosen, lacking, spent = list(taken), deviations.lacking(taken), deviations.cost(taken)
        best, highest = taken, -np.inf
        for c in goods[order[point[order] > _LIKED]].tolist():
            if spent + deviations.costs[c] <= deviations.most:
                chosen.append(c)
                spent += int(deviations.costs[c])
                lacking[electorate.approvers[c]] -= deviations.utilities[c]
                excess = electorate.shares @ (lacking <= 0) - float(spent * deviations.rate)
                if excess > highest or spent <= deviations.least:
                    best, highest = tuple(chosen), excess
        return best
