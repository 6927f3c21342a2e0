import re
from functools import partial
from random import Random

import pytest
from oracles.databases import random_database
from support import module, seeds

import godelpy
from godelpy.datalog.rules import Atom, Predicate, Rule
from godelpy.explanation.explain import explain
from godelpy.explanation.notation import Notation
from godelpy.language.terms import Var

GRAPH = """PREDICATE Edge, Path, Same : Integer * Integer; Node, Cut : Integer; Route : Integer * List(Integer).
Edge(1, 2). Edge(2, 3). Edge(3, 4). Node(1). Node(4).
Path(x, y) <- Edge(x, y).
Path(x, y) <- Path(x, z) & Edge(z, y).
Same(x, y) <- Edge(p, x) & Edge(p, y).
Same(x, y) <- Edge(p, x) & Same(p, q) & Edge(q, y).
Cut(x) <- Node(x) & ~ Path(1, x).
Route(x, [y]) <- Path(x, y).
"""


def lines(text):
    return [" ".join(line.split()) for line in text.splitlines()]


def test_strata_method_rules_and_plans():
    shown = lines(module(GRAPH).explain("Cut(x)"))
    assert shown[0] == "The goal runs bottom-up, as one call."
    assert {"0 Node, Edge, {Path}", "1 Cut", "All of Cut, by SemiNaive", "π[x](Node(x) ▷ Path(1,x))"} <= set(shown)
    shown = lines(module(GRAPH).explain("Path(1, y)"))
    assert "Path for the pattern bf, by Linear (left-linear)" in shown
    position = shown.index("Ans_Path_bf(y) <- Ans_Path_bf(z) & Edge(z,y). % Main.gd:6")
    assert shown[position + 1] == "π[y](ΔAns_Path_bf(z) ⋈ Edge(z,y))"


def test_a_top_down_predicate_names_its_obstacle_and_its_calls():
    text = module(GRAPH).explain("Route(1, r)")
    assert "it has a term with variables in its head" in text and "at Main.gd:10:1" in text
    assert "Path for the pattern bf, by Linear" in text


def test_a_method_that_does_not_apply_says_why():
    assert "Why: linear does not apply to Same because" in module(GRAPH).explain("Same(2, y)", strategy="linear")


def test_nothing_is_evaluated_without_rounds():
    program = module(
        "PREDICATE N, M : Integer.\nEVALUATE N, M BY SemiNaive.\nN(0).\nN(n + 1) <- N(n).\nM(n) <- N(n) & ~ N(n + 1)."
    )
    assert "All of N, by SemiNaive" in program.explain("M(n)", timeout=20)
    with pytest.raises(godelpy.LimitExceeded):
        program.explain("M(n)", rounds=True, timeout=0.2)


def test_different_variables_are_never_written_alike():
    first, second, hidden = Var("x"), Var("x"), Var("_")
    edge = Predicate("E", 3)
    rule = Rule(Atom(edge, (first, second, Var("x_1"))), (Atom(edge, (hidden, hidden, Var("_"))),))
    assert Notation(rule).rule(rule) == "E(x,x_2,x_1) <- E(v1,v1,_)."


def test_rounds_are_shown_though_the_answers_are_known():
    program = module(GRAPH)
    assert program.query("Path(x, y)").count() == 6
    shown = lines(program.explain("Path(x, y)", rounds=True))
    assert shown[shown.index("Rounds: All of Path, by SemiNaive") + 1 :] == [
        "1 Path(1,2) Path(2,3) Path(3,4)",
        "2 Path(1,3) Path(2,4)",
        "3 Path(1,4)",
        "4 nothing new",
        "6 new tuples in 4 rounds.",
        "",
        "The goal has 6 answers.",
    ]


def test_long_and_wide_rounds_are_cut():
    program = module(GRAPH + " ".join(f"Edge({n}, {n + 1})." for n in range(4, 101)))
    text = program.explain("Path(x, y)", rounds=True)
    assert "... (100 in all)" in text and "... 81 more ..." in text and "5,050 new tuples in 101 rounds." in text


def test_counting_gives_way_on_a_cycle():
    text = module(GRAPH + "Edge(4, 1).").explain("Same(2, y)", rounds=True)
    assert re.search(r"Rounds: .* by Counting.*Why: Counting gave way.*Rounds: .* by Magic", text, re.DOTALL)


def test_rounds_of_a_top_down_goal():
    def look(_, clause, run):
        return explain(clause, run.evaluation, True, False, partial(run.start, clause, [None] * len(clause.head)))

    shown = lines(module(GRAPH)._inspect("Member(x, [2, 3]) & Route(x, r)", None, None, look))
    assert [line for line in shown if line.startswith("0 Seed")] == ["0 Seed_Path_bf(2)", "0 Seed_Path_bf(3)"]
    assert shown[-1] == "The goal has 3 answers."


def test_dot_marks_negative_edges_and_quotes_names():
    program = module(GRAPH + 'PREDICATE \\\\ : zPz : String * Integer.\n"a" \\\\ x <- Cut(x).', "Lists, Strings")
    shown = lines(program.explain('"\\"" \\\\ x', dot=True))
    assert (shown[0], shown[-1]) == ("digraph dependencies {", "}")
    name = r'"(?:[^"\\]|\\.)*"'
    assert all(re.fullmatch(rf"{name}( -> {name})?( \[.*\])?;", line) for line in shown[1:-1])
    assert '"Cut" -> "Path" [label="~", style=dashed, color=red];' in shown and '"Cut" -> "Node";' in shown


def test_every_method_is_explained_and_counts_the_true_answers():
    for seed in seeds(6):
        database, rng = random_database(seed, components=2, bound_only=seed % 3 == 0), Random(seed)
        program = godelpy.loads(database.source())
        for query in rng.sample(database.queries(rng), 3):
            for strategy in sorted(set(godelpy.STRATEGIES) - {"top-down"}):
                text = program.explain(query.source(), rounds=True, strategy=strategy)
                if text.startswith("The goal runs bottom-up"):
                    assert f"The goal has {len(query.answers):,} answer" in text, (seed, strategy, query.source())
