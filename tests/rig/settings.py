# SPDX-FileCopyrightText: 2026 The adafruit_sk6812 contributors
#
# SPDX-License-Identifier: MIT

"""Changes the settings at the top of an example, as its user would."""

import re

from rig import example


def configured(name, **settings):
    """The example's text. Each value is written into it as ``str`` gives it."""
    text = example(name)
    for setting, value in settings.items():
        text, found = re.subn(f"(?m)^{setting} = .*", f"{setting} = {value}", text)
        assert found == 1, f"{name} has no setting {setting}"
    return text
