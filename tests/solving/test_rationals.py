"""The answers to random linear constraints are their projections, as Fourier-Motzkin elimination finds them."""

import random
import re
from fractions import Fraction
from itertools import product

import pytest
from constraints.fourier_motzkin import covered, fixed_value, implies, project, satisfiable
from support import lines, module, seeds

PROGRAM = """
PREDICATE Number : Rational; Below : Rational * Rational.
Number(_).
Below(x,y) <- x < z & z < y.
"""
NAMES = "xyzw"


def random_constraint(rng, names):
    """Its text, and the constraint as the oracle takes it."""
    x, y = rng.choice(names), rng.choice(names)
    if x != y and rng.random() < 0.2:
        text, relation = rng.choice(((f"{x} = {y}", "="), (f"Below({x},{y})", "<"), (f"{x} =< {y}", "=<")))
        return text, ({x: 1, y: -1}, relation, 0)
    terms = {name: Fraction(rng.choice((1, 1, -1, -1, 2, -3)), rng.choice((1, 1, 1, 2))) for name in {x: 0, y: 0}}
    if rng.random() < 0.2:
        terms[rng.choice(names)] = Fraction(1)
    relation, constant = rng.choice(("=", "<", ">", "=<", "=<", ">=", ">=")), rng.choice((0, 0, 0, 1, -1, 2))
    left, right = [], [str(constant)]
    for name, c in terms.items():
        side, c = rng.choice(((left, c), (right, -c)))
        side.append(rng.choice((f"({c}) * {name}", f"{name} / ({1 / c})")))
    return f"{' + '.join(left) or 0} {relation} {' + '.join(right)}", (terms, relation, constant)


def read_constraint(text):
    """A binding or a constraint of an answer."""
    left, relation, right = re.split(" (=<|>=|<|>|=) ", text)
    terms = {}
    for side, sign in ((left, 1), (right, -1)):
        for summand in side.replace(" - ", " + -").split(" + "):
            minus, number, name = re.fullmatch(r"(-?)([\d/]*)(?: \* )?([a-z]?)", summand).groups()
            terms[name] = terms.get(name, 0) + sign * Fraction(minus + (number or "1"))
    constant = -terms.pop("", 0)
    return terms, relation, constant


def check_answer(line, system, shown):
    texts = [] if line == "Yes" else line.split(", ")
    printed = list(map(read_constraint, texts))
    assert all(set(terms) <= set(shown) for terms, _, _ in printed), "a variable is not projected away"
    assert all(implies(system, constraint) for constraint in printed), "a solution is lost"
    assert covered(printed, project(system, shown)), "a point is no solution"
    assert not any(implies(printed[:n] + printed[n + 1 :], c) for n, c in enumerate(printed)), "one is redundant"
    for name in shown:
        value = fixed_value(system, name)
        assert value is None or f"{name} = {value}" in texts, f"{name} is not bound"


def projections(program, seed):
    """Some conjuncts are disjunctions, so that each answer but the first follows backtracking."""
    rng = random.Random(seed)
    names = NAMES[: rng.randint(1, 4)]
    shown = rng.sample(names, rng.randint(1, len(names)))
    conjuncts = [
        [random_constraint(rng, names) for _ in range(rng.choice((1, 1, 1, 2)))] for _ in range(rng.randint(1, 6))
    ]
    body = [f"Number({name})" for name in names] + [f"({disjunction(conjunct)})" for conjunct in conjuncts]
    goal = f"{', '.join(shown)} : {' & '.join(body)}"
    systems = list(filter(satisfiable, ([c for _, c in branch] for branch in product(*conjuncts))))
    found = [line for line in lines(program, goal, timeout=20) if line != "No"]
    try:
        for line, system in zip(found, systems, strict=True):
            check_answer(line, system, shown)
    except Exception as failure:
        failure.add_note(f"{goal}\n{found}")
        raise
    return bool(found)


def disjunction(constraints):
    return " \\/ ".join(text for text, _ in constraints)


def negated(program, seed):
    rng = random.Random(seed)
    texts, system = zip(*(random_constraint(rng, NAMES[:3]) for _ in range(rng.randint(2, 7))), strict=True)
    goal = f"v > 0 & ~ SOME [x,y,z] ({' & '.join(texts)}) & v < 1"
    solvable = satisfiable(system)
    assert lines(program, goal, timeout=20) == ["No" if solvable else "v > 0, v < 1"], goal
    return solvable


@pytest.fixture
def program():
    return module(PROGRAM, "Rationals")


@pytest.mark.parametrize("check", [projections, negated])
def test_against_elimination(check, program, collector):
    solved = [check(program, seed) for seed in seeds(40, collector)]
    assert any(solved) and not all(solved)
