import pytest

from symcheck.errors import BadInput
from symcheck.importers import xpp
from symcheck.language.printing import to_text


@pytest.fixture
def read(tmp_path):
    def model(text, encoding="utf-8"):
        path = tmp_path / "model.ode"
        path.write_bytes(text.encode(encoding))
        return xpp.read(path).models[0]

    return model


def texts(nodes):
    return {name: to_text(node) for name, node in nodes.items()}


MODEL = """\
# Müller's model
" {a=2} try this
PARAM a = 1.5, B=-2 c=0
number k=3
!half=A/2
f(x,v)=x/(v + X)
w=f(Y, k) # uptake
X'=half*x - w
dy/dT=b*y \\
  + c
aux out=heav(t - 1)
i x=.5
y(0)=1e-3
@ total=20, meth=cvode
done
anything at all
"""


def test_every_kind_of_statement(read):
    model = read(MODEL)
    assert texts(model.equations) == {"X": "half*X - w", "y": "B*y + c"}
    assert texts(model.definitions) == {"half": "a/2", "k": "3", "w": "y/(k + y)"}
    assert model.parameters == {"a": "positive", "B": "real", "c": "nonnegative"}
    assert texts(model.values) == {"a": "1.5", "B": "-2", "c": "0"}
    assert list(map(to_text, model.start)) == ["0.5", "0.001"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_word_processor_s_file_is_the_same_model(read, encoding):
    assert read(MODEL.replace("'", "’").replace(" ", "\xa0").replace("\n", "\r\n"), encoding) == read(MODEL)


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("x^2**3", "(x^2)^3"),
        ("-x^2", "-x^2"),
        ("1/x/2*x", "1/x/2*x"),
        ("1/(x*2)-(x-1)", "1/(x*2) - (x - 1)"),
        ("ln(x)+LOG(x)+log10(x)", "log(x) + log(x) + log(x)/log(10)"),
        ("2/log10(x)", "2/(log(x)/log(10))"),
        ("max(-x,Pi)^(-1)", "max(-x, pi)^(-1)"),
    ],
)
def test_precedence_and_functions(read, typed, meant):
    assert texts(read(f"x'={typed}").equations) == {"x": meant}


def test_a_backslash_continues_a_comment(read):
    assert texts(read("#y'=1 \\\n +y\nx'=-x").equations) == {"x": "-x"}
    with pytest.raises(BadInput, match="3:1: XPPAUT skips this line"):
        read("x'=-x\n# \\alpha is a rate\ninit x=5")


def test_arrays(read):
    model = read("par u0=1\nu[1..2]'=u[j-1]-[j*2]*u[j]\nu[1..2](0)=[j]/4\n%[1..2]\nv[j]'=u[1]^[j+1]\n%")
    assert texts(model.equations) == {"u1": "u0 - 2*u1", "u2": "u1 - 4*u2", "v1": "u1^2", "v2": "u1^3"}
    assert list(map(to_text, model.start)) == ["1/4", "2/4", "0", "0"]


@pytest.mark.parametrize(
    ("text", "domain"),
    [("x'=x*(1-y)\ny'=x-y", "nonnegative"), ("x'=y\ny'=-x\ninit x=1", "real"), ("x'=-x\nx(0)=-1", "real")],
)
def test_states_are_real_if_they_can_be_negative(read, text, domain):
    assert read(text).states == domain


def test_names_and_numbers_fit_the_language(read):
    model = read("par or=1, or_=2, e=2e-12, count=1\nx'=or+or_*e*count")
    assert texts(model.equations) == {"x": "or__ + or_*e*count_"}
    assert to_text(model.values["e"]) == "0.000000000002"
    assert any("or is renamed or__" in remark for remark in model.remarks)


@pytest.mark.parametrize(
    ("line", "column", "cause"),
    [
        ("y(t+1)=y", 1, "difference equation"),
        ("y'=delay(x+1,1)", 4, "must be a state"),
        ("y'=delay(x,y)", 1, "no parameter or number"),
        ("y'=delay(x,1)\n@ meth=discrete", 1, "both discrete and delayed"),
        ("y'=x(t-1)", 4, "delay(x, tau)"),
        ("y(t)=int{exp(-t)#y}", 6, "Volterra"),
        ("wiener w", 1, "wiener"),
        ("markov z 2", 1, "markov"),
        ("global 1 x-1 {x=0}", 1, "global flag"),
        ("table w data.tab", 1, "table"),
        ("#include other.ode", 1, "#include"),
        ("0=x-1", 1, "algebraic"),
        ("y'=sin(T)", 8, "explicit time"),
        ("y'=heav(x)", 4, "heav is discontinuous"),
        ("y'=(x>1)", 6, "> is discontinuous"),
        ("par a=1,5", 7, "decimal comma"),
        ("y'=0,5*x", 5, "decimal comma"),
        ("par a=1/3", 7, "only a number"),
        ("par X=1", 5, "ignores case"),
        ("y'=2x", 5, "operator"),
        ("y'=q", 4, "not declared"),
        ("a=b\nb=x\ny'=a", 1, "before it is computed"),
        ("!a=x\ny'=a", 1, "computed once"),
        ("f(u)=f(u)\ny'=f(x)", 6, "calls itself"),
        ("y[1..99999999]'=1", 1, "too large"),
    ],
)
def test_refusals_name_the_cause(read, line, column, cause):
    with pytest.raises(BadInput) as refusal:
        read(f"x'=-x\n{line}\n")
    (mistake,) = refusal.value.mistakes
    assert (mistake.line, mistake.column) == (2, column)
    assert cause in mistake.message


@pytest.mark.parametrize(
    "text", ["f(u)=u*u+u\nx'=" + "f(" * 30 + "x" + ")" * 30, "x'=" + "(" * 5000 + "x" + ")" * 5000], ids=len
)
def test_runaway_formulas_are_refused(read, text):
    with pytest.raises(BadInput, match="simplify"):
        read(text)
