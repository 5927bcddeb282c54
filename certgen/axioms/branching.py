"""What the trees for the core, PJR and Pareto optimality have in common."""

from collections.abc import Callable, Hashable
from fractions import Fraction
from math import inf
from typing import Any, Generic, NamedTuple, TypeVar

from certgen.definitions.cell import Json
from certgen.errors import Undecided
from certgen.prices.electorate import Electorate

T = TypeVar("T")

_MOST_APPROVALS = 2 * 10**8  # leaves times approvals; more would take the verifier minutes


class Step(NamedTuple, Generic[T]):
    """What a tree does in one case: a leaf, or how it splits."""

    outcome: T
    stands: Callable[[Fraction], bool] = lambda rate: True  # a split is right at any rate


class Memory:
    """The steps of the trees for one outcome and one axiom, by case.

    Given the same memory under another quota, a search works anew only on the leaves that no
    longer close, and so refines its tree.
    """

    def __init__(self) -> None:
        self.steps: dict[Hashable, Step[Any]] = {}
        self.allowance = inf  # of new steps; unlike time, it runs out alike on every machine


def recall(memory: Memory | None, case: Hashable, rate: Fraction, find: Callable[[], Step[T]]) -> T:
    if memory is None:
        return find().outcome
    step: Step[T] | None = memory.steps.get(case)
    if step is None or not step.stands(rate):
        if memory.allowance < 1:
            raise Undecided("the search has had its steps")
        memory.allowance -= 1
        step = memory.steps[case] = find()
    return step.outcome


def subtree(branches: list[Json], rest: Json) -> Json:
    """`rest` is the leaf for the case that takes none of the branches."""
    return {"branches": branches, "rest": rest} if branches else rest


def check_size(tree: str, leaves: int, electorate: Electorate) -> None:
    if leaves * len(electorate.candidate) > _MOST_APPROVALS:
        raise Undecided(f"the {tree} is too large to check at {leaves:,} leaves")
