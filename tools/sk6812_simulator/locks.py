# SPDX-FileCopyrightText: 2026 The adafruit_sk6812 contributors
#
# SPDX-License-Identifier: MIT

"""A lock that never waits for a thread that is gone."""

import os
import sys
from collections.abc import Callable
from threading import RLock


def new_lock() -> Callable[[], RLock]:
    """Returns a function that gives the lock to take now, as in ``with lock():``.

    Python's exit stops a daemon thread wherever it is, and a forked child has no other thread.
    What those held is never released, so each process and each exit has a lock of its own.
    """
    locks: dict[tuple[int, bool], RLock] = {}
    getpid, is_finalizing = os.getpid, sys.is_finalizing  # The exit also empties modules.
    return lambda: locks.setdefault((getpid(), is_finalizing()), RLock())
