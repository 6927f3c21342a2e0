"""The primitives of the Aggregates module."""

from __future__ import annotations

from godelpy.language.aggregates import fold
from godelpy.primitives.interface import Primitive
from godelpy.primitives.rows import functional


def _aggregate(name: str) -> Primitive:
    return functional(lambda members: fold(name, members.unordered))


PRIMITIVES: dict[str, Primitive] = {
    name: _aggregate(name) for name in ("Total", "Total/Float", "Mean", "Mean/Float", "Least", "Greatest")
}
