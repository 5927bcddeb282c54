"""One task of the search: choose a split at an open node, and try to close each of its cases.

The result depends on the problem and the path alone. So it does not matter which process
computes it, or whether it comes from a checkpoint.
"""

from typing import NamedTuple

from certgen.errors import Undecided
from certgen.run import Run
from certgen.tree.named import unbeaten
from certgen.tree.path import Path, Problem, Split, Step, cases, effort
from certgen.tree.siblings import Siblings
from verifier import Limits

_NAMED_TRIALS = 3


class Expansion(NamedTuple):
    split: Split
    leaves: dict[int, str | None]  # by case: the leaf's entry as JSON, or None if still open

    def open_cases(self) -> list[int]:
        return [case for case, leaf in self.leaves.items() if leaf is None]


def expand(problem: Problem, path: Path, run: Run) -> Expansion:
    best: Expansion | None = None
    for split in _splits(problem, path, run):
        to_beat = None if best is None else len(best.open_cases())
        best = _attempt(problem, path, split, run, to_beat) or best
        if best and not best.open_cases():
            break
    if best is None:
        raise Undecided("no split is left to try")
    return best


def _splits(problem: Problem, path: Path, run: Run) -> list[Split]:
    """Recursive PAV while the deviations fit into one committee, and named committees after."""
    if not path:
        return [Split(0, ()) if problem.method == "auto" else Split((1 << problem.cell.k) - 1)]
    if path[-1].split.best:
        return [Split(path[-1].case)]
    deviations = tuple(i for i, step in enumerate(path) if not step.split.best)
    fixed = 0
    for i in deviations:
        fixed |= path[i].case
    if problem.method == "auto" and fixed.bit_count() <= problem.cell.k:
        return [Split(fixed, deviations)]
    return [Split(committee) for committee in unbeaten(problem, path, run)[:_NAMED_TRIALS]]


def _attempt(
    problem: Problem, path: Path, split: Split, run: Run, to_beat: int | None
) -> Expansion | None:
    """None as soon as `to_beat` cases are open."""
    siblings, leaves, still_open = Siblings(problem, run), {}, 0
    for case in cases(problem.cell, path, split):
        below = (*path, Step(split, case))
        leaves[case] = siblings.close(below)
        if leaves[case] is None:
            still_open += 1
            if still_open == to_beat:
                return None
            if effort(problem.cell, below) > Limits()["steps in all"]:
                raise Undecided(
                    f"out of reach: the case of the {below[-1]} does not close, and splitting "
                    "it would take more checks than the verifier allows"
                )
    return Expansion(split, leaves)
