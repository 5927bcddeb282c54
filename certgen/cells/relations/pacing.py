"""Loops that are long enough to need looks at the clock."""

from collections.abc import Iterable, Iterator
from typing import TypeVar

from certgen.runs.run import Run

T = TypeVar("T")


def paced(items: Iterable[T], run: Run) -> Iterator[T]:
    for item in items:
        run.check_clock()
        yield item
