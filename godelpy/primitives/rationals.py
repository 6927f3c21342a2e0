"""The primitives of the Rationals module."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from godelpy.primitives.interface import Context, Primitive, Row


def _standard_rational(context: Context, number: int | Fraction, *_parts: int | None) -> Sequence[Row]:
    return ((None, number.numerator, number.denominator),)


PRIMITIVES: dict[str, Primitive] = {"StandardRational": _standard_rational}
