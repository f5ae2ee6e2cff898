# SPDX-FileCopyrightText: 2026 The adafruit_sk6812 contributors
#
# SPDX-License-Identifier: MIT

"""Draws strips in the terminal."""

import os
import shutil
import sys
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from operator import mul
from threading import RLock
from typing import Optional, TextIO
from weakref import WeakKeyDictionary, ref

Color = tuple[int, ...]
Describe = Callable[[], tuple[str, str, Sequence[float], bool]]


class View:
    # What one strip's frames look like as text.

    pixels: list[Color] = []

    def __init__(self, output: object, describe: Describe) -> None:
        self.output = ref(output)
        self.describe = describe
        self.free_at = 0.0

    def rows(self, columns: int, most: int) -> list[str]:
        # At most `most` coloured rows, of at most `columns` characters.
        count = len(self.pixels)
        width = SCREEN.width
        gap = " " if (width or count / most) <= columns // 2 else ""
        room = columns // 2 if gap else columns
        across = width or room
        shown = across * most
        cells = list(map(self._cell, self.pixels[:shown]))
        rows = [gap.join(row[:room]) for row in SCREEN.fold(cells, across)]
        if shown < count:
            rows[-1] = "\x1b[0m" + ("and %d more pixels" % (count - shown + across))[:columns]
        return rows

    def _cell(self, pixel: Color) -> str:
        if not any(pixel):
            return "\x1b[90m."  # Grey.
        # Each emitter's light in linear sRGB, in per cent. The WWA's are from its datasheet.
        emitters: list[Sequence[float]] = [[105, 98, 101], [177, 84, 27], [70, 14, 0]]
        _, channels, white, _ = self.describe()
        if channels != "CWA":
            emitters = [
                [100, 0, 0],
                [0, 100, 0],
                [0, 0, 100],
                [100 * part for part in white],
            ]
        light = [sum(map(mul, pixel, primary)) for primary in zip(*emitters)]
        # An LED's light is linear in its byte, but a screen's goes as the power 2.2.
        full = max(255 * 100, *light)
        color = tuple(round(255 * (part / full) ** (1 / 2.2)) for part in light)
        return "\x1b[38;2;%d;%d;%dm\u25cf" % color


class Screen:
    # Keeps the strips on the lines just above the cursor. It changes no terminal setting, so
    # there is none to restore however the program ends.

    # The runner's options. While it runs a program, every pin and bus is drawn here.
    program: Sequence[str] = ()
    width: Optional[int] = None  # Of a matrix, in pixels.
    zigzag = False

    lead_in = ""  # What takes the cursor to where the next picture begins.

    def __init__(self) -> None:
        self.lock = RLock()
        self.views: WeakKeyDictionary[View, None] = WeakKeyDictionary()  # An ordered set.
        self.hooks = ExitStack()

    def show(self, view: View, pixels: list[Color]) -> None:
        plain = os.getenv("NO_COLOR") or os.getenv("TERM") == "dumb"
        with self.lock:
            last = view.pixels
            view.pixels = pixels
            if _is_terminal(sys.stdout) and not plain:
                self.views[view] = None
                self._draw(sys.stdout)
            elif pixels != last:
                cells = [bytes(pixel).hex() for pixel in pixels]
                for row in self.fold(cells, self.width or len(cells) or 1):
                    print(*row, flush=True)

    def fold(self, cells: list[str], across: int) -> list[list[str]]:
        rows = [cells[i : i + across] for i in range(0, len(cells), across)]
        if self.zigzag:
            for row in rows[1::2]:
                row.reverse()
        return rows

    def remove(self, view: View) -> None:
        with self.lock:
            self.views.pop(view, None)
            if not self.views:
                self._move_below()
                self.hooks.close()

    def _draw(self, out: TextIO) -> None:
        columns, lines = shutil.get_terminal_size()
        most = max((lines - 1) // len(self.views), 1)  # The cursor cannot leave the window.
        columns = max(columns - 1, 1)  # The last column stays free, or lines would wrap.
        # Each row is on black, and clears the rest of its line. The end clears all below.
        rows = [
            "\x1b[40m%s\x1b[0m\x1b[K\n" % row
            for view in self.views
            for row in view.rows(columns, most)
        ]
        text = self.lead_in + "".join(rows) + "\x1b[J"
        if "utf" not in str(getattr(out, "encoding", "")).lower():
            text = text.replace("\u25cf", "o")
        # input() and the interactive prompt write past `write`, but they flush stderr.
        self._watch(out, "write")
        self._watch(sys.stderr, "write")
        self._watch(sys.stderr, "flush")
        try:
            out.write(text)
            out.flush()
        except BaseException:  # Ctrl-C may have cut the text short, with a colour still on.
            out.write("\x1b[0m\x1b[0m\n")  # Half an escape code can swallow the first.
            raise
        self.lead_in = "\r\x1b[%dA" % len(rows)  # Back up.

    def _watch(self, stream: TextIO, name: str) -> None:
        # Learns when the program prints, so that the next picture goes below its text.
        def noting(*text: str) -> object:
            with self.lock:
                self._move_below(*text)
                return method(*text)

        if _is_terminal(stream) and hasattr(stream, "__dict__") and name not in vars(stream):
            method = getattr(stream, name)
            setattr(stream, name, noting)
            self.hooks.callback(delattr, stream, name)

    def _move_below(self, text: str = "") -> None:
        mid_line = text[-1] != "\n" if text else self.lead_in == "\n"
        self.lead_in = "\n" if mid_line else ""


def _is_terminal(stream: TextIO) -> bool:
    return hasattr(stream, "isatty") and stream.isatty()


SCREEN = Screen()
