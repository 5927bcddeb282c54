"""The arithmetic that a certificate asks for: listed and costed first, and only then done."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import ParamSpec

from verifier.errors import WrongProof
from verifier.fields import Field

P = ParamSpec("P")
Check = Callable[[], None]


class Work:
    def __init__(self) -> None:
        self._steps = 0
        self._places: list[Field] = []
        self._checks: list[Check] = []

    def spend(self, place: Field, steps: int) -> None:
        self._steps += steps
        place.limits.check("steps in all", self._steps)

    def add(
        self, place: Field, steps: int, rule: Callable[P, None], *args: P.args, **kwargs: P.kwargs
    ) -> None:
        """Owe a call of `rule`, which raises WrongProof if its condition fails."""
        self.spend(place, steps)
        self._places.append(place)
        self._checks.append(partial(rule, *args, **kwargs))

    def run(self, jobs: int) -> None:
        if jobs == 1 or self._steps < 10**6:  # too little to pay for starting processes
            self._report(map(_failure, self._checks))
            return
        from concurrent.futures import ProcessPoolExecutor
        from multiprocessing import get_context

        pool = ProcessPoolExecutor(jobs, get_context("spawn"))
        try:
            chunk = min(256, len(self._checks) // (8 * jobs)) + 1
            self._report(pool.map(_failure, self._checks, chunksize=chunk))
        finally:
            pool.shutdown(cancel_futures=True)

    def _report(self, failures: Iterable[str | None]) -> None:
        for place, failure in zip(self._places, failures, strict=True):
            if failure is not None:
                raise place.wrong(failure)


def _failure(check: Check) -> str | None:
    try:
        check()
    except WrongProof as error:
        return str(error)
    return None
