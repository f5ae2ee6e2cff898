# SPDX-FileCopyrightText: 2026 The adafruit_sk6812 contributors
#
# SPDX-License-Identifier: MIT

import sys
from pathlib import Path

root = Path(__file__).parent.parent
sys.path[:0] = [str(root), str(root / "tools")]

from install import write_board_file  # noqa: E402

write_board_file(root)  # The manual offers it.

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
html_extra_path = ["../examples"]


def link_examples(app, doctree):
    """A page links ../examples/x.py, for a git host. Here that file lies beside the page."""
    for node in doctree.findall(lambda node: node.tagname == "reference" and "refuri" in node):
        node["refuri"] = node["refuri"].removeprefix("../examples/")


def setup(app):
    app.connect("doctree-read", link_examples)
