import random
from fractions import Fraction
from math import gcd

from godelpy.constraints.rows import Row


def test_rows_are_kept_in_lowest_terms():
    rng = random.Random(0)
    for _ in range(2000):
        constant, denominator, *numbers = (rng.choice([2, 3, 6, 12, 18]) for _ in range(rng.randint(2, 9)))
        terms = {x: rng.choice([-c, c]) for x, c in enumerate(numbers)}
        row = Row(terms, constant, denominator)
        assert gcd(row.constant, row.denominator, *row.terms.values()) == 1
        assert row.value == Fraction(constant, denominator)
        assert all(row.terms[x] * denominator == c * row.denominator for x, c in terms.items())
