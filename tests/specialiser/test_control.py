"""Waiting, pruning, output and errors happen in the residual program as they did before."""

import godelpy
from specialiser.harness import check, lines, specialised


def module(text):
    return f"MODULE M. IMPORT Lists, Sets, IO. PREDICATE P, Q, R : Integer; Two : Integer * Integer.\n{text}"


def test_commits_are_relabelled_apart():
    text = module("P(x) <- Q(x). P(x) <- R(x). Q(1) <- |. Q(2) <- |. R(3) <- |. R(4) <- |.")
    residual = check(text, "P(x)", "P(x)", "P(2)", "s = {x : P(x)}")
    assert "P(1) <- {True}_1.\nP(2) <- {True}_1.\nP(3) <- {True}_2.\nP(4) <- {True}_2." in residual


def test_alternatives_outside_a_scope_are_not_pruned():
    check(module("P(x) <- Q(x) & {R(_)}_1. P(9) <- {True}_1. Q(1). Q(2). R(1). R(2)."), "P(x)", "P(x)")


def test_a_binding_does_not_pass_a_commit():
    check(module("P(x) <- {Q(x)} & x = 2. Q(1). Q(2)."), "P(x)", "P(x)", "P(2)")


def test_a_statement_that_prunes_and_then_fails_is_kept():
    check(module("P(x) <- x = 1 | False. P(_) <- |."), "P(x)", "P(1)", "P(2)")


def test_pruning_stays_off_under_negation():
    check(module("P(y) <- ~ SOME [x] (Q(x) & x = y). Q(1) <- |. Q(2) <- |."), "P(2)", "P(2)")


def test_delays_are_carried_over_to_the_remaining_arguments():
    text = module("""PREDICATE W : List(Integer) * Integer. DELAY W([x|_],y) UNTIL GROUND(x) & NONVAR(y).
    W([x,_],x). P(x) <- W([x,5],1).""")
    residual = check(text, "P(x)", "P(x)", "P(x) & x = 1", "P(2)")
    assert "DELAY W_1(x) UNTIL GROUND(x)." in residual


def test_a_call_that_would_wait_does_not_fail_early():
    text = module("DELAY Two(x,_) UNTIL NONVAR(x). Two(1,1). P(x) <- Two(x,2).")
    assert lines(godelpy.loads(check(text, "P(x)", "P(1)")), "P(x)") == ["Floundered"]


def test_a_negation_still_waits_for_a_variable_that_it_no_longer_needs():
    check(module("P(x) <- ~ Two(x,2). Two(_,1)."), "P(x)", "P(x)", "P(1)")
    check(module("P(1) <- Q(y) & ~ R(y). Q(_). R(1)."), "P(x)", "P(x)")


def test_then_runs_for_every_answer_of_a_quantified_condition():
    text = module("P(x) <- IF SOME [y] Two(y,x) THEN Q(y). Two(1,x) <- R(x). R(0). R(0). Q(1).")
    assert lines(godelpy.loads(check(text, "P(x)", "P(0)", "P(1)")), "P(0) & z = 1") == ["z = 1"] * 2


def test_errors_are_left_for_run_time():
    text = module("Two(n,x) <- x = 1 Div n & n = 1.")
    check(text, "Two(0,x)", "Two(0,x)")
    check(text, "Two(n,x)", "Two(0,x)", "Two(1,x)")


def test_output_is_neither_run_nor_reordered(capsys):
    text = module(
        "P(x) <- Q(y) & WriteTerm(StdOut,y) & x = y & R(x). Q(1). Q(2). R(2).\nP(_) <- NewLine(StdOut) & False."
    )
    residual = specialised(text, "P(x)")
    assert capsys.readouterr().out == ""
    assert lines(godelpy.loads(residual), "P(x)") == ["x = 2"]
    assert capsys.readouterr().out == "12\n"


def test_sets_and_ranges():
    text = module("""PREDICATE S : Integer * Set(Integer).
    S(n,{x*x : 1 =< x =< n & ~ Q(x) & x ~= y}) <- R(y). Q(2). R(3). R(4).""")
    check(text, "S(5,s)", "S(5,s)")
    check(text, "S(n,{1})", "S(3,{1})", "S(4,{1})")


def test_a_conditional_may_be_a_condition():
    text = module("P(x) <- IF (IF x > 0 THEN x < 5 ELSE x = -1) THEN Q(x). Q(1).")
    check(text, "P(x)", "P(1)", "P(2)", "P(-1)", "P(7)")
