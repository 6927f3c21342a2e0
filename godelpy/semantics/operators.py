"""Gives a flat sequence of operands and operators its possible shapes.

A name may be an operator in several ways and at several precedences, so a sequence can have
several readings, among which the types then choose. Trying every precedence for every occurrence
would be exponential. Instead each *name* takes each of its precedences in turn, and readings of
the same shape are merged, so that ``a + b + c`` is one tree whose nodes have several candidates.
A name needs two precedences in one sequence only around an operator that leads from one type to
another, as in ``1 + 2 Times X + 3 Times Y``; there the occurrences vary singly, if they are few.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from itertools import islice, product
from math import prod
from typing import NamedTuple, TypeAlias

from godelpy.language.modules import Scope
from godelpy.language.symbols import Applied, Symbol, Type
from godelpy.syntax import trees
from godelpy.syntax.tokens import NAME_KINDS, Token

_MAX_READINGS = 64
_MAX_CHOICES = 256


class Application(NamedTuple):
    """One of ``candidates`` applied to arguments."""

    name: Token
    candidates: list[Symbol]
    args: list[Reading]
    start: int
    end: int


class Alternatives(NamedTuple):
    """Several shapes of one term."""

    readings: list[Reading]
    start: int
    end: int


Reading: TypeAlias = Application | Alternatives | trees.Item | trees.Node


class _Operator(NamedTuple):
    name: Token
    role: str
    candidates: list[Symbol]


_Element: TypeAlias = _Operator | Reading
#: An operator's indicator and precedence.
_Form: TypeAlias = tuple[str, int]


def is_name(item: trees.Item) -> bool:
    return isinstance(item, Token) and item.kind in NAME_KINDS


def role_of(symbol: Symbol) -> str:
    return "infix" if symbol.is_infix else "prefix" if symbol.is_prefix else "postfix" if symbol.is_postfix else ""


def atom_readings(items: Sequence[trees.Item], scope: Scope) -> list[Application]:
    """The ways to read a sequence as an atom. Predicates are looser than every function."""
    readings = []
    start, end, last = items[0].start, items[-1].end, len(items) - 1
    for position, item in enumerate(items):
        if not isinstance(item, Token) or not (relations := [s for s in scope.named(item.text) if s.is_relation]):
            continue
        if position == 0 and (last == 0 or (last == 1 and isinstance(items[1], trees.Group))):
            args: list[Reading] = list(items[1].items) if isinstance(items[-1], trees.Group) else []  # type: ignore[union-attr]
            if fitting := [symbol for symbol in relations if symbol.arity == len(args)]:
                readings.append(Application(item, fitting, args, start, end))
                continue
        role = "prefix" if position == 0 else "postfix" if position == last else "infix"
        if last and (fitting := [symbol for symbol in relations if role_of(symbol) == role]):
            sides = [term_reading(side, scope) for side in (items[:position], items[position + 1 :]) if side]
            if all(side is not None for side in sides):
                readings.append(Application(item, fitting, [side for side in sides if side is not None], start, end))
    return readings


def term_reading(items: Sequence[trees.Item], scope: Scope) -> Reading | None:
    """A sequence as a term, or None if it cannot be one."""
    if len(items) == 1 and not is_name(items[0]):
        return items[0]
    readings = [tree for elements in roles(items, scope) for tree in _shapes(elements)]
    if len(readings) > 1:
        return Alternatives(readings, items[0].start, items[-1].end)
    return readings[0] if readings else None


def roles(items: Sequence[trees.Item], scope: Scope) -> Iterator[list[_Element]]:
    """The ways to take each name as an operand, an application or an operator, such that they alternate."""
    # Each path is a linked list, newest first. Paths meet in the state (position, operand expected).
    paths: dict[tuple[int, bool], list[tuple[_Element, object] | None]] = {(0, True): [None]}
    for position in range(len(items)):
        for expects_operand in (True, False):
            if reaching := paths.pop((position, expects_operand), None):
                for element, width, then_operand in _steps(items, position, expects_operand, scope):
                    onward = paths.setdefault((position + width, then_operand), [])
                    onward += [(element, path) for path in reaching[: _MAX_READINGS - len(onward)]]
    for path in paths.get((len(items), False), []):
        elements = []
        while path:
            elements.append(path[0])
            path = path[1]  # type: ignore[assignment]
        yield elements[::-1]


def _steps(
    items: Sequence[trees.Item], position: int, expects_operand: bool, scope: Scope
) -> Iterator[tuple[_Element, int, bool]]:
    item = items[position]
    if not isinstance(item, Token) or item.kind not in NAME_KINDS:
        if expects_operand and not (isinstance(item, trees.Group) and len(item.items) > 1):
            yield item, 1, False
        return
    functions = [symbol for symbol in scope.named(item.text) if symbol.result]
    for role in ("prefix",) if expects_operand else ("infix", "postfix"):
        if fitting := [symbol for symbol in functions if role_of(symbol) == role]:
            yield _Operator(item, role, fitting), 1, role != "postfix"
    if not expects_operand:
        return
    if constants := [symbol for symbol in functions if not symbol.arity]:
        yield Application(item, constants, [], item.start, item.end), 1, False
    group = items[position + 1] if position + 1 < len(items) else None
    if isinstance(group, trees.Group) and (
        fitting := [symbol for symbol in functions if symbol.arity == len(group.items) and not symbol.is_prefix]
    ):
        yield Application(item, fitting, list(group.items), item.start, group.end), 2, False


def _shapes(elements: list[_Element]) -> list[Reading]:
    operators = {n: element for n, element in enumerate(elements) if isinstance(element, _Operator)}
    if not operators:
        return elements  # type: ignore[return-value]
    groups = _varying_together(operators)
    forms = {groups[n]: _forms(operator) for n, operator in operators.items()}
    found = []
    for choice in islice(product(*forms.values()), _MAX_CHOICES):
        by_group = dict(zip(forms, choice, strict=True))
        chosen = {n: by_group[group] for n, group in groups.items()}
        two_ways = any(form[0].startswith("y") for form in choice) and any(form[0].endswith("y") for form in choice)
        for leftward in (True, False) if two_ways else (True,):
            if order := _postfix_order(len(elements), chosen, leftward):
                found.append((order, chosen))
    if len(found) > 1:
        # Merging forgets which precedences went together, so choices that no types fit must stay out of it.
        found = [(order, chosen) for order, chosen in found if _may_be_typed(order, operators, chosen)] or found
    shapes: dict[tuple[int, ...], dict[int, set[_Form]]] = {}
    for order, chosen in found:
        allowed = shapes.setdefault(order, {n: set() for n in operators})
        for n, form in chosen.items():
            allowed[n].add(form)
    return [_tree(elements, order, allowed) for order, allowed in shapes.items()]


def _varying_together(operators: dict[int, _Operator]) -> dict[int, Hashable]:
    """A key for each occurrence. Those with the same key take the same precedence."""
    symbols = [symbol for operator in operators.values() for symbol in operator.candidates if not symbol.evaluated]
    changes_type = any(arg != symbol.result for symbol in symbols for arg in symbol.arg_types)
    if changes_type and prod(len(_forms(operator)) for operator in operators.values()) <= _MAX_CHOICES:
        return {n: n for n in operators}
    return {n: (operator.name.text, operator.role) for n, operator in operators.items()}


def _may_be_typed(order: tuple[int, ...], operators: dict[int, _Operator], forms: dict[int, _Form]) -> bool:
    """Whether each operator can take the operators beneath it, judged by the heads of their types alone."""
    heads: list[set[Symbol | None]] = []
    for n in order:
        if n not in operators:
            heads.append({None})
            continue
        fitting = [symbol for symbol in operators[n].candidates if _form(symbol) == forms[n]]
        for position in reversed(range(fitting[0].arity)):
            if None not in (given := heads.pop()):
                fitting = [symbol for symbol in fitting if _head(symbol.arg_types[position]) in (None, *given)]
        if not fitting:
            return False
        heads.append({_head(symbol.result) for symbol in fitting})
    return True


def _head(type_: Type | None) -> Symbol | None:
    return type_.symbol if isinstance(type_, Applied) else None


def _forms(operator: _Operator) -> list[_Form]:
    return list(dict.fromkeys(map(_form, operator.candidates)))


def _form(symbol: Symbol) -> _Form:
    return symbol.indicator, symbol.precedence


def _postfix_order(length: int, forms: dict[int, _Form], leftward: bool) -> tuple[int, ...] | None:
    """The shunting yard. ``leftward`` settles an operand that both of its operators could take."""
    output: list[int] = []
    waiting: list[int] = []
    precedences: list[float] = []  # of the operands on the output

    def apply(n: int) -> bool:
        indicator, precedence = forms[n]
        for side in indicator.replace("F", "")[::-1]:
            if precedences.pop() < precedence + (side == "x"):
                return False
        output.append(n)
        precedences.append(precedence)
        return True

    def goes_first(earlier: _Form, later: _Form) -> bool:
        if earlier[1] != later[1]:
            return earlier[1] > later[1]
        return not earlier[0].endswith("y") or (leftward and later[0].startswith("y"))

    for n in range(length):
        if n not in forms:
            output.append(n)
            precedences.append(float("inf"))
            continue
        indicator = forms[n][0]
        while not indicator.startswith("F") and waiting and goes_first(forms[waiting[-1]], forms[n]):
            if not apply(waiting.pop()):
                return None
        if not indicator.endswith("F"):
            waiting.append(n)
        elif not apply(n):
            return None
    return tuple(output) if all(apply(n) for n in reversed(waiting)) else None


def _tree(elements: list[_Element], order: tuple[int, ...], allowed: dict[int, set[_Form]]) -> Reading:
    stack: list[Reading] = []
    for n in order:
        element = elements[n]
        if isinstance(element, _Operator):
            name, arity = element.name, 2 if element.role == "infix" else 1
            args = stack[-arity:]
            candidates = [symbol for symbol in element.candidates if _form(symbol) in allowed[n]]
            start, end = min(name.start, args[0].start), max(name.end, args[-1].end)
            stack[-arity:] = [Application(name, candidates, args, start, end)]
        else:
            stack.append(element)
    return stack[0]
