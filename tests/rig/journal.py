# SPDX-FileCopyrightText: 2026 The adafruit_sk6812 contributors
#
# SPDX-License-Identifier: MIT

"""Lets a test wait for what another thread or process does."""

import threading

PATIENCE = 30  # Seconds. Only a failing test waits this long.


class Journal(list):
    """A list that one thread appends to, and another waits on."""

    def __init__(self):
        self._changed = threading.Condition()
        self._read = 0

    def append(self, entry):
        with self._changed:
            super().append(entry)
            self._changed.notify_all()

    def wait_for(self, wanted=lambda entry: True):
        """The next entry that equals ``wanted`` or passes it. The one after is read next."""
        fits = wanted if callable(wanted) else lambda entry: entry == wanted
        with self._changed:
            while self._changed.wait_for(lambda: len(self) > self._read, PATIENCE):
                self._read += 1
                if fits(self[self._read - 1]):
                    return self[self._read - 1]
        raise AssertionError(f"{wanted!r:.200} did not come after {self[-3:]!r:.2000}")

    def follow(self, stream, parse=str.strip):
        """Appends each line of a pipe, from the thread that it returns."""

        def copy():
            with stream:
                for line in stream:
                    self.append(parse(line))

        thread = threading.Thread(target=copy, daemon=True)
        thread.start()
        return thread
