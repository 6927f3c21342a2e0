"""How source is saved and found, and how large it may be."""

import pytest
from support import lines, module

import godelpy
from godelpy.language.nesting import MAX_NESTING
from language.tables import save

TEXT = 'MODULE Main.\nIMPORT\xa0Strings. % café\nPREDICATE Été : String.\nÉté("é\xa0\n€").\n'


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("codec", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
def test_encodings_and_line_ends(codec, newline, tmp_path):
    path = tmp_path / "any name.txt"
    path.write_text(TEXT, codec, newline=newline)
    program = godelpy.load(path)
    assert [answer["s"] for answer in program.query("E\u0301te\u0301(s)")] == ["é\xa0\n€"]
    assert [warning.code for warning in program.warnings] == ["encoding"] * (codec == "cp1252")


def test_the_order_of_the_module_search(tmp_path, monkeypatch):
    places = ["MyLib.gd", "my_lib.gd", "first/MyLib.gd", "second/MyLib.gd", "path/MyLib.gd"]
    library = 'EXPORT MyLib. IMPORT Strings. PREDICATE At : String. LOCAL MyLib. At("{}").'
    main = "MODULE Main. IMPORT MyLib."
    path = save([("Main.gd", library.format("Main.gd") + main), *((p, library.format(p)) for p in places)], tmp_path)
    monkeypatch.setenv("GODELPATH", str(tmp_path / "path"))
    for place in ["Main.gd", *places]:
        program = godelpy.load(path, include=[tmp_path / "first", tmp_path / "second"])
        assert lines(program, "At(p)") == [f'p = "{place}"']
        (tmp_path / place).unlink()
        path.write_text(main)


LONG = {
    "sum": ("x = " + " + ".join(["1"] * 200), "x = 200"),
    "products": ("x = " + " + ".join(["2 * 1"] * 100), "x = 200"),
    "union": ("x = " + " + ".join(["{1} * {1}"] * 100), "x = {1}"),
    "open sum": ("x : x = " + " + ".join(["y"] * 200) + " & y = 0.5", "x = 100.0"),
    "bracketed sum": ("x = " + "(1 + 1 * " * 100 + "1" + ")" * 100, "x = 101"),
    "disjunction": (" \\/ ".join(["False"] * 2000) + " \\/ x = 1", "x = 1"),
    "negations": ("~ " * 300 + "True", "Yes"),
    "conditionals": ("IF False THEN x = 0 ELSE " * 100 + "x = 1", "x = 1"),
    "equivalences": ("(True <-> " * 6 + "True" + ")" * 6, "Yes"),
    "commits": ("{" * 300 + "x = 1" + "}" * 300, "x = 1"),
    "lists": (": x = " + "[" * 300 + "]" * 300, "Yes"),
}


@pytest.mark.parametrize("name", LONG)
def test_long_and_deep_goals(name):
    goal, answer = LONG[name]
    assert lines(module("", "Numbers, Sets"), goal, timeout=20) == [answer]


@pytest.mark.parametrize(("opening", "closing"), [("(", ")"), ("{", "}"), ("~ ", ""), ("IF True THEN ", "")])
def test_nesting_beyond_the_limit(opening, closing):
    with pytest.raises(godelpy.ProgramError, match=r"error\[nesting\]"):
        module("").query(opening * (MAX_NESTING + 1) + "True" + closing * (MAX_NESTING + 1))
