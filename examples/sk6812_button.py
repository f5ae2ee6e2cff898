# SPDX-FileCopyrightText: 2026 The adafruit_sk6812 contributors
#
# SPDX-License-Identifier: MIT

"""Each press of a button moves to the next effect. It runs for a minute.

Wire the strip's DIN to board.D18, through a level shifter, and the button from board.D17 to ground.
Nothing here waits: an effect draws one frame and returns, so no press is missed.
"""

import time

import board
import digitalio
from rainbowio import colorwheel

from adafruit_sk6812 import SK6812

BOUNCE = 0.05  # Seconds in which a contact may still rattle.
RATE = 30  # Frames a second.


def rainbow(pixels, seconds):
    for i in range(len(pixels)):
        pixels[i] = colorwheel(int(i * 256 / len(pixels) + seconds * 50) % 256)


def dot(pixels, seconds):
    pixels.fill(0)
    pixels[int(seconds * 10) % len(pixels)] = (0, 0, 255)


def lamp(pixels, seconds):
    pixels.fill(pixels.kelvin(2700))


effects = [rainbow, dot, lamp]
button = digitalio.DigitalInOut(board.D17)
button.switch_to_input(digitalio.Pull.UP)

with SK6812(board.D18, 30, brightness=0.2, auto_write=False) as pixels:
    start = time.monotonic()
    presses, down_at, drawn_at, now = 0, -1, -1, 0
    while now < 60:  # To run for ever, write `while True:`.
        now = time.monotonic() - start
        if not button.value:
            if now - down_at > BOUNCE:  # It has been up for a while, so this is a new press.
                presses += 1
            down_at = now
        if now - drawn_at >= 1 / RATE:
            effects[presses % len(effects)](pixels, now)
            pixels.show()
            drawn_at = now
