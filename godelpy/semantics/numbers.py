"""The value of a numeral at the type that its context gave it."""

from __future__ import annotations

import math
from fractions import Fraction

from godelpy.language.builtin import FLOAT
from godelpy.language.numerals import read_integer
from godelpy.language.symbols import Symbol
from godelpy.language.terms import Number, rational

_LONGEST_EXPONENT = 5


def numeral_value(text: str, base: Symbol) -> Number:
    """Raises OverflowError if the type has no such number."""
    if base is FLOAT:
        if math.isinf(number := float(text)):
            raise OverflowError("this numeral is too large for a Float")
        return number
    if "." not in text:
        return read_integer(text)
    mantissa, _, exponent = text.upper().partition("E")
    if len(exponent.lstrip("+-")) > _LONGEST_EXPONENT:
        raise OverflowError(f"the exponent of a Rational numeral has at most {_LONGEST_EXPONENT} digits")
    whole, _, decimals = mantissa.partition(".")
    return rational(read_integer(whole + decimals) * Fraction(10) ** (int(exponent or 0) - len(decimals)))
