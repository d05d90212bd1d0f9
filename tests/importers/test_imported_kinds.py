"""Maps, fractional order, delays, diffusion and noise, from LaTeX and XPPAUT."""

from pathlib import Path

import pytest

from symcheck.claimfile.loading import loads
from symcheck.errors import BadInput
from symcheck.importers import xpp
from symcheck.importers.claim_file import compose, kind_lines
from symcheck.importers.latex import reads
from symcheck.language.printing import to_text
from symcheck.paper import Kind


def shown(model):
    sides = [f"{x}: {to_text(side)}" for x, side in model.equations.items()]
    return "; ".join([*sides, *(line.strip() for line in kind_lines(model))])


def display(rows):
    return rf"\begin{{align}} {rows} \end{{align}}"


LOGISTIC = "x: r*x*(1 - x); time: discrete"
HOST = "x: x*exp(r - y); y: x*(1 - exp(-y)); time: discrete"
DECAY = "x: -k*x; order: alpha"
FISHER = "u: u*(1 - u); diffusion:; u: d"


@pytest.mark.parametrize(
    ("rows", "meant"),
    [
        (r"x_{n+1} = r x_n (1 - x_n), \quad n = 0, 1, 2, \dots", LOGISTIC),
        (r"x_{t+1} = r x_t (1 - x_{t})", LOGISTIC),
        (r"x(k+1) = r x(k) (1 - x(k))", LOGISTIC),
        (r"x \mapsto r x (1 - x)", LOGISTIC),
        (r"x_{n+1} &= x_n e^{r - y_n} \\ y_{n+1} &= x_n (1 - e^{-y_n})", HOST),
        (r"(x, y) \mapsto (x e^{r - y}, x (1 - e^{-y}))", HOST),
        (
            r"x_{1,n+1} &= \frac{x_{2,n}}{a} \\ x_{2,n+1} &= x_{1,n}^2",
            "x1: x2/a; x2: x1^2; time: discrete",
        ),
        (r"x(t+1) = x^2(t) + c", "x: x^2 + c; time: discrete"),
        (r"D^\alpha x = -k x", DECAY),
        (r"{}^C_0 D_t^{\alpha} x(t) = -k x(t), \quad 0 < \alpha \le 1", DECAY),
        (r"{}_{t_0}^{c}\mathcal{D}^\alpha_t x(t) = -k x(t)", DECAY),
        (r"{^{C}}D_{0+}^\alpha [x(t)] = -k x(t)", DECAY),
        (r"\frac{d^\alpha x}{dt^\alpha} = -k x", DECAY),
        (r"\frac{d^{\alpha}}{dt^{\alpha}} x(t) = -k x", DECAY),
        (r"^{C}D^{0.9}_t x = -x", "x: -x; order: 0.9"),
        (
            r"\dot x = b e^{-d\tau} x(t - \tau) - m x^2(t)",
            "x: b*exp(-d*tau)*x(t - tau) - m*x^2; delays: [tau]",
        ),
        (r"\dot x = -x\left( {t - \tau } \right)", "x: -x(t - tau); delays: [tau]"),
        (r"\dot x = -x^2(t - 1)", "x: -x(t - tau)^2; delays: [tau]"),
        (
            r"\dot x = -x(t - \tau_1) - x(t - \tau_1 - \tau_2)",
            "x: -x(t - tau1) - x(t - tau1 - tau2); delays: [tau1, tau2]",
        ),
        (
            r"\dot x &= N(t - \tau) \\ \dot y &= -y \\ N &= x + y",
            "x: x(t - tau) + y(t - tau); y: -y; delays: [tau]",
        ),
        (r"\dot x &= f(x(t - \tau)) \\ f(u) &= u^2", "x: x(t - tau)^2; delays: [tau]"),
        (r"u_t = d \Delta u + u(1 - u)", FISHER),
        (r"u_t - d \Delta u = u(1 - u), & x \in \Omega, t > 0", FISHER),
        (r"\partial_t u = u(1 - u) + d u_{xx} \quad \text{in } \Omega \times (0, \infty)", FISHER),
        (r"\frac{\partial u(x,t)}{\partial t} = d \nabla^2 u(x,t) + u(x,t)(1 - u(x,t))", FISHER),
        (r"\partial u/\partial t = d \frac{\partial^2 u}{\partial x^2} + u(1 - u)", FISHER),
        (r"u_t = d \frac{{{\partial ^2}u}}{{\partial {x^2}}} + u(1 - u\left( {x,t} \right))", FISHER),
        (r"u_t = d {\nabla ^2}u + u(1 - u)", FISHER),
        (r"u_t = d (u_{xx} + u_{yy}) + u(1 - u)", FISHER),
        (r"u_t &= \Delta u - v \\ v_t &= u", "u: -v; v: u; diffusion:; u: 1"),
        (
            r"u_t &= a \Delta u - b \Delta v + v \\ v_t &= \Delta v - u",
            "u: v; v: -u; diffusion:; - [a, -b]; - [0, 1]",
        ),
        (
            r"u_t &= d u_{xx} + u(1 - u), & x \in (0, l\pi) \\ u_x(0,t) &= u_x(l\pi,t) = 0",
            FISHER + "; length: l*pi",
        ),
        (r"u_t &= d u_{xx} + u(1 - u), & 0 < x < L \\ u(0,t) &= u(L,t) = 0", FISHER),
        (r"dX_t = a X_t\,dt + \sigma X_t\,dW_t", "X: a*X; noise:; X: sigma*X"),
        (
            r"dS(t) &= [A - d S(t)]dt + \sigma_1 S(t) dB_1(t) \\ dI &= (S - I)\mathrm{d}t + \sigma_2 I dB_2",
            "S: A - d*S; I: S - I; noise:; S: sigma1*S; I: sigma2*I",
        ),
        (
            r"dS &= -b S I dt - s S I dB(t) \\ dI &= I (b S dt + s S dB(t))",
            "S: -b*S*I; I: I*b*S; noise:; - [-s*S*I]; - [I*s*S]",
        ),
        (r"dB = (r - d B) dt + s dW", "B: r - d*B; noise:; B: s"),
    ],
)
def test_forms(rows, meant):
    source = reads(display(rows))
    assert shown(source.models[0]) == meant
    (model,) = loads(compose(source, Path("paper.tex"))).models.values()
    assert model.kind is source.models[0].kind is not Kind.ODE


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        (r"x_{n+1} = x_n x_{n-1}", "looks back"),
        (r"x(t+1) = x(t-1)", "looks back"),
        (r"x_{n+1} &= y_n \\ y_{n+1} &= x_{n+1}", "next value"),
        (r"x_{n+1} = n x_n", "autonomous"),
        (r"x_{n+1} = r_n x_n", "varies with time"),
        (r"N_{n+1} = N_n / N", "no index"),
        (r"x_{n+1} &= y_n \\ \dot y &= x", "one kind"),
        (r"D^a x &= y \\ D^b y &= x", "different orders"),
        (r"{}^{RL}D^a x = x", "Riemann-Liouville"),
        (r"{}^{ABC}_0 D_t^a x = x", "Atangana-Baleanu"),
        (r"{}^{CF}D^a x = x", "Caputo-Fabrizio"),
        (r"D^a x = x, \quad 1 < a < 2", "exceed 1"),
        (r"D^a x = x(t - \tau)", "both of fractional order and delayed"),
        (r"\dot x = \int_0^\infty x(t - s) ds", "distributed"),
        (r"\dot x = \dot x(t - \tau)", "neutral"),
        (r"\dot x = x(t - \tau(t))", "constant"),
        (r"\dot x &= x(t - y) \\ \dot y &= x", "no parameter"),
        (r"\dot x = r(t - \tau) x", "varies with time"),
        (r"u_t = u \Delta u", "nonlinear diffusion"),
        (r"u_t = \Delta (u^2) + \Delta u", "nonlinear diffusion"),
        (r"u_t = \Delta u^2", "nonlinear diffusion"),
        (r"u_t = u_{xx} - c u_x", "advection"),
        (r"u_t = \Delta u - \nabla \cdot (u \nabla u)", "taxis"),
        (r"u_t = u_{xx} + 2 u_{yy}", "directions"),
        (r"u_t = u_{xx} + x u", "uniform media"),
        (r"u_t = \Delta u + m u, \quad m(x) > 0", "varies in space"),
        (r"u_t = \Delta u + u(x, t - \tau)", "both spatial and delayed"),
        (r"dx = x dt + x \circ dW", "Stratonovich"),
        (r"dx = x dt + \int_Y x(t^-) \tilde N(dt, du)", "jumps"),
        (r"dx = x dt + x dW + 1", "each term"),
        (r"dx = x(t - 1) dt + x dW", "both stochastic and delayed"),
    ],
)
def test_refusals(rows, cause):
    with pytest.raises(BadInput, match=cause):
        reads(display(rows))


