"""Re-derives the mathematics of papers on population models, and reports what holds."""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "0.1.0"

__all__ = [
    "Audit",
    "BadInput",
    "Basis",
    "Finding",
    "Mistake",
    "Paper",
    "Result",
    "SymcheckError",
    "Verdict",
    "audit",
    "load",
    "write_reports",
]

# Each name is imported on first use: the pytest plugin loads this package in every pytest run.
_HOMES = {
    "Audit": "results",
    "BadInput": "errors",
    "Basis": "finding",
    "Finding": "finding",
    "Mistake": "errors",
    "Paper": "paper",
    "Result": "results",
    "SymcheckError": "errors",
    "Verdict": "finding",
    "audit": "runner.auditing",
    "load": "claimfile",
    "write_reports": "runner.writing",
}

if TYPE_CHECKING:
    from symcheck.claimfile import load
    from symcheck.errors import BadInput, Mistake, SymcheckError
    from symcheck.finding import Basis, Finding, Verdict
    from symcheck.paper import Paper
    from symcheck.results import Audit, Result
    from symcheck.runner.auditing import audit
    from symcheck.runner.writing import write_reports
else:

    def __getattr__(name):
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)

    def __dir__():
        return [*__all__, "__version__"]
