"""What fractional order and delays share: a state alone has no trajectory, so less is judged from one."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import Any

from symcheck.language.syntax import Call
from symcheck.verify.answers import Answer, Gap
from symcheck.verify.case import BIFURCATIONS
from symcheck.verify.critical import bifurcates
from symcheck.verify.crossings import Crossing
from symcheck.verify.logic import listed
from symcheck.verify.numbers import Beyond, NoValue, shown, sign
from symcheck.verify.solving import nearly_rational_solutions
from symcheck.verify.stability import by_sides
from symcheck.verify.statements import Statements
from symcheck.verify.work import doubt


class MemoryReader(Statements):
    extra_work = 900_000
    crossing: type[Crossing]

    def stated(self, node: Call) -> Answer:
        if node.word == "nonnegative":
            return self._nonnegative()
        if node.word in BIFURCATIONS:
            return bifurcates(self, node, self.crossing)
        return super().stated(node)

    def solutions(
        self, equations: Sequence[Any], unknowns: Sequence[Any], positive: Sequence[Any]
    ) -> list[dict[Any, Any]]:
        return nearly_rational_solutions(equations, unknowns, positive)

    def has_type(self, word: str) -> Answer:
        return by_sides(word, *self.crossing(self).sides())

    def right_sides(self) -> Any:
        """With a name for each past state."""
        return self.field()

    def histories(self) -> Iterable[dict[Any, Any]]:
        """Some nonnegative values of those names."""
        return [{}]

    def _nonnegative(self) -> Answer:
        empty = [i for i, value in enumerate(self.state) if not value]
        if not self.has_state or not empty or min(map(sign, self.state)) < 0:
            raise Beyond("this is re-checked only at a state on a face")
        for past in self.histories():
            with suppress(NoValue):
                rates = self.under(past, lambda: self.numbers(self.right_sides()))
                for i in (i for i in empty if sign(rates[i]) < 0):
                    if past and self.is_narrowed:
                        doubt("given may narrow the past as well")
                    when = "".join(f", with {name} = {shown(value)}" for name, value in past.items())
                    why = f"{self.states[i]} has the rate {shown(rates[i])} at {listed(self.state)}{when}"
                    return Answer(False, why)
        doubt("a state may turn negative later, or after another past")
        return Answer(None, "no rate points out of the orthant at the state", Gap.PASSED)
