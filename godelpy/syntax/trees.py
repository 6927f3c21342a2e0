"""Surface trees: an item as it was written, before any name is looked up.

``start`` and ``end`` are offsets in the item's source.
"""

from __future__ import annotations

from typing import NamedTuple, TypeAlias

from godelpy.syntax.tokens import Token


class Sequence:
    """Operands and operators side by side: an atom or a term."""

    __slots__ = ("items", "start", "end")

    def __init__(self, items: list[Item]) -> None:
        self.items = items
        self.start = items[0].start
        self.end = items[-1].end


class Group(NamedTuple):
    """Round brackets: a bracketed formula or term, or the arguments of the name before it."""

    items: list[Node]
    start: int
    end: int


class Collection(NamedTuple):
    """A list; or, with ``braces``, a set or a commit."""

    braces: bool
    items: list[Node]
    tail: Node | None
    label: Token | None
    start: int
    end: int


class SetBuilder(NamedTuple):
    template: Node
    body: Node
    start: int
    end: int


class Connective(NamedTuple):
    """``operator`` is the kind of its token: AND, OR, NOT or an arrow."""

    operator: str
    parts: list[Node]
    start: int
    end: int


class Quantified(NamedTuple):
    universal: bool
    variables: list[Token]
    body: Node
    start: int
    end: int


class Conditional(NamedTuple):
    """``dangling`` is the ELSE, if a reader could take it for that of an IF in the THEN part."""

    condition: Node
    then: Node
    otherwise: Node | None
    dangling: Token | None
    start: int
    end: int


class Barred(NamedTuple):
    guard: Node | None
    rest: Node | None
    start: int
    end: int


Item: TypeAlias = Token | Group | Collection | SetBuilder
Node: TypeAlias = Sequence | Connective | Quantified | Conditional


class Header(NamedTuple):
    keyword: Token
    name: Token


class Imports(NamedTuple):
    keyword: Token
    names: list[Token]


class TypeTree(NamedTuple):
    name: Token
    args: list[TypeTree]


class Signature(NamedTuple):
    """Names that are declared together. ``number`` is a precedence, or a constructor's arity."""

    names: list[Token]
    args: list[TypeTree]
    result: TypeTree | None = None
    indicator: Token | None = None
    number: Token | None = None


class Declarations(NamedTuple):
    keyword: Token
    signatures: list[Signature]


class Test(NamedTuple):
    keyword: Token
    variable: Token
    end: int


class Tests(NamedTuple):
    every: bool
    parts: list[Test | Tests]
    end: int


class Delay(NamedTuple):
    atom: Sequence
    condition: Test | Tests


class Delays(NamedTuple):
    delays: list[Delay]


class Input(NamedTuple):
    name: Token
    columns: list[Token] | None
    path: Token | None
    table: Token | None


class Evaluate(NamedTuple):
    names: list[Token]
    method: Token


class Statement(NamedTuple):
    head: Sequence
    body: Node | Barred | None


class Goal(NamedTuple):
    """``shown`` is what stands before the colon, if there is one."""

    shown: list[Node] | None
    body: Node | Barred


Tree: TypeAlias = Header | Imports | Declarations | Delays | Input | Evaluate | Statement | Goal
