import random
from fractions import Fraction

import pytest

from constraints import fourier_motzkin as fm
from godelpy.constraints.display import show_constraint
from godelpy.constraints.simplex import Store

X, Y, Z = range(3)
RELATIONS = ["=", "~=", "<", ">", *["=<", ">="] * 3]


def store_of(size, constraints=(), poll=lambda: None):
    store = Store(poll)
    assert [store.new_variable() for _ in range(size)] == list(range(size))
    assert all(store.post(*constraint) for constraint in constraints)
    return store


def random_constraint(rng, size, relations=RELATIONS):
    """Small numbers, so that constraints often meet in the same points."""
    chosen = rng.sample(range(size), rng.randint(1, min(size, 3)))
    coefficients = {x: rng.choice([1, 1, 1, -1, -1, -1, 2, -2, 0, Fraction(1, 2)]) for x in chosen}
    return coefficients, rng.choice(relations), rng.choice([0, 0, 0, 0, 1, 1, -1, 2, Fraction(1, 2)])


def shown(store, variables):
    return [
        show_constraint({"xyz"[x]: c for x, c in terms.items()}, relation, constant)
        for terms, relation, constant in store.project(variables)
    ]


@pytest.mark.parametrize("seed", range(24))
def test_posting_and_undoing_agree_with_fourier_motzkin(seed):
    rng = random.Random(seed)
    size = rng.randint(2, 4)
    store, posted, fixed, history = store_of(size), [], {}, []
    for _ in range(16):
        if history and rng.random() < 0.15:
            del history[rng.randrange(len(history)) + 1 :]
            mark, posted, fixed = history.pop()
            store.undo(mark)
        constraint, mark = random_constraint(rng, size), store.mark()
        succeeded = store.post(*constraint)
        assert succeeded == fm.satisfiable([*posted, constraint])
        if not succeeded:
            store.undo(mark)
            assert store.take_fixed() == []
            continue
        history.append((mark, posted, fixed))
        posted, news = [*posted, constraint], store.take_fixed()
        expected = {x: fm.fixed_value(posted, x) for x in range(size) if x not in fixed}
        assert news == [(x, value) for x, value in expected.items() if value is not None]
        assert all(type(value) is int or value.denominator > 1 for _, value in news)
        fixed = fixed | dict(news)


@pytest.mark.parametrize("seed", range(150))
def test_projection_is_exact_and_irredundant(seed):
    rng = random.Random(seed)
    size = rng.randint(2, 4)
    store, posted = store_of(size), []
    for _ in range(rng.randint(2, 7)):
        constraint, mark = random_constraint(rng, size, [*RELATIONS, "~=", "=<", ">="]), store.mark()
        if store.post(*constraint):
            posted.append(constraint)
        else:
            store.undo(mark)
    variables, mark = rng.sample(range(size), rng.randint(1, size)), store.mark()
    answer = store.project(variables)
    assert store.mark() == mark and store.project(variables) == answer
    mentioned = {*variables, *(x for terms, _, _ in answer for x in terms)}
    assert mentioned == set(variables) or any(relation == "~=" for _, relation, _ in posted)
    assert all(fm.implies(posted, constraint) for constraint in answer)
    assert fm.covered(answer, fm.project(posted, mentioned))
    assert not any(fm.implies(answer[:i] + answer[i + 1 :], c) for i, c in enumerate(answer))
    assert answer == sorted(answer, key=lambda constraint: constraint[1] != "=")


def test_implied_equalities_fix_variables():
    store = store_of(2, [({X: 1, Y: 1}, "=<", 2), ({X: 1}, ">=", 1), ({Y: 1}, ">=", 1)])
    assert store.take_fixed() == [(X, 1), (Y, 1)]
    mark = store.mark()
    assert store.post({X: 1}, "=", 1) and store.mark() == mark and store.take_fixed() == []
    assert not store.post({X: 1}, "=", Fraction(1, 2))


def test_implied_equality_contradicts_a_disequality():
    store = store_of(2, [({X: 1, Y: -1}, "~=", 0), ({X: 1, Y: -1}, "=<", 0)])
    assert not store.post({X: 1, Y: -1}, ">=", 0)


def test_undo_frees_variables_and_forgets_what_was_fixed():
    store = store_of(1, [({X: 2}, "=", 1)])
    mark = store.mark()
    assert store.post({store.new_variable(): 1}, "=", 3)
    store.undo(mark)
    assert store.take_fixed() == [(X, Fraction(1, 2))]
    assert store.new_variable() == Y and store.project([Y]) == []
    store.undo(0)
    assert store.new_variable() == X and store.project([X]) == []


