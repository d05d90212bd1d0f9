"""From a question to a finding."""

from symcheck.judging.judge import decide

__all__ = ["decide"]
