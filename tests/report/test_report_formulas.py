from xml.etree import ElementTree

import pytest

from symcheck.language.grammar import parse_formula
from symcheck.language.syntax import Call, Name
from symcheck.report import mathml
from symcheck.report.formulas import typeset, typeset_name

SHAPES = {"mfrac": "{{{}|{}}}", "msup": "{}^{{{}}}", "msub": "{}_{{{}}}", "msqrt": "√{{{}}}"}


def sketch(element):
    """The layout in one line: {a|b} is a fraction, and a space is multiplication without a sign."""
    parts = [sketch(child) for child in element]
    if element.tag in SHAPES:
        return SHAPES[element.tag].format(*parts)
    if element.tag in ("mtable", "mtr"):
        return ("; " if element.tag == "mtable" else " & ").join(parts)
    return " " if element.tag == "mspace" or element.text == "\u2062" else element.text or "".join(parts)


def drawn(node):
    return sketch(ElementTree.fromstring(f"<math>{''.join(mathml.pieces(node))}</math>"))


@pytest.mark.parametrize(
    ("formula", "layout"),
    [
        ("a*x*y/(1 + x)", "{a x y|1+x}"),
        ("a/b*y", "{a|b} y"),
        ("a/b/c", "{a|b c}"),
        ("a/(b/c)", "{a|{b|c}}"),
        ("a/(b + c)/d", "{a|(b+c) d}"),
        ("2*(1/3)", "2⋅{1|3}"),
        ("x*2", "x⋅2"),
        ("2*3^x", "2⋅3^{x}"),
        ("-a/b", "−{a|b}"),
        ("-(a + b)*c", "−(a+b) c"),
        ("a*(-b)", "a (−b)"),
        ("a - (b - c)", "a−(b−c)"),
        ("a - (-b*c)", "a−(−b c)"),
        ("-(-a)", "−(−a)"),
        ("-x^2", "−x^{2}"),
        ("(-x)^2", "(−x)^{2}"),
        ("(a/b)^2", "({a|b})^{2}"),
        ("(a^b)^c", "(a^{b})^{c}"),
        ("a^(b + c)", "a^{b+c}"),
        ("1e-3^2", "(1×10^{−3})^{2}"),
        ("0.10", "0.10"),
        ("x*s + xs*y", "x s+xs⋅y"),
        ("alpha1*Delta*w10*k_on", "α_{1} Δ w_{10} k_{on}"),
        ("Beta + a_1_2", "Beta+a_{1,2}"),
        ("sqrt(1 + x)*abs(y)", "√{1+x}⋅|y|"),
        ("dot(x)", "{dx|dt}"),
        ("dot(x)^2", "({dx|dt})^{2}"),
        ("dot(x + y)*z", "{d|dt}(x+y)⋅z"),
        ("diff(f, x, 2)", "{∂^{2}f|∂x^{2}}"),
        ("a*at(x + y, E1)", "a ((x+y)|_{E_{1}})"),
        ("jacobian(Es)[1, 2]", "jacobian(Es)[1,2]"),
        ("[[a, b], [c, d]]", "[a & b; c & d]"),
        ("(a, 0) ~= (1, 0)", "(a,0)≈(1,0)"),
        ("0 < a <= b", "0<a≤b"),
        ("a > 0 or b > 0 and c != 0", "a>0 or (b>0 and c≠0)"),
        ("not stable(E) iff a == b", "not stable(E) if and only if a=b"),
        ("not (a > 0 and b > 0)", "not (a>0 and b>0)"),
    ],
)
def test_layout(formula, layout):
    assert drawn(parse_formula(formula)) == layout


def test_names_and_words_are_escaped():
    assert drawn(Call("<b>", (Name("<i>&"),))) == "<b>(<i>&)"


def test_a_long_sum_may_break_even_inside_brackets():
    terms = " + ".join(f"a{i}*x^{i}" for i in range(20))
    assert len(mathml.pieces(parse_formula(f"k*({terms})"))) >= 20


def test_only_very_long_formulas_fold():
    assert "<details" not in typeset(" + ".join(["a*x"] * 20))
    assert typeset(" + ".join(["a*x"] * 200)).startswith("<details")


def test_text_that_does_not_parse_is_shown_as_text():
    assert typeset("<b> & more") == '<code class="formula">&lt;b&gt; &amp; more</code>'


def test_a_witness_label_is_not_taken_for_a_product():
    assert typeset_name("x(0)") == "x(0)"
