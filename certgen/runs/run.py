"""A run, which owns what its searches share: the clock, the solver, the workers, the checkpoint."""

import os
import time
from collections.abc import Callable, Hashable
from contextlib import ExitStack
from copy import copy
from dataclasses import dataclass, field
from typing import Any, Self, TypeVar, cast

from certgen.definitions.cell import check_choice, check_count
from certgen.errors import InputError, OutOfTime
from certgen.interrupts import check_ctrl_c, ctrl_c_deferred, watching_for_ctrl_c
from certgen.runs.checkpoint import Checkpoint
from certgen.runs.reporter import Reporter

R = TypeVar("R")

SOLVERS = ("auto", "gurobi", "highs")
TIME_LIMIT = 600.0


@dataclass(frozen=True)
class Options:
    """How to search. With `jobs` > 1 a script needs the usual `__main__` guard."""

    solver: str = "auto"
    time_limit: float = TIME_LIMIT  # seconds of search; math.inf for no limit
    jobs: int = 1
    scheduler: str | None = None  # the address of a Dask scheduler
    checkpoint: str | os.PathLike[str] | Checkpoint | None = None  # where trees save their progress
    compress: bool = False  # gzip before verifying, as some limits depend on the file's size
    reporter: Reporter = field(default_factory=Reporter)  # silent unless replaced
    clock: Callable[[], float] = time.monotonic  # in seconds; what the time limit is measured on

    def __post_init__(self) -> None:
        check_choice("solver", self.solver, SOLVERS)
        check_count("jobs", self.jobs)
        if not self.time_limit > 0:
            raise InputError(f"the time limit must be positive, not {self.time_limit}")


class Resources:
    """What a run takes when it first needs it. All slices of a run have the same object."""

    def __init__(self) -> None:
        self._held: dict[object, Any] = {}

    def get(self, make: Callable[..., R], *arguments: object) -> R:
        """`make(*arguments)` the first time, and then the same until `release` closes it."""
        if make not in self._held:
            self._held[make] = make(*arguments)
        return cast(R, self._held[make])

    def release(self) -> None:
        held, self._held = self._held, {}
        with ctrl_c_deferred(), ExitStack() as stack:
            for each in held.values():
                stack.callback(each.close)


class Run:
    """Leaving `with run:` gives back all that it holds, however it ends. `prove` does that."""

    def __init__(self, options: Options, resources: Resources | None = None) -> None:
        self.options = options
        self.reporter = options.reporter
        self.resources = resources or Resources()
        given = options.checkpoint
        self.checkpoint = given if isinstance(given, Checkpoint) else Checkpoint(given)
        self.paused: dict[Hashable, Any] = {}  # what searches keep for their next turn
        self._deadline = options.clock() + options.time_limit
        self._exits: list[ExitStack] = []

    def __enter__(self) -> Self:
        stack = ExitStack()
        if not self._exits:
            stack.enter_context(watching_for_ctrl_c())
            stack.callback(self.checkpoint.close)
            stack.callback(self.resources.release)
        self._exits.append(stack)
        return self

    def __exit__(self, *error: Any) -> None:
        self._exits.pop().__exit__(*error)

    def remaining(self) -> float:
        check_ctrl_c()
        return max(0.0, self._deadline - self.options.clock())

    def check_clock(self) -> None:
        if self.remaining() == 0:
            raise self.out_of_time()

    def out_of_time(self) -> OutOfTime:
        return OutOfTime(f"the time limit of {self.options.time_limit:g} s ran out")

    def slice(self, seconds: float) -> "Run":
        """The same run with at most this much time, so that later work gets its turn."""
        part = copy(self)
        part._deadline = min(self._deadline, self.options.clock() + seconds)
        return part

    def share(self, fraction: float) -> "Run":
        return self.slice(fraction * self.remaining())
