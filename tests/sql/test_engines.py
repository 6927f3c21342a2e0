"""The DuckDB and Spark engines: their answers, errors and limits."""

import gc
import os
import signal
import subprocess
import sys
import tempfile

import pytest
from support import ROOT, module

import godelpy
from godelpy.sql.results import Selected
from sql import cases

ENGINES = ["duckdb", pytest.param("spark", marks=pytest.mark.spark)]
MEMORY = cases.program()
LONG = "1 =< x =< 200000 & 1 =< y =< 200000 & (x * y) Mod 7 = 9"


def answers(program, goal):
    return cases.answers(program, goal, strategy="magic")


def python(script, **environment):
    command = [sys.executable, "-c", f"import godelpy, sys\n{script}"]
    return subprocess.run(command, capture_output=True, text=True, cwd=ROOT, env=os.environ | environment)


def counter(engine, **options):
    source = "PREDICATE Slow : Integer; Upto : Integer * Integer.\nEVALUATE Slow, Upto BY BottomUp.\n"
    return module(f"{source}Slow(x) <- {LONG}.\nUpto(n,x) <- 1 =< x =< n.", engine=engine, **options)


@pytest.mark.parametrize("engine", ENGINES)
def test_the_answers_are_those_of_the_memory_engine(engine):
    program = cases.program(engine=engine)
    exact = ["Price(b,p) & q = p + 0.2 & Total({r Per c : Price(c,r)}, t)", "Doubled(x,y)"]
    for goal in exact + cases.AGREED[: 8 if engine == "spark" else None]:
        assert answers(program, goal) == answers(MEMORY, goal), goal


@pytest.mark.parametrize(
    "goal, message",
    [
        ("Tenth(x,y)", r"Main.gd:\d+:\d+: .*division by zero in 10 Div 0"),
        ("Weight(x) & y = 1.0 / x", "division by zero"),
        ("Big(x) & y = x + 1", r"9223372036854775807 \+ 1 overflows 64 bits"),
        ("Big(x) & y = x Div -1", "overflows 64 bits"),
        ("Total({x Per x : Big(x) & x > 0}, t)", "a Total overflows 64 bits"),
        ("Price(_,p) & q = p * p", "no exact form of the function"),
        ("Mean({w Per w : Weight(w)}, m)", "a Mean"),
    ],
)
def test_errors_leave_the_program_usable(goal, message):
    program = cases.program(engine="duckdb")
    with pytest.raises(godelpy.EvaluationError, match=message):
        answers(program, goal)
    assert answers(program, "Tenth(2,y)") == ["y = 5"]


@pytest.mark.spark
def test_overflow_on_spark():
    with pytest.raises(godelpy.EvaluationError, match="overflows 64 bits"):
        answers(cases.program(engine="spark"), "Big(x) & y = x Div -1")


def test_a_rule_that_calls_top_down_code_is_refused_by_name():
    program = module("PREDICATE P : Integer.\nEVALUATE P BY BottomUp.\nP(x) <- Member(x, [1]).", engine="duckdb")
    with pytest.raises(godelpy.EvaluationError, match="Main.gd:5:1: .*P cannot run in SQL: it calls Member"):
        program.ask("P(x)")


def test_counting_gives_way_with_a_note():
    query = cases.program(engine="duckdb").query("Sg(2,y)", strategy="counting")
    assert sorted(map(str, query)) == answers(MEMORY, "Sg(2,y)")
    assert query.stats.strategy == ("magic",) and query.stats.rounds and query.stats.derived
    assert "counting is not used for Sg" in query.notes[0]


@pytest.mark.parametrize("strategy", ["auto", "magic"])
def test_calls_from_top_down_code(strategy):
    goal = "Member(x, [0,1,2,3,4,8,9,1]) & (Path(x,y) \\/ (~Path(x,_) & y = -1))"
    program, memory = (cases.program(engine=engine).extended("IMPORT Lists.") for engine in ("duckdb", "memory"))
    assert cases.answers(program, goal, strategy=strategy) == cases.answers(memory, goal)


@pytest.mark.parametrize("engine", ENGINES)
def test_rows_from_python_and_many_answers(engine):
    program = module("PREDICATE P : String * Integer.\nINPUT P.", "Strings", engine=engine)
    rows = [(f"a\0'\"\\${{x}}😀{n % 3}", n) for n in range(9000)]
    program.add("P", rows)
    program.remove("P", rows[:1])
    assert [tuple(answer.values()) for answer in program.query("P(s,n)")] == sorted(rows[1:])
    assert program.query("P(s,n)", {"s": rows[1][0]}).count() == 3000


def test_counting_reads_no_rows(monkeypatch):
    monkeypatch.delattr(Selected, "column")
    assert counter("duckdb").query("Upto(10000, x)").count() == 10_000


def test_the_memory_limit_holds_in_duckdb():
    with pytest.raises(godelpy.LimitExceeded, match="memory limit of 8 MiB"):
        counter("duckdb", max_memory=8 << 20).query("Upto(5000000, x)").count()


@pytest.mark.parametrize("engine", ENGINES)
def test_the_time_limit_cancels_a_statement(engine):
    program = counter(engine)
    assert program.query("Upto(3,x)").count() == 3
    with pytest.raises(godelpy.LimitExceeded, match="time limit"):
        program.query("Slow(x)", timeout=2 if engine == "spark" else 0.2).count()
    assert program.query("Upto(4,x)").count() == 4


def test_ctrl_c_cancels_a_statement_and_nothing_is_left(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    program = counter("duckdb")

    def interrupt(statistics):
        if statistics.seconds > 0.2:
            signal.raise_signal(signal.SIGINT)

    assert program.ask("Upto(1,x)") and list(tmp_path.iterdir())
    with pytest.raises(KeyboardInterrupt):
        program.query("Slow(x)", progress=interrupt).count()
    del program
    gc.collect()
    assert not list(tmp_path.iterdir())


def asking(engine):
    source = (
        "MODULE M. IMPORT Integers. PREDICATE E, P : Integer * Integer. E(1,2). E(2,3). "
        "P(x,y) <- E(x,y) \\/ (P(x,z) & E(z,y))."
    )
    return f"program = godelpy.loads({source!r}, engine={engine!r}); print(program.query('P(x,y)').count())"


@pytest.mark.parametrize("engine, package", [("duckdb", "duckdb"), ("spark", "pyspark")])
def test_a_missing_extra(engine, package):
    assert f"pip install 'godelpy[{engine}]'" in python(f"sys.modules[{package!r}] = None; {asking(engine)}").stderr


@pytest.mark.spark
def test_missing_java(tmp_path):
    assert "needs Java" in python(asking("spark"), JAVA_HOME=str(tmp_path)).stderr


@pytest.mark.parametrize("engine", ["duckdb", pytest.param("spark:local-cluster[2,1,1024]", marks=pytest.mark.spark)])
def test_a_process_leaves_no_files(engine, tmp_path):
    result = python(asking(engine), TMPDIR=str(tmp_path))
    assert result.stdout == "3\n", result.stderr
    assert not list(tmp_path.iterdir())


def test_a_ground_call_stops_before_a_later_division_by_zero():
    source = "PREDICATE E, Q : Integer.\nEVALUATE Q BY BottomUp.\nE(2). E(0).\nQ(y) <- E(z) & y = 6 Div z."
    program = module(source, engine="duckdb")
    assert program.ask("Q(3)") and not program.ask("~ Q(3)")
    with pytest.raises(godelpy.EvaluationError, match="division by zero"):
        program.ask("Q(4)")
