PYTHON ?= python3
BIN := .venv/bin
# Without cached bytecode, every process that a test starts would compile groverc and the SDKs anew.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo test test-braket lint bench

demo: .venv/.core
	$(BIN)/groverc run examples/factor.gq --seed 1

test: .venv/.dev
	$(BIN)/python -m pytest -q -n 2 --dist loadfile

# Amazon's SDK cannot be installed beside Dask, so it has an environment of its own.
test-braket: .venv-braket/.ready
	.venv-braket/bin/python -m pytest -q tests/backends/test_braket.py

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: .venv/.dev
	$(BIN)/python -m benchmarks $(if $(DATA),--data "$(DATA)")

.venv-braket/.ready: pyproject.toml
	$(PYTHON) -m venv .venv-braket
	.venv-braket/bin/python -m pip install -q -e ".[braket]" pytest
	touch $@

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.core: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -q -e .
	touch $@

.venv/.dev: pyproject.toml | $(BIN)/python
	@# uv installs the SDKs in a quarter of the time.
	$(BIN)/python -m pip install -q uv
	$(BIN)/uv pip install -q --python $(BIN)/python -e ".[dev]" || $(BIN)/python -m pip install -q -e ".[dev]"
	touch $@ .venv/.core
