import sys

import libsbml
import pytest

from symcheck.errors import BadInput
from symcheck.importers import sbml
from symcheck.language.printing import to_text


def math(formula):
    return libsbml.writeMathMLToString(libsbml.parseL3Formula(formula)).partition("?>")[2]


def species(name, initial='initialConcentration="1"', amount=False, boundary=False, more=""):
    flags = f'hasOnlySubstanceUnits="{amount:d}" boundaryCondition="{boundary:d}" constant="false"'
    return f'<species id="{name}" compartment="V" {initial} {flags} {more}/>'


def parameter(name, value=1):
    return f'<parameter id="{name}" value="{value}" constant="false"/>'


def rule(kind, name, formula):
    return f'<{kind}Rule variable="{name}">{math(formula)}</{kind}Rule>'


def assignment(name, formula):
    return f'<initialAssignment symbol="{name}">{math(formula)}</initialAssignment>'


def reaction(name, used, made, rate, local=None):
    def side(tag, counts):
        rows = (
            f'<speciesReference species="{s}" stoichiometry="{n}" constant="true"/>'
            for s, n in counts.items()
        )
        return f"<listOf{tag}>{''.join(rows)}</listOf{tag}>"

    own = "".join(f'<localParameter id="{key}" value="{value}"/>' for key, value in (local or {}).items())
    law = f"<kineticLaw>{math(rate)}<listOfLocalParameters>{own}</listOfLocalParameters></kineticLaw>"
    sides = side("Reactants", used) + side("Products", made)
    return f'<reaction id="{name}" reversible="false">{sides}{law}</reaction>'


def document(**lists):
    lists = {"Compartments": '<compartment id="V" size="2" spatialDimensions="3" constant="false"/>'} | lists
    body = "\n".join(f"<listOf{key}>{rows}</listOf{key}>" for key, rows in lists.items())
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        '<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">\n'
        f'<model name="Café">\n{body}\n</model></sbml>'
    )


def with_rate(formula, **lists):
    return document(
        Parameters=parameter("x") + parameter("k", 0.5), Rules=rule("rate", "x", formula), **lists
    )


@pytest.fixture
def read(tmp_path):
    def source(text, encoding="utf-8"):
        path = tmp_path / "model.xml"
        path.write_bytes(text.encode(encoding))
        return sbml.read(path)

    return source


def texts(nodes):
    return {name: to_text(node) for name, node in nodes.items()}


NETWORK = document(
    Species=species("A", 'initialAmount="6"')
    + species("B", amount=True, more='conversionFactor="c"')
    + species("S", boundary=True)
    + species("E", 'initialConcentration="0"'),
    Parameters=parameter("k", -1) + parameter("c", 3),
    Reactions=reaction("bind", {"A": 2, "E": 1}, {"B": 1, "E": 1}, "V*k*A^2*E", {"k": 4})
    + reaction("feed", {"S": 1}, {"A": 1.5}, "k*S + q", {"q": 5}),
)
GROWING = document(
    Species=species("A") + species("S", boundary=True),
    Rules=rule("rate", "V", "3"),
    Reactions=reaction("decay", {"A": 1}, {}, "A*S"),
)


def test_a_reaction_network(read):
    (model,) = read(NETWORK).models
    assert texts(model.equations) == {"A": "-2*k_bind*A^2*E + 1.5*(k*S + q)/V", "B": "c*V*k_bind*A^2*E"}
    assert texts(model.values) == {"S": "1", "E": "0", "k": "-1", "c": "3", "V": "2", "k_bind": "4", "q": "5"}
    assert [model.parameters[name] for name in "SEk"] == ["positive", "nonnegative", "real"]
    assert list(map(to_text, model.start)) == ["6/2", "2"]


def test_a_growing_compartment_dilutes(read):
    # (V A)' = -A S, (V S)' = 0 and V' = 3.
    assert texts(read(GROWING).models[0].equations) == {"A": "-A*S/V - A*3/V", "S": "-S*3/V", "V": "3"}


