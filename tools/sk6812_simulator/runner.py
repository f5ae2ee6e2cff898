# SPDX-FileCopyrightText: 2026 The adafruit_sk6812 contributors
#
# SPDX-License-Identifier: MIT

"""python -m adafruit_sk6812 program.py"""

import sys
from argparse import PARSER, ArgumentParser
from pathlib import Path
from types import ModuleType

from .screen import SCREEN
from .stand_ins import add_stand_ins


def main() -> None:
    parser = ArgumentParser("python -m adafruit_sk6812")
    add = parser.add_argument
    add("--width", type=int, help="draw strips in rows of WIDTH")
    add("--zigzag", action="store_true", help="reverse every second row")
    add("program", nargs=PARSER, help="the program to simulate, and its arguments")
    options = parser.parse_args(namespace=SCREEN)
    width = options.width  # With either option, it must be at least 1.
    if (options.zigzag or width is not None) and (width or 0) < 1:
        parser.error("give --width a number from 1 up")
    path = Path(options.program[0]).absolute()
    if not path.is_file():
        parser.error("there is no file %s" % path)
    sys.argv[:] = options.program
    sys.path[0] = str(path.resolve().parent)
    add_stand_ins()
    main = sys.modules["__main__"] = ModuleType("__main__")
    main.__file__ = str(path)
    exec(compile(path.read_bytes(), path, "exec"), vars(main))
