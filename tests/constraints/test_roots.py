import random
from contextlib import suppress
from functools import reduce

import pytest

from constraints.expressions import FUNCTIONS, evaluate, op, random_term
from godelpy.constraints.powers import floor_log, floor_root
from godelpy.constraints.roots import solutions
from godelpy.language.terms import Var

x = Var("x")


def test_roots_agree_with_brute_force():
    rng = random.Random(0)
    functions, solved = tuple(FUNCTIONS)[:8], 0
    for _ in range(1500):
        left = random_term(rng, [x], rng.randint(1, 4), functions)
        right = rng.choice([rng.randint(-4, 9), random_term(rng, [x], rng.randint(0, 2), functions)])
        if (roots := solutions(left, right)) is None:
            continue
        expected = []
        for n in sorted({*range(-25, 26), *roots}):
            with suppress(ArithmeticError):
                if evaluate(left, {x: n}) == evaluate(right, {x: n}):
                    expected.append(n)
        assert roots == expected, (left, right)
        solved += 1
    assert solved > 1000


def test_polynomials_with_known_roots():
    rng = random.Random(1)
    for _ in range(150):
        centre = rng.choice([0, 10**12])
        roots = [rng.choice([0, centre]) + rng.randint(-4, 4) for _ in range(rng.randint(1, 6))]
        others = [op("+", op("*", 2, x), 1), op("-", op("*", x, x), 2)][: rng.randint(0, 2)]
        polynomial = reduce(lambda p, q: op("*", p, q), [op("-", x, root) for root in roots] + others)
        assert solutions(0, polynomial) == sorted(set(roots))


@pytest.mark.parametrize(
    ("left", "right", "expected"),
    [
        (op("^", x, 2), 10**40, [-(10**20), 10**20]),
        (op("^", x, 2), 10**40 + 1, []),
        (op("^", x, 10**30), 1, [-1, 1]),
        (op("^", x, 10**30), 5, []),
        (op("^", 2, x), 1024, [10]),
        (op("^", -3, x), -(3**999), [999]),
        (op("^", -3, x), 27, []),
        (op("^", 0, x), 1, [0]),
        (op("+", op("^", op("+", x, 1), 3), 1), 9, [1]),
        (op("*", x, x), 49, [-7, 7]),
        (op("Abs", op("-", x, 1)), op("*", 2, op("+", x, 1)), []),
        (op("+", op("Abs", x), x), 4, [2]),
        (op("^", 1, x), 1, None),
        (op("*", x, 0), 0, None),
        (op("*", x, 0), 1, []),
        (x, x, None),
        (op("^", x, -1), 1, None),
        (op("Mod", x, 2), 1, None),
    ],
    ids=lambda _: "",
)
def test_examples(left, right, expected):
    assert solutions(left, right) == expected


def test_roots_and_logarithms_are_exact_beside_powers():
    rng = random.Random(2)
    for _ in range(1000):
        base, exponent = 2 + rng.getrandbits(rng.choice([1, 8, 31, 33, 200])), rng.randint(1, 40)
        for offset in (-1, 0):
            assert floor_root(base**exponent + offset, exponent) == base + offset
            assert floor_log(base**exponent + offset, base) == exponent + offset
