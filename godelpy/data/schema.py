"""What an INPUT predicate expects of its data."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum

from godelpy.language.builtin import FLOAT, INTEGER, LIST, RATIONAL, SET, STRING
from godelpy.language.symbols import Applied, Symbol, Type


class Kind(Enum):
    """How a cell is read. The value says what the cell must hold."""

    INTEGER = "an Integer"
    RATIONAL = "a Rational"
    FLOAT = "a Float"
    STRING = "a String"
    CONSTANT = "the name of a constant"


_KINDS = {INTEGER: Kind.INTEGER, RATIONAL: Kind.RATIONAL, FLOAT: Kind.FLOAT, STRING: Kind.STRING}


@dataclass(frozen=True)
class Column:
    """One argument. ``constants`` are those of its type, where that is a user's base."""

    type: Type
    name: str | None
    constants: tuple[Symbol, ...] = ()

    @property
    def kind(self) -> Kind | None:
        """None for a type that no cell can hold: a list, a set, a type parameter."""
        if not isinstance(self.type, Applied) or self.type.symbol in (LIST, SET):
            return None
        return _KINDS.get(self.type.symbol, Kind.CONSTANT if self.constants else None)


@dataclass(frozen=True)
class Schema:
    """The columns of a predicate. Their names are all given or all None."""

    predicate: str
    columns: tuple[Column, ...]

    @property
    def names(self) -> tuple[str, ...]:
        """The column names; empty when columns go by position."""
        return tuple(column.name for column in self.columns if column.name is not None)

    def describe(self, index: int) -> str:
        """An argument as messages name it."""
        return f"{self.columns[index].name or f'argument {index + 1}'} of {self.predicate}"
