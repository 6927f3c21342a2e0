"""Several modules become one, in which every name, numeral and path means what it did."""

import pytest

import godelpy
from specialiser.harness import check, lines, specialised


def test_namesakes_of_different_modules_are_told_apart():
    text = """EXPORT Stack. IMPORT Integers. PREDICATE Depth : Integer * Integer.
    LOCAL Stack. BASE T. CONSTANT Empty : T. FUNCTION On : xFy(5) : Integer * T -> T.
    PREDICATE Make, Count : Integer * T.
    Depth(n,d) <- Make(n,s) & Count(d,s).
    Make(n,s) <- IF n = 0 THEN s = Empty ELSE s = n On t & Make(n-1,t).
    Count(0,Empty). Count(n+1,_ On s) <- Count(n,s).
    MODULE Main. IMPORT Stack. BASE T. CONSTANT Empty : T. FUNCTION On : Integer * T -> T.
    PREDICATE Count : Integer * T.
    Count(n,On(d,Empty)) <- Depth(n,d)."""
    assert "% Empty_Stack is Empty of module Stack." in check(text, "Count(n,t)", "Count(3,t)")


def test_numerals_keep_their_types():
    text = """EXPORT Whole. IMPORT Integers. PROPOSITION Halves.
    LOCAL Whole. Halves <- 2*x = 3.
    MODULE Main. IMPORT Whole, Rationals, Lists. PREDICATE P : Rational.
    P(0) <- Halves.
    P(x) <- 2*x = 3.
    P(x) <- Member(x,[1,2,1/3]) & Member(n,[1,2]) & n Mod 2 = 0.
    P(x) <- x > -7/3."""
    check(text, "P(x)", "P(x)", "P(2)")


def test_overloaded_comparisons_keep_their_types():
    text = """MODULE Main. IMPORT Strings, Floats, Sets. PREDICATE Word : String; Bag : Set(Integer).
    PREDICATE P : Float. Word(_). Bag(_).
    P(1.0) <- Word(x) & Word(y) & x < y.
    P(2.0) <- Bag(r) & Bag(s) & Bag(r+s).
    P(x) <- x = -2.5 * 1.0E+22."""
    check(text, "P(x)", "P(x)")


@pytest.mark.parametrize("imports", ["Lists", "Lists, Rationals"])
def test_a_polymorphic_predicate_is_declared_at_its_instance(imports):
    text = f"""MODULE Main. IMPORT {imports}. BASE T. CONSTANT A, B : T.
    PREDICATE Within : zPz : a * List(a).
    x Within [x|_]. x Within [_|xs] <- x Within xs."""
    assert "zPz : T * List(T)." in check(text, "x Within [A,y]", "x Within [A,B]")
    check(text, "x Within [1,2]", "x Within [1,2]")
    check(text, "x Within [y|ys]", "x Within [A,B]", "x Within [1]")


def test_graphic_names_and_own_lists():
    text = """MODULE Main. CONSTRUCTOR List/1, ** /2. CONSTANT Nil : List(a); @ : List(a).
    FUNCTION Cons : a * List(a) -> List(a); ## : xFx(9) : a * b -> **(a,b).
    PREDICATE ==> : zPz : List(a) * **(List(a),List(a)).
    Nil ==> Nil ## @ . Cons(x,xs) ==> Cons(x,ys) ## zs <- xs ==> ys ## zs."""
    check(text, "xs ==> ys ## zs", "Cons(Nil,Nil) ==> ys ## zs")


def test_tables_are_left_to_their_module():
    text = """MODULE Main. IMPORT Tables. PREDICATE P : String * Integer.
    P(k,v) <- EmptyTable(t) & InsertNode(t,"a",1,u) & NodeInTable(u,k,v)."""
    assert "InsertNode(" in check(text, 'P("a",v)', 'P("a",v)')


GRAPH = """MODULE Main. IMPORT Lists. PREDICATE Edge, Path : Integer * Integer; Tour : List(Integer).
INPUT Edge(from, to) FROM "data/edges.csv".
EVALUATE Path BY Magic.
Path(x,y) <- Edge(x,y).
Path(x,z) <- Path(x,y) & Edge(y,z) & ALL [w] (Edge(z,w) -> w > 0).
Tour([_]).
Tour([x,y|rest]) <- Path(x,y) & Tour([y|rest]).
"""


@pytest.mark.parametrize("atom", ["Tour([1,x,y])", "Path(1,x)"])
def test_bottom_up_predicates_and_their_data_are_kept(tmp_path, atom):
    for name in ("data", "out"):
        (tmp_path / name).mkdir()
    (tmp_path / "data" / "edges.csv").write_text("from,to\n1,2\n2,1\n")
    program = godelpy.loads(GRAPH, folder=tmp_path)
    residual = program.specialise(atom, folder=tmp_path / "out").text
    assert 'FROM "../data/edges.csv".' in residual
    assert "EVALUATE Path BY Magic." in residual
    found = lines(godelpy.loads(residual, folder=tmp_path / "out"), atom)
    assert sorted(found) == sorted(lines(program, atom)) != []


def test_a_predicate_that_loses_its_functions_stays_top_down():
    text = """MODULE Main. BASE T, Box. CONSTANT A, B, C : T. FUNCTION In : T -> Box.
    PREDICATE Reach : Box; Next : T * T.
    Next(A,B). Next(A,B). Next(B,C).
    Reach(In(C)). Reach(In(x)) <- x ~= y & Next(x,y) & Reach(In(y))."""
    assert "BY TopDown" in check(text, "Reach(In(x))", "Reach(In(A)) & y = A")


def test_a_large_table_is_not_copied_for_each_use():
    facts = "".join(f"Row({n % 2},{n}).\n" for n in range(600))
    text = f"""MODULE Main. IMPORT Integers. PREDICATE Row : Integer * Integer; P : Integer. {facts}
    P(x) <- Row(0,x) & Row(1,x+1)."""
    assert specialised(text, "P(x)").count("Row") < 610
