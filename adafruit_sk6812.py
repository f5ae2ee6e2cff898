# SPDX-FileCopyrightText: 2026 The adafruit_sk6812 contributors
#
# SPDX-License-Identifier: MIT

"""
`adafruit_sk6812`
=================

CircuitPython and Blinka driver for SK6812, SK6812 SIDE, SK6812HV, SK6813HV,
SK6812WWA and SK6812RGBW LEDs.

.. code-block:: python

    import board
    from adafruit_sk6812 import SK6812

    pixels = SK6812(board.D18, 30, max_current=500)
    pixels.fill((255, 80, 0))

* Author(s): The adafruit_sk6812 contributors

Implementation Notes
--------------------

**Software and Dependencies:**

* CircuitPython, or Blinka on Linux
* ``adafruit_pixelbuf``, on boards that do not have it built in
"""

# A frame goes one way:  program -> colours -> PixelBuf's store -> light -> output -> LEDs.
#
# The first half of this file is a whole driver for a board: the parts, the light stage and the
# outputs. The second half extends it for CPython: colours, light, outputs and the simulator.
# Private code has comments and no docstrings, which would cost a board memory on import.

import sys
import time

from adafruit_pixelbuf import PixelBuf
from micropython import const

__version__ = "0.0.0+auto.0"
__repo__ = "https://github.com/adafruit/Adafruit_CircuitPython_SK6812.git"

_CPYTHON = const(False)  # Being constant, it makes a board's compiler drop `if _CPYTHON:` blocks.
if sys.implementation.name == "cpython":
    globals()["_CPYTHON"] = True

if _CPYTHON:
    from typing import Any, Optional, Union

RGB = "RGB"  #: Red, green, blue
GRB = "GRB"  #: Green, red, blue
BGR = "BGR"  #: Blue, green, red
RGBW = "RGBW"  #: Red, green, blue, white
GRBW = "GRBW"  #: Green, red, blue, white

_RESET_US = const(300)  # The datasheets ask for 80; newer ones are reported to ask for over 200.


# ---- The parts ----------------------------------------------------------------------------------
# What a program meets: arguments, properties and kelvin().


class SK6812(PixelBuf):  # On CPython, _Colors comes between the two.
    """A chain of SK6812 pixels, used like a list of colours.

    A colour is ``(red, green, blue)`` from 0 to 255, with white as a fourth, or ``0xRRGGBB``.

    :param pin: A pin, a ``busio.SPI``, a `Simulator`, or any object with ``write(frame)``.
      On CPython, a list of these shares the pixels out equally.
    :param n: The number of pixels, up to 65,535.
    :param bpp: 3 for RGB, 4 for RGBW. By default, the part's own.
    :param brightness: From 0.0 to 1.0.
    :param auto_write: Whether each change is sent at once. If not, call `show`.
    :param pixel_order: The order on the wire, as ``"GRB"`` or ``(1, 0, 2)``. It overrides ``bpp``.
    :param gamma: The exponent applied to each channel. At 2.8, fades look even.
    :param white_balance: A factor from 0 to 1 for each channel of a colour.
    :param extract_white: Whether the light that white can give moves there.
    :param max_current: The most that the strip may draw, in mA.
    :param white_kelvin: The white emitter's temperature, from 1800 to 10000 K.
    :param dither: On CPython, ``True`` spreads fractions of a step over neighbouring pixels, and
      ``"time"`` over frames too.
    """

    #: What one channel draws at 255, in mA. Subclass to give a measured figure.
    channel_current: float = 20
    #: What one dark pixel draws, in mA.
    idle_current: float = 1

    _max_current: Any = None
    _channels = RGBW  # The letters of pixel_order, in the order of a colour.
    _orders = [GRB, GRBW]  # The default for each width; the part's own is first.
    _pixelbuf_brightness = PixelBuf.brightness  # super().brightness crashes the native PixelBuf.

    def __init__(
        self,
        pin: Any,
        n: int,
        *,
        bpp: Optional[int] = None,
        brightness: float = 1,
        auto_write: bool = True,
        pixel_order: Union[str, tuple, None] = None,
        gamma: float = 1,
        white_balance: Any = None,
        extract_white: bool = False,
        max_current: Optional[float] = None,
        white_kelvin: Optional[float] = None,
        dither: Union[bool, str] = False,
    ) -> None:
        if _CPYTHON:
            n = n.__index__() if hasattr(n, "__index__") else n  # Takes numpy's integers.
            if str(gamma) == "True":
                _warn("gamma=True is a gamma of 1, which changes nothing. Try gamma=2.8.")
        if not isinstance(n, int) or not 1 <= n <= 65535:
            raise _refusal("n", "a whole number from 1 to 65535", n)
        order = self._wire_order(bpp, pixel_order)
        gamma = _number("gamma", "finite and above 0", gamma, 1e-30)
        if white_balance is not None:
            white_balance = _balance(white_balance, len(order))
        # What W at 255 looks like.
        self._white_light = (
            [1] * 3 if white_kelvin is None else _black_body("white_kelvin", white_kelvin)
        )
        if (extract_white or white_kelvin) and len(order) < 4:
            name = "extract_white" if extract_white else "white_kelvin"
            raise ValueError(name + " needs RGBW pixels: use SK6812RGBW, or leave it out")
        tinted = extract_white and white_kelvin
        settings = order, n, gamma, white_balance, extract_white
        if _CPYTHON:
            self._greys_to_white = len(order) == 4 and not tinted
            self._light: Any = (
                _FineLight(settings, self._white_light, dither)
                if tinted or dither != 0
                else _FastLight(*settings)
            )
        elif tinted or dither:
            raise ValueError("dither and tinted extract_white need CPython: a board is too slow")
        else:
            self._light = _Light(*settings)
        super().__init__(n, byteorder=order)
        # The native PixelBuf reveals its live bytes only to _transmit.
        caught: list = []
        self._transmit = caught.append  # type: ignore[method-assign, assignment]
        super().show()
        del self._transmit
        self._store = caught[0]
        self.brightness = brightness
        self.max_current = max_current
        self.auto_write = auto_write
        # The output comes last, so that no refusal leaves it claimed.
        if _CPYTHON:
            self._output = _open_cpython_output(pin, self)
        else:
            self._output = _open_output(pin, len(order) * n)
        #: The ``DigitalInOut`` on a board or a Pi 5, or else the object passed in.
        self.pin = self._output.pin

    def _wire_order(self, bpp: Any, order: Any) -> str:
        # The order on the wire, in PixelBuf's letters.
        if bpp not in [None, 3, 4]:
            raise _refusal("bpp", "3 or 4", bpp)
        letters = self._channels
        try:
            spelled = order.upper() if isinstance(order, str) else [letters[i] for i in order or ()]
        except (TypeError, IndexError):
            spelled = []
        for usual in self._orders:
            if not order and bpp in (None, len(usual)):
                spelled = usual
            if sorted(spelled) == sorted(usual):
                return "".join([RGBW[letters.find(letter)] for letter in spelled])
        if order:
            raise _refusal("pixel_order", " or ".join(self._orders) + " in any order", order)
        raise _refusal("bpp", "%d on this part" % len(usual), bpp)

    def _transmit(self, buffer: bytearray) -> None:
        output = self._output
        if not output:
            raise ValueError("This strip is closed. Make a new one after deinit().")
        output.write(self._light.apply(buffer))
        if _CPYTHON:
            self._light.frames_sent += 1

    def write(self) -> None:
        """The older name of `show`."""
        self.show()

    def deinit(self, *, blank: bool = True) -> None:
        """Release the output, once. With ``blank``, turn the LEDs off first."""
        output = self._output
        if output:
            try:
                if blank:
                    if _CPYTHON:
                        self._light.limit(0)  # Dark from here on, whatever other threads draw.
                    self.fill(0)
                    self.show()
            finally:
                self._output = None
                output.close()

    def __enter__(self) -> "SK6812":
        return self

    def __exit__(self, *exception: object) -> None:
        self.deinit()

    def __repr__(self) -> str:
        return repr(list(self))

    #: The number of pixels (read-only).
    n = property(len)
    #: An estimate, in mA, for the frame that `show` would send now (read-only).
    current = property(lambda self: self._milliamps(sum(self._light.apply(self._store))))
    #: The exponent applied to each channel (read-only).
    gamma = property(lambda self: self._light.gamma)
    #: The factor for each channel, or ``None`` (read-only).
    white_balance = property(lambda self: self._light.balance)
    #: Whether the light that white can give moves there (read-only).
    extract_white = property(lambda self: bool(self._light.extract_white))

    @property
    def brightness(self) -> float:
        """The brightness of the whole strip. Values beyond 0.0 and 1.0 are clamped."""
        return self._light.brightness

    @brightness.setter
    def brightness(self, value: float) -> None:
        endless = float("inf")
        value = max(_number("brightness", "from 0 to 1", value, -endless, endless), 0.0)
        if value > 0.999999:  # Ten steps of 0.1 fall just short of 1.
            value = 1.0
        light = self._light
        if value == light.brightness:
            return
        light.dim(value)
        if not light.tables:
            self._pixelbuf_brightness = value
        elif self.auto_write:
            self.show()

    @property
    def max_current(self) -> Optional[float]:
        """The limit on `current` in mA, or ``None``. A frame over it is dimmed evenly."""
        return self._max_current

    @max_current.setter
    def max_current(self, value: Optional[float]) -> None:
        budget = None
        if value is not None:
            idle = self._milliamps(0)
            most = _number("max_current", "finite and at least the idle %g mA" % idle, value, idle)
            # Start just above and step down, so that rounding can never put `current` over.
            budget = int(255 * min((most - idle) / self.channel_current, len(self._store))) + 1
            while self._milliamps(budget) > most:
                budget -= 1
        if value != self._max_current:
            self._light.limit(budget)
            self._max_current = value
            if self.auto_write:
                self.show()

    def _milliamps(self, total: int) -> float:
        return len(self) * self.idle_current + self.channel_current * float(total) / 255

    def kelvin(self, temperature: float, level: float = 1) -> tuple:
        """The colour of white at 1800 to 10000 K, at a ``level`` from 0 to 1, allowing for gamma.

        On RGBW, as much as fits is on the white emitter.
        """
        color = _black_body("temperature", temperature)
        if self.bpp == 3:
            return self._undo_gamma(color, level)
        pairs = list(zip(color, self._white_light))
        most = min([part / share for part, share in pairs if share])
        white = self._undo_gamma([most], level)
        # The colours make up for W as it is sent, rounded. One that W fills stays off.
        sent = round(255 * (white[0] / 255) ** self.gamma) / 255
        rest = [
            0 if share and part / share == most else max(part * level - sent * share, 0)
            for part, share in pairs
        ]
        return self._undo_gamma(rest, 1) + white

    def _undo_gamma(self, factors: Any, level: float) -> tuple:
        # The values that give this much light from each emitter, once gamma has been applied.
        level = _number("level", "from 0 to 1", level, 0, 1)
        return tuple([round(255 * (part * level) ** (1 / self.gamma)) for part in factors])


