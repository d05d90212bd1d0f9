"""Itô equations: the generator, and the stability of the ODE without noise."""

from __future__ import annotations

from typing import Any

import sympy

from symcheck.language.syntax import Call
from symcheck.verify.answers import Answer
from symcheck.verify.stability import in_a_flow
from symcheck.verify.statements import Statements
from symcheck.verify.walks import derivative, substituted


class NoiseReader(Statements):
    def word(self, node: Call) -> Any:
        if node.word != "generator":
            return super().word(node)
        f = self.formula(node.arguments[0])
        steps = {x: sympy.Dummy() for x in self.states}
        curvature, drift = derivative(derivative(f, steps), steps), self.rate(f)
        for process in zip(*self.question.model.noise, strict=True):
            drift += (
                substituted(curvature, dict(zip(steps.values(), map(self.term, process), strict=True))) / 2
            )
        return drift

    def has_type(self, word: str) -> Answer:
        return in_a_flow(self, word, self.jacobian_rows())
