"""The primitives of IO and NumbersIO."""

import errno
import io
from fractions import Fraction
from pathlib import Path

import pytest
from system_symbols import call, constant, new_context, same

from godelpy.language.errors import EvaluationError
from godelpy.language.sets import SetValue
from godelpy.language.terms import make_list

STDIN, STDOUT, STDERR = (constant("IO", name) for name in ("StdIn", "StdOut", "StdErr"))


class Goal:
    """Calls primitives in one context."""

    def __init__(self, **streams):
        self.context = new_context(**streams)

    def __call__(self, name, *args):
        return call(name, *args, context=self.context)

    def result(self, name, argument):
        [(_, result)] = self(name, argument, None)
        return result

    def open(self, name, path):
        return self.result(name, path).args[0]

    def number(self, kind, stream=STDIN):
        return [(n, info.symbol.name) for _, n, info in self(f"NumbersIO.Read{kind}", stream, None, None)]

    def end(self):
        for cleanup in self.context.cleanups:
            cleanup()


@pytest.fixture
def goal(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    goal = Goal()
    yield goal
    goal.end()


def test_files_are_truncated_appended_to_and_closed_with_the_goal(goal):
    Path("out").write_text("old")
    out = goal.open("IO.FindOutput", "out")
    goal("IO.WriteString", out, "Gö\r")
    goal("IO.NewLine", out)
    goal("IO.EndOutput", out)
    goal("IO.Put", goal.open("IO.FindUpdate", "out"), 0x2200)
    goal.end()
    assert Path("out").read_bytes() == "Gö\r\n∀".encode()


def test_reading_loses_nothing(goal):
    long_line = "x" * 65_535 + "\r\n"
    Path("in").write_bytes(f"öa\r\n{long_line}b\rc\n\nd".encode())
    stream = goal.open("IO.FindInput", "in")
    assert goal.result("IO.Get", stream) == 246
    assert goal.result("IO.ReadChar", stream) == "a"
    lines = [goal.result("IO.ReadLine", stream) for _ in range(7)]
    assert lines == ["\r\n", long_line, "b\r", "c\n", "\n", "d", ""]
    assert (goal.result("IO.Get", stream), goal.result("IO.ReadChar", stream)) == (-1, "")


@pytest.mark.parametrize("name", ["IO.FindInput", "IO.FindOutput", "IO.FindUpdate"])
@pytest.mark.parametrize("path", ["absent/file", ".", "", "nul\0"])
def test_a_path_that_cannot_be_opened_is_not_found(goal, name, path):
    assert goal.result(name, path) == constant("IO", "NotFound")


def test_a_closed_stream_is_an_error(goal):
    out, stream = goal.open("IO.FindOutput", "file"), goal.open("IO.FindInput", "file")
    goal("IO.EndOutput", out)
    goal("IO.EndInput", stream)
    for use in [("IO.Get", stream, None), ("IO.EndInput", stream), ("IO.NewLine", out)]:
        with pytest.raises(EvaluationError, match="closed"):
            goal(*use)


def test_bytes_that_are_not_text_are_an_error(goal):
    Path("in").write_bytes(b"\xff")
    with pytest.raises(EvaluationError, match='cannot read "in": it is not UTF-8 text'):
        goal.result("IO.Get", goal.open("IO.FindInput", "in"))


def test_standard_streams_are_looked_up_when_used_and_stay_open(goal, capsys):
    goal("IO.WriteTerm", STDOUT, make_list([SetValue(["b", 'a"'])]))
    goal("IO.EndOutput", STDOUT)
    goal("NumbersIO.WriteRational", STDOUT, Fraction(-1, 3))
    goal("NumbersIO.WriteFloat", STDERR, 1e22)
    assert capsys.readouterr() == ('[{"a\\"","b"}]-1/3', "1.0E+22")


def test_a_broken_pipe_passes_through_on_standard_output_only():
    class Broken(io.StringIO):
        def write(self, text):
            raise BrokenPipeError(errno.EPIPE, "Broken pipe")

    goal = Goal(stdout=Broken(), stderr=Broken())
    with pytest.raises(BrokenPipeError):
        goal("IO.NewLine", STDOUT)
    with pytest.raises(EvaluationError, match="cannot write to StdErr: Broken pipe"):
        goal("IO.NewLine", STDERR)


def test_a_prompt_is_flushed_before_reading_a_terminal():
    class Terminal(io.StringIO):
        def isatty(self):
            return True

    screen = io.BytesIO()
    goal = Goal(stdin=Terminal("y"), stdout=io.TextIOWrapper(screen))
    goal("IO.WriteString", STDOUT, "Sure? ")
    assert goal.result("IO.ReadChar", STDIN) == "y"
    assert screen.getvalue() == b"Sure? "


def test_numbers_are_read_until_the_end(goal):
    Path("in").write_text("\ufeff10 -3\n  35", encoding="utf-8")
    stream = goal.open("IO.FindInput", "in")
    read = [answer for _ in range(5) for answer in goal.number("Integer", stream)]
    assert read == [(10, "NotEOF"), (-3, "NotEOF"), (35, "NotEOF"), (0, "EOF"), (0, "EOF")]
    assert same(goal.number("Float", stream), [(0.0, "EOF")])


@pytest.mark.parametrize(
    "kind, text, numbers, rest",
    [
        ("Integer", " 12,13\n", [12], ",13\n"),
        ("Integer", "12\r\nx", [12], "\r\n"),
        ("Integer", " -x", [], "-x"),
        ("Rational", "6/4 ", [Fraction(3, 2)], " "),
        ("Rational", "0.25/", [Fraction(1, 4)], "/"),
        ("Rational", "1/0", [], "1/0"),
        ("Float", "2.5E-1.", [0.25], "."),
        ("Float", "3. Next", [3.0], ". Next"),
        ("Float", "3e+", [3.0], "e+"),
        ("Float", ".5", [], ".5"),
    ],
)
def test_what_follows_a_number_is_left_even_for_the_next_goal(kind, text, numbers, rest):
    stdin = io.StringIO(text, newline="")
    first = Goal(stdin=stdin)
    assert same([number for number, _ in first.number(kind)], numbers)
    first.end()
    assert Goal(stdin=stdin).result("IO.ReadLine", STDIN) == rest
