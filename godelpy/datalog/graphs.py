"""Strongly connected components, and paths."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable
from typing import TypeVar

N = TypeVar("N", bound=Hashable)


def components(roots: Iterable[N], successors: Callable[[N], Iterable[N]]) -> list[list[N]]:
    """Tarjan's algorithm, without recursion. A component comes after all those it can reach."""
    found: list[list[N]] = []
    lowest: dict[N, int] = {}  # the earliest open node that each can reach
    closed: set[N] = set()
    opened: list[N] = []
    for root in roots:
        if root in lowest:
            continue
        lowest[root] = len(opened)
        path = [(root, len(opened), iter(successors(root)))]
        opened.append(root)
        while path:
            node, position, remaining = path[-1]
            for successor in remaining:
                if successor not in lowest:
                    lowest[successor] = len(opened)
                    path.append((successor, len(opened), iter(successors(successor))))
                    opened.append(successor)
                    break
                if successor not in closed:
                    lowest[node] = min(lowest[node], lowest[successor])
            else:
                path.pop()
                if lowest[node] == position:
                    found.append(opened[position:])
                    closed.update(found[-1])
                    del opened[position:]
                else:
                    lowest[path[-1][0]] = min(lowest[path[-1][0]], lowest[node])
    return found


def shortest_path(start: N, end: N, successors: Callable[[N], Iterable[N]]) -> list[N]:
    """The nodes from ``start`` to ``end``, which it must reach."""
    previous: dict[N, N] = {start: start}
    queue = [start]
    for node in queue:
        for successor in successors(node):
            if successor not in previous:
                previous[successor] = node
                queue.append(successor)
    path = [end]
    while path[-1] != start:
        path.append(previous[path[-1]])
    return path[::-1]
