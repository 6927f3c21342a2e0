"""The machine gives the same lines, in the same order, as an interpreter that follows the language definition."""

from collections import Counter

from oracles.programs import random_case
from oracles.topdown import solve
from support import lines, seeds

import godelpy


def disagreements(chosen, events=None, **options):
    for seed in chosen:
        model, goals = random_case(seed)
        program = godelpy.loads(model.source(), strategy="top-down")
        for goal in goals:
            expected = solve(model, goal, events=events)
            if expected is not None:
                found = lines(program, goal.source(), timeout=60, **options)
                if found != expected:
                    yield f"seed {seed}\n{model.source()}\n{goal.source()}\nexpected {expected}\nfound {found}"


def test_random_programs():
    events = Counter()
    assert next(disagreements(seeds(60), events), None) is None
    assert events["late pruning"] and events["outside literal woken in a scope"], events


def test_random_programs_while_collecting_constantly(constant_collection):
    assert next(disagreements(seeds(30, first=100_000)), None) is None
    assert sum(machine.collections for machine in constant_collection) > len(constant_collection)


def test_tracing_changes_no_answer():
    events = []
    assert next(disagreements(seeds(10, first=200_000), trace=events.append), None) is None
    assert {event.port for event in events} == {"call", "exit", "redo", "fail", "suspend", "wake", "commit"}
