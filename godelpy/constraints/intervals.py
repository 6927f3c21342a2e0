"""Narrowing the bounds of the variables of one integer constraint."""

from __future__ import annotations

from collections.abc import Mapping
from math import inf
from typing import Any, TypeAlias

from godelpy.constraints.ranges import EVERYTHING, RULES, SQUARE, Range, Rule, meet
from godelpy.language.terms import Struct, Term, Var

Bounds: TypeAlias = tuple[int | None, int | None]


def narrow(relation: str, left: Term, right: Term, bounds: Mapping[Var, Bounds]) -> dict[Var, Bounds] | None:
    """The bounds that ``left relation right`` tightens, or None if it cannot hold within them.

    This is one pass of HC4: ranges are computed from the leaves up, the relation cuts the two at
    the top, and the cuts are carried back down. Another pass may tighten more. The relation is one
    of ``=``, ``<``, ``=<``, ``>`` and ``>=``; None in a bound is an infinity.
    """
    if relation[0] == ">":
        left, right = right, left
    # Breadth first, so that a node's operands are adjacent and come after it.
    nodes: list[Any] = [left, right]
    ranges: list[Range] = []
    operations: list[tuple[int, Rule, int, int]] = []
    leaves: list[int] = []
    for index, node in enumerate(nodes):
        if type(node) is Struct:
            name, args = node.symbol.name, node.args
            if name == "*" and args[0] == args[1]:
                rule, args = SQUARE, args[:1]
            else:
                rule = RULES[name, len(args)]
            operations.append((index, rule, len(nodes), len(nodes) + len(args)))
            nodes += args
            ranges.append(EVERYTHING)
        elif type(node) is Var:
            low, high = bounds[node]
            ranges.append((-inf if low is None else low, inf if high is None else high))
            leaves.append(index)
        else:
            ranges.append((node, node))
    for index, (forward, _), start, stop in reversed(operations):
        ranges[index] = forward(*ranges[start:stop])

    cut = ranges.copy()
    if relation == "=":
        cut[0] = cut[1] = meet(ranges[0], ranges[1])
    else:
        gap = 0 if "=" in relation else 1
        cut[0] = meet(ranges[0], (-inf, ranges[1][1] - gap))
        cut[1] = meet(ranges[1], (ranges[0][0] + gap, inf))
    if cut[0][0] > cut[0][1]:
        return None
    for index, (_, backward), start, stop in operations:
        if cut[index] != ranges[index]:
            for operand, allowed in enumerate(backward(cut[index], *ranges[start:stop]), start):
                low, high = cut[operand] = meet(ranges[operand], allowed)
                if low > high:
                    return None

    tighter: dict[Var, Range] = {}
    for index in leaves:
        if cut[index] != ranges[index]:
            low, high = tighter[nodes[index]] = meet(cut[index], tighter.get(nodes[index], EVERYTHING))
            if low > high:
                return None
    return {x: (None if low == -inf else low, None if high == inf else high) for x, (low, high) in tighter.items()}