def test_the_words_name_the_operator():
    with pytest.raises(BadInput, match="Atangana"):
        reads(r"In the sense of Atangana and Baleanu, the model is \[ D^\alpha x = -x \]")


def test_a_rescaling_is_no_map():
    text = (
        display(r"\dot x &= a y \\ \dot y &= -x")
        + r"We rescale the model by \[ x \mapsto a x, y \mapsto y \]"
    )
    assert [model.kind for model in reads(text).models] == [Kind.ODE]


@pytest.mark.parametrize(
    ("text", "meant", "values"),
    [
        ("par r=3\nx(t+1)=r*x*(1-x)", LOGISTIC, {"r": "3"}),
        ("par r=3\nx'=r*x*(1-x)\n@ total=9, METH=disc", LOGISTIC, {"r": "3"}),
        ("par Tau=2\nx'=-delay(x,tau)", "x: -x(t - Tau); delays: [Tau]", {"Tau": "2"}),
        ("w=delay(x,1.5)\nx'=x*(1-w)", "x: x*(1 - x(t - tau)); delays: [tau]", {"tau": "1.5"}),
    ],
)
def test_xppaut(tmp_path, text, meant, values):
    (path := tmp_path / "model.ode").write_text(text)
    source = xpp.read(path)
    assert shown(source.models[0]) == meant
    paper = loads(compose(source, path))
    assert {name: to_text(value) for name, value in paper.values["source"].items()} == values


