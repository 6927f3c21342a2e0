import os
from pathlib import Path


def test_check_reports_every_target(godel):
    Path("A.gd").write_text("MODULE A.\nP(1).\n")
    result = godel("check", "A.gd", "-I", ".", "Absent.gd", "Sample.gd")
    assert (result.status, result.out) == (2, "")
    assert result.err.startswith("A.gd:2:1: error[")
    assert "Absent.gd" in result.err
    assert "\x1b" not in result.err


def test_check_is_silent_on_a_sound_program(godel):
    result = godel("check", "Sample.gd", "Lists")
    assert (result.status, result.out, result.err) == (0, "", "")


def test_explain(godel):
    arguments = "explain", "Sample.gd", "-g", "Path(1, x)"
    assert "Path" in godel(*arguments).out
    assert "digraph" in godel(*arguments, "--dot").out
    assert godel(*arguments, "--rounds").out != godel(*arguments).out


def test_why_tells_by_its_status(godel):
    holds, fails = (godel("why", "Sample.gd", "-g", fact) for fact in ("Path(1, 3)", "Path(1, 4)"))
    assert (holds.status, fails.status) == (0, 1)
    assert "Edge(2,3)" in holds.out


def test_sql(godel):
    assert "WITH RECURSIVE" in godel("sql", "Sample.gd", "-g", "Path(x, y)", "--dialect", "postgres").out


def test_specialise_keeps_the_report_out_of_the_module(godel):
    arguments = "Sample.gd", "-g", "Peano(2, x)", "--report"
    printed, saved = godel("specialise", *arguments), godel("specialize", *arguments, "-o", "Out.gd")
    assert printed.err
    assert (printed.out, printed.err) == (Path("Out.gd").read_text(), saved.out)
    assert godel("run", "Out.gd", "-g", "Peano(2, x)").lines == ["x = S(S(Zero))"]


def test_specialise_loses_nothing(godel, monkeypatch):
    def full_disk(*_):
        raise OSError(28, "No space left on device")

    def specialise(atom, output):
        return godel("specialise", "Sample.gd", "-g", atom, "-o", output)

    Path("Out.gd").write_text("precious")
    assert specialise("Nothing(x)", "Out.gd").status == 2
    assert "the program itself" in specialise("Peano(2, x)", "Sample.gd").err
    assert "cannot write absent/Out.gd" in specialise("Peano(2, x)", "absent/Out.gd").err
    monkeypatch.setattr(Path, "replace", full_disk)
    assert "No space" in specialise("Peano(2, x)", "Out.gd").err
    assert Path("Out.gd").read_text() == "precious"
    assert sorted(os.listdir()) == ["Out.gd", "Sample.gd"]
