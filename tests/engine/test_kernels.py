"""Relations and indexes behave like Python's sets and dictionaries, in each of their forms."""

from array import array
from random import Random

import pytest
from support import seeds

from godelpy.engine.codes import GREATEST_INTEGER, LEAST_INTEGER
from godelpy.engine.index import index_on
from godelpy.engine.relation import Relation
from godelpy.language.limits import Limits
from godelpy.native.memory import Memory


def random_ids(rng):
    """Dense, drifting, sparse or extreme ids, so that bitmaps and direct indexes are taken up and given up."""
    low = rng.choice([0, -50, LEAST_INTEGER - 400, GREATEST_INTEGER - 399])
    spread = rng.choice([3, 40, 400])
    wild = rng.choice([0, 0, 0.002, 0.5])
    return lambda: (
        rng.randrange(-(2**31), LEAST_INTEGER - 1) if rng.random() < wild else usable(low + rng.randrange(spread))
    )


def usable(number):
    return number if number != LEAST_INTEGER - 1 else 0


@pytest.mark.parametrize("seed", seeds(40))
def test_relation_and_index(seed):
    rng = Random(seed)
    arity = rng.choice([1, 2, 2, 3, 4])
    relation, model = Relation(arity, Memory(Limits())), {}
    key = tuple(sorted(rng.sample(range(arity), rng.randint(1, arity))))
    for _ in range(6):
        draw = random_ids(rng)
        rows = [tuple(draw() for _ in range(arity)) for _ in range(rng.choice([1, 30, 1500]))]
        relation.extend([array("i", column) for column in zip(*rows, strict=True)], len(rows))
        model.update(dict.fromkeys(rows))
        assert [tuple(relation.row(n)) for n in range(relation.count)] == list(model)
        for probe in [*rng.choices(list(model), k=5), *[tuple(draw() for _ in range(arity)) for _ in range(5)]]:
            assert relation.contains(array("i", probe)) == (probe in model)
            wanted = [probe[c] for c in key]
            expected = [number for row in model if [row[c] for c in key] == wanted for number in row]
            assert list(index_on(relation, key).select(array("i", wanted))) == expected


@pytest.mark.parametrize("count", [1, 50, 5000])
def test_distinct_is_roughly_right(count):
    relation = Relation(2, Memory(Limits()))
    relation.extend([array("i", [n % count * 7 for n in range(10_000)]), array("i", range(10_000))], 10_000)
    assert relation.distinct(0) == pytest.approx(count, rel=0.25)
