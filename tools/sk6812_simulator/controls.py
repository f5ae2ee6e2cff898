# SPDX-FileCopyrightText: 2026 The adafruit_sk6812 contributors
#
# SPDX-License-Identifier: MIT

"""The program's buttons and knobs, and the keys that work them."""

import time
from collections.abc import Callable
from string import ascii_lowercase
from typing import Optional

from .keyboard import Keyboard
from .locks import new_lock
from .screen import SCREEN

# A terminal tells of no release. This is long enough to debounce at ten looks a second.
_PRESS_SECONDS = 0.25
_KEYS = "1234567890" + ascii_lowercase
_KNOB_STEPS = 16


class Button:
    def __init__(self, name: str, on_change: Optional[Callable[[bool], None]] = None) -> None:
        self.name = name
        self.pressed = False
        self.release_at = 0.0
        self._on_change = on_change

    def set(self, pressed: bool) -> None:
        if pressed != self.pressed:
            self.pressed = pressed
            if self._on_change:
                self._on_change(pressed)


class Knob:
    def __init__(self, name: str) -> None:
        self.name = name
        self.position = 0.5

    def turn(self, steps: int) -> None:
        self.position = min(max(self.position + steps / _KNOB_STEPS, 0), 1)


class Controls:
    """No thread watches the keyboard: each input calls ``poll`` as the program reads it."""

    keyboard: Optional[Keyboard] = None  # Without one, every control is idle.

    def __init__(self) -> None:
        self._lock = new_lock()
        # A button waits for its key until a poll, since every output begins as an input.
        self._waiting: list[Button] = []
        self._buttons: dict[str, Button] = {}  # By key.
        self._knobs: list[Knob] = []
        self._chosen = 0  # The knob that up and down turn.
        self._polled_at = 0.0

    def add_button(self, button: Button) -> None:
        with self._lock():
            if button not in self._waiting and button not in self._buttons.values():
                self._waiting.append(button)

    def remove_button(self, button: Button) -> None:
        with self._lock():
            self._waiting = [other for other in self._waiting if other is not button]
            self._buttons = {key: b for key, b in self._buttons.items() if b is not button}
            button.pressed = False

    def add_knob(self, knob: Knob) -> None:
        with self._lock():
            if knob not in self._knobs:
                self._knobs.append(knob)

    def remove_knob(self, knob: Knob) -> None:
        with self._lock():
            if knob in self._knobs:
                self._knobs.remove(knob)
                self._chosen = 0

    def poll(self) -> None:
        if not self.keyboard:
            return
        with self._lock():
            self._give_keys()
            now = time.perf_counter()
            for button in self._buttons.values():
                if now >= button.release_at:
                    button.set(False)
            # A key that repeats is being held down. But after a long pause, it was tapped again.
            tapped = now - self._polled_at > _PRESS_SECONDS
            self._polled_at = now
            for key in self.keyboard.read():
                if key in self._buttons:
                    self._press(self._buttons[key], now, tapped)
                elif self._knobs:
                    self._steer(key)
            SCREEN.show_legend(self._legend())

    def _give_keys(self) -> None:
        for key in _KEYS:
            if self._waiting and key not in self._buttons:
                self._buttons[key] = self._waiting.pop(0)

    def _press(self, button: Button, now: float, anew: bool) -> None:
        if anew:
            button.set(False)
        button.set(True)
        button.release_at = now + _PRESS_SECONDS

    def _steer(self, key: str) -> None:
        self._chosen = (self._chosen + {"left": -1, "right": 1}.get(key, 0)) % len(self._knobs)
        self._knobs[self._chosen].turn({"down": -1, "up": 1}.get(key, 0))

    def _legend(self) -> list[str]:
        entries = [f"[{key}] {self._buttons[key].name}" for key in _KEYS if key in self._buttons]
        for i, knob in enumerate(self._knobs):
            keys = "up/down" if i == self._chosen else "left/right"
            entries.append(f"[{keys}] {knob.name} {knob.position:.0%}")
        return entries


CONTROLS = Controls()
