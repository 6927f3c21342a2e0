"""Integers, Rationals, Floats and the conversions of Numbers."""

import math
import random
import sys
from fractions import Fraction

import pytest
from support import seeds

from godelpy import EvaluationError

IMPORTS = "Numbers"

FLOAT_FUNCTIONS = {
    **{name: getattr(math, name.lower()) for name in ("Sqrt", "Exp", "Log", "Log10", "Sin", "Cos", "Tan")},
    "ArcSin": math.asin,
    "ArcCos": math.acos,
    "ArcTan": math.atan,
    "IntegerPart": lambda x: math.modf(x)[1],
    "FractionalPart": lambda x: math.modf(x)[0],
    "Fraction": lambda x: math.frexp(x)[0],
    "Successor": lambda x: math.nextafter(x, math.inf),
    "Predecessor": lambda x: math.nextafter(x, -math.inf),
    "UnitInLastPlace": math.ulp,
}


@pytest.mark.parametrize("name", FLOAT_FUNCTIONS)
def test_a_float_function_agrees_with_python(solve, name):
    for x in -1e300, -2.75, -1.0, -0.3, 0.0, 5e-324, 0.5, 1.0, 6.0, 710.0, 1e300:
        try:
            expected = FLOAT_FUNCTIONS[name](x)
        except (ValueError, OverflowError):
            with pytest.raises(EvaluationError, match=rf"<goal>:1:.*float (domain error|overflow) in {name}\("):
                solve("y", f"y = {name}(x)", x=x)
        else:
            assert solve("y", f"y = {name}(x)", x=x) == [expected]


@pytest.mark.parametrize("seed", seeds(30))
def test_conversions_agree_with_python(solve, seed):
    rng = random.Random(seed)
    n, d = rng.randrange(-(10 ** rng.randrange(1, 30)), 10**3), rng.choice([-7, -2, 3, 12, 2**64])
    q, x = Fraction(n, d), math.ldexp(rng.uniform(-1, 1), rng.randrange(-70, 70))
    assert solve("r", "r = [n Div d, n Mod d, n Rem d]", n=n, d=d) == [[n // d, n % d, n % d]]
    assert solve("r", "StandardRational(n // d, a, b) & r = [a, b]", n=n, d=d) == [[q.numerator, q.denominator]]
    assert solve("x", "IntegerToFloat(n, x)", n=n) == [float(n)]
    assert solve("x", "RationalToFloat(q, x)", q=q) == [float(q)]
    assert solve("q", "FloatToRational(x, q)", x=x) == [Fraction(x)]
    for name, convert in ("Floor", math.floor), ("Ceiling", math.ceil), ("TruncateToInteger", math.trunc):
        assert solve("n", f"{name}(x, n)", x=x) == [convert(x)]
    assert solve("y", "Exponent(x, n) & y = Scale(Fraction(x), n)", x=x) == [x]
    assert solve("s", "IntegerString(n, s)", n=n) == [str(n)]
    assert solve("s", "RationalString(q, s)", q=q) == [str(q)]
    for name, number in ("IntegerString", n), ("RationalString", q), ("FloatString", x):
        assert solve("b", f"{name}(b, s) & {name}(a, s)", a=number) == [number]


@pytest.mark.parametrize(
    ("goal", "expected"),
    [
        ("RoundToInteger(2.5, m) & RoundToInteger(-2.5, n)", "m = 3, n = -3"),
        ("RoundToInteger(0.49999999999999994, n)", "n = 0"),
        ("xs = [Round(2.5, 2), Round(-2.5, 2), Truncate(-3.5, 2), Round(0.1, 99)]", "xs = [3.0,-3.0,-3.0,0.1]"),
        ("xs = [-0.0, Sign(-2.5), Abs(-2.5), Max(1.0, 2), Min(1.0, 2), 2.0^0.5^2]",
         "xs = [0.0,-1.0,2.5,2.0,1.0,2.0000000000000004]"),
        ("x + 1.5 = 4.0", "x = 2.5"),
        ("FloatString(1.0E+22, s) & FloatString(2, t)", 's = "1.0E+22", t = "2.0"'),
        ('RationalString(p, "6/16") & RationalString(q, "0.375")', "p = 3/8, q = 3/8"),
        ('IntegerString(_, "") \\/ IntegerString(_, "1.0") \\/ IntegerString(_, "1_0")', "No"),
        ('RationalString(_, "1/0") \\/ RationalString(_, "1/")', "No"),
        ('FloatString(_, "nan") \\/ FloatString(_, "inf") \\/ FloatString(_, "1e999")', "No"),
    ],
)  # fmt: skip
def test_edges(run, goal, expected):
    assert run(goal) == expected


def test_the_constants_are_those_of_the_format(solve):
    info = sys.float_info
    constants = {
        "Radix": info.radix,
        "Precision": info.mant_dig,
        "MaxExponent": info.max_exp,
        "MinExponent": info.min_exp,
        "MaxFloat": info.max,
        "MinNormFloat": info.min,
        "MinFloat": math.ulp(0.0),
        "Epsilon": info.epsilon,
    }
    assert {name: solve("x", f"{name}(x)")[0] for name in constants} == constants


@pytest.mark.parametrize(
    "goal",
    [
        *(f"{name}(x, 1)" for name in ("IntegerToFloat", "RationalToFloat", "FloatToRational", "Exponent")),
        *(f"{name}(x, 1)" for name in ("TruncateToInteger", "RoundToInteger", "Floor", "Ceiling")),
        *(f"{name}String(x, s)" for name in ("Integer", "Rational", "Float")),
        "StandardRational(q, 1, 2)",
        "x < 1.0",
        "Sqrt(x) = 2.0",
    ],
)
def test_a_call_without_its_inputs_waits(run, goal):
    assert run(goal) == "Floundered"


@pytest.mark.parametrize(
    ("goal", "problem"),
    [
        *((f"x = 1 {operator} 0", "division by zero") for operator in ("Div", "Mod", "Rem", "//", "/")),
        ("x = 1.0 / 0.0", "division by zero"),
        ("x = (0 // 1) ^ (-1)", "division by zero"),
        ("IntegerString(2 ^ (-1), s)", "negative exponent"),
        ("x = (-8.0) ^ 0.5", "domain"),
        ("MaxFloat(x) & y = x * 2.0", "overflow"),
        ("MaxFloat(x) & y = Successor(x)", "overflow"),
        ("x = Scale(1.0, 10 ^ 30)", "overflow"),
        ("IntegerToFloat(10 ^ 400, x)", "overflow"),
        ("RationalToFloat(10 ^ 400 / 3, x)", "overflow"),
    ],
)
def test_errors_are_located(run, goal, problem):
    with pytest.raises(EvaluationError, match=rf"<goal>:1:\d+: .*{problem}"):
        run(goal)
