# SPDX-FileCopyrightText: 2026 The adafruit_sk6812 contributors
#
# SPDX-License-Identifier: MIT

"""The README's picture: a wave on a 32 x 8 panel wired in columns. `make picture` records it."""

import itertools
import math
import time

import board
from rainbowio import colorwheel

from adafruit_sk6812 import SK6812

WIDTH, HEIGHT = 32, 8
RATE = 16  # Frames a second. The wave moves one column in each, and repeats after a second.

with SK6812(board.D18, WIDTH * HEIGHT, auto_write=False, max_current=2000) as pixels:
    due = time.monotonic()
    for frame in itertools.count():
        pixels.fill(0)
        for x in range(WIDTH):
            top = round((HEIGHT - 2) / 2 * (1 + math.sin((x - frame) * 4 * math.pi / WIDTH)))
            for y in (top, top + 1):
                along = HEIGHT - 1 - y if x % 2 else y  # Every second column runs upwards.
                pixels[x * HEIGHT + along] = colorwheel(x * 256 // WIDTH)
        time.sleep(max(due - time.monotonic(), 0))
        due += 1 / RATE
        pixels.show()
