"""The sizewise-least core: the committee whose largest excess is smallest."""

from fractions import Fraction
from itertools import combinations
from math import comb

import numpy as np

from certgen.axioms.core.branch_tree import bound_excess
from certgen.definitions.cell import Bound, Cell, Json, spell
from certgen.errors import Undecided
from certgen.exact.rounding import integers
from certgen.prices.deviations import Deviation
from certgen.prices.electorate import Electorate
from certgen.runs.run import Run
from certgen.solvers import Array

MOST_COMMITTEES = 100_000
MOST_PAIRS = 50_000_000  # committees times distinct ballots
_PAIRS_AT_ONCE = 10**6


def least_core(electorate: Electorate, cell: Cell, run: Run) -> tuple[tuple[int, ...], Json]:
    """The committee, and the value with both its proofs.

    Every deviation found so far raises a floor under each committee's largest excess. We try to
    prove the lowest floor, and a failure yields one more deviation.
    """
    count = comb(electorate.m, cell.k)
    if count > MOST_COMMITTEES or count * len(electorate.ballots) > MOST_PAIRS:
        raise Undecided(
            f"the least core needs a deviation for every committee, and is limited to "
            f"{MOST_COMMITTEES:,} committees and {MOST_PAIRS:,} pairs of a committee and a ballot"
        )
    committees = list(combinations(range(1, electorate.m + 1), cell.k))
    held = np.zeros((count, len(electorate.ballots)), np.min_scalar_type(cell.k))
    for row, committee in enumerate(committees):
        run.check_clock()
        held[row] = electorate.counts(committee)
    one = electorate.total * cell.q
    floors: Array = np.full(count, -2 * one, integers(2 * one))
    reasons = np.zeros(count, int)
    deviations: list[Deviation] = []
    answer: Json | Deviation = (1,)
    while not isinstance(answer, dict):
        offered = electorate.counts(answer)
        chunks = np.array_split(held, 1 + held.size // _PAIRS_AT_ONCE)
        support = np.concatenate([(offered > chunk) @ electorate.weights for chunk in chunks])
        excess = support * cell.q - len(answer) * electorate.total
        reasons[excess > floors] = len(deviations)
        floors = np.maximum(floors, excess)
        deviations.append(answer)
        best = int(floors.argmin())
        value = Fraction(int(floors[best]), one)
        run.check_clock()
        answer = bound_excess(electorate, committees[best], cell, Bound(value), run)
    lower = {spell(w): spell(deviations[n]) for w, n in zip(committees, reasons, strict=True)}
    return committees[best], {"value": str(value), "lower": lower, "upper": answer}
