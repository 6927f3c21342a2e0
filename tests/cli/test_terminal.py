"""The REPL through a pseudo-terminal of 24 lines and 80 columns."""

import os
import sys
from pathlib import Path

import pytest

pexpect = pytest.importorskip("pexpect")


class Terminal:
    def __init__(self, *arguments, **environment):
        self.child = pexpect.spawn(
            sys.executable,
            ["-m", "godelpy", *arguments],
            env=os.environ | {"TERM": "xterm"} | environment,
            encoding="utf-8",
            dimensions=(24, 80),
            timeout=30,
        )
        self.child.delaybeforesend = None

    def see(self, *texts):
        """Wait for each text in turn, and return all that came meanwhile."""
        seen = ""
        for text in texts:
            self.child.expect_exact(text)
            seen += self.child.before + text
        return seen

    def type(self, keys, *texts):
        self.child.send(keys)
        return self.see(*texts)

    def enter(self, line, *texts):
        """Type a line, and wait for the texts and then the next prompt."""
        return self.type(line + "\r", *texts, "] <-")

    def status(self):
        self.child.expect(pexpect.EOF)
        self.child.close()
        return self.child.exitstatus


@pytest.fixture
def start():
    terminals = []

    def started(*arguments, **environment):
        terminals.append(Terminal(*arguments, **environment))
        return terminals[-1]

    yield started
    for terminal in terminals:
        terminal.child.close(force=True)


@pytest.fixture
def repl(start):
    terminal = start("Sample.gd")
    terminal.see("[Sample] <-")
    return terminal


def test_answers_come_one_at_a_time(repl):
    assert "x = 12" not in repl.type("From(11, x).\r", "x = 11\r\n", "More?")
    repl.type(";", "x = 12\r\n", "More?")
    repl.type(" ", "x = 13\r\n", "More?")
    assert "x = 14" not in repl.enter("")
    repl.type("Member(x, [1, 2, 3]).\r", "x = 1\r\n", "More?")
    assert "More?" not in repl.type("a", "x = 2\r\n", "x = 3\r\n", "] <-")
    assert "More?" not in repl.enter("x = 6 *\r7.", "x = 42\r\n")
    repl.type("\x04")
    assert repl.status() == 0


def test_typing_the_next_goal_stops_this_one(repl):
    repl.type("From(1, x).\r", "More?")
    repl.enter("y = 6 * 7.", "y = 42\r\n")


def test_completion(repl):
    repl.type("Pe\t", "Peano", "Integer * Nat")
    repl.type("a\t", "no")
    repl.enter("(1, x) & Sign(0, _).", "x = S(Zero)")
    repl.type(";rel\t", "oad")
    repl.enter("", "Reloaded")
    repl.type(";l Sam\t", "ple.gd")
    repl.enter("", "Loaded Sample")


def test_a_failed_reload_keeps_the_old_program(repl):
    source = Path("Sample.gd").read_text()
    Path("Sample.gd").write_text(source + "Edge(1, Red).")
    repl.enter(";reload", "error[", "stays loaded")
    repl.enter("Sign(1, c).", "c = Green")
    Path("Sample.gd").write_text(source + "Edge(7, 8).")
    repl.enter(";reload", "Reloaded")
    repl.enter("Edge(7, x).", "x = 8")


def test_a_program_that_fails_at_the_start_can_be_mended(start):
    terminal = start("New.gd")
    terminal.see("New.gd is not loaded", "[Main] <-")
    Path("New.gd").write_text("MODULE New.")
    terminal.type(";reload\r", "[New] <-")


@pytest.mark.parametrize(("goal", "progress"), [("Spin(0).", "inferences"), ("Endless(x).", "tuples")])
def test_interrupt_leaves_it_usable(repl, goal, progress):
    repl.type(goal + "\r", progress)
    repl.type("\x03", "Interrupted.", "] <-")
    repl.enter("Path(1, x).", "3 answers")
    repl.enter("Sign(1, c).", "c = Green")


def test_a_long_table_is_paged(repl):
    repl.type("Path(x, y) & 1 =< z =< 5.\r", "│", "19 of 45 answers")
    repl.type(" ", "38 of 45 answers")
    repl.enter("", "45 answers, 38 shown")


def test_history_survives_a_restart(repl, start):
    repl.enter("x = 6 * 7.", "x = 42")
    repl.type(";q\r")
    assert repl.status() == 0
    again = start()
    again.see("[Main] <-")
    again.type("\x1b[A", ";q")
    again.type("\x1b[A", "7")
    again.enter("", "x = 42")


def test_history_that_cannot_be_saved_is_no_error(start):
    terminal = start(XDG_STATE_HOME=os.path.abspath("Sample.gd"))
    terminal.see("[Main] <-")
    assert "rror" not in terminal.enter("x = 6 * 7.", "x = 42")


def test_colour_is_for_terminals_that_want_it(start):
    assert "\x1b[1;31merror" in start("check", "Absent.gd").see("cannot read")
    assert "\x1b" not in start("check", "Absent.gd", NO_COLOR="1").see("cannot read")


def test_a_terminal_without_a_cursor_gets_no_escapes(start):
    terminal = start("Sample.gd", TERM="dumb")
    terminal.see("] <-")
    seen = terminal.type("From(1, x).\r", "x = 1", "More?")
    seen += terminal.type(";", "x = 2", "More?") + terminal.enter("")
    assert "\x1b" not in seen
    assert "x = 3" not in seen
