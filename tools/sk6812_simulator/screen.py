# SPDX-FileCopyrightText: 2026 The adafruit_sk6812 contributors
#
# SPDX-License-Identifier: MIT

"""Draws strips in the terminal, with the legend of the keys below them."""

import atexit
import os
import shutil
import sys
from collections.abc import Sequence
from contextlib import ExitStack
from threading import current_thread
from typing import Optional, TextIO
from weakref import WeakKeyDictionary

from .layout import Layout, arrange
from .locks import new_lock
from .picture import Color, Picture

_LAMP = "\u25cf"
_RESET = "\x1b[0m"


class Screen:
    """Keeps the strips on the lines just above the cursor. It changes no terminal setting."""

    def __init__(self) -> None:
        self.lock = new_lock()
        self._strips: WeakKeyDictionary[object, tuple[Picture, Layout]] = WeakKeyDictionary()
        self._legend: Sequence[str] = ()
        self._lead_in = ""  # What takes the cursor to where the next drawing begins.
        self._hooks = ExitStack()
        # A thread that is stopped as it draws keeps stdout's own lock too. The exit would then
        # crash, and a forked child hang. So both wait for a drawing to end.
        self._exiting = False
        atexit.register(self._exit)  # On import, so that it runs after the program's handlers.
        if sys.platform != "win32":
            os.register_at_fork(
                before=lambda: self.lock().acquire(), after_in_parent=lambda: self.lock().release()
            )

    def show(self, strip: object, picture: Picture, layout: Layout) -> None:
        """Shows a strip's new picture. ``strip`` only tells it from the others."""
        with self.lock():
            if self._too_late():
                return
            last = self._strips.get(strip)
            self._strips[strip] = picture, layout
            if _takes_color(sys.stdout):
                self._draw(sys.stdout)
            elif not last or last[0].frame != picture.frame:
                for row in _hex_rows(picture, layout):
                    print(row, flush=True)

    def show_legend(self, entries: Sequence[str]) -> None:
        with self.lock():
            if entries != self._legend and not self._too_late():
                self._legend = entries
                if _takes_color(sys.stdout):
                    self._draw(sys.stdout)
                elif entries and is_terminal(sys.stdout):
                    print(*entries, sep="   ", flush=True)

    def remove(self, strip: object) -> None:
        with self.lock():
            self._strips.pop(strip, None)
            if not self._strips:
                self._move_below()
                self._hooks.close()

    def _exit(self) -> None:
        self._exiting = True
        with self.lock():
            pass  # A drawing that had begun is now over.

    def _too_late(self) -> bool:
        return self._exiting and current_thread().daemon

    def _draw(self, out: TextIO) -> None:
        columns, lines = shutil.get_terminal_size()
        columns = max(columns - 1, 1)  # The last column stays free, or lines would wrap.
        lines -= 1  # The cursor cannot leave the window.
        legend = _wrap(self._legend, columns)[: lines // 2]
        strips = list(self._strips.values())
        rows = []
        for picture, layout in strips:
            most = max((lines - len(legend)) // len(strips), 1)
            on_black = "\x1b[40m%s" + _RESET
            rows += [on_black % row for row in _lamp_rows(picture, layout, columns, most)]
        rows += legend
        # Each row clears the rest of its line, and the end clears all below.
        text = self._lead_in + "".join(row + "\x1b[K\n" for row in rows) + "\x1b[J"
        if "utf" not in str(getattr(out, "encoding", "")).lower():
            text = text.replace(_LAMP, "o")
        # input() and the interactive prompt write past `write`, but they flush stderr.
        self._watch(out, "write")
        self._watch(sys.stderr, "write")
        self._watch(sys.stderr, "flush")
        try:
            out.write(text)
            out.flush()
        except BaseException:  # Ctrl-C may have cut the text short, with a colour still on.
            out.write(_RESET + _RESET + "\n")  # Half an escape code can swallow the first.
            raise
        self._lead_in = "\r\x1b[%dA" % len(rows) if rows else ""  # Back up.

    def _watch(self, stream: TextIO, name: str) -> None:
        # Learns when the program prints, so that the next drawing goes below its text.
        def noting(*text: str) -> object:
            with self.lock():
                self._move_below(*text)
                return method(*text)

        if is_terminal(stream) and hasattr(stream, "__dict__") and name not in vars(stream):
            method = getattr(stream, name)
            setattr(stream, name, noting)
            self._hooks.callback(delattr, stream, name)

    def _move_below(self, text: str = "") -> None:
        mid_line = text[-1] != "\n" if text else self._lead_in == "\n"
        self._lead_in = "\n" if mid_line else ""


def is_terminal(stream: Optional[TextIO]) -> bool:
    return stream is not None and hasattr(stream, "isatty") and stream.isatty()


def _takes_color(stream: TextIO) -> bool:
    return is_terminal(stream) and not os.getenv("NO_COLOR") and os.getenv("TERM") != "dumb"


def _hex_rows(picture: Picture, layout: Layout) -> list[str]:
    cells = [bytes(pixel).hex() for pixel in picture.pixels()]
    gap = "  " * len(picture.order)
    grid = arrange(layout, len(cells), len(cells))
    return [" ".join(gap if i is None else cells[i] for i in row).rstrip() for row in grid]


def _lamp_rows(picture: Picture, layout: Layout, columns: int, most: int) -> list[str]:
    # At most `most` rows, of at most `columns` characters. The lamps are spaced if they fit so.
    pixels = picture.pixels()
    room = max(columns // 2, 1)
    space = " "
    grid = arrange(layout, len(pixels), room)
    is_matrix = layout.width or layout.height
    if any(row[room:] for row in grid) if is_matrix else len(grid) > most:
        room = columns
        space = ""
        grid = arrange(layout, len(pixels), room)
    shown = grid if len(grid) <= most else grid[: most - 1]
    rows = [
        space.join(" " if i is None else _lamp(picture, pixels[i]) for i in row[:room]).rstrip()
        for row in shown
    ]
    hidden = sum(i is not None for row in grid[len(shown) :] for i in row)
    if hidden:
        rows.append(_RESET + ("and %d more pixels" % hidden)[:columns])
    return rows


def _lamp(picture: Picture, pixel: Color) -> str:
    if not any(pixel):
        return "\x1b[90m."  # Grey.
    return "\x1b[38;2;%d;%d;%dm" % picture.on_monitor(pixel) + _LAMP


def _wrap(entries: Sequence[str], columns: int) -> list[str]:
    lines: list[str] = []
    for entry in entries:
        if lines and len(longer := lines[-1] + "   " + entry) <= columns:
            lines[-1] = longer
        else:
            lines.append(entry[:columns])
    return lines


SCREEN = Screen()
