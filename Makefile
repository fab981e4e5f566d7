PYTHON ?= python3
BIN := .venv/bin
PIECES := core $(patsubst %/pyproject.toml,%,$(wildcard \
	operators/*/pyproject.toml engines/*/pyproject.toml \
	plugins/*/pyproject.toml problems/*/pyproject.toml))
PACKAGES := $(patsubst %/__init__.py,%,$(wildcard $(addsuffix /wsrp*/__init__.py,$(PIECES))))
EDITABLE := $(addprefix --editable ./,$(PIECES:plugins/serve='plugins/serve[serve]'))
INSTALL := $(BIN)/uv pip install --quiet --compile-bytecode --python $(BIN)/python

.PHONY: setup demo test test-floors lint bench

setup: .venv/installed

demo: setup
	$(BIN)/wsrp solve --sample --rules home-care --time-limit 5

test: .venv/installed-dev
	$(BIN)/pytest -n 2 --dist worksteal $(ARGS)

# The tests again, with the oldest version that is declared of each library.
FLOORS := .venv/floors
test-floors: | $(BIN)/uv
	$(BIN)/uv venv --quiet --clear --python $(BIN)/python $(FLOORS)
	$(BIN)/uv pip compile --quiet --python $(FLOORS) --resolution lowest-direct --all-extras \
		--refresh-package wsrp pyproject.toml --output-file $(FLOORS)/oldest.txt
	$(BIN)/uv pip install --quiet --python $(FLOORS) --constraints $(FLOORS)/oldest.txt --group test \
		$(EDITABLE)
	WSRP_CACHE_DIR=$(abspath $(FLOORS))/cache $(FLOORS)/bin/pytest -n 2 -m "not install" $(ARGS)

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy hatch_build.py $(PACKAGES)
	@$(BIN)/python .ci/import_contracts.py $(PACKAGES) > .venv/imports.ini
	$(BIN)/lint-imports --no-cache --no-logo .venv/imports.ini

# make bench [FOLDER...] [ARGS="--seeds 1"]
bench: .venv/installed-bench
	PYTHONPATH=tests $(BIN)/python -m benchmarks $(wildcard $(addsuffix /.,$(MAKECMDGOALS))) $(ARGS)

$(BIN)/uv:
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet uv

.venv/installed: $(addsuffix /pyproject.toml,$(PIECES)) | $(BIN)/uv
	@echo Installing the core and each plugin in .venv
	@$(INSTALL) $(EDITABLE)
	@$(BIN)/python -m compileall -q $(PIECES)
	@touch $@

.venv/installed-%: pyproject.toml .venv/installed
	$(INSTALL) --group $*
	@touch $@
