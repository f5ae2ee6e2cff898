# SPDX-FileCopyrightText: 2026 The adafruit_sk6812 contributors
#
# SPDX-License-Identifier: MIT

"""Shows red, green and blue, then runs one dot along the strip."""

import time

import board

from adafruit_sk6812 import SK6812

# Use the pin that your strip's DIN is wired to. board.D18 is a Raspberry Pi's.
# On a Pico write board.GP0, for example, and on a Feather board.D5.
pixels = SK6812(board.D18, 30, brightness=0.2)

for color in (255, 0, 0), (0, 255, 0), (0, 0, 255):
    pixels.fill(color)
    time.sleep(1)

for i in range(len(pixels)):
    pixels.fill(0)
    pixels[i] = (255, 80, 0)
    time.sleep(0.05)

pixels.deinit()
