"""Numbers to and from text, at any size.

Python refuses to convert integers of more than a few thousand digits, and takes quadratic time
below that; these functions split the work instead of changing that process-wide limit.
"""

from __future__ import annotations

import decimal
from fractions import Fraction
from functools import cache

_DIRECT_DIGITS = 600
_DIRECT_BITS = 1900


def read_integer(text: str) -> int:
    """The value of decimal digits with an optional sign."""
    if len(text) <= _DIRECT_DIGITS:
        return int(text)
    if text[0] in "+-":
        return read_integer(text[1:]) * (-1 if text[0] == "-" else 1)
    half = len(text) // 2
    return read_integer(text[:-half]) * int(10**half) + read_integer(text[-half:])


def show_integer(number: int) -> str:
    if number.bit_length() <= _DIRECT_BITS:
        return str(number)
    exact = decimal.Context(prec=decimal.MAX_PREC, Emax=decimal.MAX_EMAX)

    @cache
    def power_of_two(bits: int) -> decimal.Decimal:
        return exact.power(2, bits)

    def convert(n: int, bits: int) -> decimal.Decimal:
        if bits <= _DIRECT_BITS:
            return decimal.Decimal(n)
        half = bits // 2
        high = convert(n >> half, bits - half)
        return exact.fma(high, power_of_two(half), convert(n & ((1 << half) - 1), half))

    return ("-" if number < 0 else "") + format(convert(abs(number), number.bit_length()), "f")


def show_float(number: float) -> str:
    """The shortest numeral that reads back as this float: ``2.0``, ``1.0E+22``."""
    mantissa, _, exponent = repr(number + 0.0).partition("e")
    if "." not in mantissa:
        mantissa += ".0"
    return f"{mantissa}E{int(exponent):+d}" if exponent else mantissa


def show_number(number: int | Fraction | float) -> str:
    if isinstance(number, float):
        return show_float(number)
    if number.denominator == 1:
        return show_integer(number.numerator)
    return f"{show_integer(number.numerator)}/{show_integer(number.denominator)}"
