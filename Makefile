PYTHON ?= python3
BIN := .venv/bin
# Without cached bytecode, every process that a test starts would compile groverc and the SDKs anew.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo test lint bench

demo: .venv/.core
	$(BIN)/groverc run examples/factor.gq --seed 1

test: .venv/.dev .venv-braket/.ready
	$(BIN)/python -m pytest -q -n 2 --dist loadfile
	.venv-braket/bin/python -m pytest -q tests/backends/test_braket.py

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: .venv/.dev
	$(BIN)/python -m benchmarks $(if $(DATA),--data "$(DATA)")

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

# Amazon's SDK cannot be installed beside Dask, so it has an environment of its own.
.venv-braket/.ready: pyproject.toml | .venv/.dev
	$(PYTHON) -m venv .venv-braket
	$(BIN)/uv pip install -q --python .venv-braket/bin/python -e ".[braket]" pytest || .venv-braket/bin/python -m pip install -q -e ".[braket]" pytest
	touch $@
