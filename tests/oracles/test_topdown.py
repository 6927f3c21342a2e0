"""The reference interpreter, on small programs whose answers follow from the language's rules."""

import pytest

from oracles.module import Delay, Goal, Program, Statement
from oracles.syntax import (
    ANY,
    BAR,
    FALSE,
    NIL,
    TRUE,
    All,
    Commit,
    If,
    Iff,
    Implies,
    Not,
    Or,
    Some,
    Var,
    atom,
    conjoin,
    fn,
    make_list,
)
from oracles.topdown import solve

a, b, k, t, u, x, y, z = map(Var, "abktuxyz")


def calls(names):
    return [lambda *args, name=name: atom(name, *args) for name in names.split()]


eq, differ, less, nonvar, ground = calls("= ~= < NONVAR GROUND")
N, Late, LateOnce, Either, Twin, Head, Hidden, Member = calls("N Late LateOnce Either Twin Head Hidden Member")
Labels, Bars, Choose, Before, Guard, First = calls("Labels Bars Choose Before Guard First")
Inner, Twice, Kind, Rising, Half, Relay, Loop = calls("Inner Twice Kind Rising Half Relay Loop")


def rule(head, *body):
    return Statement(head, conjoin(*body))


def braces(*body, label=None):
    return Commit(conjoin(*body), label)


def bar(*guard):
    return braces(*guard, label=BAR)


def either(*parts):
    return Or(parts)


def goal(*body, only=None):
    return Goal(conjoin(*body), only)


STATEMENTS = (
    *(rule(N(n)) for n in (1, 2, 3)),
    *(rule(Late(ANY, n)) for n in (1, 2)),
    *(rule(LateOnce(ANY, n), bar()) for n in (1, 2)),
    *(rule(Either(ANY, ANY, n)) for n in (1, 2)),
    *(rule(Choose(n), bar()) for n in (1, 2)),
    rule(Twin(ANY, ANY)),
    rule(Head(make_list([x], ANY), x)),
    rule(Hidden(), Late(ANY, ANY)),
    rule(Member(x, make_list([x], ANY))),
    rule(Member(x, make_list([ANY], t)), Member(x, t)),
    rule(Labels(1), braces(label=1)),
    rule(Labels(2)),
    rule(Labels(3), braces(label=1)),
    rule(Labels(4), braces(label=2)),
    rule(Labels(5), braces(label=2)),
    rule(Bars(1), bar()),
    rule(Bars(2)),
    rule(Bars(3), bar()),
    rule(Before(x), N(x), braces(less(1, x), label=1)),
    rule(Before(9), braces(label=1)),
    rule(Guard(y), bar(N(x), less(1, x)), Member(y, make_list([x, fn("*", 10, x)]))),
    rule(Guard(9), bar()),
    rule(First(x), braces(N(x))),
    rule(Inner(x, y), N(x), braces(N(y))),
    rule(Twice(x, y), braces(N(x), label=1), braces(N(y), less(y, x), label=1)),
    rule(Kind(x, 1), bar(less(x, 10))),
    rule(Kind(x, 2), bar(less(x, 100))),
    rule(Rising(NIL)),
    rule(Rising(make_list([ANY]))),
    rule(Rising(make_list([a, b], t)), less(a, b), Rising(make_list([b], t))),
    rule(Half(1), Hidden()),
    rule(Half(2)),
    rule(Relay(ANY, 0)),
    rule(Loop(), Loop()),
)
DELAYS = (
    *(Delay(call(t, ANY), nonvar(t)) for call in (Late, LateOnce, Relay)),
    Delay(Either(a, b, ANY), either(nonvar(a), nonvar(b))),
    Delay(Twin(x, x), atom("TRUE")),
    Delay(Head(t, ANY), ground(t)),
    Delay(Member(ANY, t), nonvar(t)),
    Delay(Rising(make_list([ANY])), atom("TRUE")),
    Delay(Rising(make_list([a, b], ANY)), conjoin(nonvar(a), nonvar(b))),
)
PROGRAM = Program({}, STATEMENTS, DELAYS)
GO = eq(t, 0)

