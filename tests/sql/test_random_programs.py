"""Emitted queries and the SQL engines give the answers of an independent naive evaluator."""

from random import Random

import pytest
from engine.test_against_naive import FEATURES, METHODS, load, rows
from oracles.bodies import INTEGER
from oracles.databases import random_database
from support import seeds

import godelpy


def sample(seed, count, **fixed):
    rng = Random(seed)
    features = {name: rng.random() < 0.6 for name in FEATURES} | fixed
    database = random_database(seed, components=2, bound_only=seed % 5 == 0, inputs=seed % 2 == 0, **features)
    queries = database.queries(rng, conjunctive=2)
    return database, rng.sample(queries, min(count, len(queries)))


def test_emitted_queries(server):
    answered = refused = 0
    for seed in seeds(10 if server.dialect == "duckdb" else 30):
        database, queries = sample(seed, 5, nonlinear=False)
        program = godelpy.loads(database.source(), strategy=["auto", "magic", "alexander"][seed % 3])
        for name in database.inputs:
            types = enumerate(database.program.predicates[name], 1)
            columns = [f"c{n} {'INTEGER' if type_ == INTEGER else 'TEXT'}" for n, type_ in types]
            server.table(name, columns, database.rows[name])
        for asked in queries:
            try:
                found = server.rows(program, asked.source())
            except godelpy.ProgramError as refusal:
                assert "cannot run in SQL" in str(refusal)
                print(refusal.diagnostics[0].message)
                refused += 1
                continue
            expected = [row or (1,) for row in asked.answers]
            assert sorted(found) == sorted(expected), (seed, asked.source(), print(database.source()))
            answered += 1
    assert answered > 5 * refused


@pytest.mark.parametrize(
    "engine, programs, goals", [("duckdb", 14, 5), pytest.param("spark", 2, 2, marks=pytest.mark.spark)]
)
def test_engines(engine, programs, goals):
    chosen, refused = seeds(programs, first=1000), 0
    for seed in chosen:
        database, queries = sample(seed, goals)
        program = load(database)
        program.engine = engine
        for asked in queries:
            query = program.query(asked.source(), strategy=METHODS[seed % len(METHODS)], timeout=100)
            try:
                found = rows(query)
            except godelpy.GodelError as refusal:
                assert "uses a set as a value" in str(refusal)
                refused += 1
                continue
            assert set(found) == asked.answers, (seed, asked.source(), print(database.source()))
            assert not query.bottom_up or len(found) == len(asked.answers), (seed, asked.source())
    assert refused <= len(chosen) * goals // 20
