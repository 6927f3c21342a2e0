"""Equations on floats, strings and sets whose result is known but not all of their operands."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations

from godelpy.language.arithmetic import evaluate, invert
from godelpy.language.builtin import INC
from godelpy.language.errors import EvaluationError
from godelpy.language.limits import Limits
from godelpy.language.sets import SetValue
from godelpy.language.terms import Struct, Term, Value, Var, is_value, open_subterms, substitute
from godelpy.language.unification import unify

Solution = Mapping[Var, Term]


def float_solution(term: Term, result: Value, limits: Limits) -> tuple[Var, Value] | None:
    """The one unknown of a term, which occurs once, and a value for it that checks out."""
    unknowns = [part for part in open_subterms([term]) if isinstance(part, Var)]
    if len(unknowns) != 1:
        return None
    part, value = term, result
    while isinstance(part, Struct):
        position = next(n for n, arg in enumerate(part.args) if not is_value(arg))
        found = invert(part.symbol, part.args, position, value, limits)
        if found is None:
            return None
        part, value = part.args[position], found
    try:
        return (unknowns[0], value) if evaluate(term, {unknowns[0]: value}, limits) == result else None
    except EvaluationError:
        return None


def string_splits(term: Term, result: str, limits: Limits) -> Iterator[Solution]:
    """Every way for the operands of ``++`` to spell the result, shortest first from the left."""
    parts, todo = [], [term]
    while todo:
        part = todo.pop()
        if isinstance(part, Struct):
            todo += part.args[::-1]
        else:
            parts.append(part)

    stack: list[tuple[int, int, dict[Var, Term], int]] = [(0, 0, {}, 0)]
    while stack:
        limits.poll()
        index, start, found, length = stack.pop()
        if index == len(parts):
            if start == len(result):
                yield found
            continue
        part = parts[index]
        known = found.get(part) if isinstance(part, Var) else part
        if isinstance(known, str):
            if result.startswith(known, start):
                stack.append((index + 1, start + len(known), found, 0))
            continue
        assert isinstance(part, Var)
        following = parts[index + 1] if index + 1 < len(parts) else None
        end = len(result) if following is None else start + length
        if isinstance(following, str):
            end = result.find(following, end)
        if 0 <= end <= len(result):
            if following is not None:
                stack.append((index, start, found, end - start + 1))
            stack.append((index + 1, end, {**found, part: result[start:end]}, 0))


def set_matches(term: Term, result: SetValue, limits: Limits) -> Iterator[Solution] | None:
    """Every way for an extensional set to equal the result; None if the term is some other set."""
    elements: list[Term] = []
    while isinstance(term, Struct) and term.symbol is INC:
        elements += term.args[:-1]
        term = term.args[-1]
    if not elements or not isinstance(term, (Var, SetValue)):
        return None
    if any(isinstance(part, Struct) and part.symbol.evaluated for part in open_subterms(elements)):
        return None
    return _matches(elements, term, result, limits)


def _matches(elements: Sequence[Term], rest: Var | SetValue, result: SetValue, limits: Limits) -> Iterator[Solution]:
    if isinstance(rest, SetValue) and not rest <= result:
        return
    stack: list[tuple[int, Solution, SetValue]] = [(0, {}, result - rest if isinstance(rest, SetValue) else result)]
    while stack:
        limits.poll()
        index, found, uncovered = stack.pop()
        if isinstance(rest, SetValue) and len(uncovered) > len(elements) - index:
            continue
        if index < len(elements):
            element = substitute(elements[index], found)
            members = [element] if is_value(element) else result.ordered[::-1]
            for member in members:
                if member in result and (more := unify([element], [member])) is not None:  # type: ignore[operator]
                    stack.append((index + 1, {**found, **more}, uncovered - SetValue([member])))  # type: ignore[list-item]
        elif isinstance(rest, SetValue):
            yield found
        else:
            covered = (result - uncovered).ordered
            for size in range(len(covered) + 1):
                for repeated in combinations(covered, size):
                    yield {**found, rest: uncovered.including(repeated)}
