PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint constraints.txt

.PHONY: serve quick test lint generate bench

# Options for the server go in ARGS: make serve ARGS="--port 8000"
serve: $(VENV)/.installed
	@exec $(BIN)/corehill-server serve $(ARGS)

test: $(VENV)/.installed-dev
	$(BIN)/pytest --numprocesses auto --dist loadfile $(ARGS)

quick: $(VENV)/.installed-dev
	$(BIN)/pytest --numprocesses auto --dist loadfile -m "not slow" $(ARGS)

lint: $(VENV)/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# The files that are written from the protocol's types.
generate: $(VENV)/.installed-dev
	$(BIN)/python -m tools.message_reference
	$(BIN)/python -m tools.request_exports
	$(BIN)/python -m tools.web_constants
	$(BIN)/python -m tools.web_types

bench: $(VENV)/.installed-dev
	$(INSTALL) --editable ".[bench]"
	$(BIN)/python -m benchmarks $(ARGS)

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Corehill needs Python 3.11 or later. Name one: make PYTHON=python3.12")'
	$(PYTHON) -m venv $(VENV)

$(VENV)/.installed: pyproject.toml constraints.txt | $(BIN)/python
	@echo "Installing Corehill into $(VENV). This happens once."
	@$(INSTALL) --editable .
	@touch $@

$(VENV)/.installed-dev: pyproject.toml constraints.txt | $(BIN)/python
	@echo "Installing Corehill and its test tools into $(VENV). This happens once."
	@$(INSTALL) --editable '.[dev,postgres]'
	@touch $@ $(VENV)/.installed
