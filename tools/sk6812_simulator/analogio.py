# SPDX-FileCopyrightText: 2026 The adafruit_sk6812 contributors
#
# SPDX-License-Identifier: MIT

"""Stands in for ``analogio``. An input is a knob, and an output does nothing."""

from functools import cache

from .controls import CONTROLS, Knob
from .pins import Part, name_of

__all__ = ["AnalogIn", "AnalogOut"]

_knob_on = cache(Knob)  # A pin's knob stays where it was turned, however often it is opened.


class AnalogIn(Part):
    reference_voltage = 3.3

    def __init__(self, pin: object) -> None:
        self._knob = _knob_on(name_of(pin))
        CONTROLS.add_knob(self._knob)

    @property
    def value(self) -> int:
        CONTROLS.poll()
        return min(int(self._knob.position * 65536), 65535)

    def deinit(self) -> None:
        CONTROLS.remove_knob(self._knob)


class AnalogOut(Part):
    value = 0

    def __init__(self, pin: object) -> None:
        name_of(pin)  # Refuses what is no pin.
