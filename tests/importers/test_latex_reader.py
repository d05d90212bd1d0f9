"""What the LaTeX reader reads, and what it refuses."""

import pytest

from symcheck.errors import BadInput
from symcheck.importers.latex import read, reads
from symcheck.language.printing import to_text
from symcheck.paper import Domain

SYSTEM = r"\begin{align} \dot x &= a x - b x y \\ \dot y &= c x y - y \end{align}"


def texts(formulas):
    return {name: to_text(formula) for name, formula in formulas.items()}


def with_side(side):
    return rf"\begin{{align}} \dot x &= {side} \\ \dot y &= -y \end{{align}}"


@pytest.mark.parametrize(
    ("side", "meant"),
    [
        (r"rx(1-x)", "r*x*(1 - x)"),
        (r"r(1-x)y", "r*(1 - x)*y"),
        (r"\alpha_{1} x - d_I y - a_{1,2} - \mu_{\text{max}}", "alpha1*x - d_I*y - a1_2 - mu_max"),
        (r"\alpha_1xy", "alpha1*x*y"),
        (r"x^2y - a^2_1 - K^n_1", "x^2*y - a1^2 - K1^n"),
        (r"\frac12 x - \tfrac{a}{b c} y", "1/2*x - a/(b*c)*y"),
        (r"{a x \over 1 + x}", "a*x/(1 + x)"),
        (r"a/(b x) + a/b \cdot x", "a/(b*x) + a/b*x"),
        (r"x(t)\bigl[1 - x^2(t)\bigr]", "x*(1 - x^2)"),
        (r"e^{-a x} + \mathrm{e}^{y}", "exp(-a*x) + exp(y)"),
        (r"e x - e^2", "e*x - e^2"),
        (r"\sin^2 x + \ln\left(1+x\right) + \sqrt[3]{y}", "sin(x)^2 + ln(1 + x) + y^(1/3)"),
        (r"\min\{x, 1\} - \left|x - y\right|", "min(x, 1) - abs(x - y)"),
        (r"2.5 \times 10^{-3} x - .5", "2.5*10^(-3)*x - 0.5"),
        (r"\bar{K} - \hat a_1 x - x^* - \mathrm{NO}", "Kbar - ahat1*x - xstar - NO"),
        (r"a x \nonumber \\ &\quad - b y, \label{eq:x}", "a*x - b*y"),
        (r"x \left(1 - x \right. \\ & \left. {} - y \right)", "x*(1 - x - y)"),
        (r"a x \\ & {} - b y", "a*x - b*y"),
        (r"a x =: f(x, y), \quad x(0) > 0", "a*x"),
        (r"f(x, y) = a x \qquad (2.1)", "a*x"),
        ("a x % - b\n - c", "a*x - c"),
        ("α₁ x² − β·y", "alpha1*x^2 - beta*y"),
        (r"\pi - x", "pi - x"),
        (r"\underbrace{r x}_{\text{growth}} - \overbrace{x y}^{\text{loss}}", "r*x - x*y"),
        (r"x(1 - y(t)) - \frac{d^2 x}{d + y}", "x*(1 - y) - d^2*x/(d + y)"),
    ],
)
def test_right_sides(side, meant):
    assert texts(reads(with_side(side)).models[0].equations) == {"x": meant, "y": "-y"}


@pytest.mark.parametrize(
    ("side", "cause"),
    [
        (r"a/bx", "may mean"),
        (r"1/2 x", "may mean"),
        (r"a/b(1+x)", "may mean"),
        (r"\foo x", r"\foo is unknown"),
        (r"f(x) - y", "function of unknown meaning"),
        (r"x p(x, y)", "function of unknown meaning"),
        (r"f(x + y)", "may be a function"),
        (r"\epsilon x - \varepsilon y", "both be epsilon"),
        (r"0,5 x", "decimal comma"),
        (r"0{,}5 x", "decimal comma"),
        (r"x(1 - 0,5 x)", "decimal comma"),
        (r"r(1 - 0,5 x)", "decimal comma"),
        (r"x_\tau", "delayed"),
        (r"\int_0^1 x", "distributed delay"),
        (r"D \Delta x", "spatial"),
        (r"\nabla^2 x", "spatial"),
        (r"\sin(\omega t)", "time t appears"),
        (r"x + \sigma \xi(t)", "stochastic"),
        (r"a \dot y", "derivative stands on the right"),
        (r"a \frac{dy}{dt}", "derivative stands on the right"),
        (r"\sin x y", "argument"),
        (r"\log_{10} x", "index"),
        (r"x^23", "number follows"),
        (r"k1 x", "number follows"),
        (r"2\frac{1}{2} x", "mixed number"),
        (r"1e-3 x", "2e-3"),
        (r"e x - e^{y}", "e is a name"),
        (r"alpha x", r"write \alpha"),
        (r"exp(x)", r"write \exp"),
        (r"rm*x", "one name or a product"),
        (r"{a + b} x", "braces"),
        (r"{a x}^2", "power"),
        (r"d^x y", "label or a power"),
        (r"a x \\ & b y", "belongs to no equation"),
        (r"a \text{Prey}", "words"),
        (r"a x \le a", "inequality"),
        (r"a x = b x", "several right sides"),
        (r"a x \quad \text{if } x > 1", "some cases"),
        (r"\begin{cases} 1 & x > 1 \\ 0 & x \le 1 \end{cases}", "case"),
        (r"a_1 + \dots + a_n", "written out"),
        (r"x(1 - x", "no matching"),
        ("(" * 500 + "x" + ")" * 500, "nested"),
        ("{" * 500 + "x" + "}" * 500, "nested"),
    ],
    ids=lambda text: text[:30],
)
def test_doubtful_right_sides_are_refused(side, cause):
    with pytest.raises(BadInput) as refusal:
        reads(with_side(side))
    assert cause in str(refusal.value)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (r"\[ \ddot x + x = 0 \]", "higher order"),
        (r"\begin{align} \dot x &= y \\ \dot y + y &= x \end{align}", "left side"),
        (r"\begin{align} \dot x &= y \\ \dot x &= x \end{align}", "two equations"),
        (r"\[ \dot x_i = -x_i, \quad i = 1, \dots, n \]", "family"),
        (r"Prey obey $\dot x = -xy$, and predators die as $\dot y = -y$.", "stands apart"),
        (r"\newcommand{\a}{\a\a} $\dot x = \a$", "expands without end"),
        (r"\begin{align} \dot x &= y \\ \rate{y} &= x \end{align}", "left side"),
        (r"\begin{align} \dot x &= y \\ 0 &= x - y \end{align}", "constraint"),
        ("x' = a x\nand so on", "looks like a word"),
        ("x' = a x - loss", "looks like a word"),
        (r"\[ x' = b(x + y), y' = x \] with $b(\cdot)$ smooth", "may be a function"),
        ("Dear editor,", "no differential equation"),
        ("", "no differential equation"),
    ],
)
def test_other_kinds_of_model_are_named(text, cause):
    with pytest.raises(BadInput) as refusal:
        reads(text)
    assert cause in str(refusal.value)