class SK6812SIDE(SK6812):
    """5 V RGB pixels that shine sideways."""


class SK6812RGBW(SK6812):
    """5 V pixels with a fourth, white emitter."""

    _orders = [GRBW]


class SK6812HV(SK6812):
    """12 V RGB pixels."""

    channel_current = 12
    idle_current = 2


class SK6813HV(SK6812):
    """12 V RGB pixels with a standby data line."""

    channel_current = 9
    idle_current = 2


class SK6812WWA(SK6812):
    """5 V pixels in shades of white. A colour is ``(cool, warm, amber)``.

    ``pixel_order`` is spelled with C, W and A (``"CAW"`` by default), and ``byteorder`` with R, G
    and B in their place.
    """

    channel_current = 13
    _channels = "CWA"
    _orders = ["CAW"]

    def kelvin(self, temperature: float, level: float = 1) -> tuple:
        """The mix for white at 1800 to 7000 K. Its three bytes add up to about ``255 * level``."""
        t = _number("temperature", "from 1800 to 7000 K", temperature, 1800, 7000)
        # The emitters are at 1753, 2994 and 6341 K. Going from one to the next, the lower one's
        # share is weighted by their fluxes and chromaticities; docs/light.rst explains the weights,
        # which are in thousandths.
        low, high, at_low, at_high = (
            [1753, 2994, 4181, 4312] if t < 2994 else [2994, 6341, 1089, 1237]
        )
        way = min((1 / low - 1 / t) / (1 / low - 1 / high), 1)
        upper = way / (way + (1 - way) * (at_low + (at_high - at_low) * way) / 1000)
        return self._undo_gamma((0, upper, 1 - upper) if t < 2994 else (upper, 1 - upper, 0), level)


def _black_body(name: str, kelvin: float) -> list:
    # Its light in linear sRGB, with the strongest primary at 1. Green and blue, against red, are
    # fitted by tests/black_body_table.py. Blue's constant is a shade lower, to be 0 at 1900 K.
    t = _number(name, "from 1800 to 10000 K", kelvin, 1800, 10000) / 1000
    green = ((6122 * t + 19133) * t - 25016) / ((4346 * t + 14780) * t + 100000)
    blue = ((9427 * t - 27569) * t + 18349) / ((2958 * t + 2210) * t + 100000)
    strongest = max(blue, 1)
    return [1 / strongest, green / strongest, max(blue, 0) / strongest]


def _balance(factors: Any, width: int) -> tuple:
    allowed = "a factor from 0 to 1 for each channel"
    try:
        if len(factors) in (3, width):
            return tuple([_number("white_balance", allowed, factor, 0, 1) for factor in factors])
    except TypeError:
        pass
    raise _refusal("white_balance", allowed, factors)


def _refusal(name: str, allowed: str, value: object) -> ValueError:
    return ValueError("%s must be %s, not %r" % (name, allowed, value))


def _number(name: str, allowed: str, value: Any, low: float, high: float = 1e30) -> float:
    # `value` as a float, if it is a number in range. NaN is in no range.
    try:
        if low <= value <= high:
            return float(value)
    except TypeError:
        pass
    raise _refusal(name, allowed, value)


# ---- The light stage ----------------------------------------------------------------------------
# Stored bytes to wire bytes, in plain loops. It never changes the store.


class _Light:
    # With no tables, brightness is left to PixelBuf, which on most boards applies it in C.
    tables: Any = None
    _late_balance: Any = None
    frame: Any = None

    def __init__(self, order: str, n: int, gamma: float, balance: Any, extract_white: bool) -> None:
        self.gamma = gamma
        self.balance = balance
        self.extract_white = extract_white
        self._white = order.find("W")
        self.size = n * len(order)
        self.factors = [1]  # One for all channels, or one for each in wire order.
        if balance:
            factors = [(balance + (1,))[RGBW.find(letter)] for letter in order]
            if extract_white:  # Balanced any sooner, near-greys would differ from greys again.
                self._late_balance = _curves(1, factors, 1)
            else:
                self.factors = factors
        self.dim(1.0)
        self.limit(None)

    def dim(self, brightness: float) -> None:
        if self.gamma != 1 or self.balance:
            self.tables = _curves(self.gamma, self.factors, brightness)
        self.brightness = brightness

    def limit(self, budget: Any) -> None:
        # The budget is the most that a frame's bytes may add up to.
        if not self.frame and (self.tables or self.extract_white or budget is not None):
            self.frame = bytearray(self.size)  # Made here, since show() must not allocate.
        self.budget = budget

    def apply(self, buffer: bytearray) -> bytearray:
        frame = self.frame
        if not frame:
            return buffer
        frame[:] = buffer
        if self.tables:
            self._look_up(frame, self.tables)
        if self.extract_white:
            self._move_to_white(frame)
        if self._late_balance:
            self._look_up(frame, self._late_balance)
        budget = self.budget
        if budget is not None:
            total = sum(frame)
            if total > budget:
                self._scale(frame, budget, total)
        return frame

    def _look_up(self, frame: bytearray, tables: list) -> None:
        step, size = len(tables), len(frame)
        for i in range(step):
            table = tables[i]
            while i < size:  # A range with this step would be allocated.
                frame[i] = table[frame[i]]
                i += step

    def _move_to_white(self, frame: bytearray) -> None:
        for w in range(self._white, len(frame), 4):
            x, y, z = frame[w ^ 1], frame[w ^ 2], frame[w ^ 3]  # The pixel's other three bytes.
            common = 255 - frame[w]  # Calling min() would take longer than all the rest.
            if x < common:
                common = x
            if y < common:
                common = y
            if z < common:
                common = z
            frame[w ^ 1] = x - common
            frame[w ^ 2] = y - common
            frame[w ^ 3] = z - common
            frame[w] += common

    def _scale(self, frame: bytearray, budget: int, total: int) -> None:
        i = 0
        for value in frame:
            frame[i] = value * budget // total
            i += 1


def _curves(gamma: float, factors: list, brightness: float) -> list:
    # For each factor, the byte to send for each value. One rounding keeps dim colours true.
    tables = list(map(bytearray, [256] * len(factors)))
    for value in range(256):
        light = 255 * (value / 255) ** gamma
        for i in range(len(factors)):  # A zip would be allocated for each value.
            tables[i][value] = round(light * factors[i] * brightness)
    return tables


