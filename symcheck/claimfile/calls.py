"""Checks the arguments of a word against its signature."""

from __future__ import annotations

from symcheck.claimfile.checking import Checker, quoted
from symcheck.claimfile.dependence import free_names
from symcheck.claimfile.namespace import Sort
from symcheck.claimfile.problems import Topic, counted, listing
from symcheck.claimfile.shapes import NUMBER, STATEMENT, UNKNOWN, Form, array
from symcheck.language import limits
from symcheck.language.syntax import (
    Call,
    Comparison,
    Name,
    Negative,
    Node,
    Number,
    Product,
    Sum,
    Vector,
    walk,
)
from symcheck.language.tokens import shorten
from symcheck.language.trees import entries_of, infinite_end, name_and_time, whole_number
from symcheck.language.vocabulary import KIND_NAMES, WORDS, Binds, Gives, Takes, Word
from symcheck.paper import Kind

_NAMES = {
    Takes.STATE: (Sort.STATE,),
    Takes.VARIABLE: (Sort.STATE, Sort.PARAMETER, Sort.SYMBOL, Sort.UNKNOWN),
    Takes.PARAMETER: (Sort.PARAMETER,),
    Takes.QUANTITY: (Sort.PARAMETER, Sort.SYMBOL),
    Takes.INDETERMINATE: (Sort.STATE, Sort.SYMBOL),
}


def check_call(checker: Checker, call: Call) -> Form:
    word = WORDS.get(call.word)
    if word is None:
        _check_names(checker, call)
        return checker.undeclared(call.word, call)
    checker.facts.words.setdefault(word.name, call.place)
    fitting = [
        (takes, signature.gives)
        for signature in word.signatures
        if (takes := signature.for_count(len(call.arguments))) is not None
    ]
    if not fitting:
        _check_names(checker, call)
        message = f"{word.name} does not take {counted(len(call.arguments), 'argument')}; write {word.usage}"
        if len(call.arguments) > 1 and {Takes.POINT, Takes.LINEARISATION} & {*word.signatures[-1].takes}:
            message += ", where a point has brackets of its own"
        return checker.complain(call, message, Topic.SIZE)
    # Only `at` has two forms of one length, and its second holds an equation.
    takes, gives = fitting[-1 if call.arguments and isinstance(call.arguments[-1], Comparison) else 0]
    return _CallChecker(checker, call, word).check(takes, gives)


def _check_names(checker: Checker, call: Call) -> None:
    for argument in call.arguments:
        with checker.complex_allowed():
            checker.shape(argument)


