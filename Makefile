PYTHON ?= python3
BIN := .venv/bin
BENCH := .venv-bench/bin

.PHONY: report test bench coverage wine

report: .venv/installed
	$(BIN)/fatigue-report build inputs/steel-45-type-1.toml -o reports
	$(BIN)/fatigue-report build inputs/steel-45-type-1.toml --form protocol -o reports/protocol

test: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/pytest -q -n auto

# The peers live in an environment of their own, since they hold back some of our libraries.
bench: .venv-bench/installed
	$(BENCH)/python -m benchmarks $(ROWS)

coverage: .venv/installed
	$(BIN)/python -m benchmarks.coverage

# Windows' Python under Wine; tools/under_wine.py says what it needs. It is no part of CI.
wine: .venv/installed-dev
	$(BIN)/python -m pip install --quiet uv
	$(BIN)/python tools/under_wine.py

.venv/installed: pyproject.toml constraints.txt
	$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --constraint constraints.txt --editable .
	touch $@

.venv/installed-dev: .venv/installed
	$(BIN)/python -m pip install --quiet --constraint constraints.txt --editable '.[dev]'
	touch $@

.venv-bench/installed: pyproject.toml benchmarks/peers.txt
	$(PYTHON) -m venv .venv-bench
	$(BENCH)/python -m pip install --quiet --requirement benchmarks/peers.txt --editable .
	touch $@
