# SPDX-FileCopyrightText: 2026 The adafruit_sk6812 contributors
#
# SPDX-License-Identifier: MIT

"""Every example runs, and does what it says."""

import builtins
import re
import runpy
import signal
import socket
import subprocess
import sys
import threading
import time
from itertools import permutations

import pytest
import sacn
import test_installations
from PIL import Image

import adafruit_sk6812
from rig import EXAMPLES, HURRY, LOOPBACK_ONLY, example

RED_GREEN_BLUE = [b"\0\x33\0" * 30, b"\x33\0\0" * 30, b"\0\0\x33" * 30]


@pytest.fixture
def on_pi(pi):
    return lambda name, before="", **settings: pi.run_text(
        HURRY + before + example(name), **settings
    )


def milliamps(frame):
    return len(frame) / 3 + 20 * sum(frame) / 255


def test_every_example_has_a_test():
    names = {path.stem.removeprefix("sk6812_") for path in EXAMPLES.glob("*.py")}
    assert len(names) > 10
    tests = {*globals(), *dir(test_installations)}
    assert not [name for name in names if f"test_{name}" not in tests]


def test_simpletest(on_pi):
    frames = on_pi("simpletest").frames("pwm0", 90)
    assert frames[:3] == RED_GREEN_BLUE
    assert frames[-3] == bytes(87) + b"\x10\x33\0" and frames[-1] == bytes(90)


def test_rgbw(on_pi):
    fade = on_pi("rgbw").frames("pwm0", 120)[1:-2]
    assert (fade[0], fade[-1]) == (b"\0\x33\0\0" * 30, b"\0\0\0\x33" * 30)
    assert all(abs(a - b) <= 1 for one, two in zip(fade, fade[1:]) for a, b in zip(one, two))


def test_wwa_sunrise(on_pi):
    frames = on_pi("wwa_sunrise").frames("pwm0", 90)
    (cool, amber, warm), last = frames[100][:3], frames[-1][:3]
    assert amber > warm >= cool == 0 and sum(last) == 255 and last[0] > 200


def test_warm_lamp(on_pi):
    frames = on_pi("warm_lamp").frames("pwm0", 128)
    totals = [sum(frame) for frame in frames]
    top = totals.index(max(totals))
    assert totals[:top] == sorted(totals[:top]) and totals[top:] == sorted(totals[top:])[::-1]
    assert totals[0] == totals[-1] == 0 and len(set(totals)) > 300
    assert min(filter(None, totals)) < 32 / 4  # The first light is a fraction of a step a pixel.
    green, red, blue, white = frames[top][:4]
    assert white > red > green > blue == 0


def test_usb_power(on_pi):
    run = on_pi("usb_power")
    assert 390 < max(map(milliamps, run.frames("pwm0", 90))) <= 400
    assert "1 lit: about 90 mA" in run.stdout


def test_spi(on_pi):
    assert on_pi("spi", deny="/dev/mem").frames("spi", 90)[:3] == RED_GREEN_BLUE


def test_pi_two_strips(on_pi):
    run = on_pi("pi_two_strips")
    assert run.frames("pwm0", 90)[:3] == RED_GREEN_BLUE
    assert run.frames("pwm1", 240)[:4] == [b"\0\0\0\x33" * 60] * 4


def test_led_animation(on_pi):
    frames = on_pi("led_animation").frames("pwm0", 90)
    assert len(set(frames)) > 20 and max(map(milliamps, frames)) <= 400


def test_matrix_image(on_pi, tmp_path):
    image = Image.new("P", (16, 16))
    image.putpalette([0, 0, 0, 255, 0, 0, 0, 0, 255])
    image.putpixel((2, 0), 1)
    image.putpixel((2, 1), 2)
    image.save(tmp_path / "dots.png")
    arguments = f"import sys; sys.argv.append({str(tmp_path / 'dots.png')!r})\n"
    (frame,) = on_pi("matrix_image", arguments).frames("pwm0", 768)
    assert {i: byte for i, byte in enumerate(frame) if byte} == {3 * 2 + 1: 255, 3 * 29 + 2: 255}


def test_demo():
    text = subprocess.check_output([sys.executable, EXAMPLES / "sk6812_demo.py"], text=True)
    assert len(re.findall(r"^(?:[0-9a-f]{8} ){35}", text, re.MULTILINE)) >= 3
    assert re.search(r"Sent \d+ GRBW frames of 144 bytes", text) and "\x1b" not in text


@pytest.mark.parametrize(
    ("name", "on_a_pi", "advice"),
    [
        ("simpletest", "board.D18", "board.GP0"),
        ("simpletest", "board.D18", "board.D5"),
        ("spi", "board.SPI()", "busio.SPI(board.GP2, MOSI=board.GP3)"),
    ],
)
def test_advice_for_a_pico_or_a_feather_runs_under_micropython(micropython, name, on_a_pi, advice):
    assert advice in example(name)
    prelude = """
import board, fakes
board.GP0, board.GP2, board.GP3, bus = board.D5, 2, 3, fakes.Bus()
class busio:
    SPI = lambda clock, MOSI: bus
"""
    text = example(name).replace(f"SK6812({on_a_pi}", f"SK6812({advice}")
    report = "print('returned', len(board.D5.frames + bus.transfers))"
    assert micropython.run_text(prelude + text.replace("time.sleep", "float") + report) >= 5