def test_rules_assignments_and_functions(read):
    body = math("lambda(k, x, k/(x + k))")
    text = document(
        FunctionDefinitions=f'<functionDefinition id="f">{body}</functionDefinition>',
        Parameters="".join(parameter(name, 7) for name in ("x", "k", "twice", "first", "w", "shown")),
        InitialAssignments=assignment("twice", "2*k") + assignment("x", "k + 1") + assignment("first", "x"),
        Rules=rule("rate", "x", "first - w")
        + rule("assignment", "w", "f(x, twice)")
        + rule("assignment", "shown", "time"),
    )
    (model,) = read(text).models
    assert texts(model.equations) == {"x": "first - w"}
    assert texts(model.definitions) == {"twice": "2*k", "w": "x/(twice + x)"}
    assert texts(model.values) == {"k": "7", "first": "7 + 1"}
    assert list(map(to_text, model.start)) == ["7 + 1"]


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("ln(x) + log10(x) + log(2, x)", "log(x) + log(x)/log(10) + log(x)/log(2)"),
        ("sqrt(x) - root(3, x)", "sqrt(x) - x^(1/3)"),
        ("x - (k - x)/(k*x)", "x - (k - x)/(k*x)"),
        ("pi*exponentiale*sech(x)*arctan(x)", "pi*exp(1)/cosh(x)*atan(x)"),
        ("max(x, 2.5e-3, 1e30)*abs(x)", "max(x, 0.0025, 1e+30)*abs(x)"),
    ],
)
def test_mathml(read, typed, meant):
    assert texts(read(with_rate(typed)).models[0].equations) == {"x": meant}


def test_names_become_valid_and_distinct(read):
    text = with_rate("a + b + c + k").replace(" a ", " exp ").replace(" b ", " _k ").replace(" c ", " _1 ")
    text = text.replace(
        "<listOfParameters>", "<listOfParameters>" + "".join(map(parameter, ["exp", "_k", "_1"]))
    )
    (model,) = read(text).models
    assert texts(model.equations) == {"x": "exp_ + k_ + p1 + k"}
    assert sum("is renamed" in remark for remark in model.remarks) == 3


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "iso-8859-1", "cp1252", "macintosh"])
def test_any_encoding_is_the_same_model(read, encoding):
    assert read(NETWORK.replace("UTF-8", encoding).replace("\n", "\r\n"), encoding) == read(NETWORK)


DOCTYPE = '<!DOCTYPE sbml [<!ENTITY other SYSTEM "other.txt">]>\n<sbml '
COMP = '<sbml xmlns:comp="http://www.sbml.org/sbml/level3/version1/comp/version1" comp:required="true" '
SWELLING = rule("rate", "S", "1") + rule("assignment", "V", "S")
REFUSED = {
    "event": (with_rate("k", Events='<event useValuesFromTriggerTime="true"/>'), "<event"),
    "delay": (with_rate("delay(x, 1)"), "<rateRule"),
    "explicit time": (with_rate("time"), "<rateRule"),
    "piecewise": (with_rate("piecewise(1, x > 1, 0)"), "<rateRule"),
    "floor": (with_rate("floor(x)"), "<rateRule"),
    "q, which is not declared": (with_rate("q"), "<rateRule"),
    "algebraic": (document(Rules=f"<algebraicRule>{math('V - 1')}</algebraicRule>"), "<algebraicRule"),
    "changes size": (GROWING.replace(rule("rate", "V", "3"), SWELLING), "<species"),
    "decimal comma; write 0.5": (with_rate("k").replace("0.5", "0,5"), "<parameter"),
    "decimal comma; write 2.5": (with_rate("2.5").replace("2.5", "2,5"), "2,5"),
    "straight quotes": (with_rate("k").replace('"k"', "“k”"), "“k”"),
    "DOCTYPE": (with_rate("k").replace("<sbml ", DOCTYPE), "DOCTYPE"),
    "package comp": (with_rate("k").replace("<sbml ", COMP), "<sbml"),
    "not SBML": ("<html/>", "<html"),
    "deeply nested": (with_rate("-k").replace("<apply>", "<apply>" * 300), "<apply"),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_refusals_name_the_cause(read, cause):
    text, on_that_line = REFUSED[cause]
    with pytest.raises(BadInput) as refusal:
        read(text)
    (mistake,) = refusal.value.mistakes
    assert cause in mistake.message
    assert on_that_line in text.split("\n")[mistake.line - 1]


def test_the_missing_extra_is_named(read, monkeypatch):
    monkeypatch.setitem(sys.modules, "libsbml", None)
    with pytest.raises(BadInput, match="pip install python-libsbml"):
        read(NETWORK)
