import math
import random
import sys
from fractions import Fraction

import pytest
from system_symbols import same, symbol

from godelpy.language.arithmetic import apply, evaluate, holds, invert
from godelpy.language.builtin import INC, NULL
from godelpy.language.errors import EvaluationError, LimitExceeded
from godelpy.language.limits import Limits
from godelpy.language.sets import SetValue
from godelpy.language.terms import Struct, Var, make_list

LARGEST = sys.float_info.max


def value(module, name, *args, limits=None):
    return apply(symbol(module, name, len(args)), args, limits or Limits())


@pytest.mark.parametrize(
    "module, name, args, expected",
    [
        ("Integers", "Div", (-7, 2), -4),
        ("Integers", "Mod", (-7, 2), 1),
        ("Integers", "Rem", (7, -2), -1),
        ("Integers", "Sign", (-9,), -1),
        ("Integers", "^", (0, 0), 1),
        ("Integers", "^", (0, 9**99), 0),
        ("Integers", "^", (1, 9**99), 1),
        ("Integers", "^", (-1, 9**99), -1),
        ("Integers", "^", (-1, 8**99), 1),
        ("Rationals", "//", (12, 4), 3),
        ("Rationals", "/", (1, -3), Fraction(-1, 3)),
        ("Rationals", "+", (Fraction(5, 6), Fraction(7, 6)), 2),
        ("Rationals", "*", (Fraction(2, 3), 3), 2),
        ("Rationals", "^", (Fraction(-2, 3), -3), Fraction(-27, 8)),
        ("Rationals", "^", (Fraction(1, 2), -2), 4),
        ("Rationals", "^", (-1, -(9**99)), -1),
        ("Floats", "-", (0.0,), 0.0),
        ("Floats", "*", (-1.0, 0.0), 0.0),
        ("Floats", "^", (-2.0, 3.0), -8.0),
        ("Floats", "Sign", (-0.25,), -1.0),
        ("Floats", "IntegerPart", (-0.5,), 0.0),
        ("Floats", "FractionalPart", (-2.25,), -0.25),
        ("Floats", "Fraction", (-12.0,), -0.75),
        ("Floats", "Successor", (1.0,), 1.0 + 2.0**-52),
        ("Floats", "Predecessor", (1.0,), 1.0 - 2.0**-53),
        ("Floats", "UnitInLastPlace", (1.0,), 2.0**-52),
        ("Floats", "Scale", (3.0, -1), 1.5),
        ("Floats", "Scale", (-3.0, -(9**99)), 0.0),
        ("Floats", "Truncate", (-7.0, 2), -6.0),
        ("Floats", "Round", (-5.0, 2), -6.0),
        ("Floats", "Round", (0.1, 9**99), 0.1),
        ("Strings", "++", ("Gö", "del"), "Gödel"),
        ("Sets", "+", (SetValue([1]), SetValue([2])), SetValue([1, 2])),
        ("Sets", "*", (SetValue([1, 2]), SetValue([2, 3])), SetValue([2])),
        ("Sets", "\\", (SetValue([1, 2]), SetValue([2, 3])), SetValue([1])),
    ],
)
def test_function_values(module, name, args, expected):
    assert same(value(module, name, *args), expected)


@pytest.mark.parametrize(
    "module, name, args, message",
    [
        ("Integers", "Mod", (1, 0), "division by zero in Mod(1,0)"),
        ("Integers", "^", (2, -1), "negative exponent in 2 ^ -1"),
        ("Rationals", "/", (1, 0), "division by zero in 1 / 0"),
        ("Rationals", "//", (9**9999, 0), "division by zero in <a long number> // 0"),
        ("Rationals", "^", (0, -1), "division by zero in 0 ^ -1"),
        ("Floats", "/", (0.0, 0.0), "division by zero in 0.0 / 0.0"),
        ("Floats", "Sqrt", (-1.0,), "float domain error in Sqrt(-1.0)"),
        ("Floats", "^", (-8.0, 0.5), "float domain error in -8.0 ^ 0.5"),
        ("Floats", "Round", (1.0, 0), "float domain error in Round(1.0,0)"),
        ("Floats", "*", (1e200, 1e200), "float overflow in 1.0E+200 * 1.0E+200"),
        ("Floats", "Exp", (1000.0,), "float overflow in Exp(1000.0)"),
        ("Floats", "Scale", (1.0, 9**99), "float overflow in Scale(1.0,<a long number>)"),
        ("Floats", "Successor", (LARGEST,), "float overflow in Successor(1.7976931348623157E+308)"),
    ],
    ids=lambda parameter: parameter if isinstance(parameter, str) else "",
)
def test_errors_name_the_operation(module, name, args, message):
    with pytest.raises(EvaluationError) as raised:
        value(module, name, *args)
    assert raised.value.message == message


