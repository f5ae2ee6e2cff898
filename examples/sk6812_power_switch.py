# SPDX-FileCopyrightText: 2026 The adafruit_sk6812 contributors
#
# SPDX-License-Identifier: MIT

"""Cuts the strip's supply while it is dark, since even dark pixels draw about 1 mA each.

Wire the strip's DIN to board.D18, through a level shifter. Wire board.D23 to a relay module or a
high-side MOSFET switch that is on when its input is high. Switch the strip's +5 V, never its
ground. The level shifter's input must stay low between frames, as it does on a pin.
"""

import time

import board
import digitalio

from adafruit_sk6812 import SK6812

SETTLE = 0.1  # Seconds for the relay to close and the capacitor to charge.
LINGER = 2  # Seconds of darkness before the supply is cut.


class SwitchedOutput:
    """An output for ``n`` RGB pixels. To cut the supply, keep calling show() in the dark."""

    def __init__(self, data_pin, switch_pin, n):
        self.wire = SK6812(data_pin, n, pixel_order="RGB")  # It passes bytes on as they are.
        self.power = digitalio.DigitalInOut(switch_pin)
        self.power.switch_to_output(value=False)
        self.dark_since = time.monotonic()

    def write(self, frame):
        # Even a dark frame is a train of pulses. With the supply off they would power the strip
        # through its data pin, so only the first dark frame is sent.
        if any(frame):
            if not self.power.value:
                self.power.value = True
                time.sleep(SETTLE)
            self.dark_since = None
            self.wire[:] = [tuple(frame[i : i + 3]) for i in range(0, len(frame), 3)]
        elif self.dark_since is None:
            self.dark_since = time.monotonic()
            self.wire.fill(0)
        elif time.monotonic() - self.dark_since > LINGER:
            self.power.value = False

    def deinit(self):
        self.wire.deinit(blank=False)  # This waits for the last frame to go.
        self.power.value = False


output = SwitchedOutput(board.D18, board.D23, 30)
try:
    with SK6812(output, 30, brightness=0.2, auto_write=False) as pixels:
        # The supply stays on through the short darkness, and goes off in the long one.
        for color, seconds in (0xFF0000, 1), (0, 0.5), (0x00FF00, 1), (0, 4), (0x0000FF, 1):
            pixels.fill(color)
            end = time.monotonic() + seconds
            while time.monotonic() < end:
                pixels.show()
                time.sleep(0.05)
finally:
    output.deinit()
