# SPDX-FileCopyrightText: 2026 The adafruit_sk6812 contributors
#
# SPDX-License-Identifier: MIT

"""Drives a strip from SPI through a level shifter that inverts, such as one transistor.

Wire MOSI (GPIO10 on a Pi) to the gate of a small, fast MOSFET, and its source to ground. Wire its
drain to the strip's DIN, and through 470 ohms to 5 V. Give the strip a bus of its own.

Between frames MOSI may rest low, which holds DIN high. That does no harm: the driver puts a reset
before and after the data of every frame, and those are inverted with the rest.

On a Pi, set SPI up as the manual says. A Zero to 4 needs its core clock held.
"""

import time

import board

from adafruit_sk6812 import SK6812

COUNT = 30
MAX_CURRENT = 500  # mA


class InvertedSPI:
    """An SPI bus that flips every bit."""

    def __init__(self, bus):
        self.bus = bus

    def __getattr__(self, name):
        # Pass on everything else, and not just the lock and the clock. On Linux the driver must see
        # through to the real bus, or a frame over 4,096 bytes would be split without a word.
        return getattr(self.bus, name)

    def write(self, buffer):
        self.bus.write(bytearray(byte ^ 0xFF for byte in buffer))


with SK6812(InvertedSPI(board.SPI()), COUNT, brightness=0.2, max_current=MAX_CURRENT) as pixels:
    for color in (255, 0, 0), (0, 255, 0), (0, 0, 255):
        pixels.fill(color)
        time.sleep(1)
