# SPDX-FileCopyrightText: 2026 The adafruit_sk6812 contributors
#
# SPDX-License-Identifier: MIT

"""What a frame looks like: its pixels, and the colour of each on a monitor."""

from collections.abc import Sequence
from operator import mul
from typing import NamedTuple

Color = tuple[int, ...]

# Each emitter's light in linear sRGB, in per cent. The WWA's are from its datasheet.
_RGB_EMITTERS = [[100, 0, 0], [0, 100, 0], [0, 0, 100]]
_WWA_EMITTERS = [[105, 98, 101], [177, 84, 27], [70, 14, 0]]
_MONITOR_GAMMA = 2.2


class Picture(NamedTuple):
    frame: bytes
    order: str  # On the wire, spelled with R, G, B and W.
    channels: str  # The emitters' own letters.
    white: Sequence[float]  # The light of W, in linear sRGB.

    def pixels(self) -> list[Color]:
        """Each pixel's bytes, in the order of a colour."""
        order = self.order
        planes = [self.frame[order.find(c) :: len(order)] for c in "RGBW" if c in order]
        return list(zip(*planes))

    def on_monitor(self, pixel: Color) -> Color:
        """The sRGB colour that gives the same light as this pixel."""
        emitters: Sequence[Sequence[float]] = _WWA_EMITTERS
        if self.channels != "CWA":
            emitters = [*_RGB_EMITTERS, [100 * part for part in self.white]]
        light = [sum(map(mul, pixel, primary)) for primary in zip(*emitters)]
        full = max(255 * 100, *light)
        # An LED's light is linear in its byte, but a monitor's is not.
        return tuple(round(255 * (part / full) ** (1 / _MONITOR_GAMMA)) for part in light)
