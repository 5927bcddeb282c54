"""The standard streams. A failure of the output is an error; what stderr refuses is dropped."""

import os
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, redirect_stderr, redirect_stdout, suppress
from typing import IO, Any, TextIO, cast


class OutputError(Exception):
    """Standard output is full or closed. It is no OSError, which argparse would swallow."""


class OutputClosed(OutputError):
    """It was closed before we started."""


class _Checked:
    def __init__(self, stream: IO[Any] | None) -> None:
        self._stream = stream

    def write(self, text: str | bytes) -> int:
        if self._stream is None:
            raise OutputClosed("cannot write to standard output: it is closed")
        try:
            count = self._stream.write(text)
            self._stream.flush()
        except OSError as error:
            # What is left in the buffer must not fail again at exit.
            os.dup2(os.open(os.devnull, os.O_WRONLY), self._stream.fileno())
            if isinstance(error, BrokenPipeError):
                raise
            raise OutputError(f"cannot write to standard output: {error.strerror}") from None
        return count

    def flush(self) -> None:
        """Every write has done so."""

    @property
    def buffer(self) -> "_Checked":
        return type(self)(getattr(self._stream, "buffer", None))

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)


class _Dropping(_Checked):
    """Neither progress nor a complaint is worth a search, or another exit code."""

    def write(self, text: str | bytes) -> int:
        with suppress(OutputError, OSError):
            super().write(text)
        return len(text)


@contextmanager
def checked_output() -> Iterator[None]:
    with ExitStack() as stack:
        # These take the numbers of closed streams, which a checkpoint would get otherwise.
        closed = [stream for stream in (sys.stdin, sys.stdout, sys.stderr) if stream is None]
        sinks = [stack.enter_context(open(os.devnull, "w")) for _ in closed]
        stack.enter_context(redirect_stderr(cast(TextIO, _Dropping(sys.stderr or sinks[-1]))))
        stack.enter_context(redirect_stdout(cast(TextIO, _Checked(sys.stdout))))
        yield
