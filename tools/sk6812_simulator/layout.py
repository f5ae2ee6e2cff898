# SPDX-FileCopyrightText: 2026 The adafruit_sk6812 contributors
#
# SPDX-License-Identifier: MIT

"""Where each pixel of a strip lies in a matrix."""

from functools import lru_cache
from typing import NamedTuple, Optional

CORNERS = ["top-left", "top-right", "bottom-left", "bottom-right"]

Grid = list[list[Optional[int]]]  # Equal rows from the top: a pixel's index, or None for a gap.


class Layout(NamedTuple):
    width: Optional[int] = None  # The strip runs along rows of this many pixels,
    height: Optional[int] = None  # or along columns of this many.
    zigzag: bool = False
    start: str = CORNERS[0]


@lru_cache(maxsize=32)
def arrange(layout: Layout, count: int, wrap: int) -> Grid:
    """Places ``count`` pixels. A strip that is no matrix gets rows of ``wrap``."""
    length = min(layout.width or layout.height or wrap, count) or 1
    runs: Grid = [list(range(i, min(i + length, count))) for i in range(0, count, length)]
    if layout.zigzag:
        for run in runs[1::2]:
            run.reverse()
    runs = [run + [None] * (length - len(run)) for run in runs]
    rows = [list(row) for row in zip(*runs)] if layout.height else runs
    if layout.start.endswith("right"):
        rows = [row[::-1] for row in rows]
    return rows[::-1] if layout.start.startswith("bottom") else rows
