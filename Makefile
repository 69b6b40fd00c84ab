PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
PYTEST := $(BIN)/pytest -n logical --maxprocesses 4 --dist loadgroup

# Without cached bytecode, every process that a test starts would compile its libraries again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo explore test test-fast lint benchmark pictures

demo: $(VENV)/.core
	$(BIN)/framestat demo --out framestat-demo --export

explore: $(VENV)/.explore
	mkdir -p framestat-demo
	$(BIN)/python -c "import framestat; framestat.demo_export('framestat-demo/export.csv')"
	$(BIN)/framestat explore framestat-demo/export.csv

test: $(VENV)/.test
	$(PYTEST)

test-fast: $(VENV)/.test
	$(PYTEST) -m "not slow"

lint: $(VENV)/.lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

benchmark: $(VENV)/.benchmark
	$(BIN)/python -m benchmarks

pictures: $(VENV)/.test
	$(BIN)/python -m docs.draw_pictures
	$(BIN)/python -m docs.draw_explorer

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.core: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet -e .
	touch $@

# One rule per extra of pyproject.toml.
$(VENV)/.explore $(VENV)/.test $(VENV)/.lint $(VENV)/.benchmark: $(VENV)/.%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet -e ".[$*]"
	touch $@
