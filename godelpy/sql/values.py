"""Values as SQL holds them: 64-bit integers, decimals, doubles and text."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from godelpy.language.builtin import FLOAT, INTEGER, RATIONAL, STRING
from godelpy.language.printer import show
from godelpy.language.terms import Struct, Value, rational
from godelpy.sql.errors import Refusal
from godelpy.sql.sorts import Sort, evident_sort

NUMBERS = (INTEGER, RATIONAL, FLOAT)
LEAST_INTEGER, GREATEST_INTEGER = -(2**63), 2**63 - 1
#: The digits that a Rational may have after its decimal point.
PLACES = 9


class Codec:
    """Constants, ground terms and sets are held as their text, and are remembered here for the way back."""

    def __init__(self) -> None:
        self._texts: dict[Value, str] = {}
        self._values: dict[tuple[Sort | None, str], Value] = {}

    def text(self, value: Value) -> str:
        """The text that casts to the value's SQL form. Distinct values of one sort have distinct texts."""
        if isinstance(value, (int, Fraction)):
            return _decimal(value)
        if isinstance(value, float):
            return repr(value)
        if isinstance(value, str):
            if not value.isascii() and any("\ud800" <= character <= "\udfff" for character in value):
                raise Refusal("a String has a lone surrogate, which SQL text cannot hold")
            return value
        if value not in self._texts:
            text = value.symbol.name if isinstance(value, Struct) and not value.args else show(value)
            while (evident_sort(value), text) in self._values:  # overloaded names print alike
                text += " "
            self._texts[value], self._values[evident_sort(value), text] = text, value
        return self._texts[value]

    def decode(self, cells: Sequence[Any], sort: Sort) -> list[Value]:
        if sort is INTEGER or sort is STRING:
            return list(cells)
        if sort is RATIONAL:
            return [rational(Fraction(cell)) for cell in cells]
        if sort is FLOAT:
            return [cell + 0.0 for cell in cells]  # turns -0.0 into 0.0
        return [self._values[sort, cell] for cell in cells]


def _decimal(number: int | Fraction) -> str:
    if not LEAST_INTEGER <= number <= GREATEST_INTEGER:
        shown = show(number) if number.numerator.bit_length() < 200 else "a number"
        raise Refusal(f"{shown} overflows 64 bits")
    if isinstance(number, int):
        return str(number)
    scaled = abs(number) * 10**PLACES
    if scaled.denominator != 1:
        raise Refusal(f"the Rational {show(number)} is not a decimal of at most {PLACES} places")
    whole, part = divmod(scaled.numerator, 10**PLACES)
    return f"{'-' * (number < 0)}{whole}.{part:0{PLACES}}".rstrip("0")
