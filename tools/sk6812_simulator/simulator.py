# SPDX-FileCopyrightText: 2026 The adafruit_sk6812 contributors
#
# SPDX-License-Identifier: MIT

"""The object that a program passes in place of a pin."""

import time
from typing import Optional, Union

from adafruit_sk6812 import _DeskOutput

from .screen import SCREEN, Describe, View

BYTE_SECONDS = 8 / 800_000
RESET_SECONDS = 300e-6


class Simulator:
    """A strip in the terminal, to pass in place of a pin (CPython)."""

    _frame = b""
    _view: Optional[View] = None

    @property
    def frame(self) -> bytes:
        """The last frame, in wire order. At first it is empty (read-only)."""
        return self._frame

    def write(self, frame: Union[bytes, bytearray]) -> None:
        """Show a frame, which is in wire order. The strip calls this."""
        view = self._view
        if not view:
            raise ValueError("This Simulator has no strip. Pass it to one, in place of a pin.")
        frame = self._frame = bytes(frame)
        delay = view.free_at - time.perf_counter()
        if delay > 0:
            time.sleep(delay)
        view.free_at = time.perf_counter() + len(frame) * BYTE_SECONDS + RESET_SECONDS
        order, _, _, _ = view.describe()
        planes = [frame[order.find(letter) :: len(order)] for letter in "RGBW" if letter in order]
        SCREEN.show(view, list(zip(*planes)))


class _SimulatorOutput(_DeskOutput):
    # Lends a Simulator to one strip. It is free again once that strip is closed or dropped.

    def __init__(self, pin: object, describe: Describe) -> None:
        # A strip that has gone dark is closing, though a signal may have put that off.
        view = getattr(pin, "_view", None)
        if not isinstance(pin, Simulator) or view and view.output() and not view.describe()[3]:
            if not SCREEN.program:
                raise ValueError("This Simulator has a strip already. Make a new Simulator().")
            pin = Simulator()  # Strips may share a pin, and each is drawn.
        self.pin = pin
        self.view = pin._view = View(self, describe)

    def close(self) -> None:
        if self.pin._view is self.view:
            self.pin._view = None
        SCREEN.remove(self.view)


def _open(pin: object, describe: Describe) -> Optional[_DeskOutput]:
    is_pin = hasattr(pin, "id") and not hasattr(pin, "write")
    if isinstance(pin, Simulator) or SCREEN.program and (is_pin or hasattr(pin, "try_lock")):
        return _SimulatorOutput(pin, describe)
    return None


_DeskOutput.openers.append(_open)
