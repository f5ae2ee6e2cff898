# SPDX-FileCopyrightText: 2026 The adafruit_sk6812 contributors
#
# SPDX-License-Identifier: MIT

"""Two different strips on a Raspberry Pi. On a Pi Zero to 4, run it with sudo."""

import time

import board

from adafruit_sk6812 import SK6812, SK6812RGBW

SHELF_PIN, SHELF_COUNT = board.D18, 30
DESK_PIN, DESK_COUNT = board.D13, 60
MAX_CURRENT = 500  # mA, for each strip.

shelf = SK6812(SHELF_PIN, SHELF_COUNT, brightness=0.2, max_current=MAX_CURRENT)
desk = SK6812RGBW(DESK_PIN, DESK_COUNT, brightness=0.2, max_current=MAX_CURRENT)

with desk, shelf:
    desk.fill((0, 0, 0, 255))
    for color in (255, 0, 0), (0, 255, 0), (0, 0, 255):
        shelf.fill(color)
        time.sleep(1)
