"""The arithmetic that a certificate asks for: listed and costed first, and only then done."""

import pickle
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from functools import partial
from typing import Any, TypeVarTuple

from verifier.errors import Malformed, WrongProof
from verifier.fields import Field

A = TypeVarTuple("A")
_WORKER = "import sys; sys.path[:] = sys.argv[1:]; from verifier.work import serve; serve()"


class Work:
    def __init__(self, file_size: int) -> None:
        self._steps, self._bytes = 0, max(file_size, 1000)
        self._places: list[Field] = []
        self._checks: list[Callable[[], None]] = []

    def spend(self, place: Field, steps: int) -> None:
        self._steps += steps
        place.limits.check("steps in all", self._steps)
        place.limits.check("steps for each byte of the file", self._steps // self._bytes)

    def add(self, place: Field, steps: int, rule: Callable[[*A], None], *args: *A) -> None:
        """Owe a call of `rule`, which raises WrongProof if its condition fails."""
        self.spend(place, steps)
        self._places.append(place)
        self._checks.append(partial(rule, *args))

    def run(self, jobs: int) -> None:
        """Make every call that is owed. The first failure in their order is the one reported."""
        alone = jobs < 2 or self._steps < 10**6  # too little to pay for starting processes
        try:
            with ExitStack() as stack:
                failures = map(_failure, self._checks) if alone else self._share(jobs, stack)
                for place, failure in zip(self._places, failures, strict=True):
                    if failure is not None:
                        raise place.wrong(failure)
        except (OSError, EOFError, pickle.UnpicklingError):
            raise Malformed("a worker process failed; try again without --jobs") from None

    def _share(self, jobs: int, stack: ExitStack) -> Iterator[str | None]:
        """Deal out the checks. If we die, a worker's next answer finds no reader and ends it."""
        from subprocess import DEVNULL, PIPE, Popen
        from tempfile import TemporaryFile

        command = [sys.executable, "-I", "-Xint_max_str_digits=0", "-c", _WORKER, *sys.path]
        workers: list[Any] = []
        for i in range(jobs):
            with TemporaryFile() as share:
                pickle.dump(self._checks[i::jobs], share)
                share.seek(0)
                workers.append(Popen(command, stdin=share, stdout=PIPE, stderr=DEVNULL))
            stack.callback(stack.enter_context(workers[i]).kill)
        return (pickle.load(workers[i % jobs].stdout) for i in range(len(self._checks)))


def serve() -> None:
    for check in pickle.load(sys.stdin.buffer):
        pickle.dump(_failure(check), sys.stdout.buffer)
        sys.stdout.buffer.flush()


def _failure(check: Callable[[], None]) -> str | None:
    try:
        check()
    except WrongProof as error:
        return str(error)
    return None