# ---- The outputs --------------------------------------------------------------------------------
# Each is handed finished bytes, and only sends them. It has `pin`, `write(frame)` and `close()`,
# and claims nothing unless it opens in full.


def _open_output(pin: Any, size: int) -> Any:
    allowed = (
        "a pin from dir(board), a busio.SPI or an object with write(frame) (lists need CPython)"
    )
    try:
        if not isinstance(pin, type):  # A class has the methods too, but they cannot be called.
            if hasattr(pin, "try_lock"):
                return _SPIOutput(pin, size)
            if callable(getattr(pin, "write", None)):
                return _ObjectOutput(pin)
            return _PinOutput(pin)
    except ImportError:
        allowed = "a busio.SPI, with no neopixel_write here"
    except (AttributeError, TypeError):  # What digitalio makes of a stray object.
        pass
    raise _refusal("pin", allowed, pin)


class _ObjectOutput:
    # The caller's own object.

    def __init__(self, pin: Any) -> None:
        self.pin = pin

    def write(self, frame: bytearray) -> None:
        self.pin.write(frame)

    def close(self) -> None:
        pass  # The object is the caller's to close.


class _PinOutput:
    # A pin, driven by `neopixel_write`.

    _power: Any = None

    def __init__(self, pin: Any) -> None:
        import board
        import digitalio
        from neopixel_write import neopixel_write

        self._send = neopixel_write
        self.pin = digitalio.DigitalInOut(pin)
        try:
            self.pin.switch_to_output()
        except Exception:  # Some pins are inputs only.
            self.close()
            raise
        if getattr(board, "NEOPIXEL", None) == pin:
            inverted = getattr(board, "NEOPIXEL_POWER_INVERTED", None)
            power = inverted or getattr(board, "NEOPIXEL_POWER", None)
            if power:
                try:
                    self._power = digitalio.DigitalInOut(power)
                    self._power.switch_to_output(value=not inverted)
                except ValueError:  # The program holds the power pin itself.
                    pass

    def write(self, frame: bytearray) -> None:
        self._send(self.pin, frame)

    def close(self) -> None:
        self.pin.deinit()
        if self._power:
            self._power.deinit()


class _SPIOutput(_ObjectOutput):
    # The data pin of the caller's SPI bus, with several SPI bits to each LED bit.

    phase = 1  # With phase 0, an RP2 pauses after each byte.

    def __init__(self, pin: Any, size: int) -> None:
        self.pin = pin
        # The clock to ask for, the range of it that meets all five datasheets, and the SPI bits
        # to an LED bit.
        for self.baudrate, low, high, width in [
            [3_000_000, 2_857_143, 3_076_923, 4],
            [4_000_000, 4_000_000, 4_166_666, 5],  # nRF has no 3 MHz.
        ]:
            self._send(None)
            clock = int(getattr(pin, "frequency", 0))
            if low <= clock <= high:
                # Zeros lead as well as trail: a line that idles high turns the first pixel green.
                self._reset = clock // 1000 * _RESET_US // 8000 + 1
                self.buffer = bytearray(size * width + 2 * self._reset)
                self.tables = _spi_tables(width)
                return
        raise ValueError("This SPI bus gives neither 3 nor 4 MHz. Use another bus, or a pin.")

    def write(self, frame: bytearray) -> None:
        buffer, tables, i = self.buffer, self.tables, self._reset
        for value in frame:
            for table in tables:
                buffer[i] = table[value]
                i += 1
        self._send(buffer)

    def _send(self, buffer: Any) -> None:
        # Configure the bus, and send `buffer` in one transfer: a pause would latch the strip.
        bus = self.pin
        for _ in range(1000):
            if bus.try_lock():
                try:
                    bus.configure(baudrate=self.baudrate, polarity=0, phase=self.phase, bits=8)
                    if buffer:
                        bus.write(buffer)
                finally:
                    bus.unlock()
                return
            time.sleep(0.001)
        raise RuntimeError("The SPI bus stays locked. Call its unlock() first.")


