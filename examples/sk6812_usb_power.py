# SPDX-FileCopyrightText: 2026 The adafruit_sk6812 contributors
#
# SPDX-License-Identifier: MIT

"""Stays inside a 500 mA USB supply, however many pixels are lit."""

import time

import board

from adafruit_sk6812 import SK6812

PIN = board.D18
COUNT = 30
MAX_CURRENT = 400  # mA, which leaves 100 for the board. An estimate, and no substitute for a fuse.

with SK6812(PIN, COUNT, max_current=MAX_CURRENT) as pixels:
    for i in range(len(pixels)):
        pixels[i] = (255, 255, 255)
        print(f"{i + 1} lit: about {pixels.current:.0f} mA")
        time.sleep(0.2)
