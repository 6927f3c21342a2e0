"""Random programs, specialised to random atoms, against the reference interpreter on the originals."""

from collections import Counter
from dataclasses import replace
from random import Random

import pytest
from oracles.module import Goal
from oracles.programs import random_case
from oracles.syntax import And, Atom, Commit, Not, atom, conjoin, free_variables, nodes, rename
from oracles.text import show
from oracles.topdown import solve
from oracles.writer import TYPE_OF, VARIABLES, random_term

import godelpy
from specialiser.harness import lines, specialised


def uncommitted(formula):
    if isinstance(formula, Commit):
        return uncommitted(formula.body)
    return conjoin(*map(uncommitted, formula.parts)) if isinstance(formula, And) else formula


def random_program(seed):
    """Some go without commits or DELAY declarations, since such programs are unfolded more freely."""
    program, _ = random_case(seed, goals=0)
    if seed % 4 >= 2:
        statements = tuple(replace(each, body=uncommitted(each.body)) for each in program.statements)
        program = replace(program, statements=statements)
    return replace(program, delays=()) if seed % 2 else program


def random_goal(rng, general):
    """An instance of the atom: alone, denied, or followed by bindings that wake what it left waiting."""
    chosen = [v for v in free_variables(general) if rng.random() < 0.6]
    instance = rename(general, {v: random_term(rng, TYPE_OF[v], VARIABLES) for v in chosen})
    later = [atom("=", v, random_term(rng, TYPE_OF[v])) for v in free_variables(instance)]
    rng.shuffle(later)
    return Goal(rng.choice([instance, instance, conjoin(instance, *later), conjoin(Not(instance), *later)]))


def compare(seed):
    """Returns the number of goals that could be compared."""
    rng, program, compared = Random(seed), random_program(seed), 0
    commits = any(isinstance(node, Commit) for each in program.statements for node in nodes(each.body))
    for name in list(program.predicates)[-2:]:
        args = [
            rng.choice(VARIABLES[type_]) if rng.random() < 0.6 else random_term(rng, type_, VARIABLES)
            for type_ in program.predicates[name]
        ]
        general = Atom(name, tuple(args))
        # Bottom-up evaluation is not what the reference interpreter does.
        top_down = "".join(f"EVALUATE {each} BY TopDown.\n" for each in program.predicates)
        text = specialised(program.source() + top_down, show(general))
        residual = godelpy.loads(text)
        for goal in [random_goal(rng, general) for _ in range(6)]:
            events = Counter()
            try:
                expected = solve(program, goal, max_steps=300, events=events)
            except ValueError:  # arithmetic on unknowns, which the reference does not do
                continue
            # Nor does it solve a comparison such as `i =< i`.
            if expected is None or ("Floundered" in expected and events["unground comparison"]):
                continue
            found = lines(residual, goal.source()) or ["No"]
            context = f"{program.source()}\n{text}\n<- {goal.source()}."
            assert (found == expected) if commits else (sorted(found) == sorted(expected)), context
            compared += 1
    return compared


@pytest.mark.parametrize("first", range(0, 40, 20))
def test_instances_keep_their_answers(first):
    assert sum(compare(seed) for seed in range(first, first + 20)) > 100
