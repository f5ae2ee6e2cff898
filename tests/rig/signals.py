# SPDX-FileCopyrightText: 2026 The adafruit_sk6812 contributors
#
# SPDX-License-Identifier: MIT

"""A signal that strikes at each line in turn."""

import itertools
import sys


def at_each_line(make, handler, after):
    """Makes a lit strip, and has ``handler`` interrupt its show(), again and again until every line
    of every module has been tried. Returns what ``after`` said of each try."""

    def strike(frame, event, arg):
        if event == "line" and next(lines) == at:
            struck.append(at)
            handler(pixels)
        return strike

    results = []
    for at in itertools.count():  # noqa: B007
        pixels, lines, struck = make(), itertools.count(), []
        pixels.fill(0x010203)
        sys.settrace(strike)
        try:
            pixels.show()
        except ValueError as error:  # It struck before the frame had begun.
            assert "This strip is closed" in str(error)
        except SystemExit:
            pass
        finally:
            sys.settrace(None)
        if not struck:
            pixels.deinit()
            return results
        results.append(after())
