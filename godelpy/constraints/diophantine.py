"""Systems of linear equations over the integers.

The system is first solved over the rationals. That leaves each basic variable as a row over
parameters, and the row is whole exactly when its numerator is a multiple of its denominator: a
congruence. If the congruences can be met, the integer solutions have the same dimension as the
rational ones, so the same variables are fixed. Numbers stay as small as the system's minors.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Hashable, Mapping, Sequence
from math import gcd, lcm
from typing import TypeVar

from godelpy.constraints.rows import Poll, Row, add_multiple
from godelpy.constraints.tableau import Tableau

K = TypeVar("K", bound=Hashable)


def solve(equations: Sequence[tuple[Mapping[K, int], int]], poll: Poll) -> dict[K, int] | None:
    """The variables with the same value in all integer solutions, or None if there is no solution.

    Each equation is ``sum(c * x) = constant``.
    """
    uses = Counter(key for coefficients, _ in equations for key, c in coefficients.items() if c)
    # Rare variables get low numbers and are eliminated first, which keeps rows short.
    keys = sorted(uses, key=uses.__getitem__)
    numbers = {key: number for number, key in enumerate(keys)}
    to_come = [uses[key] for key in keys]
    tableau = Tableau(poll)
    for coefficients, constant in equations:
        terms = {numbers[key]: c for key, c in coefficients.items() if c}
        for x in terms:
            to_come[x] -= 1
        row = Row(terms, -constant).expanded(tableau.rows)
        if row.terms:
            _, _, x = min([(len(tableau.columns[x]) + to_come[x], abs(c), x) for x, c in row.terms.items()])
            tableau.eliminate(x, row.solved_for(x))
        elif row.constant:
            return None
        else:
            poll()
    if not _can_be_whole([row for row in tableau.rows.values() if row.denominator != 1], poll):
        return None
    return {keys[x]: row.constant for x, row in tableau.rows.items() if not row.terms}


def _can_be_whole(rows: list[Row], poll: Poll) -> bool:
    """Whether integer values of the variables make every row whole. They are eliminated in order."""
    by_first_variable: defaultdict[int, list[Row]] = defaultdict(list)

    def require(row: Row) -> bool:
        poll()
        row = _fractional_part(row)
        if row.terms:
            by_first_variable[min(row.terms)].append(row)
        return bool(row.terms) or not row.constant

    if not all(map(require, rows)):
        return False
    for x in sorted({x for row in rows for x in row.terms}):
        if x not in by_first_variable:
            continue
        pivot, *others = by_first_variable.pop(x)
        for other in others:
            pivot, rest = _separate(x, pivot, other)
            if not require(rest):
                return False
        # a * x + e is a multiple of d for some x exactly when gcd(a, d) divides e.
        terms = dict(pivot.terms)
        if not require(Row(terms, pivot.constant, gcd(terms.pop(x), pivot.denominator))):
            return False
    return True


def _fractional_part(row: Row) -> Row:
    modulus = row.denominator
    return Row({x: r for x, c in row.terms.items() if (r := c % modulus)}, row.constant % modulus, modulus)


def _separate(x: int, first: Row, second: Row) -> tuple[Row, Row]:
    """Two rows that are whole exactly when these two are, of which only the first mentions x."""
    modulus = lcm(first.denominator, second.denominator)
    scales = modulus // first.denominator, modulus // second.denominator

    def combination(*factors: int) -> Row:
        terms: dict[int, int] = {}
        constant = 0
        for row, scale, factor in zip((first, second), scales, factors, strict=True):
            if factor:
                add_multiple(terms, factor * scale, row.terms)
                constant += factor * scale * row.constant
        return _fractional_part(Row(terms, constant, modulus))

    a, b = first.terms[x] * scales[0], second.terms[x] * scales[1]
    common = gcd(a, b)
    a, b = a // common, b // common
    inverse = pow(a, -1, b)
    return combination(inverse, (1 - inverse * a) // b), combination(b, -a)
