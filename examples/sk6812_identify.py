# SPDX-FileCopyrightText: 2026 The adafruit_sk6812 contributors
#
# SPDX-License-Identifier: MIT

"""Finds out what an unlabelled strip is, by lighting one byte at a time."""

import board

from adafruit_sk6812 import SK6812

PIN = "D18"  # The name in board of the pin that your strip's DIN is wired to.
MAX_CURRENT = 100  # mA
DIM = 24


def ask(pixels, byte):
    values = [0] * 6
    values[byte] = DIM
    pixels[0:2] = [tuple(values[:3]), tuple(values[3:])]
    while True:
        answer = input(f"{byte + 1} of 4: which colour is lit? ").strip().upper()[:1]
        if answer and answer in "RGBCWAN":
            return answer
        print("Please answer r, g, b, c, w, a or n.")


def constructor(seen):
    if sorted(seen[:3]) == sorted("CWA") and seen[3] == seen[0]:
        return "SK6812WWA", seen[:3]
    if sorted(seen[:3]) == sorted("RGB") and seen[3] == seen[0]:
        return "SK6812", seen[:3]
    order = seen.replace("C", "W")  # An RGBW strip's white may be cool or warm.
    return ("SK6812RGBW", order) if sorted(order) == sorted("RGBW") else None


print("Watch the first two pixels. Each time, answer with a letter:")
print("r red, g green, b blue, c cool (bluish) white, w warm white, a amber, n nothing")
with SK6812(getattr(board, PIN), 2, pixel_order="RGB", max_current=MAX_CURRENT) as strip:
    seen = "".join([ask(strip, byte) for byte in range(4)])

# With three bytes a pixel, the fourth byte lights the second pixel, which a lone LED lacks.
found = constructor(seen[:3] + seen[3].replace("N", seen[0]))
if found:
    print("Use this, with your number of pixels for n:")
    print(f'{found[0]}(board.{PIN}, n, pixel_order="{found[1]}")')
else:
    print("That fits no part. Check the ground, the level shifter and that the wire goes to DIN.")
    print("Whites are easier to tell apart on a second run.")
