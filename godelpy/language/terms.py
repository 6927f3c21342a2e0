"""Terms, and values: the ground terms without evaluated functions.

An Integer is an ``int``, a Float a ``float`` and a String a ``str``. A Rational is an ``int`` when
it is whole and a ``Fraction`` otherwise. Lists are ``Cons`` structures, so terms can be millions
deep: nothing here recurses.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, TypeAlias, cast

from godelpy.language.builtin import CONS, NIL
from godelpy.language.nodes import node
from godelpy.language.sets import SetValue
from godelpy.language.source import NOWHERE, Span
from godelpy.language.symbols import Symbol, Type

if TYPE_CHECKING:
    from godelpy.language.formulas import Formula


class Var:
    """A variable, compared by identity. ``type`` is the inferred one, where there is a source."""

    __slots__ = ("name", "span", "type")

    def __init__(self, name: str, span: Span = NOWHERE, type: Type | None = None) -> None:
        self.name = name
        self.span = span
        self.type = type

    @property
    def anonymous(self) -> bool:
        return self.name.startswith("_")

    def renamed(self) -> Var:
        return Var(self.name, self.span, self.type)

    def __repr__(self) -> str:
        return self.name


class Struct:
    """A constant, or a function applied to terms. Immutable; ``ground`` says that it is a value."""

    __slots__ = ("symbol", "args", "ground", "_hash")

    def __init__(self, symbol: Symbol, args: tuple[Term, ...] = ()) -> None:
        self.symbol = symbol
        self.args = args
        ground = not symbol.evaluated
        for arg in args:
            kind = type(arg)
            if kind is Var or kind is SetOf or (kind is Struct and not arg.ground):  # type: ignore[union-attr]
                ground = False
        self.ground: bool = ground
        self._hash = hash((symbol, args))

    def __hash__(self) -> int:
        return self._hash

    def __eq__(self, other: object) -> bool:
        pairs: list[tuple[object, object]] = [(self, other)]
        while pairs:
            left, right = pairs.pop()
            if left is right:
                continue
            if isinstance(left, Struct) and isinstance(right, Struct):
                if left._hash != right._hash or left.symbol is not right.symbol:
                    return False
                pairs += zip(left.args, right.args, strict=True)
            elif type(left) is not type(right) or left != right:  # 1 and 1.0 are different values
                return False
        return True

    def __repr__(self) -> str:
        from godelpy.language.printer import show

        return show(self)


@node
class SetOf:
    """The intensional set ``{template : body}``. ``variables``, those of the template, are local."""

    variables: tuple[Var, ...]
    template: Term
    body: Formula
    span: Span = NOWHERE


Number: TypeAlias = int | Fraction | float
Value: TypeAlias = int | Fraction | float | str | SetValue | Struct
Term: TypeAlias = Value | Var | SetOf

EMPTY_LIST = Struct(NIL)
DIVISIONS = ("/", "//", "Div", "Mod", "Rem")


def is_value(term: Term) -> bool:
    return term.ground if isinstance(term, Struct) else not isinstance(term, (Var, SetOf))


def is_evaluated(term: Term) -> bool:
    """Whether the term is headed by an evaluated function or is an intensional set."""
    return term.symbol.evaluated if isinstance(term, Struct) else isinstance(term, SetOf)


def may_raise(term: Term) -> bool:
    """Whether evaluating a term could be an error, for some values of its variables."""
    for part in open_subterms([term]):
        if isinstance(part, Struct) and part.symbol.evaluated:
            name, last = part.symbol.name, part.args[-1] if part.args else None
            if part.symbol.module == "Floats" or (name == "^" and not (isinstance(last, int) and last >= 0)):
                return True
            if name in DIVISIONS and not (isinstance(last, (int, Fraction)) and last):
                return True
    return False


def rational(number: Fraction | int) -> Fraction | int:
    """A Rational in the form that values have."""
    return number.numerator if number.denominator == 1 else number


def make_list(items: Sequence[Term], tail: Term = EMPTY_LIST) -> Term:
    for item in reversed(items):
        tail = Struct(CONS, (item, tail))
    return tail


def list_value(items: Sequence[Value]) -> Value:
    return cast(Value, make_list(items))


def split_list(term: Term) -> tuple[list[Term], Term]:
    """The leading elements of a list, and what follows them."""
    items = []
    while isinstance(term, Struct) and term.symbol is CONS:
        items.append(term.args[0])
        term = term.args[1]
    return items, term


def open_subterms(terms: Iterable[Term]) -> Iterator[Var | Struct | SetOf]:
    """Every subterm that is not a value, from left to right. Intensional sets are not entered."""
    stack = list(terms)[::-1]
    while stack:
        term = stack.pop()
        if isinstance(term, Struct):
            if not term.ground:
                yield term
                stack += term.args[::-1]
        elif isinstance(term, (Var, SetOf)):
            yield term


def variables(*terms: Term) -> list[Var]:
    """The variables outside intensional sets, in order of first appearance."""
    found: dict[Var, None] = {}
    for term in terms:
        if isinstance(term, Var):
            found[term] = None
        elif isinstance(term, Struct) and not term.ground:
            found.update({part: None for part in open_subterms(term.args) if isinstance(part, Var)})
    return list(found)


def rebuild(
    term: Term,
    leaf: Callable[[Var | SetOf], Term],
    combine: Callable[[Symbol, tuple[Term, ...]], Term] = Struct,
) -> Term:
    """Map a term from the leaves up, left to right. Values are kept as they are."""
    if not isinstance(term, Struct):
        return leaf(term) if isinstance(term, (Var, SetOf)) else term
    if term.ground:
        return term
    stack: list[tuple[Struct, list[Term]]] = [(term, [])]
    while True:
        parent, done = stack[-1]
        if len(done) == len(parent.args):
            built = combine(parent.symbol, tuple(done))
            stack.pop()
            if not stack:
                return built
            stack[-1][1].append(built)
            continue
        arg = parent.args[len(done)]
        if isinstance(arg, Struct) and not arg.ground:
            stack.append((arg, []))
        else:
            done.append(leaf(arg) if isinstance(arg, (Var, SetOf)) else arg)


def substitute(term: Term, bindings: Mapping[Var, Term]) -> Term:
    """Replace variables outside intensional sets, once: the replacements are not looked into."""
    return rebuild(term, lambda leaf: bindings.get(leaf, leaf) if isinstance(leaf, Var) else leaf)
