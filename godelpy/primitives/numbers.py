"""The primitives of the Numbers module."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import TypeAlias

from godelpy.language.arithmetic import rational_power
from godelpy.language.floats import to_float
from godelpy.language.limits import Limits
from godelpy.language.numerals import read_integer, show_number
from godelpy.language.terms import Number, rational
from godelpy.primitives.interface import Context, Primitive, Row
from godelpy.primitives.rows import functional

#: Gives the number that a whole text stands for, or None.
Parser: TypeAlias = Callable[[str, Limits], Number | None]

_INTEGER = re.compile(r"[+-]?[0-9]+")
_RATIO = re.compile(r"([+-]?[0-9]+)/([0-9]+)")
_DECIMAL = re.compile(r"([+-]?[0-9]+)(?:\.([0-9]+))?(?:[eE]([+-]?[0-9]+))?")


def parse_integer(text: str, limits: Limits) -> int | None:
    return read_integer(text) if _INTEGER.fullmatch(text) else None


def parse_rational(text: str, limits: Limits) -> int | Fraction | None:
    if ratio := _RATIO.fullmatch(text):
        numerator, denominator = map(read_integer, ratio.groups())
        return rational(Fraction(numerator, denominator)) if denominator else None
    if decimal := _DECIMAL.fullmatch(text):
        whole, places, exponent = decimal.groups("")
        digits = read_integer(whole + places)
        return digits and rational(digits * rational_power(10, read_integer(exponent or "0") - len(places), limits))
    return None


def parse_float(text: str, limits: Limits) -> float | None:
    if not _DECIMAL.fullmatch(text):
        return None
    number = float(text) + 0.0
    return number if math.isfinite(number) else None


def _as_text(parse: Parser) -> Primitive:
    def run(context: Context, number: Number | None, text: str | None) -> Sequence[Row]:
        if text is None:
            assert number is not None
            return ((None, show_number(number)),)
        parsed = parse(text, context.limits)
        return () if parsed is None else ((parsed, None),)

    return run


PRIMITIVES: dict[str, Primitive] = {
    "RationalToFloat": functional(to_float),
    "FloatToRational": functional(lambda x: rational(Fraction(x))),
    "IntegerString": _as_text(parse_integer),
    "RationalString": _as_text(parse_rational),
    "FloatString": _as_text(parse_float),
}
