"""One task of the search: choose a split at an open node, and try to close each of its cases.

The result depends on the problem and the path alone. So it does not matter which process
computes it, or whether it comes from a checkpoint.
"""

from collections.abc import Iterator

from certgen.cells.case_trees.named import Nominees, can_name, obstacle
from certgen.cells.case_trees.path import Problem, Steps, cases, deviation_union, effort
from certgen.cells.case_trees.siblings import Siblings
from certgen.definitions.blocks import Split
from certgen.errors import Undecided
from certgen.runs.run import Run
from certgen.runs.trees import Expansion, Step
from verifier import Limits

_NAMED_TRIALS = 8


def expand(problem: Problem, path: Steps, run: Run) -> Expansion[Split, int]:
    split = _plain_split(problem, path)
    if split is None:
        return _best_named(problem, path, run)
    listed = cases(problem.cell, path, split)
    return Expansion(split, dict(_leaves(problem, path, split, listed, run)))


def _plain_split(problem: Problem, path: Steps) -> Split | None:
    """PAV and one round of recursive PAV. Deeper down, named committees close more cases."""
    if not path:
        return Split(0, ()) if problem.method == "auto" else Split((1 << problem.cell.k) - 1)
    if path[-1].split.best:
        return Split(path[-1].case)
    deviations = tuple(i for i, step in enumerate(path) if not step.split.best)
    fixed = deviation_union(path)
    wanted = problem.method == "auto" and (len(deviations) == 1 or not can_name(problem, path))
    if wanted and fixed.bit_count() <= problem.cell.k:
        return Split(fixed, deviations)
    return None


def _best_named(problem: Problem, path: Steps, run: Run) -> Expansion[Split, int]:
    nominees = Nominees(problem, path, run)
    best, lowest = None, float("inf")
    for _ in range(_NAMED_TRIALS):
        if (nominee := nominees.next(lowest)) is None:
            break
        split, known = Split(nominee.committee), nominee.known_open
        listed = cases(problem.cell, path, split)
        leaves, margins = dict.fromkeys(listed), []
        # The cases known to stay open go first, so that a poor committee is dropped early.
        order = sorted(listed, key=lambda case: -known.get(case, 0))
        for case, leaf in _leaves(problem, path, split, order, run):
            leaves[case] = leaf
            if leaf is None:
                found = obstacle(problem, (*path, Step(split, case)), run)
                nominees.learn(found)
                margins.append(found.margin)
                if nominees.cost(margins) >= lowest:
                    break
        else:
            best, lowest = Expansion(split, leaves), nominees.cost(margins)
    if best is None:
        raise Undecided("in floating point, some distribution exceeds the bound")
    return best


def _leaves(
    problem: Problem, path: Steps, split: Split, order: list[int], run: Run
) -> Iterator[tuple[int, str | None]]:
    siblings = Siblings(problem, run)
    for case in order:
        below = (*path, Step(split, case))
        leaf = siblings.close(below)
        if leaf is None and effort(problem.cell, below) > Limits()["steps in all"]:
            raise Undecided(
                f"out of reach: a deviation of size {case.bit_count()} leaves a case open, and "
                "splitting it would take more checks than the verifier allows"
            )
        yield case, leaf
