"""Linear expressions with exact coefficients, in integer arithmetic alone."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from fractions import Fraction
from itertools import islice
from math import gcd, lcm
from typing import TypeAlias

from godelpy.language.terms import rational

Rational: TypeAlias = int | Fraction
Poll: TypeAlias = Callable[[], None]

_SAMPLE = 3


class Row:
    """``(constant + sum(c * x for x, c in terms.items())) / denominator``, in lowest terms.

    No coefficient is zero and the denominator is positive. A row is never changed once made, so
    undoing a change is putting the old row back. One denominator for the whole row makes a row
    operation several times cheaper than it is with a ``Fraction`` for each coefficient.
    """

    __slots__ = ("terms", "constant", "denominator")

    def __init__(self, terms: dict[int, int], constant: int = 0, denominator: int = 1) -> None:
        if denominator != 1 and (common := gcd(denominator, constant)) != 1:
            terms, common = _cancelled(terms, common)
            constant //= common
            denominator //= common
        self.terms = terms
        self.constant = constant
        self.denominator = denominator

    @staticmethod
    def of(coefficients: Mapping[int, Rational], constant: Rational = 0) -> Row:
        scale = lcm(constant.denominator, *[c.denominator for c in coefficients.values()])
        terms = {x: c.numerator * (scale // c.denominator) for x, c in coefficients.items() if c}
        return Row(terms, constant.numerator * (scale // constant.denominator), scale)

    @property
    def value(self) -> Rational:
        """The value when every variable is zero."""
        return quotient(self.constant, self.denominator)

    def __neg__(self) -> Row:
        return Row({x: -c for x, c in self.terms.items()}, -self.constant, self.denominator)

    def primitive(self) -> Row:
        """The positive multiple of this row whose numbers are coprime integers."""
        return Row(self.terms, self.constant, gcd(self.constant, *self.terms.values()) or 1)

    def solved_for(self, variable: int) -> Row:
        """What ``variable`` equals when this row is zero."""
        own = self.terms[variable]
        sign = -1 if own > 0 else 1
        terms = {x: sign * c for x, c in self.terms.items() if x != variable}
        return Row(terms, sign * self.constant, abs(own))

    def minus(self, variable: int) -> Row:
        """This row less a variable that does not occur in it."""
        return Row({**self.terms, variable: -self.denominator}, self.constant, self.denominator)

    def substituted(self, variable: int, definition: Row) -> Row:
        common = gcd(self.terms[variable], definition.denominator)
        factor, scale = self.terms[variable] // common, definition.denominator // common
        terms = self.terms.copy() if scale == 1 else {x: c * scale for x, c in self.terms.items()}
        del terms[variable]
        add_multiple(terms, factor, definition.terms)
        return Row(terms, self.constant * scale + factor * definition.constant, self.denominator * scale)

    def expanded(self, definitions: Mapping[int, Row]) -> Row:
        """This row with every defined variable replaced, once."""
        defined = [x for x in self.terms if x in definitions]
        if not defined:
            return self
        scale = lcm(*[definitions[x].denominator for x in defined])
        terms = {x: c * scale for x, c in self.terms.items() if x not in definitions}
        constant = self.constant * scale
        for x in defined:
            definition = definitions[x]
            factor = self.terms[x] * (scale // definition.denominator)
            add_multiple(terms, factor, definition.terms)
            constant += factor * definition.constant
        return Row(terms, constant, self.denominator * scale)


def _cancelled(terms: dict[int, int], multiple: int) -> tuple[dict[int, int], int]:
    """The terms divided by their greatest common divisor with ``multiple``, and that divisor."""
    values = terms.values()
    if len(terms) > _SAMPLE:
        # A sample nearly always gives the divisor, which saves a long division for each term.
        # No remainder is negative, so the sums agree only if every division was exact.
        total = sum(values)
        multiple = gcd(multiple, total, *islice(values, _SAMPLE))
        if multiple == 1:
            return terms, 1
        quotients = {x: c // multiple for x, c in terms.items()}
        if sum(quotients.values()) * multiple == total:
            return quotients, multiple
    common = gcd(multiple, *values)
    return (terms if common == 1 else {x: c // common for x, c in terms.items()}), common


def add_multiple(terms: dict[int, int], factor: int, others: Mapping[int, int]) -> None:
    """Add a non-zero multiple of ``others`` to ``terms``, leaving no zero coefficient."""
    get = terms.get
    for x, c in others.items():
        if total := get(x, 0) + factor * c:
            terms[x] = total
        else:
            del terms[x]


def quotient(numerator: int, denominator: int) -> Rational:
    return numerator if denominator == 1 else rational(Fraction(numerator, denominator))
