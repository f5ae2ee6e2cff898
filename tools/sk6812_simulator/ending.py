# SPDX-FileCopyrightText: 2026 The adafruit_sk6812 contributors
#
# SPDX-License-Identifier: MIT

"""Ends a program when its time is up, and tidies up however it ends."""

import atexit
import os
import signal
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import NoReturn, Optional

_GRACE_SECONDS = 3  # For a program to end by itself, once it has been interrupted.


def at_any_exit(tidy: Callable[[], None]) -> None:
    """Calls ``tidy`` after the program's own exit handlers, or on an exit that skips them."""
    pid = os.getpid()
    exit_at_once = os._exit

    def tidy_unless_forked() -> None:
        if os.getpid() == pid:
            tidy()

    def tidy_and_exit(status: int) -> NoReturn:
        tidy_unless_forked()
        exit_at_once(status)

    atexit.register(tidy_unless_forked)
    os._exit = tidy_and_exit
    for name in "SIGTERM", "SIGHUP", "SIGQUIT":
        before_signal(name, tidy_unless_forked)


def before_signal(name: str, tidy: Callable[[], None]) -> None:
    """Calls ``tidy`` before a signal has its usual effect, unless the program handles it."""

    def handler(number: int, frame: object) -> None:
        tidy()
        present = signal.signal(number, signal.SIG_DFL)
        signal.raise_signal(number)
        signal.signal(number, present)  # The process was only stopped, and now goes on.

    number = getattr(signal, name, None)  # Windows lacks most.
    if number and signal.getsignal(number) == signal.SIG_DFL:
        signal.signal(number, handler)


class Deadline:
    """Interrupts the program as Ctrl-C would, and stops one that carries on regardless."""

    def __init__(self, seconds: Optional[float], just_before: Callable[[], None]) -> None:
        self._seconds = seconds
        self._just_before = just_before
        self._passed = False

    def __enter__(self) -> None:
        if self._seconds:
            # A script's background job starts with Ctrl-C ignored.
            signal.signal(signal.SIGINT, signal.default_int_handler)
            timer = threading.Timer(min(self._seconds, threading.TIMEOUT_MAX), self._end)
            timer.daemon = True
            timer.start()

    def __exit__(self, kind: object, error: Optional[BaseException], traceback: object) -> bool:
        # An end that was asked for is no failure. The timer runs on, for the program's threads.
        return self._passed and isinstance(error, (KeyboardInterrupt, SystemExit))

    def _end(self) -> None:
        self._just_before()
        self._passed = True
        if callable(signal.getsignal(signal.SIGINT)):
            _interrupt()
            threading.Event().wait(_GRACE_SECONDS)
        with suppress(OSError, ValueError):  # The program may have closed them.
            print("The program did not end when interrupted, so it was stopped.", file=sys.stderr)
            sys.stdout.flush()
        os._exit(0)


def _interrupt() -> None:
    report = sys.unraisablehook

    def report_the_rest(unraisable: "sys.UnraisableHookArgs") -> None:
        # Python may be past the program's last line, and waiting for its threads.
        if unraisable.exc_type is not KeyboardInterrupt:
            report(unraisable)

    sys.unraisablehook = report_the_rest
    if sys.platform == "win32":
        signal.raise_signal(signal.SIGINT)
    else:  # Only a signal to the main thread itself wakes it from a sleep.
        signal.pthread_kill(threading.main_thread().ident or 0, signal.SIGINT)
