"""The random top-down programs keep the static rules, and exercise what they are meant to."""

from collections import Counter
from itertools import combinations
from random import Random

from oracles.programs import random_case
from oracles.syntax import ANY, ARITHMETIC, And, Atom, Commit, Fn, Var, free_variables, nodes, rename
from oracles.topdown import Interpreter, solve
from oracles.unification import unify
from oracles.writer import INTEGER, ITEM, LIST, TYPE_OF, VARIABLES, random_term

FUNCTIONS = {"Nil": (LIST,), "Cons": (LIST, ITEM, LIST), "F": (ITEM,) * 2, "G": (ITEM,) * 3}
FUNCTIONS |= dict.fromkeys("ABC", (ITEM,)) | dict.fromkeys(ARITHMETIC, (INTEGER,) * 3)


def has_type(term, type_):
    if isinstance(term, Fn):
        result, *types = FUNCTIONS[term.name]
        return result == type_ and have_types(term.args, types)
    return term == ANY or type_ == (TYPE_OF[term] if isinstance(term, Var) else INTEGER)


def have_types(terms, types):
    return all(has_type(term, type_) for term, type_ in zip(terms, types, strict=True))


def commits_are_on_top(formula):
    if isinstance(formula, And):
        return all(map(commits_are_on_top, formula.parts))
    if isinstance(formula, Commit):
        return commits_are_on_top(formula.body)
    return not any(isinstance(node, Commit) for node in nodes(formula))


def test_a_seed_always_gives_the_same_case():
    assert random_case(3) == random_case(3) != random_case(4)


def test_static_rules():
    for seed in range(200):
        program, goals = random_case(seed)
        bodies = [each.body for each in (*program.statements, *goals)]
        assert all(map(commits_are_on_top, bodies))
        for formula in bodies + [statement.head for statement in program.statements]:
            for call in nodes(formula):
                if isinstance(call, Atom) and call.name in program.predicates:
                    assert have_types(call.args, program.predicates[call.name])
                elif isinstance(call, Atom):
                    assert any(all(has_type(arg, type_) for arg in call.args) for type_ in VARIABLES)
        terms = Interpreter(program, 0, Counter())
        for pair in combinations((delay.atom for delay in program.delays), 2):
            if pair[0].name == pair[1].name:
                apart = (rename(each, terms.fresh(free_variables(each))) for each in pair)
                assert unify(*(terms.arguments(each, {}) for each in apart), {}) is None


def test_random_terms_are_ground_unless_variables_are_offered():
    rng = Random(0)
    for type_ in VARIABLES:
        ground = [random_term(rng, type_) for _ in range(50)]
        partial = [random_term(rng, type_, VARIABLES) for _ in range(50)]
        assert all(has_type(term, type_) for term in ground + partial)
        assert free_variables(*partial) and not free_variables(*ground)


def test_the_hard_interactions_are_common():
    goals_with = Counter()
    for seed in range(50):
        program, goals = random_case(seed, goals=8)
        for goal in goals:
            events = Counter()
            lines = solve(program, goal, 400, events)
            if lines is not None:
                outcomes = {line if line in ("No", "Floundered") else "answer" for line in lines}
                goals_with.update({"end", *outcomes, *+events})
    least_percent = {
        "end": 90,
        "answer": 35,
        "No": 15,
        "Floundered": 12,
        "pruning": 30,
        "late pruning": 12,
        "several woken at once": 12,
        "outside literal woken in a scope": 12,
        "pruning switched off": 1,
        "floundered condition": 1,
        "occurs check": 1,
    }
    assert {event for event, percent in least_percent.items() if goals_with[event] < 4 * percent} == set()
    assert goals_with["unground comparison"] == 0
