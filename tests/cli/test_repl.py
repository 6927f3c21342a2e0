"""The REPL reading a script."""

from pathlib import Path

import pytest

from godelpy.cli.entries import all_entries, split
from godelpy.cli.repl.commands import COMMANDS


@pytest.fixture
def repl(godel):
    return lambda script: godel("Sample.gd", stdin=script)


@pytest.mark.parametrize(
    ("text", "entries", "rest"),
    [
        ("A. B.\nC", ["A.", "B."], "C"),
        ('x = "a.\n.\\"." % b.\n & y = 1.5.\n', ['x = "a.\n.\\"." % b.\n & y = 1.5.'], ""),
        ("% nothing.\n\n", [], ""),
        (";l a.gd\nP.\n", [";l a.gd", "P."], ""),
        ("P\n;q\n", ["P", ";q"], ""),
        (";why P(1,\n2)\n;t P &\n", [";why P(1,\n2)"], ";t P &\n"),
        (";add P <-\nQ.\nP.\n", [";add P <-\nQ.", "P."], ""),
        (";add\nP.\nQ.\n\nP.\n", [";add\nP.\nQ.", "P."], ""),
        (";add\nP.\n", [], ";add\nP.\n"),
    ],
)
def test_split(text, entries, rest):
    assert split(text) == (entries, rest)


def test_the_last_full_stop_is_optional():
    assert all_entries("A. B") == ["A.", "B"]


def test_without_a_program_numbers_are_integers(godel):
    result = godel(stdin="x = 7 Div 2.\nx = 1 +\n 2.\n;t x = 1 + 2.\nMember(x, [1, 2])")
    assert (result.lines, result.status) == (["x = 3", "x = 3", "x : Integer", "x = 1", "x = 2"], 0)


def test_errors_do_not_end_it_but_quit_does(repl):
    result = repl("Nothing.\n;lod M.\nx = 1.\n;q.\nx = 2.\n")
    assert (result.lines, result.status) == (["x = 1"], 2)
    assert "did you mean ;load?" in result.err


@pytest.mark.parametrize("command", [";l Sample.", ";ml Sample", ";load Sample.gd.", ';load "Sample.gd" % it'])
def test_load(godel, command):
    assert godel(stdin=f"{command}\nEdge(1, x).\n").lines == ["x = 2"]


def test_a_failed_load_keeps_the_program(repl):
    Path("Bad.gd").write_text("MODULE Bad. P.")
    result = repl(";l Bad.\n;reload\nEdge(1, x).\n")
    assert result.lines == ["x = 2"]
    assert "Sample stays loaded" in result.err
    assert "Reloaded Sample." in result.err


def test_a_script_does_not_run_without_its_program(godel):
    result = godel("Absent.gd", stdin="x = 1.\n")
    assert (result.out, result.status) == ("", 2)


def test_add(repl):
    script = "PREDICATE P : Integer.\n;add P(1).\n;add P(Red).\n;add\nP(2).\nP(x) <-\n x = 3.\n\n;reload\nP(x).\n"
    assert repl(script).lines == ["x = 1", "x = 2", "x = 3"]
    assert repl(";add Edge(7, 8).\n;load\nEdge(7, x).\n").lines == ["No"]


def test_type(repl):
    assert repl(";t Path.\n;type Peano(n, x)\n").lines == [
        "PREDICATE Path : Integer * Integer.",
        "n : Integer",
        "x : Nat",
    ]


def test_type_of_a_term(repl):
    assert repl(";t [1 + it_].\n").lines == ["[1 + it_] : List(Integer)", "it_ : Integer"]


def test_doc(repl):
    assert "BASE Float." in repl(";doc Floats\n").lines
    assert repl(";doc Path\n").lines[:2] == [
        "% Path(x, y): y can be reached from x.",
        "PREDICATE Path : Integer * Integer.",
    ]
    assert "DELAY Even(n) UNTIL GROUND(n)." in repl(";doc Even\n").lines
    assert {"% A little of everything.", "BASE Colour."} <= set(repl(";doc Sample.\n").lines)
    assert "did you mean Path?" in repl(";doc Pth\n").err


def test_strategy_and_stats(repl):
    result = repl(";strategy magic.\n;strategy fast\nPath(1, 2).\n;stats\n;stats off\nTrue.\n")
    assert "there is no strategy fast" in result.err
    assert [line for line in result.err.splitlines() if line.startswith("strategy:")] == ["strategy: magic"]


def test_trace(repl):
    errors = repl(";trace\nEven(2).\n;notrace\nEven(4).\n").err
    assert "call Even(2)" in errors
    assert "Even(4)" not in errors


def test_spy(repl):
    errors = repl(";spy Sign.\nEven(2) & Sign(-1, c).\n;nospy\nSign(5, c).\n").err
    assert [line.split()[-2] for line in errors.splitlines() if "Sign(" in line][:2] == ["call", "exit"]
    assert "commit" in errors
    assert "Even" not in errors
    assert "Sign(5" not in errors


def test_explain_and_why(repl):
    assert "digraph" in repl(";explain --dot Path(1, x).\n").out
    assert "Edge(1,2)" in repl(";why Path(1, 2).\n").out


def test_help_lists_every_command_in_80_columns(repl):
    result = repl(";h\n")
    assert all(f";{name}" in result.out for command in COMMANDS for name in command.names)
    assert max(map(len, result.lines)) < 80
