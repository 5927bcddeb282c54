"""An election in which every ranking has a blocked prefix, with as few voters as we can find."""

from collections import Counter
from collections.abc import Iterable
from math import gcd

import numpy as np

from certgen.cells.rankings.prefixes import Break, Prefixes
from certgen.cells.relations.contradiction import Supposition
from certgen.cells.relations.voters import Voters
from certgen.definitions.cell import Json, members, spell
from certgen.errors import OutOfTime, Undecided
from certgen.exact.rounding import Vector
from certgen.runs.run import Run
from certgen.solvers import Model, Rows, Variables

_NODES = 2000  # of branch and bound; unlike a time limit, it gives the same result on every run


class NoRanking(Undecided):
    """Ends the growth of a tree. All these objections can block at once, and cut every ranking."""

    MESSAGE = "some election has no such ranking"

    def __init__(self, cut: list[Break]) -> None:
        super().__init__(self.MESSAGE)
        self.cut = cut


def check_for_ranking(prefixes: Prefixes, blocking: Iterable[Break], run: Run) -> None:
    """Raises NoRanking if what blocks in floats leaves no ranking, and can block exactly too."""
    if (cut := _cut(prefixes, blocking)) and _together(prefixes, cut, run).contradiction() is None:
        raise NoRanking(cut)


def refutation(prefixes: Prefixes, cut: list[Break], run: Run) -> Json:
    shares = _together(prefixes, cut, run).distribution()
    counts = Vector.of(list(shares.values())).numerators
    voters = {ballot: n // gcd(*counts) for ballot, n in zip(shares, counts, strict=True)}
    share = run.share(0.75)  # a large election is better than none
    try:
        voters = _fewer_voters(prefixes, cut, voters, share)
        while smaller := _without_a_voter(prefixes, voters, share):
            voters, cut = smaller
            voters = _fewer_voters(prefixes, cut, voters, share)
    except OutOfTime:
        run.reporter.notice("time ran short, so the election may have needlessly many voters")
    return {
        "ballots": {spell(members(ballot)): n for ballot, n in sorted(voters.items())},
        "blocked": {spell(members(case.prefix)): prefixes.spell(case) for case in cut},
    }


def _cut(prefixes: Prefixes, blocking: Iterable[Break]) -> list[Break]:
    """Some of them, such that every ranking meets one and none can be spared; or else none."""
    blocked = {case.prefix: case for case in blocking}
    bits = [1 << c for c in range(prefixes.question.m)]
    # Those that are met first from below, and of these, those that are met first from above.
    for start, end in (0, sum(bits)), (sum(bits), 0):
        reached, met = {start}, set[int]()
        for _ in bits:
            further = {s ^ bit for s in reached for bit in bits if s & bit != end & bit}
            met |= further.intersection(blocked)
            reached = further - met
        if reached:
            return []
        blocked = {prefix: blocked[prefix] for prefix in sorted(met)}
    return list(blocked.values())


def _together(prefixes: Prefixes, cases: list[Break], run: Run) -> Supposition:
    supposed, *others = map(prefixes.blocks, cases)
    return Supposition(supposed, others, run)


def _fewer_voters(prefixes: Prefixes, cut: list[Break], voters: Voters, run: Run) -> Voters:
    """The smallest election that we find in which the same objections block."""
    facts, ones = [prefixes.blocks(case) for case in cut], np.ones(len(prefixes.ballots.masks))
    model = Model(run, Variables(ones, 0 * ones, np.inf * ones, ones > 0))
    model.add(Rows.dense(-ones[None], -1))
    # Whole voters meet a strict fact with 1 to spare.
    limits = np.array([-float(fact.strict) for fact in facts])
    model.add(Rows.dense(np.array([fact.values for fact in facts]), limits))
    solution = model.solve_if_feasible(nodes=_NODES)
    run.check_clock()
    counts = [] if solution is None else np.rint(solution.values).astype(int).tolist()
    if 0 < sum(counts) < sum(voters.values()) and all(fact.holds(counts) for fact in facts):
        return {ballot: n for ballot, n in enumerate(counts) if n}
    return voters


def _without_a_voter(
    prefixes: Prefixes, voters: Voters, run: Run
) -> tuple[Voters, list[Break]] | None:
    """With a voter fewer, other objections may cut every ranking."""
    for ballot in voters:
        fewer = Counter(voters) - Counter([ballot])
        if fewer and (cut := _cut(prefixes, prefixes.blocking(fewer, run))):
            return dict(fewer), cut
    return None
