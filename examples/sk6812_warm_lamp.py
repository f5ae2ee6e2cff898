# SPDX-FileCopyrightText: 2026 The adafruit_sk6812 contributors
#
# SPDX-License-Identifier: MIT

"""Fades a warm-white lamp smoothly up from black and down again. For a Pi: boards cannot dither."""

import time

import board

from adafruit_sk6812 import SK6812RGBW

PIN = board.D18
COUNT = 32
MAX_CURRENT = 1000  # mA
WHITE_KELVIN = 3000  # What the strip was sold as: 3000 for warm white, 4500 neutral, 6000 cool.
SECONDS = 4  # Each way.
STEPS = 400

with SK6812RGBW(
    PIN, COUNT, brightness=0, white_kelvin=WHITE_KELVIN, dither=True, max_current=MAX_CURRENT
) as pixels:
    pixels.fill(pixels.kelvin(2700))
    for step in range(-STEPS, STEPS + 1):
        # Brightness keeps the fractions that a colour cannot. The power makes the fade look even.
        pixels.brightness = 0.5 * (1 - abs(step) / STEPS) ** 2.8
        time.sleep(SECONDS / STEPS)
