PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/$(if $(filter Windows_NT,$(OS)),Scripts,bin)
INSTALLED := $(VENV)/.installed

OLDEST := $(VENV)-oldest
OLDEST_BIN := $(OLDEST)/$(notdir $(BIN))
# Between them, these use every dependency.
OLDEST_TESTS := tests/claims/epidemics.yaml tests/claims/food-webs.yaml tests/claims/late-times.yaml \
	tests/claims/thresholds.yaml tests/compatibility tests/solver/test_draws.py tests/solver/test_smt.py \
	tests/importers/test_sbml.py tests/claimfile/test_bad_input.py tests/report/test_report_scripts.py \
	tests/numerics/test_integrators.py tests/runner/test_cli.py

.PHONY: audit test test-oldest lint benchmark

audit: $(INSTALLED)
	"$(BIN)/symcheck" audit claims --out reports

test: $(INSTALLED)
	"$(BIN)/pytest" -q -n auto

# The lower bounds of pyproject.toml. Their wheels are for Python 3.11.
test-oldest:
	"$(PYTHON)" -m venv "$(OLDEST)"
	"$(PYTHON)" .ci/oldest.py > "$(OLDEST)/oldest.txt"
	"$(OLDEST_BIN)/python" -m pip install --quiet --disable-pip-version-check --only-binary :all: \
		--requirement "$(OLDEST)/oldest.txt" --editable .
	"$(OLDEST_BIN)/pytest" -q $(OLDEST_TESTS)

lint: $(INSTALLED)
	"$(BIN)/ruff" check .
	"$(BIN)/ruff" format --check .
	"$(BIN)/mypy" --strict

# A missed speed target must not keep the other figures from being printed.
benchmark: $(INSTALLED)
	"$(BIN)/python" -m pip install --quiet --disable-pip-version-check --editable ".[benchmark]"
	status=0; for part in speed accuracy laws; do "$(BIN)/python" -m benchmarks.$$part || status=1; done; exit $$status

$(INSTALLED): pyproject.toml
	"$(PYTHON)" -c "import sys; sys.exit(sys.version_info < (3, 11) and 'symcheck needs Python 3.11 or later: try make PYTHON=python3.11')"
	"$(PYTHON)" -m venv "$(VENV)"
	"$(BIN)/python" -m pip install --quiet --disable-pip-version-check --editable ".[dev]"
	touch "$@"
