"""The tables of a plan's relations."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from godelpy.datalog.rules import Predicate
from godelpy.engine.evaluation import Answers, Evaluation, Stored
from godelpy.engine.inputs import schema_of
from godelpy.language.terms import Struct, Value
from godelpy.sql.backends import Backend
from godelpy.sql.errors import blaming
from godelpy.sql.files import in_place
from godelpy.sql.sorts import Sort

#: Rows go from Python to the database so many at a time.
_BATCH_ROWS = 50_000
#: A file of this size is worth a note, if it has to pass through memory.
_LARGE_FILE = 16 << 20


@dataclass(eq=False)
class Relation:
    """A table with no row twice. ``stamp`` is that of its latest rows, and 0 while it has none."""

    table: str
    sorts: Sequence[Sort]
    count: int = 0
    stamp: int = 0

    @property
    def columns(self) -> list[str]:
        return [f"c{n + 1}" for n in range(len(self.sorts))]


class Store:
    """Each statement that adds rows marks them with the next ``stamp``, so the new ones can be told from the old."""

    def __init__(self, backend: Backend) -> None:
        self.backend = backend
        self.stamp = 0
        self._tables = 0
        self._stored: dict[Predicate, Relation] = {}

    def create(self, sorts: Sequence[Sort]) -> Relation:
        self._tables += 1
        relation = Relation(f"r{self._tables}", sorts)
        self.backend.create(relation.table, sorts)
        return relation

    def typed(self, relation: Relation, expressions: Sequence[str]) -> list[str]:
        """The columns of a SELECT for ``add``."""
        parts = zip(expressions, relation.sorts, relation.columns, strict=True)
        return [f"{self.backend.dialect.cast(sql, sort)} AS {column}" for sql, sort, column in parts]

    def add(self, relation: Relation, selects: Sequence[str], repeats: bool = True) -> int:
        """Add those rows of the queries that are new, and say how many they are."""
        columns, found = ", ".join(relation.columns), "\nUNION ALL\n".join(selects)
        rows = f"SELECT {'DISTINCT ' * repeats}{columns} FROM ({found}) AS found"
        if relation.count:
            same = " AND ".join(f"known.{column} = found.{column}" for column in relation.columns)
            rows += f" ANTI JOIN {relation.table} AS known ON {same}"
        self.stamp += 1
        count = self.backend.append(relation.table, f"SELECT {columns}, {self.stamp} AS stamp FROM ({rows}) AS fresh")
        if count:
            relation.count, relation.stamp = relation.count + count, self.stamp
        return count

    def add_row(self, relation: Relation, row: Sequence[Value]) -> int:
        columns = self.typed(relation, list(map(self.backend.dialect.literal, row)))
        return self.add(relation, [f"SELECT {', '.join(columns)}"], repeats=False)

    def stored(self, predicate: Predicate, sorts: Sequence[Sort], evaluation: Evaluation) -> Relation:
        """The facts or the data of one of the program's predicates."""
        if predicate not in self._stored:
            assert predicate.owner
            relation = self.create(sorts)
            with blaming(predicate.owner.name, predicate.owner.span):
                if not self._read_in_place(predicate, relation, evaluation):
                    self._copy(predicate, relation, evaluation)
            self._stored[predicate] = relation
        return self._stored[predicate]

    def _read_in_place(self, predicate: Predicate, relation: Relation, evaluation: Evaluation) -> bool:
        assert predicate.owner
        database, definition = evaluation.database, evaluation.analysis.entries[predicate.owner].definition
        path = database.path(predicate.owner) if predicate.stored == "data" else None
        if (
            not path
            or not definition.input
            or definition.input.table is not None
            or predicate.owner in database.changes
        ):
            return False
        schema = schema_of(evaluation.analysis.program, definition)
        found = in_place(self.backend, path, schema, evaluation.note) if schema.columns else None
        if found is None:
            if path.is_file() and path.stat().st_size > _LARGE_FILE:
                evaluation.note(f"{path}: this is not plain CSV or Parquet, so it is read through memory")
            return False
        codec = self.backend.dialect.codec
        constants = [symbol for column in schema.columns for symbol in column.constants]
        if any(codec.text(Struct(symbol)) != symbol.name for symbol in constants):
            return False
        table, cells = found
        self.add(relation, [f"SELECT {', '.join(self.typed(relation, cells))} FROM {table}"])
        return True

    def _copy(self, predicate: Predicate, relation: Relation, evaluation: Evaluation) -> None:
        database, text = evaluation.database, self.backend.dialect.codec.text
        database.memory.limits = evaluation.limits
        source = database.relation(predicate, evaluation.note)
        rows = Answers(Stored(database, source, source.count, predicate.arity), range(predicate.arity))
        batch: list[list[str]] = []
        self.stamp += 1
        for number, row in enumerate(rows, 1):
            batch.append(list(map(text, row or (1,))))
            if len(batch) == _BATCH_ROWS or number == len(rows):
                given = self.backend.select_texts(batch, relation.sorts)
                relation.count += self.backend.append(
                    relation.table, f"SELECT *, {self.stamp} AS stamp FROM ({given}) AS t"
                )
                relation.stamp, batch = self.stamp, []
