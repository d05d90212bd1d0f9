"""Files from word processors and old editors, and other kinds' notation in an ODE."""

import pytest

from symcheck.claimfile import load, loads
from symcheck.claimfile.quotes import straightened
from symcheck.errors import BadInput
from symcheck.language.printing import to_text


def model(equation, parameters="a, tau"):
    return f"symcheck: 1\nmodel:\n  parameters: [{parameters}]\n  equations:\n    y: -y\n    {equation}\n"


def test_windows_1252_is_the_same_paper(tmp_path):
    path, text = tmp_path / "paper.yaml", model("x: µ×x² – a  # café", "a, µ")
    path.write_bytes(text.encode("cp1252"))
    assert load(path) == loads(text, path)


def test_a_name_in_an_unknown_code_page_is_refused(tmp_path):
    path = tmp_path / "paper.yaml"
    path.write_bytes(model("x: α*x", "α").encode("cp1253"))
    with pytest.raises(BadInput, match=r"3:16: the file is not UTF-8"):
        load(path)


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("a: “b: c” # d", 'a: "b: c" # d'),
        ("- {“a”: ‘(x, y)’, b: [„c“]}", """- {"a": '(x, y)', b: ["c"]}"""),
        ("a: ‘it’s’", "a: 'it’s'"),
        ("a: “\\alpha”", "a: '\\alpha'"),
        ("a: |\n  “b”\nc: “d”", 'a: |\n  “b”\nc: "d"'),
    ],
)
def test_curly_quotes_around_a_value_are_quotes(typed, meant):
    assert straightened(typed) == meant


@pytest.mark.parametrize("text", ["a: “b”, he says", "a: “b” and “c”", 'a: "b, “c”, d"', "a: b, “c”"])
def test_curly_quotes_in_prose_stay(text):
    assert straightened(text) == text


def test_a_file_with_curly_quotes_is_the_same_paper():
    assert loads(model("x: “max(a, x)”", "‘a’")) == loads(model('x: "max(a, x)"', "'a'"))


@pytest.mark.parametrize(
    ("equation", "parameters", "cause"),
    [
        ("x(n+1): a*y", "a", "discrete"),
        ("x_{n+1}: a*y", "a", "discrete"),
        ("x[t + 1]: a*y", "a", "discrete"),
        ("x: a*x(n)", "a", "discrete"),
        ("x: a*x[n-1]", "a", "discrete"),
        ("x: a*x(t - tau)", "a, tau", "delay"),
        ("x: 2x(t − τ)", "tau, t", "delay"),
        ("x: a y (t-1)", "a, t", "delay"),
        ("x: exp(t*x(t - 1))", "t", "x(t - 1) belongs to a model with a delay"),
        ("x: delay(x, 1)", "a", "delay"),
        ("x: a*x(t)", "a", "write just x"),
        ("x: a*x(t)", "a, t", "write just x"),
        ("x: a(t)*x", "a, t", "autonomous"),
        ("x: sin(t)", "a", "cannot depend on time"),
        ("D^alpha x: -y", "alpha", "fractional"),
        ("d^0.9 x/dt^0.9: -y", "a", "fractional"),
        ("x: D^alpha x + y", "alpha", "fractional"),
        ("x: 0,5*x", "a", "decimal comma"),
        ("x: exp(0,5*x)", "a", "decimal comma"),
    ],
)
def test_the_cause_is_named(mistakes_in, equation, parameters, cause):
    ((_, message),) = mistakes_in(model(equation, parameters))
    assert cause in message


@pytest.mark.parametrize(
    ("typed", "meant"),
    [("x(k - 1)", "x*(k - 1)"), ("x*(t - k)", "x*(t - k)"), ("k(t + 1)", "k*(t + 1)"), ("D^k x", "D^k*x")],
)
def test_products_stay_products(typed, meant):
    assert to_text(loads(model(f"x: {typed}", "k, t, D")).models["model"].equations["x"]) == meant


def test_a_markdown_fence_is_named(mistakes_in):
    ((_, message),) = mistakes_in(f"```yaml\n{model('x: x')}```\n")
    assert "Markdown" in message
