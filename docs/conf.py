# SPDX-FileCopyrightText: 2026 The adafruit_sk6812 contributors
#
# SPDX-License-Identifier: MIT

import subprocess
import sys
from pathlib import Path

root = Path(__file__).parent.parent
sys.path.insert(0, str(root))
subprocess.run(["make", "--silent", "lib"], cwd=root, check=True)  # The manual offers it.

project = "adafruit_sk6812"
author = "The adafruit_sk6812 contributors"
project_copyright = f"2026, {author}"

extensions = ["sphinx.ext.autodoc"]
autodoc_member_order = "bysource"
autodoc_typehints = "none"
default_role = "py:obj"
exclude_patterns = ["_build"]
html_theme = "sphinx_rtd_theme"
html_static_path = ["wrap.css"]
html_css_files = ["wrap.css"]
