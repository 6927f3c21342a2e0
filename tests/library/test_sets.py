"""Sets and Aggregates, beside Python's sets."""

import random
from fractions import Fraction
from itertools import combinations

import pytest
from support import seeds

from godelpy import ProgramError, Term

IMPORTS = "Aggregates, Strings"
STATEMENTS = """
BASE Shape.
CONSTANT Dot : Shape.
FUNCTION Box, Ring : Integer -> Shape.
"""


def some_set(rng):
    return frozenset(rng.choices([-2, 0, 1, 3, 5, 2**70], k=rng.randrange(6)))


@pytest.mark.parametrize("seed", seeds(30))
def test_operations_agree_with_python(program, solve, seed):
    rng = random.Random(seed)
    r, s, t, x = some_set(rng), some_set(rng), some_set(rng), rng.randrange(-2, 6)
    assert solve("u", "u = r + s * t + {}", r=r, s=s, t=t) == [r | s & t]
    assert solve("u", "u = r \\ s + t", r=r, s=s, t=t) == [r - (s | t)]
    assert solve("u", "u = {x|s}", x=x, s=s) == [s | {x}]
    assert solve("u", "u = {y : y In r & ~ y In s}", r=r, s=s) == [r - s]
    assert solve("n", "Size(s, n)", s=s) == [len(s)]
    assert solve("x", "x In s", s=s) == sorted(s)
    assert program.ask("x In s", {"x": x, "s": s}) == (x in s)
    for left, right in (r, s), (r & s, s), (s, s):
        for relation, holds in ("Subset", left <= right), ("StrictSubset", left < right), ("=", left == right):
            assert program.ask(f"r {relation} s", {"r": left, "s": right}) == holds
    subsets = [frozenset(c) for c in sorted(c for n in range(len(s) + 1) for c in combinations(sorted(s), n))]
    assert solve("r", "r Subset s", s=s) == subsets
    assert solve("r", "r StrictSubset s", s=s) == [subset for subset in subsets if subset != s]


@pytest.mark.parametrize("seed", seeds(5))
def test_earlier_versions_of_a_set_stay_as_they_were(solve, seed):
    rng, versions = random.Random(seed), [frozenset()]
    steps = ["s0 = {}"]
    for n in range(1, 60):
        old, x = rng.randrange(max(0, n - 4), n), rng.randrange(40)
        adding = rng.random() < 0.8
        steps.append(f"s{n} = {{{x}|s{old}}}" if adding else f"s{n} = s{old} \\ {{{x}}}")
        versions.append(versions[old] | {x} if adding else versions[old] - {x})
    rng.shuffle(steps)
    assert solve("all", " & ".join([f"all = [{','.join(f's{n}' for n in range(60))}]", *steps])) == [versions]


@pytest.mark.parametrize(
    ("goal", "expected"),
    [
        ('s = {"b","B","","ab","a"}', 's = {"","B","a","ab","b"}'),
        ("s = {[2],[1,2],[],[1]}", "s = {[],[1],[1,2],[2]}"),
        ("s = {{2},{2,1},{},{1},{1,2,2}}", "s = {{},{1},{1,2},{2}}"),
        ("s = {Ring(1),Dot,Box(10),Box(9)}", "s = {Box(9),Box(10),Dot,Ring(1)}"),
        ("s = Inc(1, Inc(1, Null))", "s = {1}"),
        ("{x,y} = {1,2}", "x = 1, y = 2; x = 2, y = 1"),
        ("{x,1} = {1}", "x = 1"),
        ("{x} = {1,2}", "No"),
        ("x : x In s & s = {y, 1} & y = 2", "x = 1; x = 2"),
        ("1 In s", "Floundered"),
        ("{} Subset s", "Floundered"),
        ("{} StrictSubset s", "Floundered"),
        ("Size(s, 0)", "Floundered"),
        ("Total({}, t)", "t = 0"),
        ("Least({}, x) \\/ Greatest({}, x)", "No"),
        ("Total(s, 0)", "Floundered"),
        ("Least(s, 0)", "Floundered"),
        ("Greatest(s, 0)", "Floundered"),
    ],
)
def test_order_matching_and_waiting(run, goal, expected):
    assert run(goal) == expected


@pytest.mark.parametrize("seed", seeds(20))
def test_aggregates_agree_with_python(program, solve, seed):
    rng = random.Random(seed)
    pairs = {(rng.randrange(-3, 4), rng.choice("abcd")) for _ in range(rng.randrange(1, 9))}
    keyed, total = {Term("Per", pair) for pair in pairs}, sum(value for value, _ in pairs)
    assert solve("x", "Total(s, x)", s=keyed) == [total]
    assert solve("x", "Least(s, x)", s=keyed) == [Term("Per", min(pairs))]
    assert solve("x", "Greatest(s, x)", s=keyed) == [Term("Per", max(pairs))]


def test_means(program):
    numbers = program.extended("IMPORT Numbers.")
    assert [a["x"] for a in numbers.query("Mean({1 Per 1, 1 Per 2, 3 Per 3}, x)")] == [Fraction(5, 3)]
    assert [a["x"] for a in numbers.query("Mean({1.0 Per 1, 2.5 Per 2}, x)")] == [1.75]
    assert [a["x"] for a in numbers.query("Total({1.0E+20 Per 1, 1.0 Per 2, -1.0E+20 Per 3}, x)")] == [1.0]
    assert not numbers.ask("Mean({}, x)")


@pytest.mark.parametrize("goal", ['Total({"a" Per 1}, x)', "Total({1, 2}, x)", "Mean({1 Per 1}, x)"])
def test_an_aggregate_of_the_wrong_type_is_rejected(program, goal):
    with pytest.raises(ProgramError, match=r"error\[type\]"):
        program.query(goal)
