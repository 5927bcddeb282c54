"""A progress bar on a terminal, once reading proves to be slow."""

import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from itertools import chain, islice
from typing import Any, TypeVar

_T = TypeVar("_T")
_QUIET_SECONDS = 0.5
_STEPS = 100


class _Bar:
    def __init__(self) -> None:
        self._due = time.monotonic() + _QUIET_SECONDS
        self._drawn: Any = None

    def batches(self, items: Iterator[_T], label: str, total: int) -> Iterator[list[_T]]:
        done = 0
        while batch := list(islice(items, 1 + total // _STEPS)):
            if time.monotonic() >= self._due:
                self._draw(label, min(done, total), total)
            yield batch
            done += len(batch)

    def _draw(self, label: str, done: int, total: int) -> None:
        if self._drawn is None:
            from tqdm import tqdm

            layout = "{desc} |{bar}| {percentage:3.0f}%"
            self._drawn = tqdm(desc=label, total=total, bar_format=layout, leave=False)
        self._drawn.desc, self._drawn.n, self._drawn.total = label, done, total
        self._drawn.refresh()

    def close(self) -> None:
        if self._drawn is not None:
            self._drawn.close()


_bar: ContextVar[_Bar | None] = ContextVar("bar", default=None)


@contextmanager
def progress_bar(wanted: bool) -> Iterator[None]:
    """Inside, `tracked` draws one. It is gone before a result or an error is printed."""
    bar = _Bar()
    token = _bar.set(bar if wanted and sys.stderr.isatty() else None)
    try:
        yield
    finally:
        _bar.reset(token)
        bar.close()


def tracked(items: Iterable[_T], label: str, total: int) -> Iterable[_T]:
    """The items, of which there are about `total`."""
    bar = _bar.get()
    return chain.from_iterable(bar.batches(iter(items), label, total)) if bar else items
