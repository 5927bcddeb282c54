"""The usual check of a budget's core, for comparison: one MILP in HiGHS, and no proof.

It asks for a set of projects and a non-empty group of ballots, such that each of the group gains by
the set and their share of the budget pays for it.
"""

import sys

import numpy as np

from certgen import Options, Undecided, as_election
from certgen.prices.deviations import Deviations
from certgen.prices.instance import Instance
from certgen.runs.run import Run
from certgen.solvers import Model, Rows, Variables


def verdict(deviations: Deviations, run: Run) -> str:
    electorate = deviations.electorate
    m, n = electorate.m, len(electorate.ballots)
    zeros, ones = np.zeros(m + n), np.ones(m + n)
    model = Model(run, Variables(zeros, zeros, ones, ones.astype(bool)))
    ends = electorate.starts[1:]
    columns = np.insert(electorate.candidate - 1, ends, m + np.arange(n))
    gains = np.insert(-deviations.utilities[electorate.candidate], ends, deviations.needs)
    starts = electorate.starts + np.arange(n + 1)
    model.add(Rows(starts, columns, gains.astype(float), np.zeros(n), equal=False))
    affordable = np.append(
        deviations.costs[1:] * float(electorate.total * deviations.rate), -electorate.weights
    )
    somebody = np.append(zeros[:m], -ones[m:])
    model.add(Rows.dense(np.array([affordable, somebody], float), np.array([0, -1])))
    try:
        solution = model.solve_if_feasible()
    except Undecided:
        return "open"
    if solution is None:
        return "holds"
    found = (np.flatnonzero(solution.values[:m] > 0.5) + 1).tolist()
    blocks = deviations.support(found) and deviations.excess(found) >= 0
    return "fails" if blocks else "a set that does not block"


def main(path: str, utility: str, seconds: str) -> None:
    election = as_election(path, costs=True)
    if (budget := election.budget) is None or budget.funded is None:
        sys.exit(f"{path} does not say which projects were funded")
    deviations = Instance.of(election, budget, utility).deviations(budget.funded)
    with Run(Options("highs", float(seconds))) as run:
        print(verdict(deviations, run))


if __name__ == "__main__":
    main(*sys.argv[1:])
