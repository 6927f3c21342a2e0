"""`godel sql`, run on real databases."""

from decimal import Decimal
from fractions import Fraction

import pytest
from support import module

import godelpy
from sql import cases

PROGRAM = cases.program()


def cell(value):
    if isinstance(value, godelpy.Term):
        return value.name + (f'({value.args[0]},"{value.args[1]}")' if value.args else "")
    return float(value) if isinstance(value, (Fraction, Decimal)) else value


def test_the_answers_are_those_of_the_engine(server):
    for goal in cases.AGREED:
        expected = {tuple(map(cell, answer.values())) or (1,) for answer in PROGRAM.query(goal)}
        assert sorted(tuple(map(cell, row)) for row in server.rows(PROGRAM, goal)) == sorted(expected), goal


@pytest.mark.parametrize(
    "goal, problem",
    [
        ("Tenth(x,y)", "division by zero"),
        ("N(x) & 1 Mod x = 0", "division by zero"),
        ("Weight(x) & y = 1.0 / x", "division by zero"),
        ("Big(x) & y = x + 1", "overflow|out of range"),
        ("Big(x) & y = (x * x) Mod 5", "overflow|out of range"),
        ("Big(x) & y = x Div -1", "overflow|out of range"),
        ("Total({x Per x : Big(x) & x > 0}, t)", "overflow|out of range"),
    ],
)
def test_failed_arithmetic_stops_the_query(server, goal, problem):
    text = PROGRAM.sql(goal, server.dialect)
    with pytest.raises(Exception, match=f"(?i){problem}"):
        server.connection.execute(text).fetchall()


def test_input_tables_and_result_columns(server):
    program = module('PREDICATE Order : String * Integer.\nINPUT Order(from, group).\nOrder("x", 1).', "Strings")
    server.table("Order", ['"group" INTEGER', "other TEXT", '"from" TEXT'], [(2, None, "a';--")])
    cursor = server.connection.execute(program.sql("Order(select, where)", server.dialect))
    assert [column[0] for column in cursor.description] == ["select", "where"]
    assert sorted(cursor.fetchall()) == [("a';--", 2), ("x", 1)]


def test_a_missing_column_is_an_error(server):
    program = module("PREDICATE P : String.\nINPUT P(name).", "Strings, Sets")
    server.table("P", ["other TEXT"], [("a",), ("b",)])
    with pytest.raises(Exception, match="(?i)column|not found"):
        server.rows(program, "Size({x : P(x)}, n)")


def test_a_nul_is_data_or_refused(server):
    program = module('PREDICATE P : String.\nP("a\0b"). P("a").', "Strings")
    if server.dialect == "postgres":
        with pytest.raises(godelpy.ProgramError, match="cannot hold a NUL"):
            program.sql("P(x)", "postgres")
    else:
        assert sorted(server.rows(program, "P(x)")) == [("a",), ("a\0b",)]


def test_a_bound_argument_leaves_the_recursion():
    assert '"Ans_Path_bf"("y") AS' in PROGRAM.sql("Path(1,y)")


@pytest.mark.parametrize(
    "goal, reason",
    [
        ("Doubled(1,y)", r"Main.gd:\d+:\d+: .*Doubled cannot run in SQL: its recursion is not linear"),
        ("Same(x,y)", "it is unsafe"),
        ("Word(w) & Width(w,n)", "calls the system predicate Width"),
        ("N(x) & x < 99999999999999999999", "overflows 64 bits"),
        ("Price(_,p) & p < 1/3", "1/3 is not a decimal"),
        ("Price(_,p) & q = p + 1", "SQLite has no exact arithmetic on Rationals"),
        ("Total({w Per w : Weight(w)}, t)", "Total of Floats"),
        ("s = {x : N(x)}", "a set as a value"),
        ("Least({s : Paint(_,s)}, m)", "terms of type Shape in order"),
    ],
)
def test_refusals(goal, reason):
    with pytest.raises(godelpy.ProgramError, match=reason):
        PROGRAM.sql(goal)


def test_a_query_that_sqlite_could_not_expand_is_refused():
    layers = [f"PREDICATE L{n + 1} : Integer. L{n + 1}(x) <- L{n}(x) & L{n}(y) & x < y." for n in range(17)]
    program = godelpy.loads("MODULE M. IMPORT Integers. PREDICATE L0 : Integer. INPUT L0.\n" + "\n".join(layers))
    with pytest.raises(godelpy.ProgramError, match="SQLite could not expand"):
        program.sql("L17(x)", dialect="sqlite")
    assert "L16" in program.sql("L17(x)", dialect="duckdb")
