"""Independent tasks: taking turns, so that a slow one starves no other, or strictly in order."""

import time
from collections.abc import Callable, Generator, Hashable, Iterable, Mapping
from functools import partial
from typing import NamedTuple, TypeVar

from certgen.errors import OutOfTime, Undecided
from certgen.runs.pool import workers_of
from certgen.runs.run import Run
from certgen.runs.tasks import Task
from certgen.runs.workers import Batch, InProcess

K = TypeVar("K", bound=Hashable)
T = TypeVar("T")
Item = TypeVar("Item")


# Very short turns would all be spent on starting, such as a worker's imports. So a turn lasts at
# least this long, or this part of what is left if that is less.
_SHORTEST_TURN, _SHORTEST_PART = 2.0, 1 / 4


class _Turn(NamedTuple):
    seconds: float
    final: bool  # it had all the time that was left


def take_turns(
    tasks: Mapping[K, Task[T]], run: Run, *, parallel: bool = False, label: str | None = None
) -> dict[K, T | Undecided]:
    """Each task's result, or why it has none, in the order of `tasks`.

    Each gets an equal slice of the time that is left. One that runs out is started again after
    the others, with what they have left; it may keep its progress in `run.paused`. With
    `parallel` the tasks go to the run's workers, and with a `label` their progress is shown.
    """
    workers = workers_of(run) if parallel else InProcess()
    waiting = dict.fromkeys(tasks, 0.0)  # with the longest turn that each has had
    turns: dict[K, _Turn] = {}
    outcomes: dict[K, T | Undecided] = {}
    start = time.monotonic()
    try:
        with Batch[K, T](workers, run) as batch:
            while waiting or batch.running:
                left = run.remaining()
                if waiting and batch.has_room() and (left or isinstance(workers, InProcess)):
                    key = min(waiting, key=waiting.__getitem__)
                    longest = waiting.pop(key)
                    rivals = [*waiting.values(), *[0.0] * len(batch.running)]
                    seconds = _slice(left, workers.width, rivals)
                    if left or key not in outcomes:  # some claims need no time at all
                        turns[key] = _Turn(max(longest, seconds), seconds == left)
                        batch.start(key, tasks[key], run.slice(seconds))
                    continue
                for key, outcome in batch.finished():
                    outcomes[key] = outcome
                    if isinstance(outcome, OutOfTime) and not turns[key].final:
                        waiting[key] = turns[key].seconds
                if label is not None:
                    still_open, spent = len(waiting) + len(batch.running), time.monotonic() - start
                    run.reporter.progress(label, len(tasks) - still_open, still_open, spent)
                if not left and not isinstance(workers, InProcess):
                    break
    except Undecided as failure:  # of the workers
        return {key: outcomes.get(key, failure) for key in tasks}
    finally:
        if label is not None:
            run.reporter.end_progress()
    return {key: outcomes.get(key, run.out_of_time()) for key in tasks}


def _slice(left: float, width: int, rivals: Iterable[float]) -> float:
    """An equal share, not counting rivals who have already failed with as long a turn."""
    sharing = 1
    for longest in sorted(rivals):
        if longest >= left * width / (sharing + 1):
            break
        sharing += 1
    return max(left * min(1, width / sharing), min(_SHORTEST_TURN, left * _SHORTEST_PART))


def in_order(
    function: Callable[[Item, Run], T], items: Iterable[Item], run: Run, *, label: str | None = None
) -> Generator[T, None, None]:
    """`function(item, run)` for each item, as a plain loop would give or raise it.

    The run's workers go ahead of the caller, until the generator is closed.
    """
    workers, numbered = workers_of(run), enumerate(items)
    ready: dict[int, T | Undecided] = {}
    given, start = 0, time.monotonic()
    try:
        with Batch[int, T](workers, run) as batch:
            while True:
                while batch.has_room() and (following := next(numbered, None)):
                    number, item = following
                    batch.start(number, partial(function, item), run)
                if not batch.running:
                    return
                ready.update(batch.finished())
                while given in ready:
                    if isinstance(outcome := ready.pop(given), Undecided):
                        raise outcome
                    given += 1
                    yield outcome
                if label is not None:
                    still_open = max(1, len(batch.running))
                    run.reporter.progress(label, given, still_open, time.monotonic() - start)
                if batch.running:
                    run.check_clock()
    finally:
        if label is not None:
            run.reporter.end_progress()
