"""Checks the rows that Python code gives an INPUT predicate."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from godelpy.api.values import PLAIN, Importer
from godelpy.engine.inputs import schema_of
from godelpy.language.errors import DataError
from godelpy.language.modules import CheckedProgram, Definition
from godelpy.language.symbols import parameters
from godelpy.language.terms import Value
from godelpy.semantics.hints import count, did_you_mean


def input_named(program: CheckedProgram, name: str) -> Definition:
    """The INPUT predicate that a name means: ``Edge``, or ``Graph.Edge`` where several modules have one."""
    inputs = [definition for definition in program.user_definitions() if definition.input]
    named = [d for d in inputs if name in (d.symbol.name, f"{d.symbol.module}.{d.symbol.name}")]
    named = [d for d in named if d.symbol.module == program.main.name] or named
    if len(named) > 1:
        raise DataError(f"{name} is ambiguous: write " + " or ".join(f"{d.symbol.module}.{name}" for d in named))
    if not named:
        declared = any(d.symbol.name == name for d in program.user_definitions())
        hint = f"declare `INPUT {name}.`" if declared else did_you_mean(name, [d.symbol.name for d in inputs])
        raise DataError(f"{name} is not an INPUT predicate" + (f"; {hint}" if hint else ""))
    return named[0]


def checked_columns(program: CheckedProgram, definition: Definition, rows: Any) -> list[Sequence[Value]]:
    """One sequence of values for each argument. ``rows`` are sequences, or a data frame."""
    from godelpy.data.frames import is_frame, read_frame

    schema = schema_of(program, definition)
    if any(any(parameters(column.type)) for column in schema.columns):
        raise DataError(f"{schema.predicate} holds for every type, so it cannot take rows of one")
    framed = is_frame(rows)
    columns: list[Sequence[Any]] = (
        read_frame(rows, schema) if framed else _transposed(rows, schema.predicate, schema.names, len(schema.columns))
    )
    importer = Importer(program.modules[definition.symbol.module].local)
    for n, column in enumerate(schema.columns):
        if not (framed and column.kind) and not set(map(type, columns[n])) <= {PLAIN.get(column.type)}:
            what = schema.describe(n)
            columns[n] = [importer.value(cell, column.type, f"row {r}, {what}") for r, cell in enumerate(columns[n], 1)]
    return columns


def _transposed(rows: Any, predicate: str, names: Sequence[str], arity: int) -> list[Sequence[Any]]:
    if isinstance(rows, (str, bytes, Mapping)) or not isinstance(rows, Iterable):
        raise DataError(
            f"the rows of {predicate} are an iterable of tuples or a data frame, not a {type(rows).__name__}"
        )
    rows = list(rows)
    if not set(map(type, rows)) <= {tuple, list} or set(map(len, rows)) - {arity}:
        rows = [_as_tuple(row, f"row {r} of {predicate}", names, arity) for r, row in enumerate(rows, 1)]
    return [[row[n] for row in rows] for n in range(arity)]


def _as_tuple(row: Any, what: str, names: Sequence[str], arity: int) -> Sequence[Any]:
    if isinstance(row, Mapping) and names:
        if missing := [name for name in names if name not in row]:
            raise DataError(f"{what} has no {missing[0]}")
        return [row[name] for name in names]
    if not isinstance(row, (tuple, list)):
        if arity == 1:
            return (row,)
        raise DataError(f"{what} must be a tuple of {arity} values, not a {type(row).__name__}")
    if len(row) != arity:
        raise DataError(f"{what} has {count(len(row), 'value')}, but needs {arity}")
    return row
