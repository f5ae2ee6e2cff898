# SPDX-FileCopyrightText: 2026 The adafruit_sk6812 contributors
#
# SPDX-License-Identifier: MIT

"""The simulator, on a real pseudo-terminal whose screen the pyte emulator keeps."""

import contextlib
import os
import pty
import signal
import subprocess
import sys
import termios
import time
from types import SimpleNamespace

import pyte
import pytest

from adafruit_sk6812 import SK6812, SK6812RGBW, Simulator
from rig import ROOT
from rig.fakes import refusal

LAMP = "\u25cf"


class Terminal:
    """Runs some lines of Python in a window. ``then`` is called once they have printed it a cue."""

    def __init__(self, code, columns=41, lines=12, then=None, **env):
        near, far = pty.openpty()
        subprocess.run(["stty", "cols", str(columns), "rows", str(lines)], stdin=far, check=True)
        settings = termios.tcgetattr(far)
        prelude = "from adafruit_sk6812 import *\nimport os, signal\n"
        prelude += "signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        env = {"PYTHONPATH": str(ROOT), "TERM": "xterm", "PYTHONIOENCODING": "utf-8", **env}
        command = [sys.executable, "-c", prelude + code]
        process = subprocess.Popen(command, stdin=far, stdout=far, stderr=far, env=env)
        os.close(far)
        self.raw = b""
        with contextlib.suppress(OSError):  # How Linux says that the far end has closed.
            while data := os.read(near, 65536):
                self.raw += data
                if then and b"cue" in self.raw:
                    then = then(process, near) and None
        process.wait(20)
        self.settings_kept = termios.tcgetattr(near) == settings
        os.close(near)
        self.screen = pyte.HistoryScreen(columns, lines, history=1000)
        pyte.ByteStream(self.screen).feed(self.raw)

    @property
    def text(self):
        return "\n".join(line.rstrip() for line in self.screen.display).rstrip().splitlines()

    @property
    def colors(self):
        rows = [self.screen.buffer[y] for y in range(self.screen.lines)]
        cells = [row[x] for row in rows for x in range(self.screen.columns)]
        return [tuple(bytes.fromhex(cell.fg)) for cell in cells if cell.data == LAMP]

    def assert_left_as_found(self):
        cursor = self.screen.cursor
        assert self.settings_kept and not cursor.hidden and cursor.x == 0
        assert cursor.attrs == self.screen.default_char


def lamps(count):
    return " ".join(LAMP * count)


def test_pixels_are_redrawn_in_place_and_wrapped():
    terminal = Terminal("""
print("above")
pixels = SK6812(Simulator(), 50)
for i in range(50):
    pixels[i] = 0xFF << 8 * (i % 3)
print("below")""")
    assert terminal.text == ["above", lamps(20), lamps(20), lamps(10), "below"]
    assert terminal.colors == ([(0, 0, 255), (0, 255, 0), (255, 0, 0)] * 17)[:50]
    terminal.assert_left_as_found()


def test_white_and_wwa_emitters_look_like_themselves():
    terminal = Terminal("""
one, other = SK6812RGBW(Simulator(), 2, pixel_order="WBGR"), SK6812WWA(Simulator(), 3)
for _ in range(2):
    one[:] = [(0, 0, 0, 255), (255, 0, 0, 60)]
    other[:] = [(255, 0, 0), (0, 255, 0), (0, 0, 255)]""")
    assert terminal.text == [lamps(2), lamps(3)]
    white, pink, cool, warm, amber = terminal.colors
    assert white == (255, 255, 255) and pink[0] == 255 and 80 < pink[1] == pink[2] < 160
    assert min(cool) > 240
    assert warm[0] > warm[1] > warm[2] > 80
    assert amber[0] > amber[1] > 80 and amber[2] < 20


def test_white_emitter_has_the_colour_of_its_temperature():
    code = "for k in None, 3000:\n p = SK6812RGBW(Simulator(), 1, white_kelvin=k)\n"
    mixed, alone = Terminal(code + " p.fill(p.kelvin(3000)); print()").colors
    assert alone[2] < 120 and alone == pytest.approx(mixed, abs=1)


def test_white_kelvin_changed_on_a_running_strip_shows_at_once():
    code = "p = SK6812RGBW(Simulator(), 1, white_kelvin=%s); p.fill((0, 0, 0, 255)); print()\n"
    made, before, after = Terminal(code % 3000 + code % None + "p.white_kelvin = 3000").colors
    assert after == made != before


def test_list_of_simulators_is_drawn_in_order():
    terminal = Terminal("SK6812([Simulator() for _ in 'abc'], 6)[:] = [9, 9, 0, 0, 1, 0]")
    assert terminal.text == [lamps(2), ". .", f"{LAMP} ."]


