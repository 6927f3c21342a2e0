"""The folds over a set's members that top-down and bottom-up evaluation share."""

from __future__ import annotations

import math
from collections.abc import Callable, Collection
from fractions import Fraction
from typing import Any

from godelpy.language.errors import EvaluationError
from godelpy.language.floats import to_float
from godelpy.language.order import order_key
from godelpy.language.terms import Value, rational


def fold(name: str, members: Collection[Value]) -> Value | None:
    """The aggregate of distinct members, whatever their order, or None where there is none.

    Total and Mean take ``value Per key`` terms, and are named ``Total/Float`` and ``Mean/Float``
    when the values are Floats.
    """
    return _FOLDS[name](members) if len(members) else _OF_NOTHING.get(name)


def _total(members: Collection[Any]) -> int | Fraction:
    return rational(sum([member.args[0] for member in members]))


def _exact_total(members: Collection[Any]) -> Fraction:
    return sum([Fraction(member.args[0]) for member in members], Fraction())


def _float_total(members: Collection[Any]) -> float:
    """The exact sum, rounded once."""
    try:
        return math.fsum([member.args[0] for member in members]) + 0.0
    except OverflowError:  # perhaps only of a partial sum, in this order
        return to_float(_exact_total(members))


def _float_mean(members: Collection[Any]) -> float:
    try:
        return _float_total(members) / len(members) + 0.0
    except EvaluationError:  # the total overflows, but a mean cannot
        return to_float(_exact_total(members) / len(members))


_FOLDS: dict[str, Callable[[Collection[Value]], Value]] = {
    "Size": len,
    "Total": _total,
    "Total/Float": _float_total,
    "Mean": lambda members: rational(Fraction(_total(members), len(members))),
    "Mean/Float": _float_mean,
    "Least": lambda members: min(members, key=order_key),
    "Greatest": lambda members: max(members, key=order_key),
}

_OF_NOTHING: dict[str, Value] = {"Size": 0, "Total": 0, "Total/Float": 0.0}
