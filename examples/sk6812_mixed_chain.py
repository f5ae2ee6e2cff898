# SPDX-FileCopyrightText: 2026 The adafruit_sk6812 contributors
#
# SPDX-License-Identifier: MIT

"""Drives RGB and RGBW pixels on one wire. Each kind is a strip, with its own order and options.

Wire PIN, through a level shifter, to DIN of the RGB pixels, and their DOUT to DIN of the RGBW ones.

A sacrificial first pixel, fed through a diode to stand in for the level shifter, is one more
section. Put its 3 bytes (4 for RGBW) first in the list of sizes. Make no strip on that section, and
it stays dark.
"""

import time

import board

from adafruit_sk6812 import SK6812, SK6812RGBW

PIN = board.D18
RGB_COUNT = 10
RGBW_COUNT = 7
MAX_CURRENT = 500  # mA, for the whole chain.


class Chain:
    """The bytes of the whole wire, in sections of these sizes."""

    def __init__(self, pin, sizes):
        # A plain strip in RGB order passes any bytes on as they are, three at a time. Up to two
        # spare zeros go past the end of the chain.
        self.wire = SK6812(pin, (sum(sizes) + 2) // 3, pixel_order="RGB", max_current=MAX_CURRENT)
        self.data = bytearray(3 * len(self.wire))
        self.sections = [Section(self, sum(sizes[:i])) for i in range(len(sizes))]

    def send(self):
        # Every frame starts at the first pixel, so the whole chain goes in one transfer.
        self.wire[:] = [tuple(self.data[i : i + 3]) for i in range(0, len(self.data), 3)]


class Section:
    """The output for one strip of a chain."""

    def __init__(self, chain, start):
        self.chain = chain
        self.start = start

    def write(self, frame):
        self.chain.data[self.start : self.start + len(frame)] = frame
        self.chain.send()


chain = Chain(PIN, [RGB_COUNT * 3, RGBW_COUNT * 4])
rgb = SK6812(chain.sections[0], RGB_COUNT, brightness=0.2)
rgbw = SK6812RGBW(chain.sections[1], RGBW_COUNT, brightness=0.4, extract_white=True)

with chain.wire:
    for color in (255, 0, 0), (0, 0, 255), (255, 255, 255):
        rgb.fill(color)
        rgbw.fill(color)
        time.sleep(1)
