"""Random integer constraints over small boxes have exactly the solutions that trying every point finds."""

import random
from collections.abc import Callable
from itertools import islice, product
from typing import NamedTuple

import pytest
from constraints.fourier_motzkin import HOLDS
from support import module, seeds

import godelpy

PROGRAM = """
PREDICATE Same : Integer * Integer; Sum : Integer * Integer * Integer.
Same(x,x).
Sum(x,y,x + y).
"""
FUNCTIONS = {
    "({} + {})": lambda a, b: a + b,
    "({} - {})": lambda a, b: a - b,
    "(2 * {} + 3 * {})": lambda a, b: 2 * a + 3 * b,
    "({} * {})": lambda a, b: a * b,
    "({} * -2)": lambda a, _: a * -2,
    "(-{})": lambda a, _: -a,
    "({} ^ 2)": lambda a, _: a**2,
    "({} ^ 3)": lambda a, _: a**3,
    "Abs({})": lambda a, _: abs(a),
    "Sign({})": lambda a, _: (a > 0) - (a < 0),
    "Max({},{})": max,
    "Min({},{})": min,
    "({} Div 2)": lambda a, _: a // 2,
    "({} Div -3)": lambda a, _: a // -3,
    "({} Mod 3)": lambda a, _: a % 3,
    "({} Mod -2)": lambda a, _: a % -2,
    "({} Div (Abs({}) + 1))": lambda a, b: a // (abs(b) + 1),
    "({} Mod (Abs({}) + 1))": lambda a, b: a % (abs(b) + 1),
}
LINEAR = list(FUNCTIONS)[:3]
#: Boxes lie around zero, or where small integers or machine words end.
CENTRES = (0,) * 8 + (2**31, 2**60, -(2**60), 2**63)


class Part(NamedTuple):
    """A term or a formula, and its value at a point."""

    text: str
    at: Callable[[dict], int | bool]


class Problem:
    def __init__(self, seed, centres=CENTRES):
        self.rng = rng = random.Random(seed)
        self.functions = rng.choice((LINEAR, list(FUNCTIONS)))
        self.centre = rng.choice(centres)
        self.names = list("xyz"[: rng.randint(1, 3)])
        self.box = {name: self.interval() for name in self.names}

    def interval(self):
        low = self.centre + self.rng.randint(-4, 1)
        return range(low, low + self.rng.randint(1, 6))

    def term(self, names, depth, in_box=False):
        rng = self.rng
        if depth and rng.random() < 0.7:
            form, a, b = rng.choice(self.functions), self.term(names, depth - 1), self.term(names, depth - 1)
            return Part(form.format(a.text, b.text), lambda p: FUNCTIONS[form](a.at(p), b.at(p)))
        if rng.random() < 0.7:
            name = rng.choice(names)
            return Part(name, lambda p: p[name])
        number = self.centre * (in_box or rng.random() < 0.5) + rng.randint(-4, 4)
        return Part(f"({number})", lambda _: number)

    def atom(self, names):
        rng = self.rng
        a, b, c = (self.term(names, rng.choice((0, 1, 1, 2))) for _ in range(3))
        match rng.choice([*HOLDS, "=", "~=", "=<", "Same", "Sum", "range"]):
            case "Same":
                return Part(f"Same({a.text},{b.text})", lambda p: a.at(p) == b.at(p))
            case "Sum":
                return Part(f"Sum({a.text},{b.text},{c.text})", lambda p: a.at(p) + b.at(p) == c.at(p))
            case "range":
                a, b, c = (self.term(names, 0, in_box=True) for _ in range(3))
                return Part(f"{a.text} =< {b.text} < {c.text}", lambda p: a.at(p) <= b.at(p) < c.at(p))
            case relation:
                return Part(f"{a.text} {relation} {b.text}", lambda p: HOLDS[relation](a.at(p), b.at(p)))

    def bounds(self, name, values):
        low, high = values[0], values[-1]
        return self.rng.choice(
            (
                [f"{low} =< {name} =< {high}"],
                [f"{name} >= {low}", f"{name} =< {high}"],
                [f"{low - 1} < {name}", f"{high + 1} > {name}"],
                [f"2 * {name} >= {2 * low - 1}", f"0 - {name} >= {-high}"],
            )
        )

    def conjunction(self, parts, box):
        texts = [part.text for part in parts] + [text for name in box for text in self.bounds(name, box[name])]
        self.rng.shuffle(texts)
        return Part(" & ".join(texts), lambda p: all(part.at(p) for part in parts))

    def constraint(self, names):
        rng = self.rng
        if rng.random() < 0.7:
            return self.atom(names)
        a, b, c, values = self.atom(names), self.atom(names), self.atom(names), self.interval()
        inner = self.conjunction([self.atom([*names, "w", "w"]) for _ in range(rng.randint(1, 2))], {"w": values})
        count = rng.randint(0, 3)

        def witnesses(point):
            return sum(inner.at(point | {"w": w}) for w in values)

        return rng.choice(
            (
                Part(f"~ {a.text}", lambda p: not a.at(p)),
                Part(f"~ ({a.text} \\/ {b.text})", lambda p: not (a.at(p) or b.at(p))),
                Part(f"(IF {a.text} THEN {b.text} ELSE {c.text})", lambda p: b.at(p) if a.at(p) else c.at(p)),
                Part(f"~ SOME [w] ({inner.text})", lambda p: not witnesses(p)),
                Part(f"ALL [w] ({inner.text} -> {a.text})", lambda p: not witnesses(p) or a.at(p)),
                Part(f"(IF (SOME [w] ({inner.text})) THEN {a.text})", lambda p: not witnesses(p) or a.at(p)),
                Part(f"Size({{w : {inner.text}}},{count})", lambda p: witnesses(p) == count),
            )
        )

    def goal(self, box):
        parts = [self.constraint(self.names) for _ in range(self.rng.randint(1, 3))]
        return self.conjunction(parts, box)

    def solutions(self, goal):
        return [v for v in product(*self.box.values()) if goal.at(dict(zip(self.names, v, strict=True)))]

    def answers(self, program, text, most=None):
        """In order, with None for a floundered branch."""
        branches = program.query(f"{', '.join(self.names)} : {text}", timeout=20).branches()
        branches = islice(branches, most)
        return [tuple(branch.values()) if isinstance(branch, godelpy.Answer) else None for branch in branches]