@pytest.mark.parametrize(
    "text",
    [
        "dx/dt = a*x - y\ndy/dt = x",
        "x’ = ax – y\ny’ = x",
        r"\dot x = ax - y \\ \dot y = x",
        r"\[ \dv{x}{t} = ax - y, \quad \frac{\dd y}{\dd t} = x \]",
        r"$\dot x = ax - y$ and $\dot y = x$.",
        r"\[ \dot x = ax - y, \qquad \dot y = x. \]",
        r"$$\begin{cases} x' = ax - y \\ y' = x \end{cases} \dots\dots (6)$$",
        r"$$\dot x = ax - y \text{----- (11)}$$ $$\dot y = x$$",
        r"\newcommand{\dd}[2][t]{\frac{d#2}{d#1}} \def\g{a} \[ \dd{x} = \g x - y, \dd[t]{y} = x \]",
        "% $\\dot z = z$\n\\iffalse $\\dot z = z$ \\fi \\[ \\dot x = ax - y, \\dot y = x \\]",
    ],
)
def test_layouts(text):
    (model,) = reads(text).models
    assert texts(model.equations) == {"x": "a*x - y", "y": "x"}


def test_coupled_displays_make_one_system():
    (model,) = reads(r"\[ x' = z, y' = x \] \[ z' = x, w' = z \]").models
    assert texts(model.equations) == {"x": "z", "y": "x", "z": "x", "w": "z"}


def test_a_fast_equation_is_divided_by_its_scale():
    (model,) = reads(r"\[ \varepsilon \dot x = y - x, \quad \dot y = -x \]").models
    assert texts(model.equations) == {"x": "(y - x)/epsilon", "y": "-x"}


def test_a_total_is_not_taken_for_a_parameter():
    text = (
        r"\[ S' = -\lambda S, \quad I' = \lambda S \] where $\lambda = \beta I/N$ and $N(t) = S(t) + I(t)$."
    )
    (model,) = reads(text).models
    assert texts(model.definitions) == {"lambda": "beta*I/N", "N": "S + I"}
    assert list(model.parameters) == ["beta"]


def test_several_systems_with_the_main_one_first():
    source = reads(
        r"\title{Three \emph{species}}"
        "\n" + SYSTEM + " We add\n"
        r"\[ x' = -x, y' = z, z' = y \tag{2} \] and then"
        "\n"
        r"\[ y' = x z, z' = y \] Again " + SYSTEM + r" so that $\dot V = -x$."
    )
    assert source.title == "Three species"
    assert [(m.name, list(m.equations)) for m in source.models] == [
        ("system2", ["x", "y", "z"]),
        ("line2", ["x", "y"]),
    ]
    missing, step = source.refusals
    assert missing.startswith("<text>:4:4: x has no equation here")
    assert "step in an argument" in step


@pytest.mark.parametrize(
    ("prose", "values"),
    [
        ("$a = 1$, $b = 0.50$ and $c = 1/3$.", {"a": "1", "b": "0.50", "c": "1/3"}),
        ("$a = b = 2, c = 3$", {"a": "2", "b": "2", "c": "3"}),
        ("$a = 1, b = 2$, and later $b = 3$", {"a": "1"}),
        ("$a = 1, b = 0,5, c = 2, 3$", {"a": "1"}),
        (r"$a = 1$, $b = 5$\%", {"a": "1"}),
        ("if $a = 0$ then", {}),
        ("if $a = 0$" + " then" * 60 + " $a = 1, b = 2, c = 3$", {"a": "1", "b": "2", "c": "3"}),
    ],
)
def test_only_clear_values_are_taken(prose, values):
    assert texts(reads(f"{SYSTEM} Here {prose}").models[0].values) == values


def test_start_and_a_negative_value():
    (model,) = reads(SYSTEM + " Take $a = -1, b = 2$, $x(0) = 3$, $y(0) = 4$.").models
    assert model.parameters == {"a": Domain.REAL, "b": Domain.POSITIVE, "c": Domain.POSITIVE}
    assert [to_text(x) for x in model.start] == ["3", "4"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-32"])
def test_files_as_editors_save_them(tmp_path, encoding):
    path = tmp_path / "paper.tex"
    path.write_bytes("% Müller\r\n$$x’\xa0= a − x$$\r\n".encode(encoding))
    assert texts(read(path).models[0].equations) == {"x": "a - x"}
