"""Every method gives the answers of an independent naive evaluator, whatever was asked before."""

from collections import Counter
from random import Random

import pytest
from oracles.databases import random_database
from support import seeds

import godelpy

METHODS = [strategy for strategy in godelpy.STRATEGIES if strategy != "top-down"]


def load(database):
    program = godelpy.loads(database.source())
    for name in database.inputs:
        program.add(name, database.rows[name])
    return program


def rows(query):
    return [tuple(v.name if isinstance(v, godelpy.Term) else v for v in answer.values()) for answer in query]


def methods_applied(seed, database, queries, rng):
    """Ask in a different order under each method, and check every answer. Returns the methods that really ran."""
    program, applied = load(database), set()
    for method in METHODS:
        for asked in rng.sample(queries, len(queries)):
            query = program.query(asked.source(), strategy=method, timeout=20)
            found = rows(query)
            assert set(found) == asked.answers, (seed, method, asked.source(), print(database.source()))
            assert not query.bottom_up or len(found) == len(asked.answers), (seed, method, asked.source())
            applied.update({method} & set(query.stats.strategy))
    return applied


def test_every_pattern_of_one_predicate():
    applied, chosen = Counter(), seeds(100)
    for seed in chosen:
        database, rng = random_database(seed, components=2, bound_only=seed % 7 == 0, inputs=seed % 4 == 0), Random(seed)
        queries = database.queries(rng, conjunctive=1, only=rng.choice([n for n, s in database.shapes.items() if s != "base"][-2:]))
        applied.update(methods_applied(seed, database, queries, rng))
    print(len(chosen), "programs; methods applied:", dict(applied))
    assert all(applied[method] > len(chosen) / 3 for method in METHODS if method != "auto"), applied


def test_every_predicate_of_larger_programs():
    for seed in seeds(8, first=50_000):
        database, rng = random_database(seed, bound_only=seed % 3 == 0), Random(seed)
        assert methods_applied(seed, database, database.queries(rng), rng)


def test_against_clingo():
    pytest.importorskip("clingo")
    from oracles.asp import clingo_model

    for seed in seeds(40, first=100_000):
        database = random_database(seed)
        program = load(database)
        for name, expected in clingo_model(database.program).items():
            variables = ",".join(f"x{n}" for n in range(len(database.program.predicates[name])))
            found = rows(program.query(f"{name}({variables})" if variables else name, strategy="semi-naive"))
            assert sorted(found, key=repr) == sorted(expected, key=repr), f"seed {seed}\n{database.source()}\n{name}"
