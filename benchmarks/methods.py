"""The paper's MILP, solved to optimality in floats, beside an exact proof by each method."""

import sys
from pathlib import Path

from benchmarks.measure import Table, prove, python

CAP = 60


def methods(folder: Path) -> Table:
    yield "cell", "MILP", "default: emit + verify", "lottery: emit + verify", "MILP / default"
    file = folder / "method.json"
    for m, k in (5, 3), (6, 3), (7, 3):
        milp = python("-m", "benchmarks.methods", m, k, repeat=1)
        emit = ["emit", "--claim", "value", "--m", m, "--k", k, "--method"]
        auto, lottery = (prove(file, *emit, method) for method in ("auto", "lottery"))
        ratio = milp.seconds / (auto[0].seconds + auto[1].seconds)
        proofs = (f"{made.seconds:.2f} + {check.seconds:.2f} s" for made, check in (auto, lottery))
        unfinished = "over " * ("stopped" in milp.output)
        solved = f"{milp.seconds:.1f} s, {milp.output.strip()}"
        yield f"({m},{k})", solved, *proofs, f"{unfinished}{ratio:.1f}"


def lotteries(folder: Path) -> Table:
    yield (
        "`emit --claim value --method lottery`, m <= 6",
        "slowest cell",
        "time, memory",
        "`verify`",
    )
    for quota in "hare", "droop":
        emit = ["emit", "--claim", "value", "--method", "lottery", "--quota", quota]
        runs = [
            (prove(folder / "lottery.json", *emit, "--m", m, "--k", k, repeat=1), f"({m},{k})")
            for m in range(2, 7)
            for k in range(1, m)
        ]
        costs, cell = max(runs, key=lambda run: (run[0][0].exit_code, run[0][0].seconds))
        yield quota.title(), cell, *costs


def _solve(m: int, k: int) -> None:
    from certgen.cells.values.milp import solve_milp
    from certgen.definitions.cell import Cell
    from certgen.runs.run import Options, Run

    run = Run(Options(time_limit=CAP))
    _, value, finished = solve_milp(Cell(m, k), m, run)
    solver = "HiGHS" if run.reporter.notices else "Gurobi"
    print(f"{solver}, {'' if finished else 'stopped at '}{value:.4f}")


if __name__ == "__main__":
    _solve(*map(int, sys.argv[1:]))
