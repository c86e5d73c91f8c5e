"""Keeping one run's misbehaviour to that run."""

import contextlib
import faulthandler
import io
import os
import signal
import threading
from collections.abc import Iterator
from typing import Any

_GRACE_SECONDS = 2.0


class TimedOut(BaseException):
    """No `Exception`, so that an algorithm's `except Exception` lets it through."""


@contextlib.contextmanager
def time_limit(seconds: float | None) -> Iterator[None]:
    """Raise in the run at the limit. If that is ignored, as by compiled code, end the process."""
    if seconds is None:
        yield
        return
    message = f"the run took longer than the timeout of {seconds:g} s"
    rang = False

    def ring(*_: Any) -> None:
        nonlocal rang
        rang = True
        raise TimedOut(message)

    can_interrupt = (
        hasattr(signal, "SIGALRM") and threading.current_thread() is threading.main_thread()
    )
    faulthandler.dump_traceback_later(seconds + _GRACE_SECONDS * can_interrupt, exit=True, file=2)
    if can_interrupt:
        previous = signal.signal(signal.SIGALRM, ring)
        signal.setitimer(signal.ITIMER_REAL, seconds)
    try:
        yield
    finally:
        faulthandler.cancel_dump_traceback_later()
        if can_interrupt:
            signal.setitimer(signal.ITIMER_REAL, 0)
            signal.signal(signal.SIGALRM, previous)
    if rang:  # swallowed, so the run is no longer what its seed alone would give
        raise TimedOut(message)


class Tail(io.TextIOBase):
    """Stands in for standard output, and keeps the end for a failure's record."""

    encoding = "utf-8"
    text = ""

    def write(self, text: str) -> int:
        self.text = (self.text + text)[-2000:]
        return len(text)

    def fileno(self) -> int:
        return 2


@contextlib.contextmanager
def captured(tail: Any) -> Iterator[None]:
    with contextlib.redirect_stdout(tail), contextlib.redirect_stderr(tail):
        yield


def end_process() -> None:
    os._exit(1)
