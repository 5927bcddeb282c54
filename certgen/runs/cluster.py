"""Workers on a Dask cluster."""

import importlib
import secrets
import threading
from collections.abc import Collection
from concurrent.futures import Future, wait
from contextlib import suppress
from typing import Any, TypeVar

from certgen.errors import InputError, Undecided
from certgen.interrupts import ctrl_c_deferred
from certgen.runs.run import Run
from certgen.runs.tasks import Order, Reply, Task, work
from certgen.runs.workers import QUEUED, Workers

T = TypeVar("T")

CONNECT_SECONDS = 10.0
_LEAST_CAPACITY = 256  # workers may join later


class Cluster(Workers):
    def __init__(self, address: str) -> None:
        self._client, threads = _connect(address)
        self._name = secrets.token_hex(8)
        self._remote: dict[Future[Any], Any] = {}  # Dask's future for each of ours
        self.width = max(1, threads)
        self.capacity = max(_LEAST_CAPACITY, QUEUED * self.width)

    def submit(self, task: Task[T], run: Run) -> Future[Reply[T]]:
        """Not through Dask's own executor, which prints tracebacks when a task is abandoned."""
        future: Future[Reply[T]] = Future()

        def fetch(remote: Any) -> None:
            if future.set_running_or_notify_cancel():
                try:
                    future.set_result(remote.result())
                except InputError as error:
                    future.set_exception(error)
                except BaseException as error:  # Dask's cancellations are no Exception
                    future.set_exception(RuntimeError(f"{type(error).__name__}: {error}"))
            self._remote.pop(future, None)

        with ctrl_c_deferred():
            # Not pure: Dask must not hand us a result that it kept from someone else's run.
            remote = self._client.submit(work, task, Order.of(run, self._name), pure=False)
            self._remote[future] = remote
            remote.add_done_callback(fetch)
        return future

    def failure(self, error: Exception) -> Exception:
        """Whatever a remote machine raises is not our traceback."""
        return Undecided(f"the cluster failed: {error}")

    def abandon(self, futures: Collection[Future[Any]]) -> None:
        """A task that has begun goes on until its own time is up."""
        cancelled = [self._remote.pop(future, None) for future in futures if future.cancel()]
        with suppress(Exception):  # the cluster may be what failed
            self._client.cancel([remote for remote in cancelled if remote is not None])

    def close(self) -> None:
        wait(list(self._remote), CONNECT_SECONDS)  # for results that are being fetched
        with suppress(Exception):  # a scheduler that has gone must not cost us the results
            self._client.close(timeout=CONNECT_SECONDS)


def _connect(address: str) -> tuple[Any, int]:
    """A client and the workers' threads. The time limit has no say in whether a cluster is up."""
    try:
        dask = importlib.import_module("distributed")
    except ImportError:
        raise InputError("--scheduler needs Dask, which the `cluster` extra installs") from None
    outcome: list[tuple[Any, int] | Exception] = []

    def connect() -> None:
        try:
            client = dask.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
            outcome.append((client, sum(client.nthreads().values())))
        except Exception as error:
            outcome.append(error)

    # Dask's own timeout does not cover a port that accepts the connection and stays silent.
    thread = threading.Thread(target=connect, daemon=True)
    thread.start()
    thread.join(CONNECT_SECONDS + 1)
    if not outcome or isinstance(outcome[0], Exception):
        cause = outcome[0] if outcome else "no answer"
        raise InputError(f"cannot reach the Dask scheduler at {address!r}: {cause}")
    return outcome[0]
