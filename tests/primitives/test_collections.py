"""The primitives that do no input or output."""

import sys
from fractions import Fraction
from itertools import combinations, islice, permutations

import pytest
from system_symbols import call, new_context, same

from godelpy.language.aggregates import fold
from godelpy.language.builtin import FLOAT, PER
from godelpy.language.errors import EvaluationError, LimitExceeded
from godelpy.language.order import in_order
from godelpy.language.sets import SetValue
from godelpy.language.terms import Struct, make_list
from godelpy.primitives import sets

LARGEST = sys.float_info.max


def keyed(*values):
    return [Struct(PER, (value, key)) for key, value in enumerate(values)]


@pytest.mark.parametrize(
    "name, argument, expected",
    [
        ("Floats.RoundToInteger", -2.5, -3),
        ("Floats.RoundToInteger", 0.49999999999999994, 0),
        ("Floats.RoundToInteger", 2.0**52 + 1, 2**52 + 1),
        ("Floats.TruncateToInteger", -2.5, -2),
        ("Floats.Floor", -2.5, -3),
        ("Floats.Ceiling", -2.5, -2),
        ("Floats.Exponent", 12.0, 4),
        ("Floats.IntegerToFloat", 3, 3.0),
        ("Numbers.RationalToFloat", Fraction(-1, 10**400), 0.0),
        ("Numbers.FloatToRational", 0.375, Fraction(3, 8)),
        ("Numbers.FloatToRational", 2.0, 2),
        ("Numbers.RationalString", Fraction(-3, 8), "-3/8"),
        ("Numbers.FloatString", 1e22, "1.0E+22"),
        ("Strings.Width", "", 0),
        ("Strings.StringInts", "Gö", [71, 246]),
        ("Sets.Size", SetValue(), 0),
        ("Aggregates.Total", SetValue(), 0),
        ("Aggregates.Total", SetValue(keyed(Fraction(1, 2), Fraction(1, 2))), 1),
        ("Aggregates.Mean", SetValue(keyed(1, 2)), Fraction(3, 2)),
        ("Aggregates.Least", SetValue(keyed(5, 2, 2)), Struct(PER, (2, 1))),
        ("Aggregates.Greatest", SetValue(["a", "b"]), "b"),
        ("Tables.Known", "", 1),
        ("Tables.Known", None, 0),
    ],
)
def test_second_argument_from_first(name, argument, expected):
    assert same(call(name, argument, None), [(argument, expected)])


def test_standard_rational():
    assert call("Rationals.StandardRational", Fraction(15, -9), None, None) == [(Fraction(-5, 3), -5, 3)]


def test_a_number_too_large_for_a_float_is_an_error():
    with pytest.raises(EvaluationError, match="float overflow"):
        call("Floats.IntegerToFloat", 10**400, None)


@pytest.mark.parametrize(
    "kind, text, expected",
    [
        ("Integer", "-042", -42),
        ("Rational", "-6/16", Fraction(-3, 8)),
        ("Rational", "4/2", 2),
        ("Rational", "-0.375", Fraction(-3, 8)),
        ("Rational", "1.5E+3", 1500),
        ("Rational", "0.0E+99999999999999", 0),
        ("Float", "3", 3.0),
        ("Float", "-0.0", 0.0),
        ("Float", "4.5e-13", 4.5e-13),
    ],
)
def test_numbers_from_text(kind, text, expected):
    assert same(call(f"Numbers.{kind}String", None, text), [(expected, text)])


@pytest.mark.parametrize("kind", ["Integer", "Rational", "Float"])
@pytest.mark.parametrize("text", ["", "-", " 1", "1\n", "1_000", "٣", "inf", "nan", "1.", "1/0", "0x1"])
def test_text_that_is_no_number_fails(kind, text):
    assert call(f"Numbers.{kind}String", None, text) == []


def test_numerals_of_extreme_size():
    text = "-" + "7" * 20_000
    [(number, _)] = call("Numbers.IntegerString", None, text)
    assert call("Numbers.IntegerString", number, None)[0][1] == text
    assert call("Numbers.FloatString", None, text) == []
    with pytest.raises(LimitExceeded):
        call("Numbers.RationalString", None, "1.0E+99999999999999999")


def test_strings_from_codes():
    assert call("Strings.StringInts", None, make_list([71, 0x1F600]))[0][0] == "G\U0001f600"
    for code in (-1, 0xD800, 0x110000):
        with pytest.raises(EvaluationError, match=f"{code} is not the code of a character"):
            call("Strings.StringInts", None, make_list([code]))


def test_substrings():
    assert call("Strings.FirstSubstring", "Gödel", 2, None) == [("Gödel", 2, "Gö")]
    assert call("Strings.LastSubstring", "Gödel", 0, None) == [("Gödel", 0, "")]
    assert call("Strings.LastSubstring", "Gödel", None, "del") == [("Gödel", 3, "del")]
    for width, part in [(-1, None), (6, None), (None, "x"), (1, "Gö")]:
        assert call("Strings.FirstSubstring", "Gödel", width, part) == []


@pytest.mark.parametrize("size", [0, 3, 100])
def test_membership(size):
    members = SetValue(range(size))
    assert [x for x, _ in call("Sets.In", None, members)] == list(range(size))
    assert len(call("Sets.In", 0, members)) == min(size, 1)
    assert call("Sets.In", size, members) == []


@pytest.mark.parametrize("size", range(6))
def test_subsets_come_in_standard_order(size):
    whole = SetValue(range(size))
    subsets = in_order(SetValue(c) for n in range(size + 1) for c in combinations(range(size), n))
    strict = [subset for subset in subsets if subset != whole]
    for name, expected in [("Sets.Subset", subsets), ("Sets.StrictSubset", strict)]:
        assert [subset for subset, _ in call(name, None, whole)] == expected
        assert [subset for subset in [*subsets, SetValue([-1])] if call(name, subset, whole)] == expected


def test_subsets_are_lazy():
    rows = sets.PRIMITIVES["Subset"](new_context(), None, SetValue(range(1000)))
    assert [list(subset) for subset, _ in islice(rows, 3)] == [[], [0], [0, 1]]


def test_aggregates_of_the_empty_set():
    assert same(call("Aggregates.Total", SetValue(), None, domain=FLOAT), [(SetValue(), 0.0)])
    for name in ("Mean", "Least", "Greatest"):
        assert call(f"Aggregates.{name}", SetValue(), None, domain=FLOAT) == []


@pytest.mark.parametrize("values, total", [((1e16, 1.0, -1e16), 1.0), ((LARGEST, LARGEST, -LARGEST), LARGEST)])
def test_a_float_total_does_not_depend_on_order(values, total):
    assert {fold("Total/Float", members) for members in permutations(keyed(*values))} == {total}


def test_a_float_total_can_overflow_but_a_mean_cannot():
    assert fold("Mean/Float", keyed(LARGEST, LARGEST)) == LARGEST
    with pytest.raises(EvaluationError, match="float overflow"):
        fold("Total/Float", keyed(LARGEST, LARGEST))


def test_priorities_keep_a_table_of_similar_keys_shallow():
    priorities = [call("Tables.Priority", f"key{n:05}", None)[0][1] for n in range(4096)]

    def height(nodes):
        if not nodes:
            return 0
        root = nodes.index(max(nodes))
        return 1 + max(height(nodes[:root]), height(nodes[root + 1 :]))

    assert height(priorities) < 40
