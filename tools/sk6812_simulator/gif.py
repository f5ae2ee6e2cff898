# SPDX-FileCopyrightText: 2026 The adafruit_sk6812 contributors
#
# SPDX-License-Identifier: MIT

"""Writes a GIF a frame at a time. After each, the file is whole."""

import struct
from pathlib import Path

from PIL import GifImagePlugin, Image

_SIGNATURE = b"GIF89a"
# What follows the size: a palette of two blacks for the background, and the mark to loop for ever.
_PREAMBLE = b"\xf0\0\0" + bytes(6) + b"\x21\xff\x0bNETSCAPE2.0\x03\x01\0\0\0"
_CONTROL = b"\x21\xf9\x04\x04"  # Begins a frame that is drawn over the last. Its delay follows.
_TRAILER = b";"
_LONGEST_DELAY = 0xFFFF

SHORTEST_DELAY = 2  # In hundredths of a second, as all times here. Browsers slow down any less.


class Gif:
    def __init__(self, path: Path) -> None:
        """Raises OSError unless it can write there. A file stays as it is until the first frame."""
        self._path = path.absolute()
        self._is_new = not path.exists()
        path.touch()
        self._file = path.open("r+b", buffering=0)
        self._trailer_at = 0
        self._delay_at = 0
        self._last_began = 0
        self.size = 0, 0

    @property
    def is_empty(self) -> bool:
        return not self._trailer_at

    def add(self, image: Image.Image, corner: tuple[int, int], time: int) -> None:
        """Draws a palette image over the last frame, from this time on. The GIF grows to fit."""
        chunks = GifImagePlugin.getdata(image, corner, include_color_table=True)
        frame = _CONTROL + struct.pack("<H2x", SHORTEST_DELAY) + b"".join(chunks)
        chunks.clear()  # Pillow keeps this list in a reference cycle, which is slow to be freed.
        size = (
            max(self.size[0], corner[0] + image.width),
            max(self.size[1], corner[1] + image.height),
        )
        header = _SIGNATURE + struct.pack("<2H", *size) + _PREAMBLE
        if self.is_empty:
            self._file.truncate(0)
            self._write(0, header + frame + _TRAILER)
            start = len(header)
        else:
            time = max(time, self._last_began + SHORTEST_DELAY)
            self.hold(time)
            start = self._trailer_at
            # The old trailer goes last, so a reader never meets half a frame.
            self._write(start + 1, frame[1:] + _TRAILER)
            self._write(0, header)
            self._write(start, frame[:1])
        self.size = size
        self._delay_at = start + len(_CONTROL)
        self._trailer_at = start + len(frame)
        self._last_began = time

    def hold(self, time: int) -> None:
        """Shows the last frame until this time, or for the 11 minutes that a GIF allows."""
        if not self.is_empty:
            delay = min(max(time - self._last_began, SHORTEST_DELAY), _LONGEST_DELAY)
            self._write(self._delay_at, struct.pack("<H", delay))

    def close(self) -> None:
        with self._file:
            if not self.is_empty:
                self._file.truncate(self._trailer_at + len(_TRAILER))  # A write may have failed.
        if self.is_empty and self._is_new:
            self._path.unlink(missing_ok=True)

    def _write(self, offset: int, data: bytes) -> None:
        self._file.seek(offset)
        while data:
            data = data[self._file.write(data) :]
