"""What the planner must do without being told, measured in tuples and rounds."""

from random import Random

import pytest
from support import lines, module

import godelpy

SIZE = 600 if godelpy.COMPILED else 80
CLOSURE = """
PREDICATE Edge, Path : Integer * Integer.
INPUT Edge.
Path(x,y) <- Edge(x,y).
"""
RULES = [
    "Path(x,z) <- Path(x,y) & Edge(y,z).",
    "Path(x,z) <- Edge(x,y) & Path(y,z).",
    "Path(x,z) <- Path(x,y) & Path(y,z).",
]


def chain(rule, size=SIZE):
    program = module(CLOSURE + rule)
    program.add("Edge", [(n, n + 1) for n in range(size)])
    return program


def counted(program, goal, **options):
    query = program.query(goal, **options)
    return query.count(), query.stats


@pytest.mark.parametrize("rule", RULES[:2])
@pytest.mark.parametrize("goal", ["Path(0,y)", f"Path(x,{SIZE})"])
def test_one_bound_call_is_linear(rule, goal):
    count, stats = counted(chain(rule), goal)
    assert (count, stats.strategy) == (SIZE, ("linear",))
    assert stats.derived <= 3 * SIZE + 5


@pytest.mark.parametrize("rule", RULES)
def test_many_bound_calls_cost_little_more_than_the_whole_relation(rule):
    size = SIZE // 3
    whole, _ = counted(chain(rule, size), "Path(x,y)")
    count, stats = counted(chain(rule, size), f"Member(k,[0]) & k =< x =< {size} & Path(x,y)")
    assert count == whole and stats.derived <= 3 * whole


def test_tables_last_until_the_data_changes():
    program = chain(RULES[0])
    assert counted(program, "Path(5,y)")[1].derived > 0
    assert counted(program, "Path(5,y)")[1].derived == 0
    program.add("Edge", [(SIZE, -1)])
    assert counted(program, "Path(5,y)")[0] == SIZE - 4


def test_a_badly_ordered_rule_costs_no_more():
    size = 50 * SIZE
    program = chain("PREDICATE Far : Integer * Integer. Far(a,d) <- Edge(a,b) & Edge(c,d) & Edge(b,c).", size)
    assert counted(program, "Far(a,d)", timeout=20)[0] == size - 2


def test_a_method_that_does_not_apply_says_why():
    query = chain(RULES[2], 5).query("Path(0,y)", strategy="linear")
    assert query.count() == 5 and query.stats.strategy == ("magic",)
    assert "more than one recursive call" in query.notes[0]


def test_counting_gives_way_when_its_labels_grow_too_long():
    program = module(
        """PREDICATE Up, Side, Level : Integer * Integer.
        Up(i,i+1) <- 0 =< i < 400. Side(-1,-1).
        Level(400,400).
        Level(x,y) <- Up(x,u) & Level(u,v) & Up(y,v).
        Level(x,y) <- Side(x,u) & Level(u,v) & Side(y,v)."""
    )
    query = program.query("Level(0,y)", strategy="counting")
    assert [answer["y"] for answer in query] == [0] and query.stats.strategy == ("magic",)


def test_a_tall_program():
    height = 1500 if godelpy.COMPILED else 300
    names = ", ".join(f"P{n}" for n in range(1, height + 1))
    rules = "".join(f"P{n}(x,y) <- P{n - 1}(y,x).\n" for n in range(1, height + 1))
    program = module(f"PREDICATE P0, {names} : Integer * Integer. INPUT P0.\n{rules}")
    program.add("P0", [(1, 2)])
    assert lines(program, f"P{height}(1,y)") == ["y = 2"]


ERRORS = """
PREDICATE N, Safe : Integer; Share, Fails, Head : Integer * Integer.
INPUT N.
Safe(x) <- N(x) & x ~= 0.
Share(x,q) <- Safe(x) & q = 6 Div x & N(q).
Fails(x,q) <- N(x) & q = 6 Div x.
Head(x, 6 Div x) <- Safe(x).
"""


@pytest.mark.parametrize("strategy", [s for s in godelpy.STRATEGIES if s != "top-down"])
def test_an_error_counts_only_if_the_written_order_reaches_it(strategy):
    program = module(ERRORS, strategy=strategy)
    program.add("N", [0, 2, 3])
    assert sorted(lines(program, "Share(x,q)")) == ["x = 2, q = 3", "x = 3, q = 2"]
    assert lines(program, "Share(0,q)") == lines(program, "Head(0,q)") == ["No"]
    with pytest.raises(godelpy.EvaluationError, match="Main.gd:8:"):
        lines(program, "Fails(x,q)")
    assert lines(program, "Fails(2,q)") == ["q = 3"]


def test_arithmetic_is_exact_across_the_edges_of_words():
    rng = Random(0)
    edges = [sign * (2**bits + nudge) for bits in (0, 15, 30, 31, 60, 63) for nudge in (-1, 0, 1) for sign in (1, -1)]
    pairs = {(rng.choice(edges), rng.choice(edges) or 1) for _ in range(300)}
    program = module("PREDICATE P : Integer * Integer. INPUT P.")
    program.add("P", pairs)
    goal = "P(a,b) & s = a + b & p = a * b * b - a & d = a Div b & m = a Mod b & n = Max(-a, Abs(b)) & a < s"
    expected = {(a, b, a + b, a * b * b - a, a // b, a % b, max(-a, abs(b))) for a, b in pairs if b > 0}
    for strategy in "auto", "top-down":
        assert {tuple(answer.values()) for answer in program.query(goal, strategy=strategy)} == expected


def test_top_down_code_is_called_once_for_each_input_after_the_literals_to_its_left(capsys):
    program = module(
        """PREDICATE E : Integer * Integer; Say, P : Integer. EVALUATE P BY BottomUp.
        E(1,1). E(1,2). E(2,1). E(3,9).
        Say(n) <- WriteInteger(StdOut,n).
        P(y) <- E(x,y) & y < 5 & Say(x) & x = 1.""",
        "NumbersIO",
    )
    assert sorted(lines(program, "P(y)")) == ["y = 1", "y = 2"]
    assert capsys.readouterr().out in ("1", "12")