@pytest.fixture
def program():
    return module(PROGRAM, "Sets, Lists")


def bounded(program, seed):
    problem = Problem(seed)
    goal = problem.goal(problem.box)
    found = problem.answers(program, goal.text)
    assert None not in found and sorted(found) == problem.solutions(goal), goal.text
    return bool(found)


def collected(program, seed):
    problem = Problem(seed)
    goal = problem.goal(problem.box)
    text = f"s = {{[{','.join(problem.names)}] : {goal.text}}}"
    found = [answer["s"] for answer in program.query(text, timeout=20)]
    assert found == [frozenset(problem.solutions(goal))], text
    return bool(found[0])


def committed(program, seed):
    problem = Problem(seed)
    goal = problem.goal(problem.box)
    found, solutions = problem.answers(program, f"{{{goal.text}}}"), problem.solutions(goal)
    assert len(found) == min(1, len(solutions)) and set(found) <= set(solutions), f"{{{goal.text}}}"
    return bool(found)


def with_alternatives(program, seed):
    """What one alternative learns must be forgotten before the next."""
    problem = Problem(seed)
    goal, a, b = problem.goal(problem.box), problem.atom(problem.names), problem.atom(problem.names)
    conjuncts = [goal.text, f"({a.text} \\/ {b.text})"]
    text = " & ".join(problem.rng.sample(conjuncts, 2))
    found = problem.answers(program, text)
    expected = [v for part in (a, b) for v in problem.solutions(Part("", lambda p, q=part: goal.at(p) and q.at(p)))]
    assert None not in found and sorted(found) == sorted(expected), text
    return bool(found)


def unbounded(program, seed):
    """With x unbounded a goal may flounder; if it does not, it has missed nothing."""
    problem = Problem(seed, centres=[0])
    goal = problem.goal({name: values for name, values in problem.box.items() if name != "x"})
    found = problem.answers(program, f"Same(x,x) & {goal.text}", 100)
    points = [v for v in found if v and all(type(number) is int for number in v)]
    assert len(set(points)) == len(points), goal.text
    assert all(goal.at(dict(zip(problem.names, v, strict=True))) for v in points), goal.text
    if len(points) == len(found) < 100:
        problem.box["x"] = range(-20, 20)
        assert set(problem.solutions(goal)) <= set(points), goal.text
    return bool(points)


@pytest.mark.parametrize("check", [bounded, collected, committed, with_alternatives, unbounded])
def test_against_brute_force(check, program, collector):
    solved = [check(program, seed) for seed in seeds(40, collector)]
    assert any(solved) and not all(solved)
