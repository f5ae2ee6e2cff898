# SPDX-FileCopyrightText: 2026 The adafruit_sk6812 contributors
#
# SPDX-License-Identifier: MIT

"""Reads single keys from the terminal, and gives the terminal back."""

import builtins
import os
import re
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import wraps
from typing import Any, Optional

from .locks import new_lock

if sys.platform == "win32":
    import msvcrt

    _ARROWS = {"H": "up", "P": "down", "M": "right", "K": "left"}

    class _Terminal:
        # A console hands over single keys as it is, so there is nothing to restore.

        _special = False  # Whether the next byte is the code of a special key.

        def read(self) -> list[str]:
            keys = []
            while msvcrt.kbhit():
                key = msvcrt.getch().decode("latin-1")
                keys.append(_ARROWS.get(key, "") if self._special else key)
                self._special = key in "\0\xe0"
            return keys

        def restore(self) -> None:
            pass

else:
    import termios
    from select import select

    _STDIN = 0
    _LOCAL_MODES, _CHARACTERS = 3, 6  # Places in the list of a terminal's settings.
    _ARROWS = {"A": "up", "B": "down", "C": "right", "D": "left"}
    # The last letter of an escape sequence, or a sequence that has yet to end, or a plain key.
    _KEY = re.compile(r"\x1b[\[O][\d;]*([^\d;])|(\x1b(?:[\[O][\d;]*)?\Z)|(.)", re.DOTALL)

    class _Terminal:
        def __init__(self) -> None:
            self._saved: Optional[list[Any]] = None  # The settings to restore, while it has ours.
            self._unfinished = ""

        def read(self) -> list[str]:
            with suppress(OSError, termios.error):  # The window or stdin may have been closed.
                if _in_foreground() and self._take() and select([_STDIN], [], [], 0)[0]:
                    return self._keys_in(os.read(_STDIN, 4096).decode("latin-1"))
            return []

        def restore(self) -> None:
            with suppress(termios.error):
                if self._saved and _in_foreground():
                    termios.tcflush(_STDIN, termios.TCIFLUSH)  # Or the shell gets the last presses.
                    termios.tcsetattr(_STDIN, termios.TCSANOW, self._saved)
            self._saved = None

        def _take(self) -> bool:
            # Turns off echo and line editing. A program that has done so itself keeps its keys.
            settings = termios.tcgetattr(_STDIN)
            if settings[_LOCAL_MODES] & termios.ICANON:
                self._saved = termios.tcgetattr(_STDIN)
                settings[_LOCAL_MODES] &= ~(termios.ICANON | termios.ECHO)
                settings[_CHARACTERS][termios.VMIN] = 1
                settings[_CHARACTERS][termios.VTIME] = 0
                termios.tcsetattr(_STDIN, termios.TCSANOW, settings)
            return self._saved is not None

        def _keys_in(self, text: str) -> list[str]:
            keys = []
            for letter, unfinished, key in _KEY.findall(self._unfinished + text):
                self._unfinished = unfinished
                keys.append(key or _ARROWS.get(letter, ""))
            return keys

    def _in_foreground() -> bool:
        # A job in the background is stopped if it touches the terminal.
        try:
            return os.tcgetpgrp(_STDIN) == os.getpgrp()
        except OSError:  # This terminal controls no jobs of ours.
            return True


class Keyboard:
    """The keyboard is the program's until the first ``read``, and whenever it asks for a line."""

    def __init__(self) -> None:
        self._terminal = _Terminal()
        self._lock = new_lock()
        self._pid = os.getpid()  # A forked child leaves the terminal to its parent.
        self._borrowers = 0

    def read(self) -> list[str]:
        """The keys typed since the last call. The arrows are "up", "down", "left" and "right"."""
        if self._pid != os.getpid():
            return []
        with self._lock():
            return [] if self._borrowers else self._terminal.read()

    def restore(self) -> None:
        """Puts the terminal back as it was, until the next ``read``."""
        if self._pid == os.getpid():
            with self._lock():
                self._terminal.restore()

    def close(self) -> None:
        self._lend(1)  # For good, since a thread may still be reading pins.

    def share_with_program(self) -> None:
        builtins.input = self._lent_to(builtins.input)
        for name in "read", "readline", "readlines":
            setattr(sys.stdin, name, self._lent_to(getattr(sys.stdin, name)))

    def _lent_to(self, function: Callable[..., Any]) -> Callable[..., Any]:
        @wraps(function)
        def borrowing(*args: object) -> object:
            try:
                self._lend(1)
                return function(*args)
            finally:
                self._lend(-1)

        return borrowing

    def _lend(self, change: int) -> None:
        with self._lock():
            self._borrowers += change
            self.restore()
