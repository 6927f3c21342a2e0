"""What an INPUT predicate expects of its data."""

from __future__ import annotations

from godelpy.data.schema import Column, Schema
from godelpy.language.modules import CheckedProgram, Definition
from godelpy.language.symbols import Category, Type


def schema_of(program: CheckedProgram, definition: Definition) -> Schema:
    """A cell may name any constant that the predicate's own module can."""
    symbol, scope = definition.symbol, program.modules[definition.symbol.module].local
    names = (definition.input and definition.input.columns) or (None,) * symbol.arity

    def column(type_: Type, name: str | None) -> Column:
        return Column(
            type_, name, tuple(s for s in scope.symbols() if s.category is Category.CONSTANT and s.result == type_)
        )

    return Schema(symbol.name, tuple(map(column, symbol.arg_types, names)))