def _spi_tables(width: int) -> list:
    # A table for each of the `width` SPI bytes that one LED byte becomes. A 0 is 1000 or 10000,
    # and a 1 is 1100 or 11100.
    tables = list(map(bytearray, [256] * width))
    for value in range(256):
        for bit in range(8):
            high = width - 2 if value << bit & 128 else 1
            for i in range(bit * width, bit * width + high):
                tables[i // 8][value] |= 128 >> i % 8
    return tables


# ---- CPython only, from here to the end. A board that is short of memory can do without it. ------

if _CPYTHON:
    import atexit
    import gc
    import os
    import re
    import shlex
    import shutil
    import struct
    import warnings
    from collections.abc import Mapping, Set
    from concurrent.futures import Future
    from contextlib import ExitStack, nullcontext, suppress
    from ctypes import CDLL, c_void_p, memmove
    from functools import cache, reduce
    from itertools import islice
    from math import prod
    from numbers import Number
    from operator import iconcat, mul
    from os import getenv, getpid
    from pathlib import Path
    from queue import SimpleQueue
    from struct import pack
    from threading import RLock, Thread, current_thread
    from types import ModuleType, SimpleNamespace
    from weakref import WeakKeyDictionary, WeakSet, ref

    with suppress(ImportError):  # Windows has none, and no use for it.
        import fcntl

    _ZERO = bytes(1)

    def _warn(message: str) -> None:
        level = 2  # Up to the program's own line.
        while sys._getframe(level - 1).f_globals is globals():
            level += 1
        warnings.warn(message, RuntimeWarning, level)

    # ---- Colours --------------------------------------------------------------------------------
    # Anything that a program assigns, into the store and back out. Any value becomes a shape and
    # its numbers (_read). The shape and the pixel count decide what they mean (_interpret). Only
    # then are they written, so a refusal changes nothing.

    class _Colors(PixelBuf):
        # Takes over PixelBuf's indexing, and works straight on its store.

        def __init__(self, n: int, byteorder: str) -> None:
            super().__init__(n, byteorder=byteorder)
            self._pixel_starts = range(0, n * len(byteorder), len(byteorder))
            self._channel_places = list(map(byteorder.find, RGBW))  # On RGB, white's is -1.
            self._send_lock = RLock()

        def show(self) -> None:
            """Send the pixels to the strip. It may return before they have all arrived."""
            with self._send_lock:
                super().show()

        def fill(self, color: Any) -> None:
            """Give every pixel one colour."""
            channels = _color(color, self._greys_to_white) + _ZERO
            self._store[:] = bytes([channels[RGBW.find(c)] for c in self.byteorder]) * len(self)
            if self.auto_write:
                self.show()

        def __setitem__(self, index: Any, value: Any) -> None:
            store = self._store
            try:
                at = self._pixel_starts[index]
            except IndexError:
                raise IndexError(_NO_PIXEL % (index, len(self) - 1)) from None
            if type(at) is int:
                r, g, b, w = self._channel_places
                color = _color(value, self._greys_to_white)
                if w >= 0:
                    store[at + w] = color[3] if len(color) == 4 else 0
                store[at + r] = color[0]
                store[at + g] = color[1]
                store[at + b] = color[2]
            else:
                planes = _planes(value, len(at), self._greys_to_white)
                with self._send_lock:
                    # Through a copy, so that a signal handler never sees half of a colour.
                    draft = store[:] if at.step == self.bpp else store
                    for i, plane in zip(self._channel_places, planes):
                        if at and i >= 0:
                            stop = None if at.stop < 0 else at.stop + i
                            draft[at.start + i : stop : at.step] = plane
                    if draft is not store:
                        store[at.start : at.stop] = draft[at.start : at.stop]
            if self.auto_write:
                self.show()

        def __getitem__(self, index: Any) -> Any:
            try:
                at = self._pixel_starts[index]
            except IndexError:
                raise IndexError(_NO_PIXEL % (index, len(self) - 1)) from None
            if type(at) is int:
                return tuple([self._store[at + i] for i in self._channel_places if i >= 0])
            return _colors_in(self._store, self.byteorder, index)

        # A deep copy or a pickle has the pixels and no output. A shallow copy shares everything.
        def __getstate__(self) -> dict:
            nowhere = _ObjectOutput(SimpleNamespace(write=len))
            return dict(vars(self), pin=None, _output=nowhere, _send_lock=nullcontext())

        def __copy__(self) -> Any:
            twin = object.__new__(type(self))
            twin.__dict__ |= vars(self)
            return twin

    SK6812.__bases__ = (_Colors,)

    _MOST_NUMBERS = 1 << 18  # More than the longest strip has channels.
    _ROWS = tuple, list
    _COLOR_SHAPES = [(3,), (4,)]
    _NO_COLOR = "A colour must be 0xRRGGBB or a tuple of 3 or 4 channels from 0 to 255, not %.60r"
    _NO_PIXEL = "There is no pixel %d. They run from 0 to %d."

    def _colors_in(data: Any, order: str, index: slice) -> list:
        return list(zip(*[data[order.find(c) :: len(order)][index] for c in RGBW if c in order]))

    def _unwrap(value: Any, count: int = 0) -> Any:
        # A list, a tuple, a view of single bytes, or else a single thing. Arrays and images are
        # read by what they hold, never as raw memory.
        if isinstance(value, (_ROWS, int, float, str, Mapping, Set)):
            return value
        if hasattr(value, "getbands"):  # A Pillow image.
            mode = value.mode
            if mode not in [RGB, "RGBA"]:
                raise ValueError("This image's mode is %s. Pass its convert('RGB')." % mode)
            return memoryview(value.tobytes()).cast("B", (value.height, value.width, len(mode)))
        if hasattr(value, "__array__"):
            value = value.__array__()
            if value.dtype.char in "b?" and (value >= 0).all():
                value = value.view("B")
            if value.dtype.name == "uint32" and value.size == count:
                value = value.ravel()  # Packed colours, even where rows are as short as channels.
        with suppress(TypeError, ValueError):
            view: Any = memoryview(value)
            if view.ndim and view.format[-1] == "B" or prod(view.shape) > _MOST_NUMBERS:
                return view
        if hasattr(value, "tolist"):
            return value.tolist()
        if hasattr(value, "__iter__") or hasattr(value, "__getitem__"):
            return list(islice(value, _MOST_NUMBERS))
        return value

    def _read(value: Any, greys_to_white: bool, depth: int = 0) -> Any:
        # The shape of an unwrapped value, and its numbers. They are `bytes` only if it held bytes.
        if isinstance(value, memoryview):  # One that is too large is refused by its shape alone.
            return value.shape, bytes(value if value.nbytes < _MOST_NUMBERS else 0)
        if not isinstance(value, _ROWS):
            return (), [value]
        shape: Any = (len(value),)
        # Plain numbers, or rows of them, are read in one go. Rows of several lengths add several
        # entries to the shape, and so are read item by item, like everything else.
        if all(type(row) in _ROWS for row in value):
            shape += tuple(set(map(len, value)))
        _check_size(prod(shape[:2]), depth)
        if len(shape) < 3:
            numbers = reduce(iconcat, value, []) if shape[1:] else value
            with suppress(TypeError, ValueError):
                return shape, bytearray(numbers)  # The quickest check, for the usual case.
            if all(issubclass(kind, Number) for kind in set(map(type, numbers))):
                return shape, numbers
        parts, size = [], 0
        for item in value:
            shape, numbers = _read(_unwrap(item), greys_to_white, depth + 1)
            parts.append((shape, numbers))
            size += prod(shape)
            _check_size(size, depth)
        shapes, runs = zip(*parts)
        if len(set(shapes)) > 1:  # They do not stack, so each must be a colour, or rows of them.
            colors = [_color(color, greys_to_white) for part in parts for color in _rows(*part)]
            return (len(colors), 4), bytearray().join(c.ljust(4, _ZERO) for c in colors)
        numbers = reduce(iconcat, runs, [])
        return (len(runs),) + shape, bytes(numbers) if set(map(type, runs)) == {bytes} else numbers

    def _check_size(size: int, depth: int) -> None:
        if size >= _MOST_NUMBERS or depth > 64:
            raise ValueError("These colours do not end, or fit no strip. Give one for each pixel.")

    def _rows(shape: tuple, numbers: Any) -> Any:
        rest = iter(numbers)
        return [list(islice(rest, shape[-1])) for _ in range(prod(shape[:-1]))] if shape else rest

    def _interpret(shape: tuple, numbers: Any, count: int) -> str:
        # Whether the numbers are the "channels" of `count` pixels, or their "packed" colours.
        size, last, ndim = prod(shape), shape[-1], len(shape)
        channels_last = ndim > 1 and 2 < last < 5
        if size == count * last and (channels_last or not count):
            return "channels"
        if size == count and type(numbers) is bytes and not (channels_last and ndim > 2):
            raise ValueError(
                "Got bytes in the shape %s for %d pixels. One byte a pixel is a grey image: "
                "give 3 or 4, as an image's convert('RGB') does." % (shape, count)
            )
        # Rows of 3 or 4 are channels, unless their values cannot be.
        if size == count and (not channels_last or any(_within(n, 255, 1 << 24) for n in numbers)):
            return "packed"
        if size in (3 * count, 4 * count) and not channels_last:
            width = size // count
            axes = [length for length in shape if length != 1]
            if len(axes) == 1 or len(axes) == 2 and axes[0] != width and not axes[1] % width:
                return "channels"
            raise ValueError("The shape %s is ambiguous. Put channels on the last axis." % (shape,))
        if ndim > 1 and size == count * last:
            raise ValueError("A colour has 3 or 4 channels, but these have %d." % last)
        given = "%d colours" % (size // last) if channels_last else "%d values" % size
        raise ValueError(
            "Got %s for %d pixels. Give a colour for each pixel, or 3 or 4 channels for each, "
            "or one tuple for all. Flatten rows of packed colours." % (given, count)
        )

    def _planes(value: Any, count: int, greys_to_white: bool) -> list:
        # The red, green, blue and white bytes of `count` pixels, from what a slice was given.
        value = _unwrap(value, count)
        shape, numbers = _read(value, greys_to_white)
        if not shape or isinstance(value, tuple) and shape in _COLOR_SHAPES:
            data = _color(value, greys_to_white) * count
        elif _interpret(shape, numbers, count) == "channels":
            hint = " %d numbers for %d pixels are read as channels." % (len(numbers), count)
            data = _channels(numbers, "" if shape[1:] else hint)
        elif shape[1:] and isinstance(value[0], tuple):  # A tuple is never a row of packed colours.
            raise ValueError(_NO_COLOR % (value[0],))
        else:
            data = _unpack(numbers)
        width = len(data) // count if count else 4
        planes = [data[i::width] for i in range(width)] + [bytes(count)]
        if width == 4 or not greys_to_white:
            return planes
        # PixelBuf's rule, that a grey lights white alone, on whole planes as big integers.
        red, green, blue, _ = [int.from_bytes(plane, "big") for plane in planes]
        differences = (red ^ green | red ^ blue).to_bytes(count, "big")
        white = red & int.from_bytes(differences.translate(bytes([255]) + bytes(255)), "big")
        return [p.to_bytes(count, "big") for p in (red ^ white, green ^ white, blue ^ white, white)]

    def _color(value: Any, greys_to_white: bool) -> Any:
        # The three or four channels of one colour.
        try:  # Programs call this for every pixel, so the usual forms come first.
            data = bytearray(value) if type(value) in _ROWS else int.to_bytes(value, 3, "big")
        except (TypeError, ValueError, OverflowError):
            data = bytearray()
        if not 2 < len(data) < 5:
            shape, numbers = _read(_unwrap(value), greys_to_white)
            number = numbers if shape else numbers[0]
            if shape in _COLOR_SHAPES:
                data = _channels(numbers, " For several packed colours, use a list, not a tuple.")
            elif _within(number, -1, 1 << 24) and not number % 1:
                data = int(number).to_bytes(3, "big")
            elif _within(number, 0xFFFFFF, 1e10):
                raise ValueError(
                    "%#x is above 0xFFFFFF. For white, use a 4-tuple: (r, g, b, w)." % int(number)
                )
            else:
                error = ValueError if shape or isinstance(number, Number) else TypeError
                raise error(_NO_COLOR % (value,))
        if greys_to_white and len(data) == 3 and data[0] == data[1] == data[2]:
            return bytes(3) + data[:1]
        return data

    def _channels(numbers: Any, hint: str) -> Any:
        # Fractions are dropped, as on a board. The hint is for what may be a packed colour.
        with suppress(TypeError, ValueError):
            return bytes(numbers)
        for number in numbers:
            if not _within(number, -1, 256):
                hint = hint if _within(number, 0, 1 << 24) else ""
                raise ValueError("A channel must be from 0 to 255, not %r.%s" % (number, hint))
        return bytes(map(int, numbers))

    def _unpack(numbers: Any) -> Any:
        # Three channels from each packed colour.
        with suppress(TypeError, struct.error):
            data = bytearray(pack(">%dI" % len(numbers), *numbers))
            if data[::4] == bytes(len(numbers)):
                del data[::4]
                return data
        return bytearray().join(_color(number, False) for number in numbers)

    def _within(value: Any, low: float, high: float) -> Any:
        with suppress(TypeError, ValueError, ArithmeticError):
            return low < value < high

    # ---- Light ----------------------------------------------------------------------------------
    # The board's light stage at C speed, and tinted white and dithering. A "plane" is one channel
    # of every pixel. "Lanes" are a big integer with 32 bits to a pixel, worked on all at once.

    class _FastLight(_Light):
        frames_sent = 0
        # A new one each time, since a thread may still be sending the last.
        frame = property(lambda self: bytearray(self.size))

        def dim(self, brightness: float) -> None:
            super().dim(brightness)
            if self.gamma == 1 and not self.balance:  # PixelBuf's bytes, at a fraction of its cost.
                self.tables = [bytes([int(value * brightness) for value in range(256)])]

        def _look_up(self, frame: bytearray, tables: list) -> None:
            step = len(tables)
            for i, table in enumerate(tables):
                frame[i::step] = frame[i::step].translate(table)

        def _move_to_white(self, frame: bytearray) -> None:
            ones = _lanes(bytes([1]) * (len(frame) // 4))
            flip = ones * 255 << 8 * self._white  # Flipped, W is its room, and shrinks too.
            pixels = int.from_bytes(frame, "little") ^ flip
            common = _least([pixels >> 8 * i & ones * 255 for i in range(4)], ones)
            frame[:] = (pixels - common * 0x01010101 ^ flip).to_bytes(len(frame), "little")

        def _scale(self, frame: bytearray, budget: int, total: int) -> None:
            self._look_up(frame, [bytes([value * budget // total for value in range(256)])])

    class _FineLight(_FastLight):
        # Keeps light in 256ths of a step through every stage, and rounds once at the end.

        def __init__(self, settings: Any, white_light: Any, dither: Any) -> None:
            if dither not in [False, True, "time"]:
                raise _refusal("dither", 'False, True or "time"', dither)
            super().__init__(*settings)
            order, self._dither = settings[0], dither
            self._spans = [slice(order.find(c), None, len(order)) for c in RGBW if c in order]
            full = 255 * 256
            curve = [round(full * (value / 255) ** self.gamma) for value in range(256)]
            self.tables = _wide_table(curve)
            # What a step of W takes from each channel, and how much W each value leaves room for.
            self._shares = white_light + [-1]
            self._rooms = [
                _wide_table(
                    min(light / share, full) if share > 0 else full + share * light
                    for light in curve
                )
                for share in self._shares
            ]

        def dim(self, brightness: float) -> None:
            self.brightness = brightness

        def apply(self, buffer: bytearray) -> bytearray:
            frame, spans = buffer[:], self._spans
            n = len(frame) // len(spans)
            ones = _lanes(bytes([1]) * n)
            lights = [_lanes(*map(frame[span].translate, self.tables)) for span in spans]
            if self.extract_white:
                rooms = zip(spans, self._rooms)
                white = _least([_lanes(*map(frame[s].translate, room)) for s, room in rooms], ones)
                lights = [
                    (light << 16) - white * int(share * 65536) >> 16 & ones * 0xFFFF
                    for light, share in zip(lights, self._shares)
                ]
            for span, lanes in zip(spans, self._round(lights, ones, n)):
                frame[span] = lanes.to_bytes(4 * n, "little")[::4]
            return frame

        def _round(self, lights: list, ones: int, n: int) -> list:
            # What eight neighbours add before the fraction is dropped, in 256ths. Each is far from
            # the last, so that the pixels which round up are spread out.
            pattern = bytes([16, 144, 80, 208, 48, 176, 112, 240] if self._dither else [128])
            shift = self.frames_sent % 8 if self._dither == "time" else 0
            offsets = _lanes((pattern * (n + 1))[shift : shift + n]) << 16
            gains = list(self.balance or ()) + [1] * 4
            # Rounding up can pass the limit, so the scale falls, ever faster, until the frame fits.
            budget, scale, haste, unit = self.budget, self.brightness, 1, 65536
            while True:
                rounded = [
                    light * round(gain * scale * unit) + offsets >> 24 & ones * 255
                    for light, gain in zip(lights, gains)
                ]
                total = sum(rounded) % (unit * unit - 1)  # This adds up the lanes.
                if budget is None or total <= budget:
                    return rounded
                scale *= (budget / total) ** haste
                haste *= 2

    def _wide_table(values: Any) -> list:
        # 256 values of 16 bits, as a table of their low bytes and one of their high bytes.
        data = pack("<256H", *map(int, values))
        return [data[::2], data[1::2]]

    def _lanes(*planes: Any) -> int:
        # The planes are each lane's bytes, lowest first.
        data = bytearray(4 * len(planes[0]))
        for i, plane in enumerate(planes):
            data[i::4] = plane
        return int.from_bytes(data, "little")

    def _least(rivals: list, ones: int) -> int:
        # The least value in each lane, of up to 16 bits.
        least = rivals.pop()
        for rival in rivals:
            excess = (least | ones << 16) - rival  # Bit 16 stays set where the rival is no greater.
            least -= excess & (excess >> 16 & ones) * 0xFFFF
        return least

    # ---- Outputs --------------------------------------------------------------------------------
    # Blinka's SPI, the Pi 5, the Pi Zero to 4, and several outputs at once.

    _simulating = False  # Whether the simulator stands in for all hardware.

    def _open_cpython_output(pin: Any, strip: SK6812, share: int = 0) -> Any:
        n = share or len(strip)
        # These are what Blinka makes of a stray object, or of a pin on a PC.
        with suppress(AttributeError, TypeError, ImportError, NotImplementedError):
            is_bus, writes = hasattr(pin, "try_lock"), callable(getattr(pin, "write", None))
            if isinstance(pin, type):
                raise TypeError
            if _simulating and (is_bus or hasattr(pin, "id") and not writes):
                pin = Simulator()
            if isinstance(pin, Simulator):
                return _SimulatorOutput(pin, strip)
            if is_bus:
                return _BlinkaSPIOutput(pin, n, strip.bpp)
            if writes:
                return _ObjectOutput(pin)
            if isinstance(pin, (list, tuple)) and pin and not share:
                return _SplitOutput(pin, strip)
            pi = _pi_output()
            return pi(pin, n, strip.bpp) if pi else _PinOutput(pin)
        raise _refusal(
            "pin",
            "a pin such as board.D18 (a PC has none), an SPI bus such as board.SPI(), Simulator(), "
            "an object with write(frame), or a flat list of these",
            pin,
        )

    def _pi_output() -> Any:
        # What opens a pin of this Pi, or None if it is no Pi.
        from adafruit_blinka.agnostic import detector

        if detector.board.any_raspberry_pi:
            return _Pi5Output if detector.board.any_raspberry_pi_5_board else _open_ws281x

    class _Wire:
        # The one rule for every output that returns early: a frame keeps the wire busy, and
        # whatever would disturb it waits until then.

        _free_at: float = 0

        def __init__(self) -> None:
            self.lock = RLock()

        def hold(self, size: float) -> None:
            # From now, for `size` bytes at 800 kbit/s and a reset.
            self._free_at = time.perf_counter() + (size * 10 + _RESET_US) / 1_000_000

        def wait(self) -> None:
            delay = self._free_at - time.perf_counter()
            if delay > 0:
                time.sleep(delay)

    @cache
    def _helper(purpose: Any) -> Any:
        # Starts a thread for this purpose, and returns what hands it a job. That returns a queue
        # which gets the finished Future: a signal handler could deadlock on an unfinished one.
        # Unlike an executor, it serves exit handlers. With no thread, the caller does the job.
        jobs: Any = SimpleQueue()

        def serve() -> None:
            while True:
                jobs.get()()

        def submit(job: Any, *arguments: Any) -> Any:
            def work() -> None:
                future: Any = Future()
                try:
                    future.set_result(job(*arguments))
                except Exception as error:
                    future.set_exception(error)
                done.put(future)

            done: Any = SimpleQueue()
            if thread.is_alive() and not sys.is_finalizing():
                jobs.put(work)
            else:
                work()
            return done

        thread = Thread(target=serve, daemon=True)
        with suppress(RuntimeError):
            thread.start()
        return submit

    # -- What the system allows. It is asked before anything is claimed, because the libraries' own
    # failures are bare numbers, print noise and leak open files.

    _OR_SPI = (
        " Or, with SPI on, wire the strip to GPIO10 and pass board.SPI(). On a Pi Zero to 4, "
        "first hold core_freq in config.txt."
    )
    _LONGEST_TRANSFER = 65532  # Bytes, for SPI on any Pi and for the PIO of a Pi 5.
    _warn_once = cache(_warn)

    def _read_text(path: str) -> str:
        with suppress(OSError):
            return Path(path).read_text()
        return ""

    def _ioctl(path: str, direction: int, number: int, message: bytes) -> Any:
        device = os.open(path, os.O_RDONLY)
        try:
            return fcntl.ioctl(device, direction << 30 | number, message)
        finally:
            os.close(device)

    def _import_library(name: str, package: str, note: str = "") -> Any:
        with suppress(ImportError):
            return __import__(name)
        problem = "This pin needs one more package%s. Run `%s -m pip install %s`."
        raise RuntimeError(problem % (note, shlex.quote(sys.executable), package) + _OR_SPI)

    def _check_device(path: str, if_denied: str, if_missing: str = "") -> None:
        try:
            return open(path, "r+b", 0).close()
        except FileNotFoundError:
            problem = "%s is missing. %sA container needs `--device %s`." % (path, if_missing, path)
        except OSError:
            problem = "No permission on %s. %s" % (path, if_denied)
        raise RuntimeError(problem + _OR_SPI)

    def _check_length(n: int, longest: int) -> None:
        if n > longest:
            raise ValueError(
                "This output can send at most %d of these pixels, not %d. Split the strip over a "
                "list of outputs." % (longest, n)
            )

    def _check_spidev(transfer: int) -> None:
        allowed = int(_read_text("/sys/module/spidev/parameters/bufsiz") or 4096)
        if transfer > allowed:
            raise RuntimeError(
                "A frame is one SPI transfer of %d bytes, but the kernel allows %d. Add "
                "spidev.bufsiz=%d to its command line (on a Pi, /boot/firmware/cmdline.txt) and "
                "reboot." % (transfer, allowed, (transfer + 4095) // 4096 * 4096)
            )
        with suppress(OSError):  # Then the firmware cannot be asked.
            if _pi_output() is _open_ws281x and 0 < _core_clock(0x30007) < _core_clock(0x30004):
                _warn_once(
                    "SPI follows this Pi's core clock, which is free to move: black can turn "
                    "white, past max_current. In /boot/firmware/config.txt, set core_freq=250 "
                    "on a Zero or 3, or core_freq=500 and core_freq_min=500 on a 4, and reboot."
                )

    def _core_clock(tag: int) -> int:
        # Asks the firmware's mailbox for clock 4's least rate (0x30007) or its greatest (0x30004).
        message = pack("8I", 32, 0, tag, 8, 0, 4, 0, 0)
        reply = _ioctl("/dev/vcio", 3, struct.calcsize("P") << 16 | 100 << 8, message)
        return struct.unpack("8I", reply)[6]

    # -- Blinka's SPI

    class _BlinkaSPIOutput(_SPIOutput):
        phase = 0  # The Pi's SPI1 refuses 1.
        _sending = False

        def __init__(self, bus: Any, n: int, bpp: int) -> None:
            port = getattr(bus, "_spi", None)
            if re.search("u2if|nova|lpc4330", type(port).__module__):
                raise ValueError(
                    "This USB bridge pauses inside an SPI transfer, which cuts a frame short. "
                    "Use a pin under u2if, or an FT232H."
                )
            super().__init__(bus, n * bpp)
            spidev: Any = getattr(port, "_spi", None)
            if hasattr(spidev, "chunk_size"):  # The kernel and PureIO each cap a transfer.
                if _pi_output():
                    self.gpio = bus._pins[1].id
                    _check_length(n, (_LONGEST_TRANSFER - 2 * self._reset) // (4 * bpp))
                transfer = len(self.buffer)
                _check_spidev(transfer)
                spidev.chunk_size = max(spidev.chunk_size, transfer)

        def write(self, frame: bytearray) -> None:
            bus, tables = self.pin, self.tables
            for i, table in enumerate(tables, self._reset):
                self.buffer[i : -self._reset : len(tables)] = frame.translate(table)
            # A signal handler that cuts into a frame borrows the bus's lock, and hands it back.
            cut_in, self._sending = self._sending, True
            try:
                borrowed = cut_in and not bus.try_lock()
                if cut_in:
                    bus.unlock()
                self._send(self.buffer)
                if borrowed:
                    bus.try_lock()
            except (KeyboardInterrupt, SystemExit):  # These can strike just as the lock is taken.
                bus.unlock()
                raise
            finally:
                self._sending = cut_in

    # -- What the pins of every Pi have in common

    class _PiOutput:
        # One strip's place on a _Unit.

        is_open = True
        frame: Any = bytes(0)  # The latest.

        def __init__(self, pin: Any, gpio: int, size: int, unit: Any) -> None:
            self.pin, self.gpio, self.unit = pin, gpio, unit
            self.size = size + -size % 4  # Both libraries send whole words.
            unit.outputs.add(self)
            try:
                unit.send()
            except BaseException:
                self.is_open = False
                raise

        def write(self, frame: bytearray) -> None:
            self.frame = frame
            self.unit.send(self)

        def close(self) -> None:
            self.is_open = False
            self.unit.send()

    class _Unit:
        # A piece of a Pi that sends, shared by strips, threads, signal handlers and exit handlers.
        # A subclass has _fit, which takes or frees what the longest frame on each GPIO needs, and
        # _transfer, which returns how many bytes are still on their way.

        library: Any
        _fit: Any
        _transfer: Any
        _at_work = _exited = False
        _pid = 0

        def __init__(self, wire: _Wire) -> None:
            self.wire = wire
            self.outputs: Any = WeakSet()  # A strip that the program drops gives up its pin.
            atexit.register(self._exit)  # On import, so that it runs after the program's handlers.

        def on(self, gpio: int) -> list:
            return [o for o in list(self.outputs) if o.is_open and o.gpio == gpio]

        def send(self, *writers: Any) -> None:
            # Catches up with the strips that have opened or closed, and sends the writers' frames.
            wire = self.wire
            wire.wait()  # Waiting outside the lock first gives another thread its turn.
            with wire.lock:
                # After exit, a daemon thread may be killed at any moment, with DMA in hand. GPIO10
                # holds none, and in a list of outputs it is a daemon that sends its last frame.
                if self._exited and current_thread().daemon and self is not _GPIO10:
                    return
                self._watch_exit()
                self.outputs.update(writers)  # Weak references end before a __del__ that writes.
                wire.wait()
                cut_in, self._at_work = self._at_work, True
                try:
                    sizes = dict(sorted((o.gpio, o.size) for o in list(self.outputs) if o.is_open))
                    if not cut_in:  # A signal handler must not free what the program is using.
                        self._fit(sizes if writers or not self._exited else {})
                    if writers and writers[0].is_open:
                        size = max(sizes.values())
                        wire.hold(2 * size + 200)  # Enough, should a signal interrupt the transfer.
                        wire.hold(self._transfer(size, *writers))
                        # After a frame on a shared pin, the program may switch a multiplexer.
                        if cut_in or any(self.on(writer.gpio)[1:] for writer in writers):
                            wire.wait()
                finally:
                    self._at_work = cut_in
                if self._exited and writers:  # Nothing else is left to release it.
                    self.send()

        def _watch_exit(self) -> None:
            # A forked multiprocessing child runs no exit handler, but it does run finalizers.
            util = sys.modules.get("multiprocessing.util")
            if util and self._pid != getpid():
                util.Finalize(None, self._exit, exitpriority=0)
            self._pid = getpid()

        def _exit(self) -> None:
            self._exited = True
            if self._pid == getpid():
                self.send()

    # -- The Pi 5, through Adafruit's package for its PIO

    class _Pi5Output(_PiOutput):
        def __init__(self, pin: Any, n: int, bpp: int) -> None:
            _check_length(n, _LONGEST_TRANSFER // bpp)
            _PIO.library = _import_library(
                "adafruit_raspberry_pi5_neopixel_write",
                "--pre Adafruit-Blinka-Raspberry-Pi5-Neopixel",
                ", and Python 3.11 or later",
            )
            _check_device(
                "/dev/pio0",
                'Join the gpio group, put `SUBSYSTEM=="*-pio", GROUP="gpio", MODE="0660"` in '
                "/etc/udev/rules.d/99-pio.rules and reboot.",
                "Update the kernel and firmware (`sudo apt full-upgrade`, "
                "`sudo rpi-eeprom-update -a`) and reboot. ",
            )
            twins = _PIO.on(pin.id)
            super().__init__((twins[0] if twins else _PinOutput(pin)).pin, pin.id, n * bpp, _PIO)

        def write(self, frame: bytearray) -> None:
            if not self.frame:
                # DigitalInOut took the pin, and the package takes it back only if its last frame
                # went to another. This is ioctl 51, for function 7.
                _ioctl("/dev/pio0", 1, 4 << 16 | 102 << 8 | 51, pack("2H", self.gpio, 7))
            super().write(frame)

        def close(self) -> None:
            super().close()
            if not _PIO.on(self.gpio):
                self.pin.deinit()

        def __del__(self) -> None:
            _PIO.wire.wait()  # The DigitalInOut goes next, which would cut the frame off.

    class _Pio(_Unit):
        # The package has one state machine for all pins.

        _first_thread = None
        _quickest: dict = {}  # For each size, how long the quickest call took.

        def _fit(self, sizes: dict) -> None:
            # The package crashes if it changes pins in a thread that never opened the PIO. So the
            # thread of the first strip opens it, and so does a helper, which sends for all others.
            if not self._first_thread:
                _helper(self)(self._open).get().result()
                self._open()
                self._first_thread = current_thread()

        def _transfer(self, *job: Any) -> Any:
            if self._first_thread is current_thread():
                return self._write(*job)
            return _helper(self)(self._write, *job).get().result()

        def _open(self) -> None:
            # It opens for a frame that is too long, or empty, and sends neither. Closing leaves it
            # sure that DMA suits its last length. Only neopixel can have set one, and 0 resets it.
            self.library.free_pio()
            pin = next(iter(self.outputs)).pin
            with suppress(ValueError):
                self.library.neopixel_write(pin, bytes(0 if "neopixel" in sys.modules else 1 << 16))

        def _write(self, size: int, writer: Any) -> Any:
            # Each new length sets DMA up again, which can hang the kernel, so all get the longest.
            start = time.perf_counter()
            self.library.neopixel_write(writer.pin, writer.frame.ljust(size, _ZERO))
            # Older kernels return when all but the FIFO's 64 bytes has gone, newer ones at once.
            # The quickest call tells which, though a first one may just have been slow. A byte
            # takes 10 us, and the FIFO and the word being shifted out hold 68.
            took, quickest = time.perf_counter() - start, self._quickest.get(size, 0)
            self._quickest[size] = min(took, quickest or took)
            return max(size - min(took, quickest) * 100_000, 0) + 68

    _PIO = _Pio(_Wire())

    # -- The Pi Zero to 4, through rpi_ws281x

    def _open_ws281x(pin: Any, n: int, bpp: int) -> Any:
        gpio = pin.id
        unit = {12: _PWM, 13: _PWM, 18: _PWM, 19: _PWM, 21: _PCM, 10: _GPIO10}.get(gpio)
        if not unit:
            problem = "GPIO%s cannot time a strip on this Pi. Use GPIO12, 13, 18, 19 or 21."
            raise ValueError(problem % gpio + _OR_SPI)
        # The library makes three bytes of each, for both PWM channels at once, in 64 kB.
        _check_length(n, (10800 if unit is _PWM else 21600) // bpp)
        unit.library = _import_library("_rpi_ws281x", "rpi_ws281x")
        _check_unit(unit, n * bpp)
        rival = gpio + 6 if gpio < 18 else gpio - 6  # The other pin of a PWM channel.
        with unit.wire.lock:
            if unit.on(rival):
                gc.collect()  # It may be a dropped strip, kept only by a reference cycle.
            if unit.on(rival):
                raise ValueError(
                    "GPIO%d shares a channel with the strip on GPIO%d. Call that one's "
                    "deinit(), or pair one of GPIO12 and 18 with one of GPIO13 and 19, "
                    "or with GPIO21 or GPIO10." % (gpio, rival)
                )
            return _PiOutput(pin, gpio, n * bpp, unit)

    def _check_unit(unit: Any, size: int) -> None:
        if unit is _GPIO10:
            groups = "Join the spi and gpio groups, and log in again."
            switch_on = "Run `sudo raspi-config nonint do_spi 0` and reboot. "
            _check_device("/dev/spidev0.0", groups, switch_on)
            _check_device("/dev/gpiomem", groups)
            return _check_spidev((size + 3) // 4 * 12 // 8 * 8 + 24)  # Its PCM_BYTE_COUNT.
        for path in ["/dev/mem", "/dev/vcio"]:
            _check_device(path, "Run with sudo. A container also needs `--cap-add SYS_RAWIO`.")
        if unit is _PWM and "snd_bcm2835 " in _read_text("/proc/modules"):
            _warn_once(
                "Analogue audio (snd_bcm2835) shares the PWM unit, and can make the strip "
                "flicker. Set dtparam=audio=off in /boot/firmware/config.txt, put "
                "`blacklist snd_bcm2835` in /etc/modprobe.d/snd-blacklist.conf and reboot."
            )

    def _check_code(code: int) -> None:
        if code:
            problem = {
                -3: "It does not know this Pi's revision, or cannot read it in a container "
                "without `--privileged`.",
                -11: "This early Pi cannot time a strip on that pin. Use GPIO18.",
            }.get(code, "Close other LED and audio programs.")
            raise RuntimeError("rpi_ws281x failed with code %d. %s" % (code, problem) + _OR_SPI)

    class _Ws281x(_Unit):
        # The PWM, PCM or SPI unit, as one ws2811_t. The library sizes every transfer for four
        # colours, so RGB is packed four bytes to an entry too, which saves a quarter of the time.

        _handle: Any = None
        _owner = 0
        _channels: dict = {}  # By GPIO, like the next two.
        _frames: dict = {}
        _sizes: dict = {}  # Empty while there is no ws2811_t.

        def _fit(self, sizes: dict) -> None:
            # A forked child keeps to its parent's set-up while that will do, and never frees it.
            ws, old, owned = self.library, self._sizes, self._owner == getpid()
            if sizes == old or not owned and sizes.items() <= old.items():
                return
            self._sizes = {}
            if old and owned:
                ws.ws2811_fini(self._handle)
                ws.delete_ws2811_t(self._handle)
            if not sizes:
                return
            handle = self._handle = ws.new_ws2811_t()
            handle.disown()  # Or a child that inherits it would print a leak notice.
            ws.ws2811_t_freq_set(handle, 800000)
            ws.ws2811_t_dmanum_set(handle, 10)  # Some other channels corrupt the file system.
            for gpio in sizes:
                channel = self._channels[gpio] = ws.ws2811_channel_get(handle, gpio in [13, 19])
                ws.ws2811_channel_t_gpionum_set(channel, gpio)
                ws.ws2811_channel_t_count_set(channel, sizes[gpio] // 4)
                # With these two, the order in memory is the order on the wire.
                ws.ws2811_channel_t_brightness_set(channel, 255)
                ws.ws2811_channel_t_strip_type_set(channel, ws.SK6812_STRIP_BGRW)
            code = ws.ws2811_init(handle)
            if code:
                ws.delete_ws2811_t(handle)  # ws2811_fini would now crash, or close stdin.
            _check_code(code)
            self._c = CDLL(ws.__file__)  # Its calls let other threads run.
            self._sizes, self._owner = sizes, getpid()

        def _transfer(self, size: int, *writers: Any) -> int:
            ws, handle, sizes = self.library, self._handle, self._sizes
            if not sizes:  # A signal handler has cut into the set-up.
                return 0
            address = c_void_p(int(handle))
            # The library writes its buffer before it waits, which would tear a frame in flight.
            _check_code(ws.ws2811_wait(handle))
            # It also sends the whole buffer. Cleared, that is silent after each channel's count.
            (self._c.pwm_raw_init if self is _PWM else self._c.pcm_raw_init)(address)
            # A pin's last frame goes again with the other channel's, but not to a multiplexer.
            last = list(self._frames.items())
            self._frames = {gpio: frame for gpio, frame in last if len(self.on(gpio)) == 1}
            for writer in writers:
                self._frames[writer.gpio] = writer.frame
            for gpio in sizes:
                data = bytes(self._frames.get(gpio, 0)) + bytes(3)
                entries = min(len(data), sizes[gpio]) // 4
                channel = self._channels[gpio]
                memmove(int(ws.ws2811_channel_t_leds_get(channel)), data, 4 * entries)
                ws.ws2811_channel_t_count_set(channel, entries)
            ws.ws2811_t_render_wait_time_set(handle, 0)  # _Wire has waited already.
            _check_code(self._c.ws2811_render(address))
            return 0 if self is _GPIO10 else size  # SPI returns only when it has sent all.

    _PWM = _Ws281x(_Wire())
    _PCM = _Ws281x(_PWM.wire)  # They take turns on one DMA channel.
    _GPIO10 = _Ws281x(_Wire())

    # -- Several outputs as one strip

    class _SplitOutput:
        def __init__(self, pins: Any, strip: SK6812) -> None:
            n, rest = divmod(len(strip), len(pins))
            if rest:
                raise _refusal("n", "a multiple of the %d outputs" % len(pins), len(strip))
            self.pin, size, wires = pins, n * strip.bpp, set()
            self._last: Any = [255] * size * len(pins)  # At first, the LEDs may be lit.
            # The outputs of each transfer, with their shares. Both PWM channels go in one.
            transfers: dict = {}
            with ExitStack() as stack:
                for i, pin in enumerate(pins):
                    output = _open_cpython_output(pin, strip, n)
                    stack.callback(output.close)
                    wires.add(getattr(output, "gpio", id(pin)))
                    shares = transfers.setdefault(_PWM if output in _PWM.outputs else i, {})
                    shares[output] = slice(i * size, i * size + size)
                if len(wires) < len(pins):
                    raise _refusal("pin", "a list with no output or GPIO in it twice", pins)
                stack.callback(transfers.clear)
                self._transfers, self.close = transfers, stack.pop_all().close

        def write(self, frame: bytearray) -> None:
            last, self._last = self._last, frame
            waits = []

            def rank(transfer: Any) -> Any:
                # Those whose draw falls go first, or the strip could pass its limit in between.
                # SPI runs beside one other anyway, and must start before a Pi 5 stops all threads.
                shares = transfer[1]
                if len(self._transfers) == 2 and isinstance(next(iter(shares)), _SPIOutput):
                    return -1
                return sum(sum(frame[s]) - sum(last[s]) for s in shares.values()) > 0

            for key, shares in sorted(self._transfers.items(), key=rank):
                if not self._transfers:  # A signal handler has closed the strip.
                    break
                for output in shares:
                    share = frame[shares[output]]
                    if key is _PWM:
                        output.frame = share
                    elif isinstance(output, _SPIOutput) or output in _GPIO10.outputs:  # They block.
                        waits.append(_helper(key)(output.write, share))
                        time.sleep(1 / 2000)  # Long enough for the helper to reach the kernel.
                    else:
                        output.write(share)
                if key is _PWM:
                    key.send(*shares)
            for wait in waits:
                wait.get().result()

    # ---- The simulator --------------------------------------------------------------------------
    # The terminal, and running a program on it.

    class Simulator:
        """A strip in the terminal, to pass in place of a pin. It exists on CPython only."""

        _frame = bytes(0)
        _view: Any = type(None)  # A weak reference to its strip's output. This one gives None.

        #: The last frame sent, in wire order, or ``b""`` before the first (read-only).
        frame = property(lambda self: self._frame)

        def write(self, frame: Any) -> None:
            """Show these bytes, which are in wire order. The strip calls this."""
            view = self._view()
            if not view:
                raise ValueError("This Simulator has no strip. Pass it to one, in place of a pin.")
            frame = self._frame = bytes(frame)
            view.show(frame)

    class _SimulatorOutput(_ObjectOutput, _Wire):
        # Lends a Simulator to a strip, and knows what that strip's frame looks like as text.

        _pixels: list = []

        def __init__(self, pin: Simulator, strip: SK6812) -> None:
            if pin._view() and _simulating:  # There it stands for a pin, which strips may share.
                pin = Simulator()
            if pin._view():
                raise ValueError("This Simulator has a strip already. Make a new Simulator().")
            self.pin, self._order, pin._view = pin, strip.byteorder, ref(self)
            # Each emitter's light in linear sRGB, in per cent. The WWA's are from its datasheet.
            self._emitters = (
                [[105, 98, 101], [177, 84, 27], [70, 14, 0]]
                if isinstance(strip, SK6812WWA)
                else [[100, 0, 0], [0, 100, 0], [0, 0, 100], [100 * p for p in strip._white_light]]
            )

        def close(self) -> None:
            self.pin._view = Simulator._view
            with _screen_lock:
                _views.pop(self, None)
                if not _views:
                    _move_below()
                    _hooks.close()

        def show(self, frame: bytes) -> None:
            self.wait()
            self.hold(len(frame))
            pixels = _colors_in(frame, self._order, slice(None))
            plain = getenv("NO_COLOR") or getenv("TERM") == "dumb"
            with _screen_lock:
                last, self._pixels = self._pixels, pixels
                if _is_terminal(sys.stdout) and not plain:
                    _views[self] = None
                    _draw(sys.stdout)
                elif pixels != last:
                    print(" ".join(bytes(pixel).hex() for pixel in pixels), flush=True)

        def rows(self, width: int, most: int) -> list:
            # At most `most` coloured rows.
            count = len(self._pixels)
            gap = " " if count <= width // 2 * most else ""
            across = width // 2 if gap else width
            shown = min(count, across * most)
            cells = list(map(self._cell, self._pixels[:shown]))
            rows = [gap.join(cells[i : i + across]) for i in range(0, shown, across)]
            if shown < count:
                rows[-1] = "\x1b[0m" + ("and %d more pixels" % (count - shown + across))[:width]
            return rows

        def _cell(self, pixel: tuple) -> str:
            if not any(pixel):
                return "\x1b[90m."
            light = [sum(map(mul, pixel, primary)) for primary in zip(*self._emitters)]
            # An LED's light is linear in its byte, but a screen's goes as the power 2.2.
            full = max(255 * 100, *light)
            color = tuple(round(255 * (part / full) ** (10 / 22)) for part in light)
            return "\x1b[38;2;%d;%d;%dm\u25cf" % color

    # -- The screen. The strips are kept on the lines just above the cursor. No terminal setting is
    # changed, so there is none to restore however the program ends.

    _screen_lock = RLock()
    _views: Any = WeakKeyDictionary()  # An ordered set.
    _hooks = ExitStack()
    _lead_in = ""  # What takes the cursor to where the next picture begins.

    def _draw(out: Any) -> None:
        global _lead_in
        columns, lines = shutil.get_terminal_size()
        most = max((lines - 1) // len(_views), 1)  # The cursor cannot go above the window.
        width = max(columns - 1, 1)  # The last column stays free, or lines would wrap.
        rows = [
            "\x1b[40m%s\x1b[0m\x1b[K\n" % row for view in _views for row in view.rows(width, most)
        ]
        text = _lead_in + "".join(rows) + "\x1b[J"
        if "utf" not in str(getattr(out, "encoding", "")).lower():
            text = text.replace("\u25cf", "o")
        # input() and the interactive prompt write past `write`, but they flush stderr.
        _watch(out, "write")
        _watch(sys.stderr, "write")
        _watch(sys.stderr, "flush")
        try:
            out.write(text)
            out.flush()
        except BaseException:  # Ctrl-C may have cut the text short, with a colour still on.
            out.write("\x1b[0m\x1b[0m\n")  # Half an escape code can swallow the first.
            raise
        _lead_in = "\r\x1b[%dA" % len(rows)

    def _watch(stream: Any, name: str) -> None:
        # Learns when the program prints, so that the next picture goes below its text.
        def noting(*text: str) -> Any:
            with _screen_lock:
                _move_below(*text)
                return method(*text)

        if name not in getattr(stream, "__dict__", [name]) and _is_terminal(stream):
            method = getattr(stream, name)
            setattr(stream, name, noting)
            _hooks.callback(delattr, stream, name)

    def _move_below(text: str = "") -> None:
        global _lead_in
        mid_line = text[-1] != "\n" if text else _lead_in == "\n"
        _lead_in = "\n" * mid_line

    def _is_terminal(stream: Any) -> bool:
        return hasattr(stream, "isatty") and stream.isatty()

    # -- python -m adafruit_sk6812

    class _SimulatedBus(Simulator, ExitStack):
        deinit = ExitStack.close  # Like `with`, it has nothing to do.

    @cache
    def _simulated_pin(name: str) -> Any:
        if name == "SPI":
            return cache(_SimulatedBus)
        if name.isupper() and "I2C" not in name:
            return Simulator()
        raise AttributeError("The simulated board has only pins and SPI(), not %s" % name)

    def _run_program(program: str = "") -> None:
        global _simulating
        path = Path(program).absolute()
        if not path.is_file():
            sys.exit(
                "usage: python -m adafruit_sk6812 program.py [arguments]\n"
                "Runs an existing program on simulated strips."
            )
        _simulating = True
        board: Any = ModuleType("board")
        board.__getattr__ = _simulated_pin
        board.__all__ = ["NEOPIXEL", "MOSI", "SPI"] + ["D%d" % i for i in range(28)]
        neopixel: Any = SimpleNamespace(
            NeoPixel=SK6812, RGB=RGB, GRB=GRB, BGR=BGR, RGBW=RGBW, GRBW=GRBW
        )
        main = ModuleType("__main__")
        main.__file__ = str(path)
        sys.modules.update(board=board, neopixel=neopixel, __main__=main)
        del sys.argv[0]
        sys.path[0] = str(path.resolve().parent)
        exec(compile(path.read_bytes(), path, "exec"), vars(main))

    if __name__ == "__main__":
        import adafruit_sk6812  # The copy that the program will import too.

        adafruit_sk6812._run_program(*sys.argv[1:2])
