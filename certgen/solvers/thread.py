"""Solving on another thread, so that the main one stays free to receive Ctrl-C.

On the main thread, Gurobi takes the signal over and forgets it if the solve ends in time.
"""

import threading
import weakref
from collections.abc import Callable
from contextlib import suppress
from queue import Empty, SimpleQueue

from certgen.interrupts import POLL_SECONDS, check_ctrl_c, ctrl_c_deferred, on_main_thread

Work = Callable[[], object]


class _Job:
    def __init__(self, work: Work) -> None:
        self.work = work
        self.error: BaseException | None = None
        self.done = False
        self.bell: SimpleQueue[None] = SimpleQueue()  # no Ctrl-C can leave it locked

    def wait(self) -> None:
        with suppress(Empty):
            self.bell.get(timeout=POLL_SECONDS)


class SolverThread:
    """It serves many solves, as starting a thread takes longer than most of them."""

    def __init__(self) -> None:
        self._jobs: SimpleQueue[_Job | None] = SimpleQueue()
        self._thread: threading.Thread | None = None

    def run(self, work: Work, cancel: Work) -> None:
        if not on_main_thread():
            work()
            return
        job = _Job(work)
        with ctrl_c_deferred():
            if self._thread is None:
                self._thread = threading.Thread(target=_serve, args=[self._jobs], daemon=True)
                self._thread.start()
                weakref.finalize(self, self._jobs.put, None)
            self._jobs.put(job)
            try:
                while not job.done:
                    check_ctrl_c()
                    job.wait()
            finally:
                while not job.done:  # again and again: the solver may not have begun to listen
                    cancel()
                    job.wait()
        if job.error is not None:
            raise job.error

    def close(self) -> None:
        if self._thread is not None:
            self._jobs.put(None)
            self._thread.join()
            self._jobs, self._thread = SimpleQueue(), None


def _serve(jobs: "SimpleQueue[_Job | None]") -> None:
    while job := jobs.get():
        try:
            job.work()
        except BaseException as error:
            job.error = error
        job.done = True
        job.bell.put(None)