WAITING = [
    (goal(Late(t, a), Late(t, b), GO, only=(a, b)), "a = 1, b = 1; a = 1, b = 2; a = 2, b = 1; a = 2, b = 2"),
    (goal(Late(t, x), either(GO, eq(t, 1)), only=(x,)), "x = 1; x = 2; x = 1; x = 2"),
    (goal(Late(t, x), eq(t, u), eq(u, 0), only=(x,)), "x = 1; x = 2"),
    (goal(either(conjoin(Late(t, x), FALSE), eq(x, 7)), GO, only=(x,)), "x = 7"),
    (goal(Either(a, b, x), eq(make_list([a, b]), make_list([0, 0])), only=(x,)), "x = 1; x = 2"),
    (goal(Twin(a, b)), "Floundered"),
    (goal(Twin(a, b), eq(a, b)), "b = a"),
    (goal(Twin(a, b), eq(a, 1), eq(b, 2)), "a = 1, b = 2"),
    (goal(Twin(a, make_list([a]))), "Yes"),
    (goal(Head(make_list([1, y]), x)), "Floundered"),
    (goal(Head(make_list([1], t), x), eq(t, make_list([y])), eq(y, 2)), "t = [2], x = 1, y = 2"),
    (goal(Rising(make_list([1], t))), "Floundered"),
    (goal(Rising(make_list([2, 1], t))), "No"),
    (goal(either(Late(ANY, x), eq(x, 9))), "Floundered; x = 9"),
    # What Relay wakes runs before the literal that was woken with Relay, though that one is older.
    (
        goal(Relay(t, u), Late(t, a), Late(u, b), GO, only=(a, b)),
        "a = 1, b = 1; a = 2, b = 1; a = 1, b = 2; a = 2, b = 2",
    ),
    (goal(eq(x, make_list([1], x))), "No"),
    (goal(differ(make_list([1, x]), make_list([2, y]))), "Yes"),
    (goal(differ(x, y), eq(x, make_list([1], t)), eq(y, make_list([1], t))), "No"),
    (goal(differ(x, make_list([ANY], ANY)), either(eq(x, make_list([y], t)), eq(x, NIL))), "x = []"),
    (goal(differ(make_list([x, x]), make_list([ANY, 1]))), "Floundered"),
]
NEGATION = [
    (goal(Not(N(x)), eq(x, 7)), "x = 7"),
    (goal(Not(N(x))), "Floundered"),
    (goal(Not(N(ANY))), "No"),
    (goal(Not(Hidden())), "Floundered"),
    (goal(Not(Hidden()), FALSE), "No"),
    (goal(Not(Half(ANY))), "No"),
    (goal(If(less(0, x), eq(y, 1), eq(y, 2)), eq(x, -4), only=(y,)), "y = 2"),
    (goal(If(Some((x,), N(x)), eq(y, 1), eq(y, 2))), "y = 1"),
    (goal(If(Hidden(), eq(y, 1), eq(y, 2))), "Floundered"),
    (goal(If(Half(x), eq(y, x), eq(y, 0), (x,))), "Floundered; y = 2"),
    (goal(If(conjoin(N(x), less(5, x)), FALSE, eq(x, 0), (x,))), "x = 0"),
    (goal(All((x,), Implies(N(x), less(x, y))), Member(y, make_list([3, 4]))), "y = 4"),
    (goal(Implies(N(x), less(x, 2)), Member(x, make_list([1, 2, 7]))), "x = 1; x = 7"),
    (goal(Iff(N(x), less(x, 3)), Member(x, make_list([0, 1, 3, 7]))), "x = 1; x = 7"),
]
COMMITS = [
    (goal(Labels(x)), "x = 1; x = 2; x = 4"),
    (goal(Bars(x)), "x = 1; x = 2"),
    (goal(Before(x)), "x = 2; x = 3"),
    (goal(Guard(y)), "y = 2; y = 20"),
    (goal(Inner(x, y)), "x = 1, y = 1; x = 2, y = 1; x = 3, y = 1"),
    (goal(Twice(x, y)), "x = 2, y = 1"),
    (goal(bar(N(x)), N(y), less(1, y)), "x = 1, y = 2; x = 1, y = 3"),
    (goal(braces(N(x), label=1), Bars(y), braces(label=1)), "x = 1, y = 1; x = 1, y = 2"),
    (goal(differ(x, 1), Choose(x)), "x = 2"),
    (goal(First(x), eq(x, 2)), "No"),
    (goal(Not(Some((x,), conjoin(First(x), eq(x, 2))))), "No"),
    (goal(If(First(x), eq(y, x), eq(y, 0), (x,))), "y = 1; y = 2; y = 3"),
    (goal(braces(If(N(x), eq(y, x), TRUE, (x,)))), "y = 1"),
    (goal(braces(N(x), Not(Hidden()))), "Floundered; Floundered; Floundered"),
    (goal(braces(Late(t, x)), GO, only=(x,)), "x = 1"),
    (goal(braces(Late(t, x)), N(y), GO, only=(x, y)), "x = 1, y = 1; x = 1, y = 2; x = 1, y = 3"),
    (goal(Late(t, x), braces(GO), only=(x,)), "x = 1; x = 2"),
    (goal(Late(t, x), LateOnce(t, y), GO, only=(x, y)), "x = 1, y = 1; x = 2, y = 1"),
    (goal(Kind(x, k), eq(x, 50), only=(k,)), "k = 2"),
    (goal(Kind(x, k), Member(x, make_list([5, 50]))), "x = 5, k = 1"),
    (goal(braces(N(x), differ(x, y)), N(y)), "x = 1, y = 2; x = 1, y = 3"),
    # The inner scope is solved at once, and the outer one never.
    (goal(braces(Late(0, y), braces(N(x)), Hidden())), "Floundered; Floundered"),
]
ANSWERS = [
    (goal(eq(z, x), eq(y, x)), "x = z, y = z"),
    (goal(eq(x, make_list([ANY, y, ANY], t))), "x = [_1,y,_2|t]"),
    (goal(eq(x, fn("G", y, y)), only=(x,)), "x = G(_1,_1)"),
    (goal(N(x), only=()), "Yes"),
    (goal(Half(ANY)), "Floundered; Yes"),
    (goal(either(eq(x, x), TRUE)), "Yes; Yes"),
]
CASES = WAITING + NEGATION + COMMITS + ANSWERS


