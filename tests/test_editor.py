# SPDX-FileCopyrightText: 2026 The adafruit_sk6812 contributors
#
# SPDX-License-Identifier: MIT

"""What a user's editor and help() say of the driver."""

import inspect
import re
import subprocess
import sys

import pytest

from adafruit_sk6812 import SK6812, Simulator
from rig import DRIVER, ROOT, need_module

TYPES = {
    "pixels": "adafruit_sk6812.SK6812WWA",
    "pixels[0]": "tuple[int, ...]",
    "pixels[:]": "list[tuple[int, ...]]",
    "pixels.current": "float",
    "pixels.gamma": "float",
    "pixels.white_kelvin": "float | None",
    "pixels.n": "int",
    "Simulator().frame": "bytes",
}


def test_editor_knows_the_types(tmp_path):
    need_module("mypy")
    lines = ["from adafruit_sk6812 import *", "with SK6812WWA(Simulator(), 3) as pixels:"]
    lines += ["    pixels.gamma = 2.2", "    pixels[0] = 1, 2, 3"]
    lines += [f"    reveal_type({expression})" for expression in TYPES]
    command = [sys.executable, "-m", "mypy", "--cache-dir", tmp_path, "-c", "\n".join(lines)]
    (tmp_path / "mypy.ini").write_text("[mypy]\nfollow_untyped_imports = True\nmypy_path = tools\n")
    command += ["--config-file", tmp_path / "mypy.ini", "--follow-imports", "silent"]
    text = subprocess.run(command, cwd=ROOT, capture_output=True, text=True).stdout
    assert re.findall('type is "(.*)"', text.replace("builtins.", "")) == list(TYPES.values())
    assert "error" not in text


def test_types_are_seldom_left_open():
    assert len(re.findall(r"\bAny\b", DRIVER.read_text())) <= 20


@pytest.mark.parametrize("kind", [SK6812, Simulator])
def test_help_explains_every_property(kind):
    found = [item for name, item in inspect.getmembers(kind) if isinstance(item, property)]
    assert found and all(len(item.__doc__ or "") > 20 for item in found)
