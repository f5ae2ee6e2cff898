# SPDX-FileCopyrightText: 2026 The adafruit_sk6812 contributors
#
# SPDX-License-Identifier: MIT

"""Drives a strip from an SPI bus's MOSI pin (GPIO10 on a Pi), without root.

LEDs have no chip select. Traffic for a display or an SD card on the same bus would light them at
any brightness, past any current limit: give the strip a bus of its own, or put a gate before it.

On a Pi Zero to 4, first hold the core clock, as the manual's page on outputs says. Otherwise black
can turn white.
"""

import time

import board

from adafruit_sk6812 import SK6812

# A Feather has board.SPI() too: wire the strip to its MO pin. A Pico has none: wire the strip to
# GP3, import busio, and write busio.SPI(board.GP2, MOSI=board.GP3).
BUS = board.SPI()
COUNT = 30
MAX_CURRENT = 500  # mA

with SK6812(BUS, COUNT, brightness=0.2, max_current=MAX_CURRENT) as pixels:
    for color in (255, 0, 0), (0, 255, 0), (0, 0, 255):
        pixels.fill(color)
        time.sleep(1)
