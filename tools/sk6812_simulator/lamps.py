# SPDX-FileCopyrightText: 2026 The adafruit_sk6812 contributors
#
# SPDX-License-Identifier: MIT

"""Paints rows of colours as round, glowing LEDs on black."""

from functools import lru_cache
from math import hypot
from typing import Optional

from PIL import Image

from .picture import Color

Rows = list[list[Optional[Color]]]  # Equal in length, with None where there is no LED.

# A lamp is discs, one on top of the other: each one's radius in pitches, and its share of the
# colour. Few shades leave the most of a GIF's 256 for colours.
_DISCS = [(0.52, 0.16), (0.43, 0.4), (0.36, 0.75), (0.3, 1.0), (0.12, 1.0)]
_BLACK = (0, 0, 0)
_UNLIT = (48, 48, 48)  # The smallest disc of a dark LED.
_UP_ONE = bytes(range(1, 256)) + bytes(1)


def paint(rows: Rows, pitch: int) -> Image.Image:
    """A palette image, with ``pitch`` pixels from one LED to the next. Index 0 is black."""
    width, height = len(rows[0]), len(rows)
    cells = [color for row in rows for color in row]
    shades = {color: _shades(color) for color in set(cells)}
    # The palette is chosen from one pixel for each disc, which is much quicker than from them all.
    data = b"".join(shades[color][disc] for disc in range(len(_DISCS)) for color in cells)
    swatches = Image.frombytes("RGB", (width, height * len(_DISCS)), data).quantize(255)
    indices = Image.frombytes("P", swatches.size, swatches.tobytes().translate(_UP_ONE))
    image = Image.new("P", (width * pitch, height * pitch))
    for disc, (radius, _) in enumerate(_DISCS):
        layer = indices.crop((0, disc * height, width, (disc + 1) * height))
        mask = b"".join(line * width for line in _disc(radius, pitch)) * height
        image.paste(
            layer.resize(image.size, Image.Resampling.NEAREST),
            mask=Image.frombytes("L", image.size, mask),
        )
    used = max(swatches.tobytes()) + 1
    image.putpalette([*_BLACK, *(swatches.getpalette() or [])[: 3 * used]])
    return image


def _shades(color: Optional[Color]) -> list[bytes]:
    shades = [bytes(round(part * share) for part in color or _BLACK) for _, share in _DISCS]
    if color == _BLACK:
        shades[-1] = bytes(_UNLIT)
    return shades


@lru_cache
def _disc(radius: float, pitch: int) -> list[bytes]:
    # The lines of one LED's mask.
    offsets = [(i + 0.5) / pitch - 0.5 for i in range(pitch)]
    return [bytes(255 * (hypot(x, y) <= radius) for x in offsets) for y in offsets]
