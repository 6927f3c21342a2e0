import csv
import io
import json
from pathlib import Path

import pytest


@pytest.mark.parametrize(
    ("module", "goal", "answer"),
    [
        ("Sample.gd", 'x = [1, 2] & s = "é\\n\\""', {"x": [1, 2], "s": 'é\n"'}),
        ("Sample.gd", "x = {[10], [9], []}", {"x": [[], [9], [10]]}),
        ("Sample.gd", "x = S(Zero)", {"x": {"name": "S", "args": ["Zero"]}}),
        ("Sample.gd", "x = [y, _]", {"x": [{"variable": "y"}, {"variable": "_1"}], "y": {"variable": "y"}}),
        ("Sample.gd", "Path(1, x) & x > 2", {"x": 3}),
        ("Sample.gd", "True", {}),
        ("Floats", "x = 1.5", {"x": 1.5}),
        ("Tables", 't : EmptyTable(e) & InsertNode(e, "k", 1, t)', {"t": {"opaque": "Table(Integer)"}}),
        ("Rationals", "x = -3/4 & y = 4/2", {"x": "-3/4", "y": 2}),
        ("Rationals", "x > 1/2", {"x": {"variable": "x"}, "Constraints": ["x > 1/2"]}),
    ],
)
def test_json(godel, module, goal, answer):
    assert json.loads(godel("run", module, "-g", goal, "--format", "json").out) == answer


def test_json_of_any_size(run):
    assert run("x = [10^5000]", "--format", "json").out == '{"x": [1' + "0" * 5000 + "]}\n"
    deep = run("s : Peano(3000, x) & s = {x}", "--format", "json").out
    assert deep == '{"s": [' + '{"name": "S", "args": [' * 3000 + '"Zero"' + "]}" * 3000 + "]}\n"


@pytest.mark.parametrize(("form", "out"), [("json", ""), ("csv", "n\n")])
@pytest.mark.parametrize(("goal", "said", "status"), [("Even(n) & n = 1", "No", 1), ("Even(n)", "Floundered", 3)])
def test_only_answers_reach_standard_output(run, form, out, goal, said, status):
    result = run(goal, "--format", form)
    assert (result.out, result.status) == (out, status)
    assert result.err.startswith(said)


def records(result):
    return list(csv.reader(io.StringIO(result.out, newline="")))


def test_csv(run):
    result = run('a = "x,\\"y\\"\\n" & b = -1 & c = ["é"] & d = Red', "--format", "csv")
    assert records(result) == [["a", "b", "c", "d"], ['x,"y"\n', "-1", '["é"]', "Red"]]
    assert records(run('x = ""', "--format", "csv")) == [["x"], [""]]
    assert len(records(run("Path(x, y)", "--format", "csv", "-n", "5"))) == 6


def test_csv_keeps_formulas_as_text(godel):
    cells = ["=1+1", "+1", "-1", "@A", "a=b"]
    Path("p.tsv").write_text("\n".join(cells))
    Path("M.gd").write_text('MODULE M. IMPORT Strings. PREDICATE P : String. INPUT P FROM "p.tsv".')
    arguments = "run", "M.gd", "-g", "P(x)", "--format", "csv"
    assert set(godel(*arguments).lines[1:]) == {"'=1+1", "'+1", "'-1", "'@A", "a=b"}
    assert set(godel(*arguments, "--raw").lines[1:]) == set(cells)


def test_csv_does_not_lose_constraints(godel):
    result = godel("run", "Rationals", "-g", "x > 1/2", "--format", "csv")
    assert (result.lines, result.err) == (["x", "x"], "note: row 1 holds if x > 1/2\n")
