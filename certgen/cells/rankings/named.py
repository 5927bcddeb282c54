"""Which ranking to name at an open node: a shortest path through the prefixes.

A prefix costs more the more of its cases stay open, and the further they are from closing. Finding
that out takes LPs, so we begin with floors. Any distribution that keeps one case open shows, with
no LP, cases of all other prefixes that stay open. We solve the prefixes of the cheapest ranking,
raise the floors, and repeat until the cheapest ranking has been solved in full.
"""

import math
import time

import numpy as np

from certgen.cells.rankings.nodes import Node, Obstacle
from certgen.cells.rankings.prefixes import Ranking, prefixes_of
from certgen.cells.rankings.refutation import check_for_ranking
from certgen.errors import Undecided
from certgen.runs.run import Run
from certgen.solvers import Array

_CASES_PER_EXCESS = 50  # an excess of 1/50 counts as much as one more open case
_OBSTACLES_PER_PREFIX = 6  # to learn from
_PATIENCE = 10  # seconds at one node, after which it shows its own progress


def best_ranking(node: Node, run: Run) -> Ranking:
    prefixes, costs, start = node.prefixes, _Costs(node), time.monotonic()
    if (obstacle := node.obstacle(run)) is not None:
        costs.learn(obstacle, run)
    while True:
        total, ranking = prefixes.cheapest_ranking(costs.least)
        if total == math.inf:
            raise Undecided("the solver lost accuracy; try the other --solver")
        unsolved = [prefix for prefix in prefixes_of(ranking) if prefix not in costs.settled]
        if not unsolved:
            return ranking
        if (seconds := time.monotonic() - start) > _PATIENCE:
            waiting = sum(len(prefixes.breaks(prefix)) for prefix in unsolved)
            label = f"{prefixes.question}, trying prefixes"
            run.reporter.progress(label, costs.closed, waiting, seconds)
        costs.settle(min(unsolved, key=lambda prefix: len(prefixes.breaks(prefix))), run)


class _Costs:
    def __init__(self, node: Node) -> None:
        self._node = node
        # Naming a prefix that is blocked on the path would only repeat that case.
        self.least = {case.prefix: math.inf for case in node.path}
        self.settled = set(self.least)
        self.closed = 0  # cases of the settled prefixes
        self._excesses: dict[int, Array] = {}  # by prefix and objection, the highest seen

    def settle(self, prefix: int, run: Run) -> None:
        obstacles = sorted(self._node.open(prefix, run).values(), key=lambda o: -round(o.excess, 9))
        self.settled.add(prefix)
        self.closed += len(self._node.prefixes.breaks(prefix)) - len(obstacles)
        self.least[prefix] = _cost(np.array([obstacle.excess for obstacle in obstacles]))
        for obstacle in obstacles[:_OBSTACLES_PER_PREFIX]:
            self.learn(obstacle, run)

    def learn(self, obstacle: Obstacle, run: Run) -> None:
        prefixes = self._node.prefixes
        blocking = prefixes.blocking(obstacle.shares, run)
        for (prefix, _), excesses in blocking.items():
            if prefix not in self.settled:
                highest = np.maximum(excesses, self._excesses.get(prefix, excesses))
                self._excesses[prefix] = highest
                self.least[prefix] = _cost(highest[prefixes.seem_to_block(highest)])
        check_for_ranking(prefixes, [*blocking, *self._node.path], run)


def _cost(excesses: Array) -> float:
    """Of a prefix whose open cases have these."""
    return round(len(excesses) + _CASES_PER_EXCESS * float(excesses.sum()), 6)