class _CallChecker:
    def __init__(self, checker: Checker, call: Call, word: Word) -> None:
        self.checker = checker
        self.scope = checker.scope
        self.call = call
        self.word = word
        self.shapes: list[Form] = []
        self.replaced: set[str] = set()

    def check(self, takes: tuple[Takes, ...], gives: Gives) -> Form:
        checker, facts, name = self.checker, self.checker.facts, self.word.name
        if name == "rescales":
            self.rescaling()
        elif name in ("dot", "next", "generator"):
            return self.along_solutions()
        elif name == "past":
            return self.past_value()
        else:
            timed = facts.timed
            for kind, argument in zip(takes, self.call.arguments, strict=True):
                self.shapes.append(self.argument(kind, argument))
            if Binds.TIME in self.word.binds:
                facts.timed = timed
        if name == "time":
            facts.timed = facts.timed or self.call.place
        if name == "at_time" and facts.sound and facts.size <= limits.EXPANSION:
            self.later_value()
        if name == "critical_delay" and facts.sound and self.scope.model.delays:
            delay = self.call.arguments[1]
            if not (isinstance(delay, Name) and delay.name in self.scope.model.delays):
                self.needs(delay, "one of the model's delays")
        if name == "possible":
            message = "possible(...) must be the whole claim, or follow a leading not"
            checker.complain(
                self.call, f"{message}; move the rest inside it, or into another claim", Topic.TEXT
            )
        of_matrix = Takes.LINEARISATION in takes and self.shapes[0].is_square
        if self.word.reads_equations and not of_matrix:
            facts.equations.update(self.scope.states)
        return self.result(gives, self.shapes[0].size[0] if of_matrix else len(self.scope.states))

    def result(self, gives: Gives, dimension: int) -> Form:
        first = self.shapes[0] if self.shapes else NUMBER
        match gives:
            case Gives.NUMBER:
                return NUMBER
            case Gives.STATEMENT:
                return STATEMENT
            case Gives.SAME:
                return first
            case Gives.TRANSPOSED:
                return first._replace(size=first.size[::-1])
            case Gives.STATE_VECTOR:
                return array(dimension)
            case Gives.STATE_MATRIX:
                return array(dimension, dimension)
            case Gives.COEFFICIENTS:
                return UNKNOWN if first == UNKNOWN else array(dimension)
            case Gives.SPECTRUM:
                return UNKNOWN if first == UNKNOWN else Form("spectrum", (dimension,))

    def needs(self, node: Node, what: str, topic: Topic = Topic.FIT) -> Form:
        message = f"{self.word.name} needs {what} here, not {quoted(node)}; an example is {self.word.example}"
        return self.checker.complain(node, message, topic)

    def argument(self, kind: Takes, node: Node) -> Form:
        checker = self.checker
        match kind:
            case Takes.NUMBER:
                return checker.number(node)
            case Takes.COMPLEX:
                with checker.complex_allowed():
                    return checker.number(node)
            case Takes.VALUE:
                return checker.value(node)
            case Takes.STATEMENT:
                return checker.statement(node)
            case Takes.POINT | Takes.SOLVED | Takes.DIRECTION | Takes.LINEARISATION:
                return self.point(kind, node)
            case Takes.SQUARE:
                shape = checker.value(node)
                return shape if shape.is_square or shape == UNKNOWN else self.needs(node, "a square matrix")
            case Takes.WHOLE:
                most = limits.DERIVATIVE_ORDER if self.word.name == "diff" else limits.DEGREE
                if not 1 <= whole_number(node) <= most:
                    self.needs(node, f"a whole number from 1 to {most:,}", Topic.TEXT)
            case Takes.COEFFICIENTS:
                checker.value(node)
                if len(entries_of(node)) < 2 or not all(map(_is_rational, entries_of(node))):
                    self.needs(node, "a list of two or more rational numbers", Topic.TEXT)
            case Takes.STATES:
                for entry in entries_of(node):
                    self.once(entry, self.name(entry, (Sort.STATE,)))
                return array(len(entries_of(node)))
            case Takes.TERMS:
                shape, length = checker.value(node), self.shapes[-1].length
                if shape != UNKNOWN and shape.length != length:
                    self.needs(node, f"{counted(length, 'term')}, one for each infected state,", Topic.SIZE)
            case Takes.REPLACEMENT | Takes.CRITICAL:
                self.equation(kind, node)
            case Takes.EQUATION if isinstance(node, Comparison) and node.operators == ("==",):
                for side in node.operands:
                    checker.number(side)
            case Takes.EQUATION:
                checker.shape(node)
                self.needs(node, "an equation that fixes the parameter, such as R0 == 1,")
            case Takes.END:
                if not infinite_end(node, self.scope.kinds):
                    checker.number(node)
            case _:
                self.name(node, _NAMES[kind])
        return NUMBER

    def name(self, node: Node, kinds: tuple[Sort, ...]) -> str:
        """The name that stands here, if it is of a right kind."""
        known = self.checker.shape(node) != UNKNOWN
        if isinstance(node, Name) and self.scope.kinds.get(node.name) in kinds:
            return node.name
        if known:
            self.needs(node, f"the name of {listing(kinds[:3], 'or')}")
        return ""

    def once(self, node: Node, name: str) -> None:
        if name and name in self.replaced:
            self.checker.complain(node, f"{name} is listed twice in {self.word.name}; keep one", Topic.TEXT)
        self.replaced.add(name)

    def point(self, kind: Takes, node: Node) -> Form:
        checker, facts = self.checker, self.checker.facts
        if (shape := checker.value(node)) == UNKNOWN or (kind is Takes.LINEARISATION and shape.is_square):
            return shape
        if not shape.length:
            return self.needs(
                node, "a point or a square matrix" if kind is Takes.LINEARISATION else "a point"
            )
        if isinstance(node, Name) and self.scope.is_solved(node.name):
            if Binds.INSTANCE in self.word.binds:
                facts.bound.add(node.name)
        elif kind is Takes.SOLVED:
            return self.needs(node, "a solved point, one declared with solve:,")
        if not checker.fits(node, shape, "the direction" if kind is Takes.DIRECTION else "the point"):
            return UNKNOWN
        if not self.word.reads_equations and facts.sound and facts.size <= limits.EXPANSION:
            # A point of rounded numbers stands for an equilibrium, which the equations decide.
            point = self.scope.resolved(node)
            if self.scope.is_printed(point) and any(
                isinstance(n, Number) and n.has_decimals for n in walk(point)
            ):
                facts.equations.update(self.scope.states)
        return shape

    def equation(self, kind: Takes, node: Node) -> None:
        critical = kind is Takes.CRITICAL
        allowed = [("==",), ("~=",)] if critical else [("==",)]
        if not isinstance(node, Comparison) or node.operators not in allowed:
            self.checker.shape(node)
            self.needs(node, "parameter == formula or parameter ~= number" if critical else "name == formula")
            return
        left, right = node.operands
        self.once(left, self.name(left, (Sort.PARAMETER,) if critical else _NAMES[Takes.VARIABLE]))
        self.checker.number(right)
        if node.operators == ("~=",):
            self.checker.approximate(right)

    def later_value(self) -> None:
        formula, time = self.call.arguments
        if not free_names(time, self.scope).isdisjoint(self.scope.states):
            self.needs(time, "a time that does not depend on the states")
        elif name_and_time(self.call) and free_names(formula, self.scope).isdisjoint(self.scope.states):
            name, factor = quoted(formula), quoted(time)
            message = f"{name} does not change with time; write just {name}, or {name}*{factor} for a product"
            self.checker.complain(self.call, message)

    def past_value(self) -> Form:
        name, lag = self.call.arguments
        self.lag(lag)
        return self.checker.value(name)

    def lag(self, node: Node) -> None:
        """A declared delay, or a sum or a positive multiple of such."""
        checker, delays = self.checker, self.scope.model.delays
        if isinstance(node, Name) and node.name in delays:
            checker.shape(node)
        elif isinstance(node, Name):
            name, sort = shorten(node.name), self.scope.kinds.get(node.name)
            remedy = "move it there from parameters" if sort is Sort.PARAMETER else "add it there"
            if sort not in (None, Sort.PARAMETER):
                remedy = f"it is {sort}, so write a delay in its place"
            checker.complain(node, f"the delay {name} is not listed under delays; {remedy}", Topic.NAME)
        elif isinstance(node, Sum) and "-" not in node.operators:
            for term in node.operands:
                self.lag(term)
        elif multiplied := _multiplied(node):
            self.lag(multiplied)
        else:
            message = f"a lag is one of delays, or a sum or a positive multiple of them, not {quoted(node)}"
            checker.complain(node, f"{message}; list a name for it under delays, and give that its value")

    def along_solutions(self) -> Form:
        """`dot(f)`, like `next(f)` and `generator(f)`, reads only the equations of the states in f."""
        facts = self.checker.facts
        names, equations = facts.names, facts.equations
        facts.names, facts.equations = set(), set()
        shape = self.checker.value(self.call.arguments[0])
        equations.update(s for s in self.scope.states if facts.equations or s in facts.names)
        facts.names, facts.equations = names | facts.names, equations
        return shape

    def rescaling(self) -> None:
        checker, scope = self.checker, self.scope
        first, *equations = self.call.arguments
        name, models = first.name if isinstance(first, Name) else "", scope.around.models
        if name not in models:
            others = [other for other in models if other != scope.model_name]
            remedy = scope.around.problems.choose(name, others, "list both models under models")
            checker.complain(first, f"there is no model {shorten(name)}; {remedy}", Topic.NAME)
            return
        other = models[name]
        checker.facts.models.add(name)
        if other.kind is not Kind.ODE and scope.model.kind is Kind.ODE:
            message = f"rescales needs ODEs on both sides, and {shorten(name)} is one of the"
            checker.complain(first, f"{message} {KIND_NAMES[other.kind]}; name an ODE model, or use skip")
        left_only = {*other.equations, "time"} - scope.kinds.keys()
        guests = checker.guests
        checker.guests = frozenset({*other.parameters, "t", *left_only} - set(scope.states))
        readable = True
        for equation in equations:
            if not isinstance(equation, Comparison) or equation.operators != ("==",):
                self.needs(equation, "name == formula")
                readable = False
                continue
            left, right = equation.operands
            if isinstance(left, Name) and left.name in {*other.equations, "time", *scope.model.parameters}:
                self.once(left, left.name)
            else:
                self.needs(left, f"a state of {shorten(name)}, time, or a parameter of {scope.title}")
                readable = False
            checker.number(right)
            for part in walk(right):
                if isinstance(part, Name) and part.name in left_only:
                    message = f"{part.name} belongs on the left, as in {self.word.usage}"
                    checker.complain(part, f"{message}; solve this equation for it")
        checker.guests = guests
        if len(other.equations) != len(scope.states):
            message = f"{shorten(name)} has {counted(len(other.equations), 'state')} and {scope.title} has"
            checker.complain(first, f"{message} {len(scope.states)}; a rescaling keeps their number")
        elif readable and (missing := sorted(other.equations.keys() - self.replaced - set(scope.states))):
            message = f"rescales does not say what becomes of {listing(missing)}"
            checker.complain(
                self.call, f"{message}; add an equation such as {missing[0]} == {scope.states[0]}"
            )


def _multiplied(node: Node) -> Node | None:
    """What a product multiplies by positive numbers, if it does no more."""
    if not isinstance(node, Product):
        return None
    others = [
        (sign, factor)
        for sign, factor in zip(("*", *node.operators), node.operands, strict=True)
        if not (isinstance(factor, Number) and factor.value and not factor.imaginary)
    ]
    return others[0][1] if len(others) == 1 and others[0][0] == "*" else None


def _is_rational(node: Node) -> bool:
    return not isinstance(node, Vector) and all(
        isinstance(part, Negative | Product) or (isinstance(part, Number) and not part.imaginary)
        for part in walk(node)
    )
