"""Polynomials in one variable with integer coefficients, the constant first."""

from __future__ import annotations

from itertools import pairwise, zip_longest
from typing import TypeAlias

from godelpy.constraints.powers import exact_roots
from godelpy.constraints.rows import Poll

Polynomial: TypeAlias = list[int]


def plus(p: Polynomial, q: Polynomial) -> Polynomial:
    return [a + b for a, b in zip_longest(p, q, fillvalue=0)]


def minus(p: Polynomial, q: Polynomial) -> Polynomial:
    return plus(p, [-b for b in q])


def times(p: Polynomial, q: Polynomial) -> Polynomial:
    product = [0] * (len(p) + len(q) - 1)
    for i, a in enumerate(p):
        for j, b in enumerate(q):
            product[i + j] += a * b
    return product


def value_at(p: Polynomial, x: int) -> int:
    value = 0
    for coefficient in reversed(p):
        value = value * x + coefficient
    return value


def integer_roots(p: Polynomial, poll: Poll) -> set[int] | None:
    """The integers at which p is zero, or None if all of them are."""
    powers = [i for i, coefficient in enumerate(p) if coefficient]
    if not powers:
        return None
    rest = p[powers[0] : powers[-1] + 1]
    if len(powers) == 1:
        candidates = []
    elif len(powers) == 2:
        candidates = exact_roots(-rest[0] // rest[-1], len(rest) - 1)
    elif len(rest) == 3:
        c, b, a = rest
        candidates = [(root - b) // (2 * a) for root in exact_roots(b * b - 4 * a * c, 2)]
    else:
        candidates = _fence_posts(rest, poll)
    return {x for x in (0, *candidates) if value_at(p, x) == 0}


def _fence_posts(p: Polynomial, poll: Poll) -> list[int]:
    """Integers among which are all the integer roots of p, found without factorising anything.

    Between neighbouring posts of its derivative a polynomial is monotonic, unless they are only
    one apart, so bisection finds its own posts: the integers on either side of each real root.
    """
    derivatives = [p]
    while len(derivatives[-1]) > 2:
        derivatives.append([i * coefficient for i, coefficient in enumerate(derivatives[-1])][1:])
    # Fujiwara's bound on the roots, rounded up to a power of two.
    bound = 4 << max(c.bit_length() // i for i, c in enumerate(reversed(p)) if i)
    posts = [-bound, bound]
    for q in reversed(derivatives):
        found = set(posts)
        for (low, before), (high, after) in pairwise((x, value_at(q, x)) for x in posts):
            if high - low > 1 and min(before, after) < 0 < max(before, after):
                while high - low > 1:
                    poll()
                    middle = (low + high) // 2
                    if (value_at(q, middle) < 0) == (before < 0):
                        low = middle
                    else:
                        high = middle
                found |= {low, high}
        posts = sorted(found)
    return posts