@pytest.mark.parametrize("name", ["simpletest", "rgbw", "wwa_sunrise", "usb_power"])
def test_example_for_boards_runs_under_micropython(micropython, name):
    hurried = example(name).replace("time.sleep", "float")
    assert micropython.run_text(hurried + "print('returned', len(set(board.D18.frames)))") > 25


def identify(board, monkeypatch, capsys, answer):
    monkeypatch.setattr(builtins, "input", lambda prompt: answer(board.D18.frames[-1]))
    runpy.run_path(str(EXAMPLES / "sk6812_identify.py"))
    assert max(map(max, board.D18.frames)) < 32 and not any(board.D18.frames[-1])
    return capsys.readouterr().out


@pytest.mark.parametrize("n", [1, 10])
@pytest.mark.parametrize(
    "emitters", ["".join(p) for part in ("rgb", "rgbw", "rgbc", "cwa") for p in permutations(part)]
)
def test_identify(board, monkeypatch, capsys, emitters, n):
    def lit(frame):
        """What someone sees on a strip whose pixels wire their bytes to these emitters."""
        return "".join(emitter for emitter, byte in zip(emitters * n, frame) if byte) or "n"

    call = identify(board, monkeypatch, capsys, lit).splitlines()[-1]
    pixels = eval(call, {**vars(adafruit_sk6812), "board": board, "n": n})
    channels = "cwa" if "a" in emitters else sorted(emitters, key="rgbwc".index)
    assert type(pixels).__name__ == {"a": "SK6812WWA", "b": "SK6812"}.get(
        channels[-1], "SK6812RGBW"
    )
    for channel in channels:
        pixels.fill([255 * (other == channel) for other in channels])
        assert lit(board.D18.frames[-1]) == channel * n


def test_identify_asks_again_after_a_slip_and_admits_a_misfit(board, monkeypatch, capsys):
    answers = iter(["", "x", "Red", "r", "b", "g"])
    text = identify(board, monkeypatch, capsys, lambda frame: next(answers))
    assert text.count("Please answer") == 2 and "fits no part" in text and "board." not in text


def test_sacn_receiver(board, monkeypatch):
    for name in "bind", "sendto":  # So that they are put back afterwards.
        monkeypatch.setattr(socket.socket, name, getattr(socket.socket, name))
    exec(LOOPBACK_ONLY, {})
    colors = [(i % 7, i % 11, 1 + i // 170) for i in range(400)]
    wanted = bytes(byte for r, g, b in colors for byte in (g, r, b))
    sender = sacn.sACNsender("127.0.0.1", 0, universeDiscovery=False)  # Discovery is a broadcast.
    for universe in 1, 2, 3, 4:
        sender.activate_output(universe)
        sender[universe].destination = "127.0.0.1"
        levels = [level for color in colors[170 * (universe - 1) :][:170] for level in color]
        sender[universe].dmx_data = levels + [255] * (512 - len(levels))

    def stop_when_shown():
        deadline = time.monotonic() + 20
        while wanted not in board.D18.frames and time.monotonic() < deadline:
            time.sleep(0.01)
        signal.pthread_kill(threading.main_thread().ident, signal.SIGUSR1)

    before = signal.signal(signal.SIGUSR1, signal.default_int_handler)
    on_sigterm = signal.getsignal(signal.SIGTERM)
    sender.start()
    threading.Thread(target=stop_when_shown, daemon=True).start()
    try:
        runpy.run_path(str(EXAMPLES / "sk6812_sacn_receiver.py"))
    finally:
        sender.stop()
        signal.signal(signal.SIGUSR1, before)
        signal.signal(signal.SIGTERM, on_sigterm)
    assert wanted in board.D18.frames and board.D18.frames[-1] == bytes(1200)


def test_sacn_receiver_goes_dark_on_sigterm_and_frees_its_dma(pi):
    prelude = """
import os, signal, threading, time, sacn
def light_then_stop():
    sender = sacn.sACNsender("127.0.0.1", 0, universeDiscovery=False)
    sender.activate_output(1)
    sender[1].destination, sender[1].dmx_data = "127.0.0.1", [9] * 512
    sender.start()
    deadline = time.monotonic() + 20
    while time.monotonic() < deadline and not getattr(globals().get("pixels"), "shown", False):
        time.sleep(0.01)
    sender.stop()
    os.kill(os.getpid(), signal.SIGTERM)
import adafruit_sk6812
show = adafruit_sk6812.SK6812.show
adafruit_sk6812.SK6812.show = lambda self: (show(self), setattr(self, "shown", True))
threading.Thread(target=light_then_stop, daemon=True).start()
"""
    run = pi.run_text(LOOPBACK_ONLY + prelude + example("sacn_receiver"), realtime=1)
    frames = run.frames("pwm0", 1200)
    assert (frames[0][:510], frames[-1]) == (b"\t" * 510, bytes(1200))
    assert len(run.events("free")) == 1 and not run.faults
