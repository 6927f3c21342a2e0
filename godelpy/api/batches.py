"""Answers by column, for whoever writes out many of them."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from godelpy.api.values import PLAIN, to_python
from godelpy.language.modules import Scope
from godelpy.language.numerals import show_integer
from godelpy.language.printer import Printer
from godelpy.language.terms import Term, Var


class Batch:
    """One or more answers that came at once. Made by ``Query.batches``."""

    def __init__(
        self,
        variables: Sequence[Var],
        columns: Sequence[Sequence[Term]],
        scope: Scope,
        following: int = 0,
        constraints: tuple[str, ...] = (),
        name: Callable[[Var], str] = str,
    ) -> None:
        self._columns = {v.name: (v.type, column) for v, column in zip(variables, columns, strict=False)}
        self._size = len(columns[0]) if columns else 1
        self._scope = scope
        self._name = name
        self.variables = tuple(self._columns)
        #: How many answers are already known to come after these.
        self.following = following
        #: As for an ``Answer``. An answer that has any is alone in its batch.
        self.constraints = constraints

    def __len__(self) -> int:
        return self._size

    def texts(self, variable: str) -> list[str]:
        """A variable's values in Gödel's syntax. Where it is simply unbound, that is its own name."""
        type_, column = self._columns[variable]
        if len(column) == 1 and type(column[0]) is int:
            return [show_integer(column[0])]
        printer = Printer(self._name, self._scope.__contains__)
        return _each(column, lambda value: printer.term(value, type_))

    def values(self, variable: str) -> list[Any]:
        """A variable's Python values, each set as a list in standard order. Equal ones may be shared."""
        type_, column = self._columns[variable]
        if type(column[0]) is PLAIN.get(type_):
            return list(column)
        return _each(column, lambda value: to_python(value, type_, self._scope, self._name, ordered=True))


def _each(column: Sequence[Term], convert: Callable[[Term], Any]) -> list[Any]:
    if len(column) == 1:
        return [convert(column[0])]
    converted = {value: convert(value) for value in set(column)}
    return list(map(converted.__getitem__, column))
