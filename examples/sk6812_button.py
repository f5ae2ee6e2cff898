# SPDX-FileCopyrightText: 2026 The adafruit_sk6812 contributors
#
# SPDX-License-Identifier: MIT

"""Each press of a button moves to the next effect. It runs for a minute.

Wire the strip's DIN to PIN, through a level shifter, and the button from BUTTON to ground.
Nothing here waits: an effect draws one frame and returns, so no press is missed.
"""

import time

import board
import digitalio
from rainbowio import colorwheel

from adafruit_sk6812 import SK6812

PIN = board.D18
COUNT = 30
MAX_CURRENT = 500  # mA
BUTTON = board.D17
BOUNCE = 50  # Milliseconds in which a contact may still rattle.
RATE = 30  # Frames a second.

try:  # A board's time.monotonic() grows coarser by the hour, and its ticks do not.
    from supervisor import ticks_ms
except ImportError:

    def ticks_ms():
        return round(time.monotonic() * 1000)


def since(ticks):
    return (ticks_ms() - ticks) % (1 << 29)  # Ticks start again from 0 every six days.


def rainbow(pixels, ms):
    for i in range(len(pixels)):
        pixels[i] = colorwheel((i * 256 // len(pixels) + ms // 20) % 256)


def dot(pixels, ms):
    pixels.fill(0)
    pixels[ms // 100 % len(pixels)] = (0, 0, 255)


def lamp(pixels, ms):
    pixels.fill(pixels.kelvin(2700))


effects = [rainbow, dot, lamp]
button = digitalio.DigitalInOut(BUTTON)
button.switch_to_input(digitalio.Pull.UP)

with SK6812(PIN, COUNT, brightness=0.2, auto_write=False, max_current=MAX_CURRENT) as pixels:
    start = down_at = drawn_at = ticks_ms()
    presses, held = 0, False
    while since(start) < 60_000:  # To run for ever, write `while True:`.
        if not button.value:
            if not held:
                presses += 1
            held, down_at = True, ticks_ms()
        elif held and since(down_at) > BOUNCE:
            held = False
        if since(drawn_at) >= 1000 // RATE:
            drawn_at = ticks_ms()
            effects[presses % len(effects)](pixels, since(start))
            pixels.show()
