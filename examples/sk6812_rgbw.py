# SPDX-FileCopyrightText: 2026 The adafruit_sk6812 contributors
#
# SPDX-License-Identifier: MIT

"""Lights the white emitter alone, then fades from red to white without a jump."""

import time

import board

from adafruit_sk6812 import SK6812RGBW

PIN = board.D18
COUNT = 30
MAX_CURRENT = 500  # mA

with SK6812RGBW(PIN, COUNT, brightness=0.2, extract_white=True, max_current=MAX_CURRENT) as pixels:
    pixels.fill((0, 0, 0, 255))
    time.sleep(1)

    # What red, green and blue have in common goes to the white emitter.
    for pale in range(256):
        pixels.fill((255, pale, pale))
        time.sleep(0.01)
