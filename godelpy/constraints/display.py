"""Linear constraints as Gödel text."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction

from godelpy.language.numerals import show_number


def show_constraint(coefficients: Mapping[str, int | Fraction], relation: str, constant: int | Fraction) -> str:
    """``sum(c * x) relation constant``, as in ``x + 2 * y =< 4``; ``x - y < 0`` is shown as ``x < y``."""
    terms = [(name, c) for name, c in coefficients.items() if c]
    added = [(name, c) for name, c in terms if c > 0]
    subtracted = [(name, -c) for name, c in terms if c < 0]
    if constant == 0 and relation == "=" and [c for _, c in terms] == [1, -1]:  # aliases, shown as elsewhere
        added, subtracted = subtracted, added
    if constant == 0 and added and subtracted:
        return f"{_show_sum(added)} {relation} {_show_sum(subtracted)}"
    return f"{_show_sum(terms)} {relation} {show_number(constant)}"


def _show_sum(terms: list[tuple[str, int | Fraction]]) -> str:
    parts: list[str] = []
    for name, c in terms:
        if parts:
            parts.append(" - " if c < 0 else " + ")
        elif c < 0:
            parts.append("-")
        parts.append(name if c in (1, -1) else f"{show_number(max(c, -c))} * {name}")
    return "".join(parts) or "0"