@pytest.mark.parametrize(
    ("options", "columns", "picture"),
    [
        ("--width 3", 41, [". . .", f"{LAMP} . ."]),
        ("--width 3 --zigzag", 41, [". . .", f". . {LAMP}"]),
        ("--width 3 --zigzag", 5, ["...", f"..{LAMP}"]),
    ],
)
def test_runner_draws_a_matrix(tmp_path, options, columns, picture):
    (tmp_path / "p.py").write_text("import board, neopixel\nneopixel.NeoPixel(board.D5, 6)[3] = 9")
    command = [sys.executable, "-m", "adafruit_sk6812", *options.split(), str(tmp_path / "p.py")]
    code = f"import os\nos.execv({sys.executable!r}, {command})"
    assert Terminal(code, columns=columns).text == picture


def test_strip_taller_than_the_window_does_not_scroll():
    terminal = Terminal("p = SK6812(Simulator(), 1000)\nfor i in range(1, 9): p.fill(i)")
    assert terminal.text == [LAMP * 40] * 10 + ["and 600 more pixels"]
    assert not terminal.screen.history.top


def test_what_the_program_prints_or_asks_is_never_drawn_over():
    code = """
import sys
pixels = SK6812(Simulator(), 2)
for say in (lambda: print("a", end=""), lambda: print("b", file=sys.stderr), lambda: input("cue ")):
    pixels.fill(1)
    pixels.fill(2)
    say()
pixels.deinit()
print("write" in vars(sys.stdout))"""
    terminal = Terminal(code, then=lambda process, keyboard: os.write(keyboard, b"c\n"))
    assert terminal.text == [lamps(2), "a", lamps(2), "b", lamps(2), "cue c", ". .", "False"]


def test_ctrl_c_leaves_the_terminal_as_it_was():
    code = """
pixels = SK6812(Simulator(), 300)
print("cue")
while True:
    pixels[:] = os.urandom(900)"""

    def interrupt(process, _):
        time.sleep(0.2)  # Nobody reads meanwhile, so the program blocks in mid-picture.
        process.send_signal(signal.SIGINT)

    terminal = Terminal(code, then=interrupt)
    assert terminal.text[-1] == "KeyboardInterrupt"
    terminal.assert_left_as_found()


@pytest.mark.parametrize("env", [{"NO_COLOR": "1"}, {"TERM": "dumb"}])
def test_no_color_means_no_escape_codes(env):
    assert Terminal("SK6812(Simulator(), 2).fill(0x102030)", **env).raw == b"102030 102030\r\n"


def test_ascii_terminal_gets_ascii():
    assert Terminal("SK6812(Simulator(), 2)[0] = 1", PYTHONIOENCODING="ascii").text == ["o ."]


def test_piped_it_prints_each_new_frame_and_keeps_the_last(capsys):
    simulator = Simulator()
    pixels = SK6812RGBW(simulator, 2, brightness=0.5)
    assert simulator.frame == b"" and pixels.pin is simulator
    pixels[0] = (2, 4, 6, 8)
    pixels.show()
    assert simulator.frame == b"\2\1\3\4\0\0\0\0" and type(simulator.frame) is bytes
    assert capsys.readouterr().out == "01020304 00000000\n"


def test_stdout_may_be_any_object_with_write_and_flush(monkeypatch):
    text = []
    monkeypatch.setattr(sys, "stdout", SimpleNamespace(write=text.append, flush=list))
    SK6812(Simulator(), 1).fill(7)
    assert "".join(text) == "000007\n"


def test_frames_come_no_faster_than_on_a_wire(monkeypatch):
    now = [0.0]
    monkeypatch.setattr(time, "perf_counter", lambda: now[0])
    monkeypatch.setattr(time, "sleep", lambda seconds: now.append(now.pop() + seconds))
    pixels = SK6812(Simulator(), 1000)
    for _ in range(11):
        pixels.show()
    assert now[0] == pytest.approx(10 * (1000 * 30e-6 + 300e-6))


def test_it_serves_one_strip_at_a_time():
    simulator = Simulator()
    assert "no strip" in refusal(simulator.write, b"abc")
    refusal(SK6812, simulator, 0)
    with SK6812(simulator, 1):
        assert "new Simulator()" in refusal(SK6812, simulator, 1)
    SK6812RGBW(simulator, 1).fill(0x010101)
    assert simulator.frame == b"\0\0\0\1"


def test_it_still_shows_frames_after_its_strip_was_dropped(capsys):
    simulator = Simulator()
    SK6812(simulator, 1)
    simulator.write(b"\2\1\3")
    assert simulator.frame == b"\2\1\3" and capsys.readouterr().out == "010203\n"


def test_signal_handler_may_close_the_strip_at_the_end_of_its_deinit():
    class Interrupted(SK6812):
        def show(self):
            super().show()
            self.deinit(blank=False)

    simulator = Simulator()
    Interrupted(simulator, 1, auto_write=False).deinit()
    assert simulator.frame == bytes(3) and "no strip" in refusal(simulator.write, b"abc")
