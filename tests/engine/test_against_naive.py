"""Every method gives the answers of an independent naive evaluator, whatever was asked before."""

from collections import Counter
from random import Random

import pytest
from oracles.databases import random_database
from support import seeds

import godelpy
from godelpy.engine import lowering

METHODS = [strategy for strategy in godelpy.STRATEGIES if strategy != "top-down"]
FEATURES = [
    "negation",
    "quantifiers",
    "disjunction",
    "conditionals",
    "arithmetic",
    "ranges",
    "membership",
    "aggregates",
    "mutual",
    "nonlinear",
]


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


def treat_as_large(monkeypatch, large):
    """Small relations then get the steps that are meant for large ones."""
    monkeypatch.undo()
    if large:
        monkeypatch.setattr(lowering, "LARGE_RELATION", 1)
        monkeypatch.setattr(lowering, "LONG_RUN", 0)


def test_every_pattern_of_one_predicate(monkeypatch):
    applied, chosen = Counter(), seeds(100)
    for seed in chosen:
        treat_as_large(monkeypatch, seed % 2)
        # Each program does without some features, so that the others meet more often.
        rng = Random(seed)
        features = {name: rng.random() < 0.55 for name in FEATURES}
        database = random_database(seed, components=2, bound_only=seed % 9 == 0, inputs=seed % 4 == 0, **features)
        asked = rng.choice([name for name, shape in database.shapes.items() if shape != "base"][-2:])
        *calls, conjunction = database.queries(rng, conjunctive=1, only=asked)
        by_pattern = {query.variables: query for query in rng.sample(calls, len(calls))}
        queries = [*by_pattern.values(), *[conjunction] * (seed % 3 == 0)]
        applied.update(methods_applied(seed, database, queries, rng))
    print(len(chosen), "programs; methods applied:", dict(applied))
    assert all(applied[method] > len(chosen) / 3 for method in METHODS if method != "auto"), applied


def test_every_predicate_of_larger_programs():
    for seed in seeds(4, first=50_000):
        database, rng = random_database(seed, bound_only=seed % 3 == 0), Random(seed)
        assert methods_applied(seed, database, database.queries(rng), rng)


def test_against_clingo(monkeypatch):
    pytest.importorskip("clingo")
    from oracles.asp import clingo_model

    for seed in seeds(40, first=100_000):
        treat_as_large(monkeypatch, seed % 2)
        database = random_database(seed)
        program = load(database)
        for name, expected in clingo_model(database.program).items():
            variables = ",".join(f"x{n}" for n in range(len(database.program.predicates[name])))
            found = rows(program.query(f"{name}({variables})" if variables else name, strategy="semi-naive"))
            assert sorted(found, key=repr) == sorted(expected, key=repr), f"seed {seed}\n{database.source()}\n{name}"
