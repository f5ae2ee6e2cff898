# SPDX-FileCopyrightText: 2026 The adafruit_sk6812 contributors
#
# SPDX-License-Identifier: MIT

"""Rolls a rainbow along the strip for 20 seconds, at 50 frames a second.

Wire the strip's DIN to board.D18, through a level shifter. On a board, use any free pin.
"""

import time

import board
from rainbowio import colorwheel

from adafruit_sk6812 import SK6812

RATE = 50  # Frames a second.

with SK6812(board.D18, 30, brightness=0.2, auto_write=False) as pixels:
    due = time.monotonic()
    for frame in range(20 * RATE):
        for i in range(len(pixels)):
            pixels[i] = colorwheel((i * 256 // len(pixels) + frame) % 256)
        # Wait for a set time, not a set pause, so that slow drawing does not slow the rainbow.
        due += 1 / RATE
        time.sleep(max(due - time.monotonic(), 0))
        pixels.show()
