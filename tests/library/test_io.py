"""IO and NumbersIO, on files and on the standard streams."""

import io
from fractions import Fraction
from pathlib import Path

import pytest

from godelpy import EvaluationError, LimitExceeded

IMPORTS = "NumbersIO, Sets"
STATEMENTS = """
PREDICATE Lines : InputStream * List(String).
Lines(in, lines) <- ReadLine(in, line) & IF line = "" THEN lines = [] ELSE lines = [line|rest] & Lines(in, rest).

PREDICATE Spin : Integer.
Spin(n) <- Spin(n + 1).
"""

READ, WRITE = 'FindInput("file", In(in)) & ', ': FindOutput("file", Out(out)) & '


@pytest.fixture(autouse=True)
def file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return Path("file")


def test_writing_truncates_and_updating_appends(run, file):
    file.write_text("what was there")
    assert run(WRITE + 'WriteString(out, "é") & Put(out, 8364) & NewLine(out) & EndOutput(out)') == "Yes"
    assert run(': FindUpdate("file", Out(out)) & WriteTerm(out, [{"b\\"", "a"}])') == "Yes"
    assert file.read_bytes() == 'é€\n[{"a","b\\""}]'.encode()


def test_reading_characters_to_the_end_and_past_it(run, file):
    file.write_bytes("é€".encode())
    goal = f"a, b, c, d, e : {READ} Get(in, a) & ReadChar(in, b) & Get(in, c) & ReadChar(in, d) & ReadLine(in, e)"
    assert run(goal) == 'a = 233, b = "€", c = -1, d = "", e = ""'


def test_lines_keep_their_ends(solve, file):
    file.write_bytes(b"a\n\nb\r\n" + b"c" * 100_000)
    assert solve("lines", READ + "Lines(in, lines)") == [["a\n", "\n", "b\r\n", "c" * 100_000]]


def test_flush_makes_output_readable(solve):
    goal = WRITE[1:] + READ + 'WriteString(out, "a") & Flush(out) & ReadLine(in, s)'
    assert solve("s", goal) == ["a"]


@pytest.mark.parametrize(
    "goal", ['FindInput("file", r)', 'FindInput(".", r)', 'FindOutput("no/file", r)', 'FindUpdate("", r)']
)
def test_a_file_that_cannot_be_opened_is_not_found(run, goal):
    assert run(goal) == "r = NotFound"


def test_the_standard_streams(run, capsys, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.StringIO("12 rest\n"))
    assert (
        run(": ReadInteger(StdIn, n, _) & WriteInteger(StdErr, n + 1) & EndInput(StdIn) & EndOutput(StdOut)") == "Yes"
    )
    assert run(": ReadLine(StdIn, s) & WriteString(StdOut, s)") == "Yes"
    assert tuple(capsys.readouterr()) == (" rest\n", "13")


def test_backtracking_does_not_undo_output(run, capsys):
    assert run("1 =< n =< 3 & WriteInteger(StdOut, n) & False") == "No"
    assert capsys.readouterr().out == "123"


def test_output_waits_for_its_text(run, capsys):
    assert run(': WriteString(StdOut, s) & WriteString(StdOut, "a") & s = "b"') == "Yes"
    assert capsys.readouterr().out == "ab"


@pytest.mark.parametrize(
    "goal",
    [
        *(f"{name}(path, r)" for name in ("FindInput", "FindOutput", "FindUpdate")),
        *(f"{name}(stream)" for name in ("EndInput", "EndOutput", "NewLine", "Flush")),
        *(f"{name}(stream, x)" for name in ("Get", "ReadChar", "ReadLine")),
        *(f"Read{name}(stream, x, info)" for name in ("Integer", "Rational", "Float")),
        *(f"Write{name}(StdOut, x)" for name in ("String", "Integer", "Rational", "Float")),
        "Put(StdOut, code)",
        "Put(stream, 65)",
        "WriteTerm(StdOut, [x])",
    ],
)
def test_a_call_without_its_inputs_waits(waits, goal):
    assert waits(goal, goal.partition("(")[0])


@pytest.mark.parametrize(
    ("kind", "numbers"),
    [("Integer", [0, -(10**5000)]), ("Rational", [Fraction(-3, 8), 2]), ("Float", [0.1, -1e22])],
)
def test_numbers_are_read_back(solve, kind, numbers):
    write = f'Write{kind}(out, a) & WriteString(out, " \\n\\t") & Write{kind}(out, b) & NewLine(out) & EndOutput(out)'
    read = f"Read{kind}(in, x, NotEOF) & Read{kind}(in, y, NotEOF) & Read{kind}(in, z, EOF)"
    goal = f"{WRITE[1:]}{write} & {READ}{read} & all = [x, y, z]"
    assert solve("all", goal, a=numbers[0], b=numbers[1]) == [[*numbers, 0]]


@pytest.mark.parametrize("kind", ["Integer", "Rational", "Float"])
def test_other_text_is_no_number_and_stays_unread(solve, file, kind):
    file.write_text("-x")
    assert solve("s", f'{READ} (Read{kind}(in, _, _) & s = "a number" \\/ ReadLine(in, s))') == ["-x"]


@pytest.mark.parametrize(
    ("goal", "message"),
    [
        (READ + "EndInput(in) & Get(in, c)", "closed"),
        (READ + "EndInput(in) & EndInput(in)", "closed"),
        (WRITE + "EndOutput(out) & NewLine(out)", "closed"),
        (READ + "ReadLine(in, s)", "not UTF-8"),
        (READ + "ReadInteger(in, n, info)", "not UTF-8"),
        ("Put(StdOut, -1)", "not the code of a character"),
    ],
)
def test_errors_are_located(run, file, goal, message):
    file.write_bytes(b"\xff\xfe")
    with pytest.raises(EvaluationError, match=rf"<goal>:1:\d+: .*{message}"):
        run(goal)


def test_a_stream_does_not_outlive_its_goal(solve, file):
    file.write_text("a")
    (stream,) = solve("in", READ + "True")
    with pytest.raises(EvaluationError, match="closed"):
        solve("c", 'FindInput("file", _) & Get(in, c)', **{"in": stream})


@pytest.mark.parametrize(("ending", "error"), [("_ = 1 Div 0", EvaluationError), ("Spin(0)", LimitExceeded)])
def test_output_written_before_an_error_is_kept(program, file, capsys, ending, error):
    with pytest.raises(error):
        program.ask(f'{WRITE} WriteString(out, "kept") & WriteString(StdOut, "shown") & {ending}', timeout=0.5)
    assert (file.read_text(), capsys.readouterr().out) == ("kept", "shown")


@pytest.mark.parametrize("ending", ["False", "Member(1, xs)", "Member(n, [1, 2])"])
def test_a_file_is_flushed_however_the_goal_ends(program, file, ending):
    with program.query(f'{WRITE[1:]} WriteString(out, "kept") & {ending}') as query:
        next(query.branches(), None)
    assert file.read_text() == "kept"
