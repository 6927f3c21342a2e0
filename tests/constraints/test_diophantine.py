import random
from itertools import combinations, product
from math import gcd

import pytest

from constraints import fourier_motzkin as fm
from godelpy.constraints import diophantine


def solve(equations):
    return diophantine.solve(equations, lambda: None)


def determinant(matrix):
    if not matrix:
        return 1
    minors = ([row[:j] + row[j + 1 :] for row in matrix[1:]] for j in range(len(matrix)))
    return sum((-1) ** j * matrix[0][j] * determinant(minor) for j, minor in enumerate(minors))


def rank_and_divisor(matrix):
    """The rank, and the gcd of the minors of that size."""
    for size in range(len(matrix), 0, -1):
        choices = product(combinations(matrix, size), combinations(range(len(matrix[0])), size))
        if divisor := gcd(*(determinant([[row[j] for j in js] for row in rows]) for rows, js in choices)):
            return size, divisor
    return 0, 1


def test_solvability_agrees_with_the_minors():
    """There is an integer solution exactly when the constants change neither the rank nor the divisor."""
    rng = random.Random(0)
    for _ in range(1500):
        width = rng.randint(1, 5)
        rows = [
            [rng.choice([0, 0, 1, 2, -2, 3, 4, -6, 9, 10]) for _ in range(width + 1)] for _ in range(rng.randint(1, 3))
        ]
        solvable = rank_and_divisor(rows) == rank_and_divisor([row[1:] for row in rows])
        assert (solve([(dict(enumerate(row[1:])), row[0]) for row in rows]) is not None) == solvable, rows


def test_fixed_variables_agree_with_brute_force():
    rng = random.Random(1)
    box = [dict(zip("xyz", values, strict=True)) for values in product(range(-3, 4), repeat=3)]
    for _ in range(150):
        equations = [
            ({x: rng.randint(-3, 3) for x in rng.sample("xyz", rng.randint(1, 3))}, rng.randint(-4, 4))
            for _ in range(rng.randint(1, 3))
        ]
        system = [(terms, "=", constant) for terms, constant in equations]
        points = [point for point in box if all(fm.holds(equation, point) for equation in system)]
        if points:
            assert solve(equations) == {x: points[0][x] for x in "xyz" if fm.fixed_value(system, x) is not None}


@pytest.mark.parametrize("height", [20, 30])
def test_dense_systems(height):
    rng = random.Random(height)
    point = {x: rng.randint(-99, 99) for x in range(30)}
    rows = [{x: rng.randint(-9, 9) for x in point} for _ in range(height)]
    equations = [(row, sum(c * point[x] for x, c in row.items())) for row in rows]
    assert solve(equations) == (point if height == 30 else {})
    first, constant = equations[0]
    assert solve([*equations, (first | {"u": 2, "v": 4}, constant + 1)]) is None


def test_a_long_chain():
    chain = [({i: 1, i + 1: -1}, 2) for i in range(5000)]
    assert solve(chain) == {}
    assert solve([*chain, ({5000: 1}, 0)]) == {i: 2 * (5000 - i) for i in range(5001)}
    assert solve([*chain, ({0: 1, 5000: 1}, 1)]) is None
