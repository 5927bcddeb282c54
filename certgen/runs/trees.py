"""Grows a tree until no case is open, with one task for each node, and saves each as it ends."""

import json
import time
from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Hashable
from functools import partial
from typing import Any, Generic, NamedTuple, TypeVar

from certgen.definitions.cell import Json
from certgen.errors import OutOfTime, Undecided
from certgen.runs.pool import workers_of
from certgen.runs.run import Run
from certgen.runs.workers import Batch, InProcess, Workers

# A node's split and its cases. Both must pass through JSON: numbers, strings and tuples of them.
S = TypeVar("S", bound=Hashable)
C = TypeVar("C", bound=int | str)

MOST_CASES = 500_000  # about what fits into the verifier's limits, and into 2 GB
_NODES_IN_PROCESS = 2  # most trees close at the root, which is not worth starting processes for


class Step(NamedTuple, Generic[S, C]):
    split: S
    case: C


Steps = tuple[Step[S, C], ...]  # from the root to a node


class Expansion(NamedTuple, Generic[S, C]):
    split: S
    leaves: dict[C, str | None]  # by case: the leaf's entry as JSON, or None if still open


class Tree(ABC, Generic[S, C]):
    """One kind of tree, for one problem. It must hash and pickle, as a frozen dataclass does."""

    @abstractmethod
    def __str__(self) -> str:
        """Names the problem in the progress line and in the checkpoint, so it must not change."""

    @abstractmethod
    def expand(self, path: Steps[S, C], run: Run) -> Expansion[S, C]:
        """Split an open node and try to close each case. It depends on nothing but the path."""

    @abstractmethod
    def header(self, split: S) -> Json:
        """A node's fields in the certificate, besides `cases`."""

    @abstractmethod
    def describe(self, step: Step[S, C]) -> str:
        """For the message about what is still open."""

    @abstractmethod
    def read_split(self, saved: Any) -> S:
        """From the checkpoint's JSON; ValueError or TypeError if it is none."""

    @abstractmethod
    def read_case(self, saved: Any) -> C:
        """Likewise."""

    def spell(self, case: C) -> str:
        """Its key in the certificate."""
        return str(case)

    def worth_saving(self, path: Steps[S, C], split: S) -> bool:
        return True


def grow(tree: Tree[S, C], run: Run) -> Json:
    """The certificate's `tree`, whose closed cases are positions in its list of `leaves`."""
    growth: _Growth[S, C] = run.paused.pop(tree, None) or _Growth(tree)
    try:
        if run.options.scheduler is None:
            growth.advance(InProcess(), run, _NODES_IN_PROCESS)
        if growth.open:
            growth.advance(workers_of(run), run)
    except OutOfTime as error:
        run.paused[tree] = growth
        raise OutOfTime(f"{error}; {growth.status()}") from None
    except Undecided as error:
        raise Undecided(f"{error}; {growth.status()}") from None
    finally:
        run.reporter.end_progress()
    numbers: dict[str, int] = {}
    root = growth.node((), numbers)
    return {"tree": root, "leaves": [json.loads(entry) for entry in numbers]}


class _Growth(Generic[S, C]):
    def __init__(self, tree: Tree[S, C]) -> None:
        self.tree: Tree[S, C] = tree
        self.done: dict[Steps[S, C], Expansion[S, C]] = {}
        self.open: dict[Steps[S, C], None] = {(): None}  # a set that keeps its order
        self.closed = 0
        self.seconds = 0.0

    def advance(self, workers: Workers, run: Run, most_nodes: float = float("inf")) -> None:
        waiting = deque(self.open)  # the open nodes that no worker has yet
        start = time.monotonic() - self.seconds
        batch: Batch[Steps[S, C], Expansion[S, C]] = Batch(workers, run)
        with batch:
            while self.open and len(self.done) < most_nodes:
                if waiting and batch.has_room():
                    path = waiting.popleft()
                    if saved := self.load(path, run):
                        waiting += self.record(path, saved)
                    else:
                        run.check_clock()
                        batch.start(path, partial(self.tree.expand, path), run)
                    continue
                failures = []
                for path, outcome in batch.finished():
                    if isinstance(outcome, Undecided):
                        failures.append(outcome)
                    else:
                        self.save(path, outcome, run)
                        waiting += self.record(path, outcome)
                self.seconds = time.monotonic() - start
                run.reporter.progress(str(self.tree), self.closed, len(self.open), self.seconds)
                if failures:
                    raise failures[0]
                if batch.running:
                    run.check_clock()

    def record(self, path: Steps[S, C], expansion: Expansion[S, C]) -> list[Steps[S, C]]:
        """Returns the nodes that it opens."""
        split, leaves = expansion
        below = [(*path, Step(split, case)) for case, leaf in leaves.items() if leaf is None]
        self.done[path] = expansion
        del self.open[path]
        self.open.update(dict.fromkeys(below))
        self.closed += len(leaves) - len(below)
        if self.closed + len(self.open) > MOST_CASES:
            raise Undecided(f"the tree has outgrown {MOST_CASES:,} cases")
        return below

    def save(self, path: Steps[S, C], expansion: Expansion[S, C], run: Run) -> None:
        split, leaves = expansion
        if run.checkpoint.saving and self.tree.worth_saving(path, split):
            entries = {leaf: None for leaf in leaves.values() if leaf is not None}
            numbers: dict[str | None, int] = {leaf: n for n, leaf in enumerate(entries)}
            cases = [[case, numbers.get(leaf)] for case, leaf in leaves.items()]
            run.checkpoint.put(str(self.tree), path, [split, cases, [*map(json.loads, entries)]])

    def load(self, path: Steps[S, C], run: Run) -> Expansion[S, C] | None:
        if (fields := run.checkpoint.get(str(self.tree), path)) is None:
            return None
        try:
            split, cases, entries = fields
            texts = [json.dumps(entry) for entry in entries]
            leaves = {
                self.tree.read_case(case): None if n is None else texts[n] for case, n in cases
            }
            return Expansion(self.tree.read_split(split), leaves)
        except (ValueError, TypeError, LookupError):
            run.reporter.notice("the checkpoint has a damaged record; redoing it")
            return None

    def status(self) -> str:
        text = f"{self.closed:,} cases are closed and {len(self.open):,} open"
        first = min(self.open, key=lambda path: (len(path), [s.case for s in path]), default=())
        steps = ", then ".join(map(self.tree.describe, first))
        return f"{text}, first: {steps}" if first else text

    def node(self, path: Steps[S, C], numbers: dict[str, int]) -> Json:
        split, leaves = self.done[path]
        cases = {
            self.tree.spell(case): (
                self.node((*path, Step(split, case)), numbers)
                if leaf is None
                else numbers.setdefault(leaf, len(numbers))
            )
            for case, leaf in leaves.items()
        }
        return {**self.tree.header(split), "cases": cases}
