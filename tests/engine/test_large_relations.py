"""The steps that only large relations get, against Python's sets."""

from collections import defaultdict
from random import Random

import pytest
from support import module, seeds

from godelpy.engine import codes, fixpoint, lowering

RULES = """
PREDICATE Edge, Degree : Integer * Integer; Closed, Open, Sale : Integer * Integer * Integer; Buyer : Integer * Integer.
INPUT Edge. INPUT Sale.
Closed(x,y,z) <- Edge(x,y) & Edge(y,z) & Edge(x,z).
Open(x,y,z) <- Edge(x,y) & Edge(y,z) & ~ Edge(z,x).
Degree(x,n) <- Edge(x,_) & Size({y : Edge(x,y)},n).
Buyer(c,n) <- Sale(_,c,_) & Size({o : Sale(o,c,_)},n).
"""


@pytest.mark.parametrize("seed", seeds(6))
def test_answers(seed, monkeypatch):
    monkeypatch.setattr(lowering, "LARGE_RELATION", 100)
    monkeypatch.setattr(lowering, "LONG_RUN", 2)
    kinds, pipeline = set(), fixpoint.pipeline
    monkeypatch.setattr(fixpoint, "pipeline", lambda *a: kinds.update(op.kind for op in a[0]) or pipeline(*a))
    rng = Random(seed)
    low = [0, -30, 2**40][seed % 3]
    edges = [(low + rng.randrange(60), low + rng.randrange(60)) for _ in range(500)]
    edges += [(low, low + n) for n in range(400)]  # a hub, too large to mark for a short run
    sales = [(n // (1 + seed % 2), rng.randrange(40), rng.randrange(5)) for n in range(1500)]
    program = module(RULES, "Sets")
    program.add("Edge", edges)
    program.add("Sale", sales)
    after, orders = defaultdict(set), defaultdict(set)
    for x, y in edges:
        after[x].add(y)
    for order, customer, _ in sales:
        orders[customer].add(order)
    walks = [(x, y, z) for x, y in set(edges) for z in after.get(y, ())]
    expected = {
        "Closed(x,y,z)": [(x, y, z) for x, y, z in walks if z in after[x]],
        "Open(x,y,z)": [(x, y, z) for x, y, z in walks if x not in after.get(z, ())],
        "Degree(x,n)": [(x, len(ys)) for x, ys in after.items()],
        "Buyer(c,n)": [(customer, len(placed)) for customer, placed in orders.items()],
    }
    for goal, rows in expected.items():
        assert sorted(tuple(answer.values()) for answer in program.query(goal)) == sorted(rows), goal
    assert {codes.INTERSECT, codes.DISTINCT} <= kinds
