"""Pareto optimality: branch and bound over the committees that could dominate.

The LP at a node seeks a fractional committee z that gives no ballot less than it has, and the
ballots as much as possible in all. If it gains less than 1, its multipliers are the leaf's weights.
"""

from collections.abc import Collection, Iterator

import numpy as np

from certgen.axioms.branching import subtree
from certgen.axioms.verdict import Verdict
from certgen.definitions.cell import Json, spell
from certgen.errors import Undecided
from certgen.exact.game import TOLERANCE, worst_rows
from certgen.exact.rounding import GRIDS
from certgen.prices.electorate import Electorate
from certgen.runs.run import Run
from certgen.solvers import Array, Model, Rows, Variables

_PENALTY = 1e7  # for giving ballots less, which keeps the LP feasible; it caps the weights' sum
_NEW_ROWS = 200
_MOST_WORK = 2 * 10**7  # LPs times approvals
_WORK_OF_A_NODE = 2000  # an LP counts as at least this many approvals


def pareto(electorate: Electorate, committee: Collection[int], run: Run) -> Verdict:
    search = _Search(electorate, committee, run)
    try:
        search.try_swaps()
        return Verdict(True, search.node([], list(range(1, electorate.m + 1))))
    except _Dominated as dominated:
        return Verdict(False, {"committee": spell(dominated.committee)})
    except RecursionError:
        raise Undecided("the Pareto tree is too deep") from None


class _Dominated(Exception):
    def __init__(self, committee: Collection[int]) -> None:
        self.committee = committee


class _Search:
    def __init__(self, electorate: Electorate, committee: Collection[int], run: Run) -> None:
        self.electorate, self.committee, self.run = electorate, list(committee), run
        self.held = electorate.counts(committee)
        self.approvals = np.bincount(electorate.candidate, minlength=electorate.m + 1)
        self.binding: list[int] = []  # the ballots whose rows the last LP needed
        self.nodes = 0

    def try_swaps(self) -> None:
        """A loser is better than a member if it has all of its ballots, and more."""
        electorate = self.electorate
        for member in sorted(self.committee, key=self.approvals.__getitem__):
            self.run.check_clock()
            approving = electorate.approvers[member]
            shared = np.bincount(
                electorate.candidate[electorate.entries(approving)], minlength=electorate.m + 1
            )
            better = (shared == len(approving)) & (self.approvals > len(approving))
            better[self.committee] = False
            if better.any():
                self.try_committee({*self.committee, int(better.argmax())} - {member})

    def try_committee(self, rival: Collection[int]) -> None:
        gains = self.electorate.counts(rival) - self.held
        if gains.min() >= 0 and gains.any():
            raise _Dominated(rival)

    def node(self, taken: list[int], free: list[int]) -> Json:
        branches: list[Json] = []
        while isinstance(outcome := self._leaf_or_candidate(taken, free), int):
            free = [c for c in free if c != outcome]
            branches.append({"candidate": outcome, "proof": self.node([*taken, outcome], free)})
        return subtree(branches, outcome)

    def _leaf_or_candidate(self, taken: list[int], free: list[int]) -> Json | int:
        room, nobody = len(self.committee) - len(taken), np.zeros(len(self.held), dtype=int)
        if len(free) < room or self._closes(taken, free, 1, nobody):
            return self._leaf(1, nobody)
        if room in (0, len(free)):  # one committee is left, and some ballot must like it less
            self.try_committee(rival := [*taken, *free[:room]])
            nobody[(self.electorate.counts(rival) - self.held).argmin()] = 1
            return self._leaf(0, nobody)
        self._count_node()
        z, gain, multipliers = self._relax(taken, free)
        if gain < 1:
            for default, extra in _roundings(multipliers):
                if self._closes(taken, free, default, extra):
                    return self._leaf(default, extra)
        liked = np.array(free)[np.argsort(-z, kind="stable")]
        self.try_committee([*taken, *liked[:room].tolist()])
        return free[int(np.minimum(z, 1 - z).argmax())]

    def _count_node(self) -> None:
        self.nodes += 1
        if self.nodes * max(len(self.electorate.candidate), _WORK_OF_A_NODE) > _MOST_WORK:
            raise Undecided(
                f"no weights on the ballots prove it, and {self.nodes - 1:,} cases of a search "
                "found no committee that dominates; more time would not be used"
            )

    def _relax(self, taken: list[int], free: list[int]) -> tuple[Array, float, Array]:
        """z by free candidate, its gain, and a multiplier for each ballot."""
        electorate, count = self.electorate, len(free)
        lacking = self.held - electorate.counts(taken)
        cost = np.append(-self.approvals[free], _PENALTY).astype(float)
        upper = np.append(np.ones(count), np.inf)
        model = Model(self.run, Variables(cost, np.zeros(count + 1), upper))
        room = len(self.committee) - len(taken)
        model.add(Rows.dense(np.append(np.ones(count), 0)[None], room, equal=True))
        column = np.full(electorate.m + 1, -1)
        column[free] = np.arange(count)
        rows, new = list[int](), self.binding
        while True:
            if new:
                model.add(self._rows(np.array(new), column, lacking))
                rows += new
            solution = model.solve()
            z, excused = solution.values[:-1], solution.values[-1]
            offered = np.append(z, 0)[column[electorate.candidate]]
            short = lacking - np.bincount(electorate.owner, offered, len(lacking)) - excused
            short[rows] = 0
            if not (new := worst_rows(short, TOLERANCE, _NEW_ROWS)):
                break
        multipliers = np.zeros(len(lacking))
        multipliers[rows] = np.maximum(solution.duals[1:], 0)
        self.binding = np.flatnonzero(multipliers).tolist()
        return z, -solution.objective - lacking.sum(), multipliers

    def _rows(self, ballots: Array, column: Array, lacking: Array) -> Rows:
        """For increasing ballots: z gives each what it lacks, but for the last variable."""
        entries = self.electorate.entries(ballots)
        entries = entries[column[self.electorate.candidate[entries]] >= 0]
        ends = np.searchsorted(self.electorate.owner[entries], ballots, "right")
        columns = np.insert(column[self.electorate.candidate[entries]], ends, column.max() + 1)
        starts = np.append(0, ends + np.arange(1, len(ballots) + 1))
        return Rows(starts, columns, -np.ones(len(columns)), -1.0 * lacking[ballots], False)

    def _closes(self, taken: list[int], free: list[int], default: int, extra: Array) -> bool:
        electorate, listed = self.electorate, np.flatnonzero(extra)
        scores, entries = self.approvals.astype(object) * default, electorate.entries(listed)
        extras = extra[electorate.owner[entries]].astype(object)
        np.add.at(scores, electorate.candidate[entries], extras)
        best = sorted(scores[free], reverse=True)[: len(self.committee) - len(taken)]
        gain = scores[taken].sum() + sum(best) - scores[self.committee].sum()
        return bool(gain < default + extra.min())

    def _leaf(self, default: int, extra: Array) -> Json:
        ballots = self.electorate.ballots
        weights = {spell(ballots[i]): str(default + extra[i]) for i in np.flatnonzero(extra)}
        return {"default": str(default), "weights": weights}


def _roundings(multipliers: Array) -> Iterator[tuple[int, Array]]:
    """Whole numbers: the default weight, and what each ballot has beyond it."""
    return ((unit, np.rint(multipliers * unit).astype(np.int64)) for unit in GRIDS)
