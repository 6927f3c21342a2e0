"""What the parser builds for each rule of grammar.lark, under the rule's alias."""

from __future__ import annotations

from typing import Any, TypeVar

from godelpy.syntax import trees as t
from godelpy.syntax.conditionals import IfThen, Link, shape
from godelpy.syntax.tokens import Token

T = TypeVar("T")


def first(item: T) -> list[T]:
    return [item]


def pair(left: T, _: Token, right: T) -> list[T]:
    return [left, right]


def more(items: list[T], _: Token, item: T) -> list[T]:
    items.append(item)
    return items


def nothing() -> None:
    return None


def bracketed(_open: Token, inner: T, _close: Token) -> T:
    return inner


# Declarations

header = t.Header
imports = t.Imports
declarations = t.Declarations


def untyped(keyword: Token, names: list[Token]) -> t.Declarations:
    return t.Declarations(keyword, [t.Signature(names, [])])


def constructor(name: Token, _: Token, arity: Token) -> t.Signature:
    return t.Signature([name], [], number=arity)


def constant(names: list[Token], _: Token, type_: t.TypeTree) -> t.Signature:
    return t.Signature(names, [], type_)


def function(*symbols: Any) -> t.Signature:
    names, _, args, _, result = symbols
    return t.Signature(names, args, result)


def function_operator(*symbols: Any) -> t.Signature:
    names, _, indicator, _, precedence, _, _, args, _, result = symbols
    return t.Signature(names, args, result, indicator, precedence)


def predicate(names: list[Token], _: Token, args: list[t.TypeTree]) -> t.Signature:
    return t.Signature(names, args)


def predicate_operator(*symbols: Any) -> t.Signature:
    names, _, indicator, _, args = symbols
    return t.Signature(names, args, None, indicator)


def simple_type(name: Token) -> t.TypeTree:
    return t.TypeTree(name, [])


def applied_type(name: Token, _open: Token, args: list[t.TypeTree], _close: Token) -> t.TypeTree:
    return t.TypeTree(name, args)


def delays(_: Token, declared: list[t.Delay]) -> t.Delays:
    return t.Delays(declared)


def delay(atom: t.Sequence, _: Token, condition: t.Test | t.Tests) -> t.Delay:
    return t.Delay(atom, condition)


def every(parts: list[t.Test | t.Tests]) -> t.Tests:
    return t.Tests(True, parts, parts[-1].end)


def either(parts: list[t.Test | t.Tests]) -> t.Tests:
    return t.Tests(False, parts, parts[-1].end)


def always(keyword: Token) -> t.Tests:
    return t.Tests(True, [], keyword.end)


def instantiated(keyword: Token, _open: Token, variable: Token, close: Token) -> t.Test:
    return t.Test(keyword, variable, close.end)


def bracketed_tests(_: Token, inner: t.Test | t.Tests, close: Token) -> t.Test | t.Tests:
    return inner._replace(end=close.end)


def input(_: Token, name: Token, columns: list[Token] | None, origin: tuple[Token, Token | None] | None) -> t.Input:
    return t.Input(name, columns, *(origin or (None, None)))


def origin(_: Token, path: Token, *table: Token) -> tuple[Token, Token | None]:
    return path, table[1] if table else None


def evaluate(_: Token, names: list[Token], _by: Token, method: Token) -> t.Evaluate:
    return t.Evaluate(names, method)


# Statements and goals


def fact(head: t.Sequence) -> t.Statement:
    return t.Statement(head, None)


def rule(head: t.Sequence, _: Token, body: t.Node | t.Barred) -> t.Statement:
    return t.Statement(head, body)


def goal(_: Token, body: t.Node | t.Barred) -> t.Goal:
    return t.Goal(None, body)


def goal_showing_none(_: Token, _colon: Token, body: t.Node | t.Barred) -> t.Goal:
    return t.Goal([], body)


def goal_showing(_: Token, shown: list[t.Node], _colon: Token, body: t.Node | t.Barred) -> t.Goal:
    return t.Goal(shown, body)


def barred(*symbols: Any) -> t.Barred:
    guard, rest = (None if isinstance(side, Token) else side for side in (symbols[0], symbols[-1]))
    return t.Barred(guard, rest, symbols[0].start, symbols[-1].end)


# Formulas


def disjunction(chains: list[list[Link]]) -> t.Node:
    if len(chains) == 1:
        only = chains[0]
        return only[0] if len(only) == 1 and isinstance(only[0], t.Sequence) else shape(only)
    parts = [shape(chain) for chain in chains]
    return t.Connective("OR", parts, parts[0].start, parts[-1].end)


def implication(left: list[list[Link]], arrow: Token, right: list[list[Link]]) -> t.Node:
    parts = [disjunction(left), disjunction(right)]
    return t.Connective(arrow.kind, parts, parts[0].start, parts[1].end)


def chain_and(chain: list[Link], _: Token, link: list[Link]) -> list[Link]:
    chain += link
    return chain


def chain_else(chain: list[Link], keyword: Token, link: list[Link]) -> list[Link]:
    chain += [keyword, *link]
    return chain


def link_if(keyword: Token, condition: t.Node, _: Token, link: list[Link]) -> list[Link]:
    link.insert(0, IfThen(keyword, condition))
    return link


def negation(keyword: Token, body: t.Node) -> t.Node:
    return t.Connective("NOT", [body], keyword.start, body.end)


def quantified(keyword: Token, _open: Token, variables: list[Token], _close: Token, body: t.Node) -> t.Node:
    return t.Quantified(keyword.kind == "ALL", variables, body, keyword.start, body.end)


def sequence(item: t.Item) -> t.Sequence:
    return t.Sequence([item])


def longer_sequence(items: t.Sequence, item: t.Item) -> t.Sequence:
    items.items.append(item)
    items.end = item.end
    return items


def group(opening: Token, items: list[t.Node], closing: Token) -> t.Group:
    return t.Group(items, opening.start, closing.end)


def collection(*symbols: Any) -> t.Collection:
    opening, closing = symbols[0], symbols[-1]
    items = symbols[1] if len(symbols) > 2 else []
    tail = symbols[3] if len(symbols) > 3 else None
    label = closing if closing.kind == "LABEL" else None
    return t.Collection(opening.kind == "OPEN_BRACE", items, tail, label, opening.start, closing.end)


def set_builder(opening: Token, template: t.Node, _: Token, body: t.Node, closing: Token) -> t.SetBuilder:
    return t.SetBuilder(template, body, opening.start, closing.end)
