"""The answers that most primitives give."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from godelpy.language.terms import Value
from godelpy.primitives.interface import Context, Primitive, Row


def functional(function: Callable[[Any], Value | None]) -> Primitive:
    """The two-place predicate whose second argument is ``function`` of its first. None is failure."""

    def run(context: Context, argument: Value, _result: Value | None) -> Sequence[Row]:
        result = function(argument)
        return () if result is None else ((None, result),)

    return run
