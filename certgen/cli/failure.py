"""How every command ends when it cannot do all that was asked: a few lines, and an exit code."""

import re
import sys
from collections.abc import Callable, Iterable

from certgen.cli.output import OutputError
from certgen.errors import InputError, Undecided
from verifier.errors import printable

_MOST_REASONS = 10
# What the system says when it has no room for a library, a thread or a process.
_NO_ROOM = re.compile(
    "failed to map segment|can't start new thread|Cannot allocate memory|temporarily unavailable"
)


def exit_code(command: Callable[[], int]) -> int:
    """The command's own, or that of its failure. An error's notes say what became of the files."""
    try:
        return command()
    except (Exception, KeyboardInterrupt) as error:
        if isinstance(error, MemoryError):  # these two keep all that has filled the memory
            error.__traceback__ = error.__context__ = None
        if (explained := _explain(error)) is None:
            raise  # a fault of ours, which needs its traceback
        code, lines = explained
        complain([*lines, *(f"certgen: {note}" for note in getattr(error, "__notes__", ()))])
        return code


def _explain(error: BaseException) -> tuple[int, list[str]] | None:
    match error:
        case KeyboardInterrupt():
            return 130, ["certgen: interrupted"]
        case BrokenPipeError():  # a reader such as `head` has seen enough
            return 141, []
        case Undecided():
            reasons = str(error).splitlines()
            if len(reasons) > _MOST_REASONS:
                reasons[_MOST_REASONS:] = [f"{len(reasons) - _MOST_REASONS} more claims"]
            return 3, [f"undecided: {reason}" for reason in reasons]
        case ImportError() | RuntimeError() | OSError() if _NO_ROOM.search(str(error)):
            return _explain(MemoryError())
        case MemoryError():
            return 3, ["undecided: out of memory"]
        case InputError() | OutputError() | OSError():
            return 2, [f"certgen: {error}"]
    return None


def complain(lines: Iterable[str]) -> None:
    for line in lines:
        print(printable(line), file=sys.stderr)
