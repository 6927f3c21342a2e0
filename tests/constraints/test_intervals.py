import random
from contextlib import suppress
from itertools import product

import pytest

from constraints.expressions import evaluate, op, random_term
from constraints.fourier_motzkin import HOLDS
from godelpy.constraints.intervals import narrow
from godelpy.language.terms import Struct, Var, open_subterms

x, y, z = Var("x"), Var("y"), Var("z")
ANY = (None, None)
RELATIONS = ["=", "=", "=", "<", "=<", ">", ">="]


def within(value, bounds):
    low, high = bounds
    return (low is None or low <= value) and (high is None or value <= high)


@pytest.mark.parametrize("seed", range(10))
def test_no_solution_is_lost(seed):
    rng = random.Random(seed)
    for _ in range(400):
        box = {v: sorted([rng.randint(-5, 7), rng.randint(-5, 7)]) for v in (x, y)}
        bounds = {v: tuple(end if rng.random() < 0.8 else None for end in box[v]) for v in box}
        left, relation = random_term(rng, [x, y], rng.randint(1, 3)), rng.choice(RELATIONS)
        right = rng.choice([random_term(rng, [x, y], rng.randint(0, 1)), rng.randint(-9, 30)])
        tighter = narrow(relation, left, right, bounds)
        for v, ends in (tighter or {}).items():
            assert ends != bounds[v]
            for new, old in zip(ends, bounds[v], strict=True):
                assert old is None if new is None else type(new) is int and within(new, bounds[v])
        for values in product(*([n for n in range(-6, 9) if within(n, bounds[v])] for v in (x, y))):
            point = dict(zip((x, y), values, strict=True))
            with suppress(ArithmeticError):
                if HOLDS[relation](evaluate(left, point), evaluate(right, point)):
                    assert tighter is not None and all(within(point[v], tighter[v]) for v in tighter)


def test_enormous_bounds_stay_sound_and_small():
    rng = random.Random(0)
    for _ in range(1500):
        point = {v: rng.choice([-1, 1]) * rng.choice([0, 1, 3, 10**400, 2**5000]) for v in (x, y)}
        left = random_term(rng, [x, y], 2)
        bounds = {
            v: (rng.choice([None, n, n - 1, n - 10**500]), rng.choice([None, n, n + 1, n + 10**500]))
            for v, n in point.items()
        }
        for ends in (narrow("=", left, z, bounds | {z: ANY}) or {}).values():
            assert all(end is None or end.bit_length() < 20_000 for end in ends)
        if all(t.symbol.name != "^" for t in open_subterms([left]) if isinstance(t, Struct)):
            with suppress(ZeroDivisionError):
                tighter = narrow("=", left, evaluate(left, point), bounds)
                assert all(within(point[v], ends) for v, ends in tighter.items())


@pytest.mark.parametrize(
    ("relation", "left", "right", "bounds", "expected"),
    [
        ("<", x, y, {x: (0, None), y: (None, 5)}, {x: (0, 4), y: (1, 5)}),
        ("=<", op("*", x, x), 50, {x: ANY}, {x: (-7, 7)}),
        ("<", op("*", x, x), 0, {x: ANY}, None),
        ("=", op("*", x, y), 12, {x: (0, None), y: ANY}, {x: (1, 12), y: (1, 12)}),
        ("=", op("*", 2, x), 7, {x: ANY}, None),
        ("=", op("^", z, 2), x, {x: (5, 265), z: (1, None)}, {z: (3, 16)}),
        ("=", op("^", x, 3), -(10**3000), {x: ANY}, {x: (-(10**1000), -(10**1000))}),
        ("=", op("^", 2, x), y, {x: (0, None), y: (5, 1000)}, {x: (3, 9)}),
        ("=", op("Div", x, 3), -2, {x: ANY}, {x: (-6, -4)}),
        ("=", op("Mod", x, 7), 3, {x: (4, 30)}, {x: (10, 24)}),
        ("=", op("Mod", x, -7), y, {x: ANY, y: ANY}, {y: (-6, 0)}),
        (">", op("Abs", x), 3, {x: (-2, None)}, {x: (4, None)}),
        ("=", op("Max", x, y), 5, {x: ANY, y: (0, 3)}, {x: (5, 5)}),
        ("=", op("Div", 1, x), 9, {x: (0, 1)}, {}),
        ("=", op("Mod", x, 0), 9, {x: (0, 1)}, {}),
        ("=", op("^", x, -1), 9, {x: (0, 1)}, {}),
        ("=", op("^", 2, x), 0, {x: (-3, 3)}, {x: (-3, -1)}),
    ],
)
def test_bounds_are_tightened(relation, left, right, bounds, expected):
    assert narrow(relation, left, right, bounds) == expected


def test_a_deep_sum():
    total = x
    for _ in range(5000):
        total = op("+", total, 1)
    assert narrow("=<", total, 0, {x: ANY}) == {x: (None, -5000)}