BETWEEN = [({X: 1, Z: -1}, "=<", 0), ({Z: 1, Y: -1}, "=<", 0)]


@pytest.mark.parametrize(
    ("constraints", "expected"),
    [
        ([({X: 3}, ">=", 7), ({X: 1}, ">", 1)], ["x >= 7/3"]),
        ([({X: -2, Y: -4}, ">=", -8)], ["x + 2 * y =< 4"]),
        ([({X: 1}, ">", 0), ({Y: 1, Z: -1}, "=", 1), ({Z: 1, X: -1}, "=", 0)], ["x - y = -1", "x > 0"]),
        ([({X: 1}, ">=", 0), ({X: 1}, "~=", 0), ({X: 1}, "~=", -1)], ["x > 0"]),
        ([({X: 1, Z: -1}, "~=", 0)], []),
        (BETWEEN, ["x =< y"]),
        ([*BETWEEN, ({X: 1, Y: 1, Z: -2}, "~=", 0)], ["x < y"]),
        ([*BETWEEN, ({X: 1, Y: -1}, "<", 0), ({Z: 1}, "~=", 0)], ["x < y"]),
        ([*BETWEEN, ({Z: 1}, "~=", 0)], ["z ~= 0", "x =< z", "y >= z"]),
    ],
)
def test_projections_read_well(constraints, expected):
    assert shown(store_of(3, constraints), [X, Y]) == expected


def test_show_constraint():
    assert show_constraint({"x": -1, "y": Fraction(-1, 2), "z": 0}, "<", -3) == "-x - 1/2 * y < -3"
    assert show_constraint({"x": 1, "y": -1}, "~=", 0) == "x ~= y"
    assert show_constraint({}, "=", 0) == "0 = 0"


def test_a_dense_system_squeezed_to_a_point():
    rng = random.Random(1)
    point = [rng.randint(-9, 9) for _ in range(15)]
    rows = [{x: rng.randint(-9, 9) for x in range(15)} for _ in range(30)]
    rows.append({x: -sum(row[x] for row in rows) for x in range(15)})
    store = store_of(15, [(row, "=<", sum(c * point[x] for x, c in row.items())) for row in rows])
    assert store.take_fixed() == list(enumerate(point))


def test_a_long_lived_store_agrees_with_fresh_ones():
    """Systems too large for elimination: the verdicts may not depend on the order of posting."""
    rng = random.Random(2)
    for _ in range(25):
        store, posted, fixed = store_of(7), [], {}
        for _ in range(40):
            constraint, mark = random_constraint(rng, 7, [*RELATIONS, *["=<", ">="] * 4]), store.mark()
            if store.post(*constraint):
                posted.append(constraint)
                fixed.update(store.take_fixed())
            else:
                store.undo(mark)
                assert not store_of(7, rng.sample(posted, len(posted))).post(*constraint)
        assert dict(store_of(7, rng.sample(posted, len(posted))).take_fixed()) == fixed


def test_a_running_sum_does_little_work():
    size = 2000
    sums = [({2 * i: 1, 2 * i + 1: -1, 2 * i + 2: -1}, "=", 0) for i in range(size)]
    store = store_of(2 * size + 1, sums)
    assert sum(len(row.terms) for row in store.tableau.rows.values()) < 10 * size
    assert all(store.post({2 * i + 1: 1}, "=", 1) for i in range(size)) and store.post({2 * size: 1}, "=", 0)
    assert store.mark() < 20 * size
    assert store.take_fixed()[0] == (0, size)


def test_tightening_bounds_does_not_grow_the_tableau():
    store = store_of(1, [c for i in range(100) for c in (({X: 1}, ">", i), ({X: 1}, "=<", 999 - i))])
    assert len(store.tableau.rows) <= 3
    assert shown(store, [X]) == ["x > 99", "x =< 900"]


def test_the_store_survives_an_interruption():
    def poll():
        if armed:
            raise TimeoutError

    armed = False
    store = store_of(300, [({i: 1, i + 1: -1}, "=", 1) for i in range(299)], poll)
    mark, armed = store.mark(), True
    with pytest.raises(TimeoutError):
        store.post({0: 1}, "=", 0)
    armed = False
    store.undo(mark)
    assert store.post({299: 1}, "=", 0)
    assert store.take_fixed() == [(i, 299 - i) for i in range(300)]
