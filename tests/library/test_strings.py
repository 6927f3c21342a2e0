"""Strings, beside Python's."""

import operator
import random

import pytest
from support import seeds

from godelpy import EvaluationError

IMPORTS = "Strings"

COMPARISONS = {"<": operator.lt, ">": operator.gt, "=<": operator.le, ">=": operator.ge}


@pytest.mark.parametrize("seed", seeds(30))
def test_operations_agree_with_python(program, solve, seed):
    rng = random.Random(seed)
    s, t = ("".join(rng.choices('aaB é"\\\n\uffff\N{GRINNING FACE}', k=rng.randrange(5))) for _ in range(2))
    codes = [ord(character) for character in s]
    assert solve("u", "u = s ++ t", s=s, t=t) == [s + t]
    assert solve("t", "u = s ++ t", s=s, u=s + t) == [t]
    assert solve("s", "u = s ++ t", t=t, u=s + t) == [s]
    assert solve("s", "u = s ++ _", u=t) == [t[:n] for n in range(len(t) + 1)]
    assert solve("n", "Width(s, n)", s=s) == [len(s)]
    assert solve("codes", "StringInts(s, codes)", s=s) == [codes]
    assert solve("s", "StringInts(s, codes)", codes=codes) == [s]
    for sign, compare in COMPARISONS.items():
        for other in s, t:
            assert program.ask(f'"" ++ s {sign} t', {"s": s, "t": other}) == compare(s, other)
    for n in range(-1, 6):
        fits = 0 <= n <= len(s)
        assert solve("t", "FirstSubstring(s, n, t)", s=s, n=n) == [s[:n]] * fits
        assert solve("t", "LastSubstring(s, n, t)", s=s, n=n) == [s[len(s) - n :]] * fits
    for whole in s, s + t, t + s:
        assert solve("n", "FirstSubstring(s, n, t)", s=whole, t=t) == [len(t)] * whole.startswith(t)
        assert solve("n", "LastSubstring(s, n, t)", s=whole, t=t) == [len(t)] * whole.endswith(t)
    printed = next(program.query('t = s ++ ""', {"s": s})).texts["t"]
    assert solve("t", f"t = {printed}") == [s]


@pytest.mark.parametrize(
    "goal",
    [
        's < "a"',
        '"a" >= s',
        "Width(s, 0)",
        "StringInts(s, [97, c])",
        'FirstSubstring(s, 1, "a")',
        'FirstSubstring("a", n, t)',
        'LastSubstring(s, 1, "a")',
        'LastSubstring("a", n, t)',
        'u = s ++ "a"',
    ],
)
def test_a_call_without_its_inputs_waits(run, goal):
    assert run(goal) == "Floundered"


@pytest.mark.parametrize("code", [-1, 0xD800, 0x110000, 10**30])
def test_a_number_that_is_no_character_is_an_error(solve, code):
    with pytest.raises(EvaluationError, match=f"<goal>:1:1: .*{code} is not the code of a character"):
        solve("s", "StringInts(s, [code])", code=code)
