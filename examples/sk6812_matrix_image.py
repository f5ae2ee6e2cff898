# SPDX-FileCopyrightText: 2026 The adafruit_sk6812 contributors
#
# SPDX-License-Identifier: MIT

"""Shows an image on a matrix, on Linux: python sk6812_matrix_image.py picture.png"""

import sys
import time

import board
from PIL import Image

from adafruit_sk6812 import SK6812

PIN = board.D18
WIDTH, HEIGHT = 16, 16
MAX_CURRENT = 1000  # mA
ZIGZAG = True  # Every other row is wired from right to left.
SECONDS = 10

if len(sys.argv) != 2:
    sys.exit(__doc__)

# Lay the picture on black. A strip would take its alpha for white, and convert("RGB") alone would
# show whatever colour hides in its transparent parts.
picture = Image.open(sys.argv[1]).convert("RGBA").resize((WIDTH, HEIGHT))
image = Image.new("RGB", picture.size)
image.paste(picture, mask=picture)

with SK6812(PIN, WIDTH * HEIGHT, auto_write=False, gamma=2.2, max_current=MAX_CURRENT) as pixels:
    pixels[:] = image
    if ZIGZAG:
        for y in range(1, HEIGHT, 2):
            row = slice(y * WIDTH, (y + 1) * WIDTH)
            pixels[row] = pixels[row][::-1]
    pixels.show()
    time.sleep(SECONDS)
