import pytest
from prompt_toolkit.utils import get_cwidth

from godelpy.cli.tables import Table


def test_numbers_stand_right_and_wide_characters_line_up():
    assert Table(["name", "n"], [['"日本"', "5"], ['"a"', "-12"]]).text(80) == [
        " name   │   n",
        "────────┼─────",
        ' "日本" │   5',
        ' "a"    │ -12',
    ]


@pytest.mark.parametrize("letter", ["x", "語"])
def test_long_values_are_folded_and_not_cut(letter):
    lines = Table(["a", "b", "c"], [[letter * 200, "1", letter * 90]]).text(80)
    assert max(map(get_cwidth, lines)) <= 80
    assert "".join(lines).count(letter) == 290


def test_too_many_columns_become_plain_answers():
    assert Table(["a", "b", "c"], [["1000", "2000", "3000"]]).text(12) == ["a = 1000, b = 2000, c = 3000"]


def test_control_characters_are_shown():
    assert Table(["a"], [['"\x1b[2J"']]).text(80)[2] == ' "\\x1b[2J"'
