# SPDX-FileCopyrightText: 2026 The adafruit_sk6812 contributors
#
# SPDX-License-Identifier: MIT

# Each target but lib sets up what it needs in .venv, without root.

PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check

.PHONY: lib demo test bench docs lint clean

demo: .venv/demo.done
	@$(BIN)/python examples/sk6812_demo.py

# The board file: the driver without CPython's half.
lib:
	@mkdir -p lib
	sed '/^# ---- CPython only/,$$d' adafruit_sk6812.py > lib/adafruit_sk6812.py

test: .venv/test.done
	$(BIN)/python -m pytest

bench: .venv/test.done
	@$(BIN)/python tests/bench.py

docs: .venv/test.done
	$(BIN)/python -m sphinx -W -q docs docs/_build

lint: .venv/lint.done
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/reuse lint --quiet || $(BIN)/reuse lint

clean:
	rm -rf .venv build lib docs/_build *.egg-info

.venv/venv.done:
	$(PYTHON) -m venv .venv
	@touch $@

.venv/demo.done: .venv/venv.done requirements.txt setup.py pyproject.toml
	$(INSTALL) --editable . adafruit-circuitpython-led-animation
	@touch $@

.venv/test.done: .venv/demo.done optional_requirements.txt docs/requirements.txt tests/requirements*.txt
	$(INSTALL) -r tests/requirements.txt
	@for tool in $$(grep '^[A-Za-z]' tests/requirements-tools.txt); do \
	    echo "Installing $$tool"; \
	    $(INSTALL) "$$tool" || { echo "No $$tool here: its tests will skip."; [ -z "$$CI" ] || exit 1; }; \
	done
	@touch $@

.venv/lint.done: .venv/demo.done .ci/requirements.txt
	$(INSTALL) -r .ci/requirements.txt
	@touch $@
