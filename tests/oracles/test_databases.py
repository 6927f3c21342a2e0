"""The naive evaluator agrees with clingo, and the random databases have what their options say."""

from dataclasses import fields, replace
from random import Random

import pytest

from oracles.asp import clingo_model
from oracles.bodies import Features
from oracles.databases import random_database
from oracles.model import strata, stratified_model
from oracles.module import Program, Statement
from oracles.syntax import ANY, And, Atom, Not, SetOf, Some, Var, atom, conjoin, fn, nodes

x, y, z = map(Var, "xyz")


def program_of(*rules):
    predicates = {head.name: ("Integer",) * len(head.args) for head, *_ in rules}
    return Program(predicates, tuple(Statement(head, conjoin(*body)) for head, *body in rules))


def test_a_known_model():
    program = program_of(
        [atom("Sink", y), Not(atom("Arc", y, ANY)), atom("Path", 1, y)],
        [
            atom("Sum", x, z),
            atom("Total", SetOf(fn("Per", y, y), atom("Path", x, y)), z),
            atom("Arc", x, ANY),
        ],
        [atom("Path", x, y), atom("Path", x, z), atom("Arc", z, y)],
        [atom("Path", x, y), atom("Arc", x, y)],
        *([atom("Arc", *arc)] for arc in [(1, 2), (2, 1), (2, 3), (4, 3)]),
    )
    model = stratified_model(program)
    assert model["Path"] == {(1, 1), (1, 2), (1, 3), (2, 1), (2, 2), (2, 3), (4, 3)}
    assert model["Sink"] == {(3,)}
    assert model["Sum"] == {(1, 6), (2, 6), (4, 3)}


def test_recursion_through_negation_is_refused():
    with pytest.raises(ValueError, match="not stratified"):
        stratified_model(program_of([atom("P"), Not(atom("Q"))], [atom("Q"), atom("P")]))


@pytest.mark.parametrize("first", range(0, 200, 50))
def test_models_and_answers_agree_with_clingo(first):
    pytest.importorskip("clingo")
    for seed in range(first, first + 50):
        database = random_database(seed, bound_only=seed % 5 == 0)
        program, expected = database.finite, dict(database.model)
        for number, query in enumerate(database.queries(Random(seed))[-6:]):
            rule = Statement(Atom(f"Goal{number}", query.goal.shown), query.goal.body)
            program = Program({**program.predicates, rule.head.name: ()}, (*program.statements, rule))
            expected[rule.head.name] = query.answers
        assert clingo_model(program) == expected, f"seed {seed}"


def test_most_goals_have_answers_and_many_have_none():
    queries = [query for seed in range(20) for query in random_database(seed).queries(Random(seed))]
    assert 0.5 < sum(bool(query.answers) for query in queries) / len(queries) < 0.85


def test_with_every_feature_off_rules_are_positive_and_linear():
    for seed in range(100):
        program = random_database(seed, **{field.name: False for field in fields(Features)}).program
        assert {type_ for types in program.predicates.values() for type_ in types} == {"Integer"}
        assert all(len(stratum) == 1 for stratum in strata(program))
        for rule in program.statements:
            inside = list(nodes(rule.body))
            assert all(isinstance(node, And | Some | Atom | Var | int) or node == ANY for node in inside)
            names = [node.name for node in inside if isinstance(node, Atom)]
            assert set(names) <= {*program.predicates, "=", "True"}
            assert names.count(rule.head.name) <= 1


def test_input_rows_are_kept_out_of_the_source():
    inline = random_database(1)
    separate = replace(inline, features=Features(inputs=True))
    assert separate.rows["E0"] == sorted(inline.model["E0"])
    assert "INPUT E0." in separate.source() and "\nE0(" not in separate.source()
    assert "INPUT" not in inline.source() and "\nE0(" in inline.source()


def test_calls_of_unsafe_predicates_have_an_argument_bound():
    queries = [q for q in random_database(1, bound_only=True).queries(Random(1)) if q.predicate == "Same"]
    assert queries and all(query.needs_binding and len(query.variables) < 2 for query in queries)
