"""The upper bound of a cell: by a case tree, or by the general theorem.

A tree is evidence that needs no theorem, so `auto` grows one wherever one is known to close, or
has been begun.
"""

from typing import NamedTuple

from certgen.cells.case_trees.path import Problem
from certgen.cells.case_trees.search import CaseTree, case_tree
from certgen.definitions.cell import Bound, Cell, Json
from certgen.errors import Undecided
from certgen.runs.run import Run

MOST_SEATS_IN_A_TREE = 200
_ADVICE = "--method theorem answers at once"


class _Reach(NamedTuple):
    """The cells with at most m candidates, or with at most k seats."""

    m: int
    k: int

    def covers(self, cell: Cell) -> bool:
        return cell.k <= self.k or (cell.m is not None and cell.m <= self.m)


# As docs/results.md lists them: by the quota, and whether the bound is strict (Hare `nonempty`).
_CERTIFIED = {
    ("hare", False): _Reach(14, 7),
    ("hare", True): _Reach(15, 8),
    ("droop", False): _Reach(11, 5),
}
_MOST_SEATS_WITH_ONE_LOSER = 39
_MOST_SEATS_WITH_SINGLE_DEVIATIONS = 30
# These take a few seconds.
_QUICK = {"hare": _Reach(12, 7), "droop": _Reach(9, 5)}
_QUICK_LOTTERY = _Reach(7, 2)


def upper_bound(cell: Cell, bound: Bound, method: str, run: Run) -> Json:
    tree = CaseTree(Problem(cell, bound, "lottery" if method == "lottery" else "auto"))
    if method == "theorem" or (method == "auto" and not _worth_growing(tree, run)):
        return {"theorem": "existence"}
    if cell.k > MOST_SEATS_IN_A_TREE:
        reach = f"case trees are searched for k up to {MOST_SEATS_IN_A_TREE}"
        raise Undecided(f"out of reach: {reach}; {_ADVICE}")
    if not _is_quick(tree.problem):
        run.reporter.notice(f"a case tree of this size can be slow; {_ADVICE}")
    try:
        return case_tree(tree.problem, run)
    except Undecided as error:
        raise type(error)(f"{error}; {_ADVICE}") from None


def _worth_growing(tree: CaseTree, run: Run) -> bool:
    cell, bound = tree.problem.cell, tree.problem.bound
    certified = _CERTIFIED[cell.quota, bound.strict].covers(cell) or _has_few_cases(cell)
    return certified or run.checkpoint.holds(str(tree))


def _is_quick(problem: Problem) -> bool:
    if problem.method == "lottery":
        return _QUICK_LOTTERY.covers(problem.cell)
    return _QUICK[problem.cell.quota].covers(problem.cell) or _has_few_cases(problem.cell)


def _has_few_cases(cell: Cell) -> bool:
    """The paper's two special cases, as far as they are listed."""
    return (cell.m == cell.k + 1 and cell.k <= _MOST_SEATS_WITH_ONE_LOSER) or (
        cell.largest == 1 and cell.k <= _MOST_SEATS_WITH_SINGLE_DEVIATIONS
    )
