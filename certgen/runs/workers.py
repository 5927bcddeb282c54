"""What runs tasks: this process, or the workers of processes.py or cluster.py."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import contextmanager
from typing import Any, Generic, Self, TypeVar

from certgen.errors import InputError, Undecided
from certgen.interrupts import POLL_SECONDS, ctrl_c_deferred
from certgen.runs.run import Run
from certgen.runs.tasks import Reply, Task, attempt

K = TypeVar("K")
T = TypeVar("T")

QUEUED = 4  # tasks under way for each worker, so that none waits for the coordinator


class Workers(ABC):
    width = 1  # how many tasks run at once
    capacity = 1  # how many to keep under way

    @abstractmethod
    def submit(self, task: Task[T], run: Run) -> Future[Reply[T]]: ...

    @abstractmethod
    def failure(self, error: Exception) -> Exception:
        """What to raise for an error from submitting a task or fetching its reply."""

    @abstractmethod
    def abandon(self, futures: Collection[Future[Any]]) -> None: ...

    @abstractmethod
    def close(self) -> None: ...


class Batch(Generic[K, T]):
    """Tasks under way, each with a key. Leaving `with` abandons those that are unfinished."""

    def __init__(self, workers: Workers, run: Run) -> None:
        self._workers, self._run = workers, run
        self.running: dict[Future[Reply[T]], K] = {}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self.running:
            with ctrl_c_deferred():
                self._workers.abandon(self.running)

    def has_room(self) -> bool:
        return len(self.running) < self._workers.capacity

    def start(self, key: K, task: Task[T], run: Run) -> None:
        with self._failures():
            self.running[self._workers.submit(task, run)] = key

    def finished(self) -> Iterator[tuple[K, T | Undecided]]:
        """Waits a moment at most."""
        with ctrl_c_deferred():
            done = wait(self.running, POLL_SECONDS, FIRST_COMPLETED).done
        for future in done:
            with self._failures():
                reply = future.result()
            for notice in reply.notices:
                self._run.reporter.notice(notice)
            yield self.running.pop(future), reply.outcome

    @contextmanager
    def _failures(self) -> Iterator[None]:
        try:
            yield
        except InputError:
            raise
        except Exception as error:
            failure = self._workers.failure(error)
            if failure is error:
                raise
            raise failure from None


class InProcess(Workers):
    def submit(self, task: Task[T], run: Run) -> Future[Reply[T]]:
        future: Future[Reply[T]] = Future()
        future.set_result(Reply(attempt(task, run), []))
        return future

    def failure(self, error: Exception) -> Exception:
        return error

    def abandon(self, futures: Collection[Future[Any]]) -> None:
        """A task is over once it is submitted."""

    def close(self) -> None:
        """Nothing was started."""
