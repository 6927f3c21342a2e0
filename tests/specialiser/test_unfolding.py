"""What unfolding achieves, and that it always ends."""

import pytest

import godelpy
from specialiser.harness import EXAMPLES, check, inferences, specialised

NATURALS = """MODULE Main. IMPORT Lists.
BASE Nat, Tree. CONSTANT Z : Nat; Leaf : Tree. FUNCTION S : Nat -> Nat; Fork : Tree * Tree -> Tree.
PREDICATE Plus, Twice : Nat * Nat * Nat; Succ, Even : Nat * Nat; Ackermann : Nat * Nat * Nat.
Plus(Z,y,y).
Plus(S(x),y,S(z)) <- Plus(x,y,z).
Succ(x,S(x)).
Twice(Z,z,z).
Twice(S(x),y,S(z)) <- Twice(x,y,w) & Succ(w,z).
Even(Z,Z).
Even(S(S(x)),y) <- Even(x,y).
Ackermann(Z,n,S(n)).
Ackermann(S(m),Z,r) <- Ackermann(m,S(Z),r).
Ackermann(S(m),S(n),r) <- Ackermann(S(m),n,k) & Ackermann(m,k,r).
PREDICATE Power, Sum, Square : Integer * Integer * Integer; Fib : Integer * Integer; Up : Integer;
          Double : Integer * Tree * Tree; Turn : List(a) * List(a) * List(a); Nest : a.
Power(x,n,y) <- IF n = 0 THEN y = 1 ELSE Power(x,n-1,z) & y = x*z.
Sum(n,total,r) <- IF n = 0 THEN r = total ELSE Sum(n-1,total+n,r).
Square(n,x,r) <- IF n = 0 THEN r = x ELSE Square(n-1,x*x,r).
Fib(n,f) <- IF n < 2 THEN f = n ELSE Fib(n-1,a) & Fib(n-2,b) & f = a+b.
Up(n) <- Up(n+1).
Double(n,t,r) <- IF n = 0 THEN r = t ELSE Double(n-1,Fork(t,t),r).
Turn([],ys,ys).
Turn([x|xs],ys,zs) <- Turn(xs,[x|ys],zs).
Nest(x) <- Nest([x]).
PREDICATE Shuffle : List(a) * List(a).
Shuffle([],[]).
Shuffle([x|xs],[y|ys]) <- Delete(y,[x|xs],rest) & Shuffle(rest,ys).
PREDICATE Tak : Integer * Integer * Integer * Integer.
Tak(x,y,z,a) <- IF x =< y THEN a = z ELSE Tak(x-1,y,z,p) & Tak(y-1,z,x,q) & Tak(z-1,x,y,r) & Tak(p,q,r,a).
"""


def test_structure_is_propagated_leftward():
    assert "Twice(S(x),y,S(S(w))) <- Twice(x,y,w)." in check(NATURALS, "Twice(x,y,z)", "Twice(S(Z),Z,z)")


def test_known_arguments_are_computed_away():
    assert "Fib(20,6765)." in check(NATURALS, "Fib(20,f)", "Fib(20,f)")
    residual = check(NATURALS, "Power(x,5,y)", "Power(2,5,y)", "Power(3,5,243)")
    assert inferences(godelpy.loads(residual), "Power(2,5,y)") == 1


@pytest.mark.parametrize(
    ("atom", "goals"),
    [
        ("Plus(x,x,z)", ["Plus(S(S(Z)),S(S(Z)),z)"]),
        ("Plus(x,y,y)", ["Plus(Z,S(Z),S(Z))", "Plus(S(Z),S(Z),S(Z))"]),
        ("Turn(xs,[],r)", ["Turn([1,2,3],[],r)", "Turn([Z],[],r)"]),
        ("Ackermann(S(S(Z)),n,r)", ["Ackermann(S(S(Z)),S(S(Z)),r)"]),
        ("Sum(100000,t,r)", ["Sum(100000,0,r)"]),
        ("Tak(x,16,8,a)", ["Tak(18,16,8,a)"]),
        ("Shuffle([1,2,3,4,5,6,7,8],ys)", ["Shuffle([1,2,3,4,5,6,7,8],[])"]),
        ("Up(0)", []),
        ("Nest(Z)", []),
        ("Square(100,3,r)", []),
        ("Double(100,t,r)", []),
    ],
)
def test_growth_ends_in_a_short_program(atom, goals):
    assert len(check(NATURALS, atom, *goals).splitlines()) < 80


