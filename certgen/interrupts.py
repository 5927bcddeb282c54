"""Ctrl-C, kept from getting lost.

Python drops a KeyboardInterrupt that is raised in a finalizer, and libraries catch it or turn it
into other errors. So we also write it down, and raise it again wherever a search reads the clock.
A process has one handler for the signal, which is why this state is global.
"""

import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

POLL_SECONDS = 0.1  # how long a wait may go without looking for Ctrl-C

_pressed = False
_deferring = False


@contextmanager
def watching_for_ctrl_c() -> Iterator[None]:
    """After Ctrl-C, the block ends in KeyboardInterrupt. A caller's own handler stays."""
    global _pressed
    if not on_main_thread() or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield
        return
    report = sys.unraisablehook

    def report_others(unraisable: Any) -> None:
        if unraisable.exc_type is not KeyboardInterrupt:
            report(unraisable)

    try:
        sys.unraisablehook = report_others
        signal.signal(signal.SIGINT, _handle)
        yield
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)
        sys.unraisablehook = report
        pressed, _pressed = _pressed, False
        if pressed and not isinstance(sys.exception(), KeyboardInterrupt):
            raise KeyboardInterrupt from None


def check_ctrl_c() -> None:
    if _pressed and on_main_thread():
        raise KeyboardInterrupt


@contextmanager
def ctrl_c_deferred() -> Iterator[None]:
    """For a short block that must not be left halfway, such as one that takes locks."""
    global _deferring
    if _deferring or not on_main_thread():
        yield
        return
    _deferring = True
    try:
        yield
    finally:
        _deferring = False
    check_ctrl_c()


def _handle(*_: object) -> None:
    global _pressed
    again, _pressed = _pressed, True
    if again or not _deferring:  # whoever presses twice will not wait
        raise KeyboardInterrupt


def on_main_thread() -> bool:
    return threading.current_thread() is threading.main_thread()
