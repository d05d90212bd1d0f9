PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/$(if $(filter Windows_NT,$(OS)),Scripts,bin)
INSTALLED := $(VENV)/.installed

.PHONY: audit test lint benchmark

audit: $(INSTALLED)
	"$(BIN)/symcheck" audit claims --out reports

test: $(INSTALLED)
	"$(BIN)/pytest" -q -n auto

lint: $(INSTALLED)
	"$(BIN)/ruff" check .
	"$(BIN)/ruff" format --check .
	"$(BIN)/mypy" --strict

# A missed speed target must not keep the accuracy figures from being printed.
benchmark: $(INSTALLED)
	"$(BIN)/python" -m pip install --quiet --disable-pip-version-check --editable ".[benchmark]"
	"$(BIN)/python" -m benchmarks.speed; speed=$$?; "$(BIN)/python" -m benchmarks.accuracy && exit $$speed

$(INSTALLED): pyproject.toml
	"$(PYTHON)" -c "import sys; sys.exit(sys.version_info < (3, 11) and 'symcheck needs Python 3.11 or later: try make PYTHON=python3.11')"
	"$(PYTHON)" -m venv "$(VENV)"
	"$(BIN)/python" -m pip install --quiet --disable-pip-version-check --editable ".[dev]"
	touch "$@"