def test_a_long_list_is_no_trouble():
    atom = f"Turn({list(range(3000))},[],r)"
    check(NATURALS, atom, atom)


@pytest.mark.parametrize(
    ("atom", "expected"),
    [
        ("Twice(x,y,z)", ["primitive recursive", "Twice(in,in,out), by cases on argument 1", "θ″"]),
        ("Plus(x,x,z)", ["θ′", "<text>:5:22: Plus(x,S(x),z)"]),
        ("Plus(x,y,y)", ["embeds Plus(x,y,y)"]),
        ("Even(x,y)", ["class: general"]),
        ("Ackermann(Z,n,r)", ["class: general", "stopped: nowhere"]),
    ],
)
def test_report(atom, expected):
    report = godelpy.loads(NATURALS).specialise(atom).report
    assert [text for text in expected if text not in report] == []


def test_a_program_without_functions_is_finite_domain():
    program = godelpy.loads("MODULE M. BASE T. CONSTANT A, B : T. PREDICATE P, Q : T. P(x) <- Q(x). Q(A).")
    assert program.specialise("P(x)").report.startswith("class: finite-domain")


def test_system_predicates_run_when_they_have_their_inputs():
    text = """MODULE M. IMPORT Strings, Sets.
    PREDICATE P : String * Integer * List(Integer) * List(Integer).
    P(s,n,xs,ys) <- Width(s ++ "!",w) & n In {w,7} & Append([n],xs,zs) & Reverse(zs,ys)."""
    residual = check(text, 'P("ab",n,[x],ys)', 'P("ab",n,[1],ys)')
    assert 'P("ab",3,[x],[x,3]).\nP("ab",7,[x],[x,7]).' in residual
    assert "Reverse(" in check(text, 'P("ab",n,xs,ys)', 'P("ab",n,[1,2],ys)', 'P("ab",n,xs,ys)')


def test_the_interpreter_disappears():
    text = (EXAMPLES / "interpreter.gd").read_text(encoding="utf-8")
    goal = "Prove(Queens(6,rows))"
    residual = check(text, "Prove(Queens(n,rows))", goal)
    assert "Rule" not in residual
    assert f"<- {goal}." in residual
    assert 4 * inferences(godelpy.loads(residual), goal) < inferences(godelpy.loads(text), goal)


def test_the_matcher_never_rereads_its_text():
    text = (EXAMPLES / "matcher.gd").read_text(encoding="utf-8")
    residual = check(text, 'Occurs("abac",text)', *godelpy.loads(text).goals)
    assert inferences(godelpy.loads(residual), f'Occurs("abac","{"aba" * 100}")') <= 304


@pytest.mark.parametrize("goal", ["Succ(x,y) & Succ(y,z)", "~ Succ(Z,Z)", "Append(x,y,z)", "x = Z", "Succ(1,x)"])
def test_the_goal_must_be_one_atom_of_a_user_predicate(goal):
    with pytest.raises(godelpy.ProgramError, match=r":1:\d+: error"):
        specialised(NATURALS, goal)


def test_text_that_the_residual_module_could_not_keep_is_left_for_run_time():
    text = """MODULE M. IMPORT Numbers. PREDICATE Twelve, Return : String.
    Twelve(s) <- IntegerString(12,s).
    Return(s) <- StringInts(s,[97,13])."""
    check(text, "Twelve(s)", 'Twelve("012")', "Twelve(s)")
    check(text, "Return(s)", "codes : Return(s) & StringInts(s,codes)")
