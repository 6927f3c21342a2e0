"""Seeded data, and the files in which each system reads it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from pathlib import Path
from random import Random
from typing import TypeAlias

Pairs: TypeAlias = list[tuple[int, int]]
#: The rows of each INPUT predicate.
Relations: TypeAlias = Mapping[str, Sequence[tuple[int | str, ...]]]


def write(relations: Relations, folder: Path, suffix: str) -> dict[str, Path]:
    """A file for each relation: ``.csv``, or facts for Prolog (``.pl``) or clingo (``.lp``)."""
    files = {}
    for predicate, rows in relations.items():
        name = predicate.lower()
        quoted = {".csv": "%s", ".pl": "'%s'", ".lp": '"%s"'}[suffix]
        cells = ",".join(quoted if isinstance(cell, str) else "%d" for cell in rows[0])
        line = f"{cells}\n" if suffix == ".csv" else f"{name}({cells}).\n"
        files[predicate] = folder / f"{name}{suffix}"
        files[predicate].write_text("".join(map(line.__mod__, rows)), encoding="utf-8")
    return files


def chain(nodes: int) -> Pairs:
    return [(node, node + 1) for node in range(nodes - 1)]


def grid(side: int) -> Pairs:
    """A square of nodes, with edges to the right and downward."""
    across = [(node, node + 1) for node in range(side * side) if (node + 1) % side]
    return across + [(node, node + side) for node in range(side * (side - 1))]


def random_graph(nodes: int, degree: int, seed: int = 1) -> Pairs:
    """``nodes * degree`` different edges, in no order."""
    edges = Random(seed).sample(range(nodes * nodes), nodes * min(degree, nodes))
    return [divmod(edge, nodes) for edge in edges]


def ordered_graph(nodes: int, degree: int) -> Pairs:
    """A random undirected graph, with each edge given from its smaller node."""
    return [(a, b) for a, b in random_graph(nodes, 2 * degree) if a < b]


def islands(edges: int) -> Pairs:
    """A hundred random graphs with no edge between them. Node 0 reaches most of the first."""
    nodes = max(5, edges // 400)
    found = [(a + i * nodes, b + i * nodes) for i in range(100) for a, b in random_graph(nodes, 4, seed=i)]
    Random(1).shuffle(found)
    return found


def tree(nodes: int, children: int) -> Pairs:
    """Edges from child to parent in a balanced tree. Node 0 is a deepest leaf."""
    last = nodes - 1
    return [(last - node, last - (node - 1) // children) for node in range(1, nodes)]


def forest(edges: int) -> Pairs:
    """A hundred trees, as by ``tree``."""
    nodes = max(5, edges // 100 + 1)
    return [(a + i * nodes, b + i * nodes) for i in range(100) for a, b in tree(nodes, 3)]


def cylinder(width: int, height: int) -> Pairs:
    """Rings of nodes, each node with edges to two neighbours in the next ring. Node 0 is in the first."""
    return [
        (ring * width + place, (ring + 1) * width + (place + turn) % width)
        for ring in range(height - 1)
        for place in range(width)
        for turn in (0, 1)
    ]


def packages(count: int) -> list[tuple[str, str]]:
    """Dependencies between named packages, each on a few earlier ones."""
    random = Random(1)
    names = [f"org.example.group{random.randrange(100)}:library-{number}" for number in range(count)]
    return [(names[a], names[b]) for a in range(1, count) for b in random.sample(range(a), min(a, 4))]


def sales(count: int) -> list[tuple[int, int, int]]:
    """Orders, each with a customer and an amount. A customer has about twenty."""
    random = Random(1).random
    return [(order, int(random() * (count // 20 + 1)), int(random() * 1000)) for order in range(count)]


def pointer_statements(functions: int) -> dict[str, Pairs]:
    """The pointer statements of a program whose functions have forty variables each."""
    random = Random(1)

    def statements(each: int) -> Pairs:
        starts = range(0, 40 * functions, 40)
        return [
            (start + pair // 40, start + pair % 40) for start in starts for pair in random.sample(range(1600), each)
        ]

    return {"Address": statements(12), "Copy": statements(30), "Load": statements(6), "Store": statements(6)}


def items(count: int) -> list[tuple[int, str, int]]:
    """Numbered items, each with one of 5,000 shelves and a quantity."""
    return [(number, f"shelf-{number * 31 % 5000}", number % 97) for number in range(count)]