@pytest.mark.parametrize(
    "module, base, exponent", [("Integers", 9, 9**99), ("Integers", -2, 9**999), ("Rationals", 2, -(9**99))]
)
def test_a_power_that_cannot_fit_is_refused(module, base, exponent):
    with pytest.raises(LimitExceeded, match="memory"):
        value(module, "^", base, exponent)


def test_giant_products_and_strings_respect_the_limits():
    giant = (1 << 20_000_000) - 1
    with pytest.raises(LimitExceeded, match="memory"):
        value("Integers", "*", giant, giant, limits=Limits(memory=1 << 20))
    with pytest.raises(LimitExceeded, match="time"):
        value("Integers", "*", giant, giant, limits=Limits(seconds=0))
    with pytest.raises(LimitExceeded, match="memory"):
        value("Strings", "++", "x" * 2_000_000, "y", limits=Limits(memory=1 << 20))


def test_giant_products_and_powers_are_exact():
    rng = random.Random(1)
    for x_bits, y_bits, sign in [(700_000, 600_000, 1), (600_000, 600_000, -1), (3_000_000, 100_000, -1)]:
        x, y = rng.getrandbits(x_bits), sign * rng.getrandbits(y_bits)
        assert value("Integers", "*", x, y) - x * y == 0
        assert value("Integers", "*", -x, y) + x * y == 0
    assert value("Integers", "^", -12, 300_001) - (-12) ** 300_001 == 0


def test_evaluate_reaches_inside_free_functions():
    x = Var("x")
    square = Struct(symbol("Integers", "*", 2), (x, x))
    term = make_list([Struct(INC, (square, x, 3, Struct(NULL)))])
    assert evaluate(term, {x: 3}, Limits()) == make_list([SetValue([3, 9])])


def test_evaluate_takes_terms_of_any_depth():
    term = x = Var("x")
    for _ in range(20_000):
        term = Struct(symbol("Integers", "+", 2), (term, x))
    assert evaluate(term, {x: 2}, Limits()) == 40_002


def test_relations():
    relations = ["=", "~=", "<", ">", "=<", ">="]
    assert [r for r in relations if holds(r, Fraction(1, 2), 1)] == ["~=", "<", "=<"]
    assert [r for r in relations if holds(r, "é", "z")] == ["~=", ">", ">="]
    assert holds("=", SetValue([1, 2]), SetValue([2, 1]))
    assert holds("~=", make_list([1]), make_list([2]))


@pytest.mark.parametrize(
    "name, args, result, expected",
    [
        ("+", (None, 0.5), 2.0, 1.5),
        ("-", (None, 0.5), 2.0, 2.5),
        ("-", (0.5, None), 2.0, -1.5),
        ("*", (-4.0, None), 0.0, 0.0),
        ("/", (None, 4.0), 2.0, 8.0),
        ("/", (4.0, None), 8.0, 0.5),
        ("-", (None,), 2.0, -2.0),
        ("+", (None, 1e20), 1.0, None),
        ("*", (None, 0.0), 0.0, None),
        ("/", (None, 0.0), 1.0, None),
        ("/", (1.0, None), math.ulp(0.0), None),
        ("Sqrt", (None,), 2.0, None),
    ],
)
def test_an_inverse_is_given_only_if_it_checks_out(name, args, result, expected):
    assert same(invert(symbol("Floats", name, len(args)), args, args.index(None), result, Limits()), expected)
