"""One version of a program's data, and what has been derived from it."""

from __future__ import annotations

import copy
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from godelpy.datalog.analysis import Analysis
from godelpy.datalog.rules import Predicate
from godelpy.engine.inputs import schema_of
from godelpy.engine.relation import Relation
from godelpy.engine.values import Values
from godelpy.language.limits import Limits
from godelpy.language.modules import Fact
from godelpy.language.symbols import Symbol
from godelpy.language.terms import Value
from godelpy.native.memory import Memory

Columns = Sequence[Sequence[Value]]


@dataclass(eq=False)
class Change:
    """Rows added to or removed from a predicate's data. Once ``result`` is known, the rest is let go."""

    earlier: Change | None
    columns: Columns
    adding: bool
    result: Relation | None = None


class Database:
    """Data is read when first needed. A change makes a new version, so open queries see the data as it was."""

    def __init__(self, analysis: Analysis, paths: Mapping[Symbol, Path]) -> None:
        self.analysis = analysis
        self.paths = paths
        self.values = Values()
        self.memory = Memory(Limits())
        self.changes: dict[Symbol, Change] = {}
        #: What each engine has derived from this version, under keys of its own.
        self.derived: dict[Any, Any] = {}
        self._loaded: dict[Predicate, Relation] = {}

    def changed(self, symbol: Symbol, columns: Columns, adding: bool) -> Database:
        version = copy.copy(self)
        version.changes = {**self.changes, symbol: Change(self.changes.get(symbol), columns, adding)}
        version.derived = {}
        return version

    def path(self, symbol: Symbol) -> Path | None:
        declared = self.analysis.entries[symbol].definition.input
        return self.paths.get(symbol) or (declared.path if declared else None)

    def relation(self, predicate: Predicate, note: Callable[[str], None]) -> Relation:
        """The tuples of a stored predicate."""
        assert predicate.owner
        change = self.changes.get(predicate.owner) if predicate.stored == "data" else None
        if change is not None:
            return change.result or self._apply(predicate, change, note)
        return self._original(predicate, note, supplied=False)

    def _original(self, predicate: Predicate, note: Callable[[str], None], supplied: bool) -> Relation:
        if predicate not in self._loaded:
            assert predicate.owner
            definition = self.analysis.entries[predicate.owner].definition
            relation, path = Relation(predicate.arity, self.memory), self.path(predicate.owner)
            if predicate.stored == "facts":
                rows = [statement.args for statement in definition.statements if isinstance(statement, Fact)]
                self._extend(relation, [[row[n] for row in rows] for n in range(predicate.arity)], len(rows))
            elif path and definition.input:
                from godelpy.data.files import read_file

                schema = schema_of(self.analysis.program, definition)
                columns = read_file(path, schema, definition.input.table, note, self.memory.limits)
                self._extend(relation, columns, len(columns[0]))
            elif not supplied:
                name = predicate.owner.name
                note(f"warning: INPUT {name} has been given no data; give it with --input {name}=PATH")
            self._loaded[predicate] = relation
        return self._loaded[predicate]

    def _extend(self, relation: Relation, columns: Columns, count: int) -> None:
        relation.extend([self.values.encode(column) for column in columns], count)

    def _apply(self, predicate: Predicate, latest: Change, note: Callable[[str], None]) -> Relation:
        pending, change = [], latest
        while change.result is None and change.earlier:
            pending.append(change)
            change = change.earlier
        base = change.result or self._original(predicate, note, supplied=True)
        pending += [] if change.result else [change]
        relation, removed = self._without(base, None), Relation(predicate.arity, self.memory)
        for change in reversed(pending):
            if change.adding and removed.count:
                relation, removed = self._without(relation, removed), Relation(predicate.arity, self.memory)
            self._extend(relation if change.adding else removed, change.columns, len(change.columns[0]))
        latest.result = self._without(relation, removed) if removed.count else relation
        latest.earlier, latest.columns = None, ()
        return latest.result

    def _without(self, source: Relation, removed: Relation | None) -> Relation:
        relation = Relation(source.arity, self.memory)
        relation.absorb(source, 0, 0, removed)
        return relation
