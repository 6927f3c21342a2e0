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


def test_every_method():
    applied, programs = Counter(), 0
    for seed in seeds(60):
        database = random_database(seed, bound_only=seed % 3 == 0, inputs=seed % 4 == 0)
        rng = Random(seed)
        queries, program = list(database.queries(rng)), load(database)
        programs += 1
        for method in METHODS:
            used = set()
            for asked in rng.sample(queries, len(queries)):
                query = program.query(asked.source(), strategy=method, timeout=20)
                found = rows(query)
                context = f"seed {seed}, {method}\n{database.source()}\n{asked.source()}"
                assert set(found) == asked.answers, context
                assert not query.bottom_up or len(found) == len(asked.answers), context
                used.update(query.stats.strategy)
            applied[method] += method in used
    assert all(applied[method] > programs / 2 for method in METHODS if method != "auto"), applied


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
