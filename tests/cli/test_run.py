from pathlib import Path

import pytest

import godelpy


@pytest.mark.parametrize(
    ("goal", "lines", "status"),
    [
        ("Append(x, y, [1])", ["x = [], y = [1]", "x = [1], y = []"], 0),
        ("<- Member(1, [1, 1]).", ["Yes"], 0),
        ("-1<x<1", ["x = 0"], 0),
        ("Member(3, [1])", ["No"], 1),
        ("Path(4, x)", ["No"], 1),
        ("Membr(3, [1])", [], 2),
        ("", [], 2),
        ("Even(n)", ["Floundered: Even(n)"], 3),
        ("Member(y, [1, 0]) & x = 1 Div y", ["y = 1, x = 1"], 4),
    ],
)
def test_answers_and_status(run, goal, lines, status):
    result = run(goal)
    assert (result.lines, result.status) == (lines, status)
    assert bool(result.err) == (status > 1)


def test_a_failing_goal_does_not_stop_later_ones(run):
    result = run("x = 1 Div 0", "-g", "Nothing", "-g", "False", "-g", "x = 2")
    assert (result.lines, result.status) == (["No", "x = 2"], 4)


@pytest.mark.parametrize("goal", ["From(1, x)", "Path(x, y)"])
def test_max_answers(run, goal):
    assert len(run(goal, "-n", "4").lines) == 4
    assert run(goal, "--max-answers", "4", "--count").lines == ["4"]


@pytest.mark.parametrize(
    ("goal", "count", "status"),
    [("Path(x, y)", 9, 0), ("Member(x, [1, 1])", 2, 0), ("False", 0, 1), ("n = 1 \\/ Even(n)", 1, 3)],
)
def test_count(run, goal, count, status):
    result = run(goal, "--count")
    assert (result.out, result.status) == (f"{count}\n", status)


@pytest.mark.parametrize("goal", ["Spin(0)", "Endless(x)", "From(0, x)", "x = 3^50000000 * 7^50000000"])
def test_timeout(run, goal):
    result = run(goal, "--timeout", "0.1", "--count")
    assert (result.out, result.status) == ("", 4)
    assert "time limit" in result.err


def test_memory_limit(run):
    result = run("x = 2^(10^10)", "--max-memory", "50M")
    assert result.status == 4
    assert "memory" in result.err


def test_stats(run):
    result = run("Path(x, y)", "--stats", "--strategy", "naive")
    stats = dict(line.split(": ") for line in result.err.splitlines())
    assert list(stats) == ["strategy", "derived", "rounds", "inferences", "seconds"]
    assert stats["strategy"] == "naive"
    assert len(result.lines) == 9


def test_floundering_says_where_and_what_for(run):
    report = run("m = 1 & Even(n)").err
    assert report.startswith("<goal>:1:9: note[floundered]: Even(n) waits for n")
    assert "add a literal that gives n a value" in report


def test_own_goals_are_echoed_on_standard_error(godel):
    Path("M.gd").write_text("MODULE M. IMPORT Integers.\n<- x = 1.\n<- 1 > 2.\n")
    result = godel("run", "M.gd")
    assert (result.lines, result.err, result.status) == (["x = 1", "No"], "<- x = 1.\n<- 1 > 2.\n", 1)


def test_main_runs_without_yes(godel):
    Path("M.gd").write_text('MODULE M. IMPORT IO. PROPOSITION Main. Main <- WriteString(StdOut, "hi\\n").')
    result = godel("run", "M.gd")
    assert (result.out, result.err, result.status) == ("hi\n", "", 0)


def test_nothing_to_run(godel):
    result = godel("run", "Sample.gd")
    assert result.status == 2
    assert "give a goal with -g" in result.err


def test_include_and_input(godel):
    Path("lib").mkdir()
    Path("lib/Data.gd").write_text("MODULE Data. IMPORT Strings. PREDICATE P : String. INPUT P.")
    Path("a=b.csv").write_text("one\n")
    assert godel("run", "Data", "-I", "lib", "--input", "P=a=b.csv", "-g", "P(x)").lines == ['x = "one"']
    assert godel("run", "Data", "-I", "lib", "--input", "P=absent.csv", "-g", "P(x)").status == 2


def test_trace_shows_coroutining_and_commits(run):
    result = run("Even(n) & n = -2 & Sign(n, c)", "--trace")
    assert result.lines == ["n = -2, c = Red"]
    marked = [line.split()[2] for line in result.err.splitlines() if line[0] != " "]
    assert marked == ["suspend", "wake", "commit"]
    assert "call Sign(-2,c)" in result.err


def test_trace_indentation_is_capped(run):
    lines = run("Peano(60, _)", "--trace").err.splitlines()
    assert any(line.startswith("  61 ") for line in lines)
    assert max(line.index("call") for line in lines if "call" in line) < 40


def test_interrupt(run, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(godelpy.Query, "lines", interrupt)
    assert run("True").status == 130


def test_an_internal_error_has_a_traceback_only_on_request(run, monkeypatch):
    monkeypatch.setattr(godelpy.Query, "lines", lambda _: 1 / 0)
    result = run("True")
    assert result.status == 4
    assert "internal error: ZeroDivisionError" in result.err
    assert "traceback" not in result.err.lower()
    monkeypatch.setenv("GODEL_DEBUG", "1")
    assert "Traceback" in run("True").err
