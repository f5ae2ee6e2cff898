# SPDX-FileCopyrightText: 2026 The adafruit_sk6812 contributors
#
# SPDX-License-Identifier: MIT

"""A sunrise on a WWA strip: from a dim amber glow to daylight."""

import time

import board

from adafruit_sk6812 import SK6812WWA

PIN = board.D18
COUNT = 30
MAX_CURRENT = 500  # mA
SECONDS = 60
STEPS = 600
DAYLIGHT = 10  # Seconds for which the sun stays up.

with SK6812WWA(PIN, COUNT, max_current=MAX_CURRENT) as pixels:
    for step in range(1, STEPS + 1):
        risen = step / STEPS
        pixels.fill(pixels.kelvin(1800 + 4200 * risen**2, level=risen**2))
        time.sleep(SECONDS / STEPS)
    time.sleep(DAYLIGHT)
