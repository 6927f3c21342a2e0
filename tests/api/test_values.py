from fractions import Fraction

import pytest
from support import module

import godelpy
from godelpy import DataError, Term, Variable

SHAPES = """
BASE Colour. CONSTRUCTOR Pair/2.
CONSTANT Red, Green : Colour.
FUNCTION Pair : a * b -> Pair(a,b).
PREDICATE Same : a * a; Paint : Colour * Rational; Whole : Integer; Real : Float; Name : String.
Same(x,x).
Paint(Red, 2). Paint(Green, 1/3).
Whole(_). Real(_). Name(_).
"""


@pytest.fixture(scope="module")
def program():
    return module(SHAPES, "Numbers, Sets, Tables")


@pytest.mark.parametrize(
    "value",
    [
        7, -(10**40), 2.5, Fraction(1, 3), 'say "hi"\n', [], [[1], [2, 3]], frozenset({(1, 2), ()}), Term("Red"),
        Term("Pair", (1, ["a"])), frozenset({frozenset({"a"})}), frozenset({Term("Pair", ((1,), 2.0))}),
    ],
    ids=repr,
)  # fmt: skip
def test_values_come_back_as_they_went_in(program, value):
    [answer] = program.query("Same(x, y)", {"x": value})
    assert answer["y"] == value and type(answer["y"]) is type(value)


def test_a_rational_is_a_fraction_even_when_whole(program):
    assert [repr(answer["q"]) for answer in program.query("Paint(_, q)")] == ["Fraction(2, 1)", "Fraction(1, 3)"]


def test_a_constant_may_be_given_by_name(program):
    assert program.ask("Paint(c, 2)", {"c": "Red"})


def test_text_is_never_read_as_code(program):
    text = '"), False & Name("'
    assert [answer["y"] for answer in program.query("Name(x) & y = x", {"x": text})] == [text]


def test_unbound_parts(program):
    [answer] = program.query("xs = [y | _]")
    assert answer == {"xs": Term("Cons", (Variable("y"), Variable("_1"))), "y": Variable("y")}
    assert str(answer) == "xs = [y|_1]"


def test_a_hidden_term_can_be_passed_back(program):
    [answer] = program.query('ListTable(t, ["a"], [5 Div 1])')
    assert str(answer["t"]) == "<Table(Integer)>"
    assert [a["v"] for a in program.query('NodeInTable(t, "a", v)', {"t": answer["t"]})] == [5]


def test_deep_and_long_values(program):
    nested = 0
    for _ in range(3000):
        nested = Term("Pair", (1, nested))
    long = list(range(20_000))
    assert next(program.query("Same(x, y)", {"x": long}))["y"] == long
    with pytest.raises(DataError, match="expected Integer"):
        program.query("Whole(x)", {"x": nested})


@pytest.mark.parametrize(
    ("goal", "values", "message"),
    [
        ("Whole(n)", {"n": "3"}, "the value for n: expected Integer, but got '3'"),
        ("Whole(n)", {"n": True}, "expected Integer"),
        ("Whole(n)", {"n": 3.0}, "expected Integer"),
        ("Whole(n)", {"n": None}, "expected Integer"),
        ("Real(x)", {"x": float("nan")}, "finite"),
        ("Name(s)", {"s": b"bytes"}, "expected String"),
        ("Paint(c, _)", {"c": Term("Blue")}, "there is no constant Blue"),
        ("Same(x, y)", {"x": 1, "y": "a"}, "the value for y: expected Integer"),
        ("Same(x, _)", {"x": [1, "a"]}, "expected Integer"),
        ("Whole(n)", {"m": 1}, "m, which is not a free variable"),
    ],
)
def test_a_value_of_the_wrong_type(program, goal, values, message):
    with pytest.raises(DataError, match=message):
        program.query(goal, values)


def test_a_list_that_contains_itself(program):
    loop = []
    loop.append(loop)
    with pytest.raises(godelpy.DataError):
        program.query("Same(x, _)", {"x": loop})


def test_a_deep_term_can_be_compared_hashed_and_shown():
    def nested(leaf):
        for _ in range(5000):
            leaf = Term("S", (leaf,))
        return leaf

    assert nested(1) == nested(1) != nested(2) and len({nested(1), nested(1), nested(2)}) == 2
    assert str(nested(10**5000)) == "S(" * 5000 + "1" + "0" * 5000 + ")" * 5000
    mixed = Term("F", ("a", ["b", Term("C")], (1,)))
    assert eval(repr(mixed)) == mixed != Term("F", ("a", ("b", Term("C")), (1,)))
