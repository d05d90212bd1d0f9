"""A claim file read back in words, to be compared with the paper. Nothing is judged."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping

from symcheck.language.printing import to_text
from symcheck.language.syntax import Call, Node, children
from symcheck.paper import Claim, Domain, Model, Paper, Point, Question
from symcheck.report import kinds, statements, wording
from symcheck.report.equations import displayed, spelt
from symcheck.report.passages import Heading, Math, Part, Passage, Prose, as_text, prose
from symcheck.report.voice import Voice


def read_back(paper: Paper) -> str:
    return as_text(_passages(paper)).rstrip("\n")


def _passages(paper: Paper) -> Iterator[Passage]:
    yield Heading(1, wording.title(paper))
    for name, model in paper.models.items():
        yield Heading(2, f"The model {name}" if len(paper.models) > 1 else "The model")
        yield from _model(model, Voice(paper))
    shared = [
        *_declarations(paper.symbols, paper.points, paper.definitions),
        *(
            _remark(f"The values {name}", _listed(statements.equalities(values)))
            for name, values in paper.values.items()
        ),
    ]
    if shared:
        yield from (Heading(2, "Names"), *shared)
    if paper.claims:
        yield Heading(2, "The claims")
    for claim in paper.claims:
        yield from _claim(claim, paper)


def _model(model: Model, voice: Voice) -> Iterator[Passage]:
    for equation in displayed(model):
        left, right = children(spelt(equation))
        derivative = isinstance(left, Call) and f"d{to_text(left.arguments[0])}/dt"
        yield Math(f"{derivative or to_text(left)} = {to_text(right)}")
    if setting := voice.setting(model):
        yield prose(*setting)
    yield prose(f"The states are {model.states}.")
    yield from _domains("parameters", model.parameters)
    if model.assume:
        yield _remark("Assumed", _listed(model.assume))


def _domains(kind: str, domains: Mapping[str, Domain]) -> Iterator[Passage]:
    for domain, names in statements.by_domain(domains).items():
        yield _remark(f"{domain.capitalize()} {kind}", _listed(names, ", "))


def _declarations(
    symbols: Mapping[str, Domain], points: Mapping[str, Point], definitions: Mapping[str, Node]
) -> Iterator[Passage]:
    yield from _domains("symbols", symbols)
    for name, point in points.items():
        meaning = "any equilibrium of the form" if point.solved else "the point"
        narrowed = f" with {_listed(point.given)}" if point.given else ""
        yield prose(f"{name} is {meaning} {to_text(point.coordinates)}{narrowed}.")
    for name, node in definitions.items():
        yield prose(f"{name} stands for {to_text(node)}.")


def _claim(claim: Claim, paper: Paper) -> Iterator[Passage]:
    marks = [claim.where, "a step in a proof" * (claim.role == "step"), "draft" * claim.draft]
    about = "; ".join(filter(None, marks))
    yield Heading(4, f"{claim.id} ({about})" if about else claim.id)
    if claim.quote:
        yield _remark("Quote", claim.quote)
    if claim.question is None:
        yield _remark("Skipped", claim.skip)
    else:
        yield prose("Read as: ", *(_labelled(part, paper) for part in Voice(paper).statement(claim)))
        yield from _setting(claim.question, paper)
    for name in claim.readings:
        yield _remark(
            f"Under the reading {name}", _listed(statements.changes(claim, name)) or "no new formula"
        )
    if claim.doubt:
        yield _remark("Doubt", claim.doubt)


def _labelled(part: Part, paper: Paper) -> Part:
    """A condition's label, such as (H1), follows it. Its bare name there would read as a factor."""
    form = paper.notation.get(part.text, "") if isinstance(part, Math) else ""
    return form if form.startswith("(") else part


def _setting(question: Question, paper: Paper) -> Iterator[Passage]:
    """What the claim's sentence may leave unsaid."""
    if len(paper.models) > 1:
        yield _remark("Model", question.model.name)
    own, _ = statements.notation(question, paper)
    symbols = {name: domain for name, domain in own.symbols.items() if paper.symbols.get(name) != domain}
    yield from _declarations(symbols, own.points, own.definitions)
    yield from (_remark("Meaning", text) for text in kinds.caveats([question]))
    if question.starts:
        yield _remark("Start", _listed(question.starts))
    if question.tolerance is not None:
        yield _remark("Tolerance", to_text(statements.tolerance(question.tolerance)))


def _listed(nodes: Iterable[Node], between: str = "; ") -> str:
    return between.join(to_text(spelt(node)) for node in nodes)


def _remark(label: str, text: str) -> Prose:
    """On one line, so that a file's prose cannot pass for a line of ours."""
    return prose(" ".join(f"{label}: {text}".split()))