ODE = display(r"\dot x &= x(1 - x) - x y \\ \dot y &= b x y - m y")
VARIANTS = {
    "discrete": r"x_{n+1} &= x_n + h (x_n(1 - x_n) - x_n y_n) \\ y_{n+1} &= y_n + h (b x_n y_n - m y_n)",
    "fractional": r"D^q x &= x(1 - x) - x y \\ D^q y &= b x y - m y",
    "delayed": r"\dot x &= x(1 - x(t - \tau)) - x y \\ \dot y &= b x y - m y",
    "diffusive": r"x_t &= \Delta x + x(1 - x) - x y \\ y_t &= d \Delta y + b x y - m y",
    "stochastic": r"dx &= [x(1 - x) - x y]dt + s x dB_1 \\ dy &= [b x y - m y]dt + s y dB_2",
}
POINT = r"The boundary equilibrium is $E_1 = (1, 0)$."


def theorem(text):
    return rf"\begin{{theorem}} {text} \end{{theorem}}"


def drafted(title, *parts):
    text = rf"\title{{{title}}} \begin{{document}} \section{{The model}} {' '.join(parts)} \end{{document}}"
    paper = loads(compose(reads(text), Path("paper.tex")))
    claims = (claim.question for claim in paper.claims if claim.draft and claim.question)
    return next(iter(paper.models.values())).kind, [to_text(q.statements[0]) for q in claims]


@pytest.mark.parametrize("word", VARIANTS)
def test_a_theorem_after_a_variant_is_not_held_against_the_ode(word):
    kind, claims = drafted(
        "Predators and prey",
        f"We study the model {ODE} {POINT}",
        theorem(r"$E_1$ is stable if $b < m$."),
        rf"\section{{More}} This leads to {display(VARIANTS[word])}",
        theorem(r"$E_1$ is unstable if $m > 5$."),
    )
    assert kind is Kind.ODE
    assert claims == ["equilibrium(E1)", "stable(E1)"]


@pytest.mark.parametrize("word", VARIANTS)
def test_a_theorem_that_may_be_about_the_ode_is_not_held_against_its_variant(word):
    kind, claims = drafted(
        f"A {word} model of predators",
        f"Volterra's system is {ODE} We consider the system {display(VARIANTS[word])} {POINT}",
        theorem(r"$E_1$ is stable if $b < m$."),
        theorem(r"If $b < m$ then $E_1$ is globally asymptotically stable."),
    )
    assert kind is not Kind.ODE
    assert claims == ["equilibrium(E1)"]


@pytest.mark.parametrize(
    ("word", "text", "meant"),
    [
        (
            "discrete",
            r"The point $E_1$ of the discrete system is a saddle if $b > m$ and $h < 2$.",
            ["saddle(E1)"],
        ),
        ("fractional", r"$E_1$ is unstable if $b > m$.", ["unstable(E1)"]),
        ("delayed", r"If $b > m$, then $E_1$ is unstable for all $\tau \ge 0$.", ["unstable(E1)"]),
        ("delayed", "All solutions of the system remain positive.", []),
        ("diffusive", r"$E_1$ is stable if $b < m$.", []),
        ("stochastic", r"$E_1$ is stable if $b < m$.", []),
    ],
)
def test_statements_of_the_kind(word, text, meant):
    _, claims = drafted("Predators", f"The model is {display(VARIANTS[word])} {POINT}", theorem(text))
    assert claims == ["equilibrium(E1)", *meant]
