"""A Gödel term as a Python value. It may be any depth, so nothing here recurses."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from godelpy.language.numerals import show_integer


@dataclass(frozen=True, slots=True, init=False, repr=False, eq=False)
class Term:
    """A constant, ``Term("Red")``, or a function with its arguments, ``Term("Pair", (1, "a"))``."""

    name: str
    args: tuple[Any, ...]

    def __init__(self, name: str, args: Iterable[Any] = ()) -> None:
        object.__setattr__(self, "name", name)
        object.__setattr__(self, "args", tuple(args))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Term):
            return NotImplemented
        if not self.args:
            return self.name == other.name and not other.args
        return all(a == b for a, b in zip(_outline(self), _outline(other), strict=False))

    def __hash__(self) -> int:
        return hash(tuple(_outline(self)) if self.args else self.name)

    def __repr__(self) -> str:
        return _written(self, as_python=True)

    def __str__(self) -> str:
        return _written(self, as_python=False) if self.args else self.name


def _outline(term: Term) -> Iterator[object]:
    """A term's parts in prefix order, which determine it."""
    todo: list[object] = [term]
    while todo:
        item = todo.pop()
        if isinstance(item, Term):
            yield item.name, len(item.args)
            todo += item.args
        elif isinstance(item, (list, tuple)):
            yield isinstance(item, list), len(item)
            todo += item
        else:
            yield item


class _Punctuation(str):
    pass


def _written(term: Term, as_python: bool) -> str:
    pieces: list[str] = []
    todo: list[tuple[object, bool]] = [(term, as_python)]
    while todo:
        item, as_python = todo.pop()
        if isinstance(item, Term) and not as_python:
            start, parts, end = (f"{item.name}(", item.args, ")") if item.args else (item.name, (), "")
        elif isinstance(item, Term):
            start, parts, end = "Term(", (item.name, item.args) if item.args else (item.name,), ")"
        elif isinstance(item, (list, tuple)):
            start, end = ("[", "]") if isinstance(item, list) else ("(", ",)" if len(item) == 1 else ")")
            parts, as_python = tuple(item), True
        else:
            plain = isinstance(item, _Punctuation) or not as_python
            pieces.append(show_integer(item) if type(item) is int else str(item) if plain else repr(item))
            continue
        separated = [piece for part in parts for piece in (_Punctuation(", "), part)][1:]
        todo += [(piece, as_python) for piece in reversed([_Punctuation(start), *separated, _Punctuation(end)])]
    return "".join(pieces)
