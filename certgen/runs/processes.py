"""Workers that are processes on this machine."""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Collection, Iterator
from concurrent.futures import BrokenExecutor, Future, ProcessPoolExecutor
from contextlib import contextmanager, suppress
from multiprocessing.connection import Connection
from typing import Any, TypeVar

from certgen.errors import Undecided
from certgen.interrupts import ctrl_c_deferred
from certgen.runs.run import Run
from certgen.runs.tasks import Order, Reply, Task, release_idle, work
from certgen.runs.workers import QUEUED, Workers

T = TypeVar("T")

_MOST_ON_WINDOWS = 61  # it refuses a larger pool


class Processes(Workers):
    def __init__(self, jobs: int) -> None:
        self.width = min(jobs, 4 * (os.cpu_count() or 1))
        if sys.platform == "win32":
            self.width = min(self.width, _MOST_ON_WINDOWS)
        self.capacity = QUEUED * self.width
        self._pool: ProcessPoolExecutor | None = None

    def submit(self, task: Task[T], run: Run) -> Future[Reply[T]]:
        order = Order.of(run, "local")
        with ctrl_c_deferred():
            if self._pool is None:
                context = multiprocessing.get_context("spawn")  # Gurobi is not safe to fork
                lifeline, self._our_end = context.Pipe(duplex=False)
                self._pool = ProcessPoolExecutor(self.width, context, _start_worker, (lifeline,))
            with _sigint_blocked():
                return self._pool.submit(work, task, order)

    def failure(self, error: Exception) -> Exception:
        if not isinstance(error, BrokenExecutor):
            return error
        self.close()
        return Undecided("a worker process died")

    def abandon(self, futures: Collection[Future[Any]]) -> None:
        """Only ending its process stops a task. The next one starts new processes."""
        if not all(future.done() for future in futures):
            self.close()

    def close(self) -> None:
        pool, self._pool = self._pool, None
        if pool is not None:
            self._our_end.close()
            pool.shutdown()


@contextmanager
def _sigint_blocked() -> Iterator[None]:
    """A worker started meanwhile inherits this, which covers it until its imports are done."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    previous = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, previous)


def _start_worker(lifeline: Connection) -> None:
    """Leave Ctrl-C to the coordinator, and stop when it lets go of the pipe or is killed."""

    def watch() -> None:
        with suppress(EOFError, OSError):
            lifeline.recv()
        try:
            release_idle()
        finally:
            os._exit(0)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()
