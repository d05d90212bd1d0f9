"""The verifier's opinion on the certificate of a proved claim."""

from __future__ import annotations

from collections.abc import Sequence

from symcheck.finding import Lemma
from symcheck.language.grammar import FormulaError
from symcheck.language.printing import to_text
from symcheck.language.syntax import Node
from symcheck.paper import Kind, Question
from symcheck.verify.numbers import Beyond, NoValue
from symcheck.verify.proofs.conclusions import Proof
from symcheck.verify.proofs.facts import Wrong
from symcheck.verify.proofs.flows import Data
from symcheck.verify.proofs.premises import Premises
from symcheck.verify.settings import Assertion
from symcheck.verify.witnesses import Opinion, Status


def check_certificate(question: Question | None, certificate: Sequence[Lemma], method: str) -> Opinion:
    """`method` is the engine's own account of the proof."""
    rests = "z3" if "z3" in method.split(", ") else f"the engine's own algebra ({method})"
    if question and certificate and question.model.kind is not Kind.ODE:
        return Opinion(Status.UNCHECKED, f"only certificates about ODEs are checked; this rests on {rests}")
    claim = question and Assertion(question)
    if not (question and claim and certificate) or claim.existential or not claim.wanted:
        return Opinion(Status.UNCHECKED, f"the proof has no certificate, and rests on {rests}")
    opinions = [_of_part(question, part.statement, certificate) for part in claim.parts]
    for status in (Status.FAILED, Status.UNCHECKED):
        if found := next((opinion for opinion in opinions if opinion.status is status), None):
            return (
                found if status is Status.FAILED else Opinion(status, f"{found.why}; that rests on {rests}")
            )
    theorems = dict.fromkeys(lemma.theorem for lemma in certificate)
    return Opinion(
        Status.VERIFIED, f"the identities and signs of its certificate hold ({', '.join(theorems)})"
    )


def _of_part(question: Question, statement: Node, certificate: Sequence[Lemma]) -> Opinion:
    doubts: list[str] = []
    served = [
        lemma
        for lemma in certificate
        if not lemma.part or f" and {to_text(statement)} and " in f" and {lemma.part} and "
    ]
    try:
        premises = Premises(question, statement)
        proof = Proof(premises, [_read(premises, lemma) for lemma in served])
        doubts = proof.doubts
        proof.check()
    except (Wrong, FormulaError) as error:
        return Opinion(Status.FAILED, f"in its certificate, {error}")
    except (Beyond, NoValue) as error:
        return Opinion(Status.UNCHECKED, [*doubts, str(error)][0])
    return Opinion(Status.VERIFIED, "")


def _read(premises: Premises, lemma: Lemma) -> Data:
    inner = [_read(premises, each) for each in lemma.lemmas]
    try:
        formulas = {role: [premises.parsed(text) for text in texts] for role, texts in lemma.data.items()}
    except Beyond:
        return Data(f"{lemma.theorem}, whose formulas cannot be read,", {}, inner)
    return Data(lemma.theorem, formulas, inner)
