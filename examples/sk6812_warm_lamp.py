# SPDX-FileCopyrightText: 2026 The adafruit_sk6812 contributors
#
# SPDX-License-Identifier: MIT

"""Fades a warm-white lamp smoothly up from black and down again. For a Pi: boards cannot dither."""

import time

import board

from adafruit_sk6812 import SK6812RGBW

SECONDS = 4  # Each way.
STEPS = 400

# white_kelvin is what the strip was sold as: 3000 for warm white, 4500 neutral, 6000 cool.
with SK6812RGBW(board.D18, 32, brightness=0, white_kelvin=3000, dither=True) as pixels:
    pixels.fill(pixels.kelvin(2700))
    for step in range(-STEPS, STEPS + 1):
        # Brightness keeps the fractions that a colour cannot. The power makes the fade look even.
        pixels.brightness = 0.5 * (1 - abs(step) / STEPS) ** 2.8
        time.sleep(SECONDS / STEPS)
