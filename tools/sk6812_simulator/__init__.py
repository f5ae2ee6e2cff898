# SPDX-FileCopyrightText: 2026 The adafruit_sk6812 contributors
#
# SPDX-License-Identifier: MIT

"""The desk for `adafruit_sk6812`: a strip in the terminal, and a runner for programs.

Programs reach it as ``adafruit_sk6812.Simulator`` and ``python -m adafruit_sk6812``.
"""

from .runner import main
from .simulator import Simulator

__all__ = ["Simulator", "main"]