@pytest.mark.parametrize(("query", "lines"), CASES, ids=[query.source() for query, _ in CASES])
def test_lines(query, lines):
    assert solve(PROGRAM, query) == lines.split("; ")


def test_an_endless_goal_runs_out_of_budget():
    assert solve(PROGRAM, goal(Loop()), 100) is None


def test_a_condition_is_searched_no_further_than_needed():
    assert solve(PROGRAM, goal(braces(If(either(N(x), Loop()), eq(y, x), TRUE, (x,))))) == ["y = 1"]


@pytest.mark.parametrize(
    ("item", "text"),
    [
        (rule(Choose(1), bar()), "Choose(1) <- |."),
        (rule(N(x), bar(braces(N(y), label=2)), N(y), N(x)), "N(x) <- {N(y)}_2 | N(y) & N(x)."),
        (goal(If(N(x), N(x), TRUE, (x,)), N(y), only=()), ": (IF SOME [x] N(x) THEN N(x)) & N(y)"),
        (
            goal(If(Some((x,), N(x)), If(N(1), N(2)), N(3))),
            "IF (SOME [x] N(x)) THEN (IF N(1) THEN N(2)) ELSE N(3)",
        ),
        (DELAYS[3], r"DELAY Either(a,b,_) UNTIL NONVAR(a) \/ NONVAR(b)."),
    ],
)
def test_source(item, text):
    assert item.source() == text
