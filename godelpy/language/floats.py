"""The functions of the Floats module, and conversions to and from floats.

The functions fail as those of ``math`` do: with OverflowError, with ValueError outside their
domain, or by returning an infinity. ``arithmetic.apply`` turns each into an EvaluationError.
"""

from __future__ import annotations

import math
import operator
import sys
from collections.abc import Callable
from fractions import Fraction

from godelpy.language.errors import EvaluationError


def to_float(number: int | Fraction) -> float:
    """The nearest float."""
    try:
        return float(number) + 0.0
    except OverflowError:
        digits = math.floor(math.log10(abs(math.trunc(number)))) + 1
        raise EvaluationError(f"float overflow: a number of {digits:,} digits is no Float") from None


def round_half_away(x: float) -> int:
    """The nearest integer, ties away from zero. Adding 0.5 first would itself round."""
    whole = math.trunc(x)
    if abs(x - whole) < 0.5:
        return whole
    return whole + 1 if x > 0 else whole - 1


def _to_digits(x: float, digits: int, to_integer: Callable[[float], int]) -> float:
    """``x`` with only so many significant binary digits."""
    if digits < 1:
        raise ValueError(digits)
    if digits >= sys.float_info.mant_dig:
        return x
    mantissa, exponent = math.frexp(x)
    return math.ldexp(to_integer(math.ldexp(mantissa, digits)), exponent - digits)


#: By name and arity.
FUNCTIONS: dict[tuple[str, int], Callable[..., float]] = {
    ("^", 2): math.pow,
    ("-", 1): operator.neg,
    ("*", 2): operator.mul,
    ("/", 2): operator.truediv,
    ("+", 2): operator.add,
    ("-", 2): operator.sub,
    ("Abs", 1): abs,
    ("Sign", 1): lambda x: float((x > 0) - (x < 0)),
    ("Max", 2): max,
    ("Min", 2): min,
    ("Sqrt", 1): math.sqrt,
    ("Exp", 1): math.exp,
    ("Log", 1): math.log,
    ("Log10", 1): math.log10,
    ("Sin", 1): math.sin,
    ("Cos", 1): math.cos,
    ("Tan", 1): math.tan,
    ("ArcSin", 1): math.asin,
    ("ArcCos", 1): math.acos,
    ("ArcTan", 1): math.atan,
    ("IntegerPart", 1): lambda x: math.modf(x)[1],
    ("FractionalPart", 1): lambda x: math.modf(x)[0],
    ("Fraction", 1): lambda x: math.frexp(x)[0],
    ("Successor", 1): lambda x: math.nextafter(x, math.inf),
    ("Predecessor", 1): lambda x: math.nextafter(x, -math.inf),
    ("UnitInLastPlace", 1): math.ulp,
    ("Scale", 2): math.ldexp,
    ("Truncate", 2): lambda x, digits: _to_digits(x, digits, math.trunc),
    ("Round", 2): lambda x, digits: _to_digits(x, digits, round_half_away),
}

#: By name, arity and the place of the unknown argument: its value over the reals,
#: from the result and the other argument.
INVERSES: dict[tuple[str, int, int], Callable[..., float]] = {
    ("-", 1, 0): operator.neg,
    ("+", 2, 0): operator.sub,
    ("+", 2, 1): operator.sub,
    ("-", 2, 0): operator.add,
    ("-", 2, 1): lambda result, left: left - result,
    ("*", 2, 0): operator.truediv,
    ("*", 2, 1): operator.truediv,
    ("/", 2, 0): operator.mul,
    ("/", 2, 1): lambda result, left: left / result,
}
