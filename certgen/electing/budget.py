"""Finds a core-stable outcome: Equal Shares, and on from there while it is blocked."""

from collections import deque
from collections.abc import Iterator
from itertools import accumulate, islice
from typing import NamedTuple

from certgen.axioms.budgets import core
from certgen.counting.equal_shares import EqualShares
from certgen.definitions.cell import Json
from certgen.errors import Undecided
from certgen.prices.deviations import Deviation
from certgen.prices.instance import Instance, Outcome
from certgen.runs.run import Run

MOST_OUTCOMES = 100_000  # in a proof that the core is empty
_MOST_NEARBY = 1000  # outcomes to try near Equal Shares, before all are tried in order


class Stable(NamedTuple):
    outcome: Outcome
    tree: Json


def stable_outcome(instance: Instance, run: Run) -> Stable | dict[Outcome, Deviation]:
    """With room for no further approved project; or a deviation against each maximal outcome."""
    rule, judge = EqualShares(instance), _Judge(instance, run)
    for outcome in islice(_nearby(instance, rule, judge.blocked, run), _MOST_NEARBY):
        if isinstance(answer := judge.answer(outcome), dict):
            return Stable(outcome, answer)
    deviations: dict[Outcome, Deviation] = {}
    for maximal in maximal_outcomes(instance, run):
        if len(deviations) == MOST_OUTCOMES:
            raise Undecided(
                f"every outcome that was tried is blocked, but a proof that all are is limited to "
                f"{MOST_OUTCOMES:,} maximal outcomes"
            )
        # Nobody likes this less, so what blocks it blocks `maximal`.
        outcome = rule.complete(maximal)
        if isinstance(answer := judge.answer(outcome), dict):
            return Stable(outcome, answer)
        deviations[maximal] = answer
    return deviations


class _Judge:
    """Tries the deviations that blocked other outcomes before it searches."""

    def __init__(self, instance: Instance, run: Run) -> None:
        self._instance, self._run = instance, run
        self._known: list[Deviation] = []  # the one that blocked last comes first
        self.blocked: dict[Outcome, Deviation] = {}

    def answer(self, outcome: Outcome) -> Json | Deviation:
        self._run.check_clock()
        if outcome in self.blocked:
            return self.blocked[outcome]
        deviations = self._instance.deviations(outcome)
        # An outcome that is tried has every approved project without cost, so these cost something.
        known = next((each for each in self._known if deviations.excess(each) >= 0), None)
        answer = known or core(self._instance, outcome, self._run)
        if not isinstance(answer, dict):
            self._known = [answer, *(each for each in self._known if each != answer)]
            self.blocked[outcome] = answer
        return answer


def _nearby(
    instance: Instance, rule: EqualShares, blocked: dict[Outcome, Deviation], run: Run
) -> Iterator[Outcome]:
    """Each must be in `blocked` before the next is asked for.

    Giving a blocking group all that it wants is the likeliest cure, and then any one loser.
    """
    start = rule.outcome(run)
    queue, seen = deque([start]), {start}
    while queue:
        yield (outcome := queue.popleft())
        kept, demanded = rule.by_merit(outcome), blocked[outcome]
        losers = rule.by_merit(set(instance.wanted).difference(outcome))
        cures = [rule.complete([*demanded, *kept]), *(rule.complete([c, *kept]) for c in losers)]
        for cure in dict.fromkeys(cures):
            if cure not in seen:
                seen.add(cure)
                (queue.appendleft if cure == cures[0] else queue.append)(cure)


class _Partial(NamedTuple):
    decided: int  # how many projects, dearest first
    chosen: tuple[int, ...]
    room: int
    cheapest_left_out: int


def maximal_outcomes(instance: Instance, run: Run) -> Iterator[Outcome]:
    """Every set within the budget beside which no further project fits."""
    projects = sorted(range(1, len(instance.costs) + 1), key=lambda c: -instance.cost([c]))
    costs = [instance.cost([c]) for c in projects]
    cost_from = list(accumulate(reversed(costs), initial=0))[::-1]
    pending = [_Partial(0, (), instance.limit, instance.limit + 1)]
    while pending:
        decided, chosen, room, cheapest_left_out = pending.pop()
        if room - cost_from[decided] >= cheapest_left_out:
            continue  # that project would fit even beside all that are undecided
        if decided == len(projects):
            run.check_clock()
            yield tuple(sorted(chosen))
            continue
        c, cost = projects[decided], costs[decided]
        pending.append(_Partial(decided + 1, chosen, room, min(cost, cheapest_left_out)))
        if cost <= room:
            pending.append(_Partial(decided + 1, (*chosen, c), room - cost, cheapest_left_out))
