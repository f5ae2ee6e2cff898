# SPDX-FileCopyrightText: 2026 The adafruit_sk6812 contributors
#
# SPDX-License-Identifier: MIT

"""What the tests have in place of hardware. None of it shares code with the driver."""

import ast
import importlib.util
import inspect
import os
import shutil
import sys
import textwrap
from pathlib import Path

import pytest

RIG = Path(__file__).parent
ROOT = RIG.parent.parent
DRIVER = ROOT / "adafruit_sk6812.py"
EXAMPLES = ROOT / "examples"
NODE_MODULES = ROOT / ".venv" / "node_modules"

# Two preludes for a program. With the first, sleeps take no time, and each look at the clock moves
# it on. The second is for sacn, whose receiver listens on every interface whatever it is told, and
# whose port is fixed. Each socket gets a free port on loopback, and packets are sent there.
HURRY = """
import itertools, time
time.sleep = lambda seconds: None
ticks = itertools.count()
time.monotonic = lambda: next(ticks) * 0.05
time.monotonic_ns = lambda: next(ticks) * 50_000_000
"""
LOOPBACK_ONLY = """
import socket
ports = {}
def bind(self, to, bind=socket.socket.bind):
    bind(self, ("127.0.0.1", 0))
    ports[to[1]] = self.getsockname()[1]
def sendto(self, data, to, sendto=socket.socket.sendto):
    return sendto(self, data, ("127.0.0.1", ports[to[1]])) if to[1] in ports else len(data)
socket.socket.bind, socket.socket.sendto = bind, sendto
"""

# Even on a real Pi, no test may reach a real pin.
os.environ.update(BLINKA_FORCEBOARD="GENERIC_LINUX_PC", BLINKA_FORCECHIP="GENERIC_X86")


def example(name):
    return (EXAMPLES / f"sk6812_{name}.py").read_text()


def need(found, what):
    """Skip without a tool on a user's machine, but fail in CI."""
    if not found:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"needs {what}")
    return found


def need_module(name):
    need(importlib.util.find_spec(name), f"the Python module {name}")


def need_command(name):
    """Find a program among those that ``make test`` sets up, or else among the system's."""
    ours = [Path(sys.executable).parent, NODE_MODULES / ".bin", ROOT / ".venv/mosquitto/sbin"]
    path = os.pathsep.join([*map(str, ours), os.environ.get("PATH", ""), "/usr/sbin"])
    return need(shutil.which(name, path=path), f"the command {name}")


def script_calling(program, *args):
    """A script that calls a test's function in another interpreter, and prints what it returns.

    The function sees the driver's classes and the fakes, but none of its own module's other names.
    """
    source = textwrap.dedent(inspect.getsource(program))
    lines = ["from adafruit_sk6812 import SK6812, SK6812RGBW, SK6812WWA"]
    # The fakes take room in a small heap, so they load only where they are used.
    lines += [f"from fakes import {name}" for name in ("Bus", "Wire", "refusal") if name in source]
    return "\n".join([*lines, source, f"print('returned', repr({program.__name__}(*{args!r})))"])


def returned(stdout):
    lines = [line for line in stdout.splitlines() if line.startswith("returned ")]
    assert lines, stdout
    return ast.literal_eval(lines[-1].split(" ", 1)[1])
