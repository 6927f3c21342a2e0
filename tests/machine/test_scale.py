"""Work that must stay linear or in constant space. Quadratic behaviour here would run into the time limit."""

import pytest
from support import lines, module

import godelpy

pytestmark = pytest.mark.skipif(not godelpy.COMPILED, reason="too slow interpreted")

PROGRAM = """
BASE Tree. CONSTANT Leaf : Tree. FUNCTION Fork : Tree * Tree -> Tree.
PREDICATE Upto, Blanks, Total, Produce : Integer * List(Integer); Consume, Whole, Fill, Empty : List(Integer);
          Double : Integer * Tree * Tree; Loop, Late : Integer; Wait : Integer * Integer; Same : a * a;
          Pick : List(Integer) * Integer; Merge3 : List(Integer) * List(Integer);
          Grow : Integer * Set(Integer) * Set(Integer).
Upto(n,xs) <- IF n = 0 THEN xs = [] ELSE xs = [n|rest] & Upto(n-1,rest).
Blanks(n,xs) <- IF n = 0 THEN xs = [] ELSE xs = [_|rest] & Blanks(n-1,rest).
Total(0,[]).
Total(s,[x|xs]) <- s = x + t & Total(t,xs).
Produce(0,[]).
Produce(n,[n|xs]) <- n > 0 & Produce(n-1,xs).
DELAY Consume(xs) UNTIL NONVAR(xs); Whole(xs) UNTIL GROUND(xs); Wait(t,_) UNTIL NONVAR(t);
      Pick([_,_|_],_) UNTIL TRUE; Merge3(xs,ys) UNTIL NONVAR(xs) \\/ NONVAR(ys).
Consume([]).
Consume([_|xs]) <- Consume(xs).
Merge3([],_).
Merge3([_|xs],ys) <- Merge3(xs,ys).
Whole(_).
Empty([]).
Fill([]).
Fill([1|xs]) <- Fill(xs).
Double(n,t,u) <- IF n = 0 THEN u = t ELSE Double(n-1,Fork(t,t),u).
Loop(n) <- IF n > 0 THEN Late(n) & Loop(n-1).
Late(n) <- {Wait(t,_)} & t = n.
Wait(_,1). Wait(_,2).
Same(x,x).
Pick([],0). Pick([_],0).
Pick([_,x|xs],n) <- Pick([x|xs],n).
Grow(n,s,t) <- IF n = 0 THEN t = s ELSE Grow(n-1,{n|s},t).
"""


@pytest.fixture(scope="module")
def program():
    return module(PROGRAM, "Lists, Sets")


@pytest.mark.parametrize(
    "goal",
    [
        "Whole(xs) & Upto(300000,xs)",
        "Blanks(300000,xs) & Whole(xs) & Fill(xs)",
        "Upto(300000,xs) & 1 =< i =< 300000 & ~ Empty(xs) & Same(i,300000)",
        "Member(_,[1,2]) & Upto(300000,xs) & 1 =< i =< 300000 & Same([i|xs],ys) & xs ~= ys & Same(i,300000)",
        "Upto(200000,xs) & Total(s,xs) & s = 20000100000",
        "Blanks(50000,xs) & Total(s,xs) & Fill(xs) & s = 50000",
        "Blanks(200000,xs) & Pick(xs,0)",
        "Double(100,x,t) & Double(100,y,u) & t = u & Same(z,z) & z = t",
        "Grow(100000,{},s) & Size(s,100000)",
    ],
)
def test_linear_time(program, goal):
    assert lines(program, f": {goal}", timeout=20) == ["Yes"]


@pytest.mark.parametrize(
    "goal",
    [
        "Consume(xs) & Produce(3000000,xs)",
        "Merge3(xs,ys) & Produce(3000000,xs) & Same(ys,[])",
        "Loop(2000000)",
        "Member(_,[1,2]) & Loop(2000000)",
        "1 =< i =< 1000000 & 2^200 + i < 0 \\/ True",
    ],
)
def test_constant_space(program, goal):
    assert lines(program, f": {goal}", timeout=60, max_memory=30 << 20) == ["Yes"]


def test_memory_limit_leaves_the_program_usable(program):
    with pytest.raises(godelpy.LimitExceeded, match="memory"):
        program.ask(": Upto(10^9,xs) & Consume(xs)", max_memory=50 << 20)
    assert lines(program, "Upto(2,xs)") == ["xs = [2,1]"]


def test_wide_statements():
    size = 3000
    names = [f"x{n}" for n in range(size)]
    body = " & ".join(f"Same({a},{b})" for a, b in zip(names, names[1:], strict=False))
    program = module(
        f"PREDICATE Same : a * a; P : List(Integer). Same(x,x). P([{','.join(names)}]).\n"
        f"PREDICATE Q : Integer * Integer. Q(x0,x{size - 1}) <- {body}."
    )
    assert lines(program, "n : P(xs) & Length(xs,n)") == [f"n = {size}"]
    assert lines(program, "Q(1,y)") == ["y = 1"]


def test_a_long_run_of_facts_keeps_its_order_and_repeats():
    facts = " ".join(f'P({n % 7},"{n}").' for n in range(500))
    program = module(f'PREDICATE P : Integer * String. {facts} P(3,"3"). P(x,"rule") <- x = 3.', "Strings")
    expected = [f's = "{n}"' for n in [*range(3, 500, 7), 3, "rule"]]
    assert lines(program, "P(3,s)") == expected
    assert lines(program, 'P(x,"499")') == ["x = 2"]
