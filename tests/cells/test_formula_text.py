import numpy as np
import pytest
from published import random_variables
from pytest import approx

from xlslope import InputError
from xlslope.cells.formula import FormulaProblem
from xlslope.hosts.headless import evaluate
from xlslope.reliability.joint import Joint
from xlslope.reliability.variables import Variable
from xlslope.udfs import FUNCTIONS, HL_BETA

CLOSED_FORM = {name: function.on_samples for name, function in FUNCTIONS.items() if function.closed_form}


def on_samples(formula, *samples):
    return FormulaProblem(formula, Joint([Variable("x", "normal", 0, 1)]), CLOSED_FORM).margin([np.array(samples)])


@pytest.mark.parametrize(
    ("formula", "value"),
    [
        ("-2^2", 4),
        ("-x^2", 0.25),
        ("1-x^2", 0.75),
        ("2^3^2", 64),
        ("2^-x", 2**-0.5),
        ("50%*x", 0.25),
        ("8/2/2", 2),
        ("ATAN2(1,0)", 0),
        ("MOD(-3,2)", 1),
        ("ROUND(2.5,0)", 3),
        ("LOG(100)", 2),
        ("(x>0)+(x=1)", 1),
        ("IF(x>0,1,LN(-x))", 1),
        ("MAX(x;0,75)", 0.75),
    ],
)
def test_excels_own_rules(formula, value):
    with np.errstate(all="ignore"):
        assert on_samples(formula, 0.5) == approx([value])


@pytest.mark.parametrize(
    "formula",
    [
        "SIN(x)+COS(x)*TAN(x)",
        "DEGREES(ATAN(x))-RADIANS(x)",
        "POWER(x,1.5)+SQRT(x)+EXP(x)+LN(x)+LOG10(x)",
        "MIN(x,0.5,PI())+ABS(-x)",
        "IF(AND(x>0.3,NOT(x>0.8)),SUM(x,1),PRODUCT(x,2))",
        "ROUNDUP(x,1)+ROUNDDOWN(-x,1)+INT(-x)+SIGN(x)",
        "ASIN(x)+ACOS(x)*TANH(x)",
        "JANBU_NCF(30*x,3*x)",
        "JANBU_FS(10,26,20,5*x,40*x,,2,6*x)",
        'JANBU_MU("w",26,x)',
        "JANBU_N0(90*x)",
        "TAYLOR_NS(30,1+x)",
        'WALL_FS("min",6,1.1,1+x,0.4,0.5,18,30+x,10,250)',
        'LRFD_PHI(3,1.35,1+x,x,1,0.2,,,"low")',
        "LRFD_BETA(1+x,1,0.3,1,x)",
        "LRFD_RATIO(3,1,x,0.7)",
        'PARTIAL_FACTOR(x,3,0.2,"LN")',
        "COHESIVE_PF(1+x,x)",
        "PERCENT_IMPROVEMENT(x,1)",
    ],
)
def test_arrays_give_what_the_spreadsheet_engine_gives_one_by_one(formula):
    samples = (0.25, 0.55, 0.9)
    assert on_samples(formula, *samples) == approx([evaluate("=" + formula.replace("x", str(x))) for x in samples])


@pytest.mark.parametrize(
    "formula",
    [
        "__import__('os').getcwd()",
        "x.__class__",
        "eval(x)",
        "lambda: x",
        "[x for x in (1,)]",
        "x if x else 1",
        "x**2",
        'open("f")',
        "np.pi*x",
        "MC_PF(x)",
        'INDIRECT("A1")',
        "x > 1",
        "x & 1",
        "x +",
        "(x",
        '"text"',
        "A1*x",
        "{1,2}*x",
    ],
)
def test_what_is_no_limit_state(formula):
    with pytest.raises(InputError):
        HL_BETA(formula, random_variables(["x", "N", 2, 0.1]))
