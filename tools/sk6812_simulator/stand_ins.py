# SPDX-FileCopyrightText: 2026 The adafruit_sk6812 contributors
#
# SPDX-License-Identifier: MIT

"""What a program finds in place of a board's modules, under the runner."""

import sys
from contextlib import AbstractContextManager, suppress
from functools import cache
from types import ModuleType, SimpleNamespace
from typing import Any, Union

from adafruit_sk6812 import BGR, GRB, GRBW, RGB, RGBW, SK6812

from .simulator import Simulator


class _SimulatedPin(Simulator):
    id = 0  # Blinka asks for it, and makes a pin of its own.


class SimulatedBus(Simulator, AbstractContextManager):
    # It draws its strip. Other devices on it get no answer.

    def write(self, frame: Union[bytes, bytearray], **options: int) -> None:
        if self._view:
            super().write(frame)

    def try_lock(self) -> bool:
        return True

    def deinit(self, *arguments: object, **options: object) -> None:
        pass

    # The rest of busio.SPI takes any arguments too, and does nothing.
    __init__ = __exit__ = unlock = configure = readinto = write_readinto = deinit


@cache
def _board_attribute(name: str) -> object:
    if name == "SPI":
        return cache(SimulatedBus)
    if name.isupper() and "I2C" not in name:
        return _SimulatedPin()
    raise AttributeError("The simulated board has only pins and SPI(), not %s" % name)


def _read_idle(pin: Any) -> int:
    # Reads one of Blinka's pins: an output as it was set, and an input as nothing drives it.
    levels = {pin.OUT: pin.current_value, pin.ADC: 32768}  # The latter is mid-scale.
    return levels.get(pin._mode, pin._pull == pin.PULL_UP)


class _NeoPixelSPI(SK6812):
    def __init__(self, spi: object, n: int, **options: Any) -> None:
        for name in ["frequency", "reset_time", "bit0", "bit1"]:
            options.pop(name, None)
        super().__init__(spi, n, **options)


def add_stand_ins() -> None:
    board: Any = ModuleType("board")
    board.__getattr__ = _board_attribute
    board.__all__ = ["NEOPIXEL", "MOSI", "SPI"] + ["D%d" % i for i in range(28)]
    neopixel: Any = SimpleNamespace(
        NeoPixel=SK6812,
        NeoPixel_SPI=_NeoPixelSPI,
        RGB=RGB,
        GRB=GRB,
        BGR=BGR,
        RGBW=RGBW,
        GRBW=GRBW,
    )
    sys.modules.update(board=board, neopixel=neopixel, neopixel_spi=neopixel)
    with suppress(Exception):  # If Blinka cannot load, a program that needs it learns why.
        import busio
        import digitalio
        from adafruit_blinka.microcontroller.generic_agnostic_board import PWMOut, analogio

        analogio.Pin.read = _read_idle  # type: ignore[method-assign]
        vars(digitalio)["Pin"] = analogio.Pin
        vars(busio)["SPI"] = SimulatedBus
        sys.modules.update(analogio=analogio, pwmio=PWMOut)
