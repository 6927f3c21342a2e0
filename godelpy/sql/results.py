"""The answers of a call, which stay in the database until they are read."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from godelpy.language.limits import Limits
from godelpy.language.terms import Value
from godelpy.sql.backends import Row
from godelpy.sql.store import Relation, Store

_PAGE_ROWS = 4096


class Listed:
    """Answers that are in memory."""

    def __init__(self, rows: Sequence[Sequence[Value]]) -> None:
        self._rows = rows

    def __len__(self) -> int:
        return len(self._rows)

    def column(self, number: int, start: int, count: int) -> list[Value]:
        return [row[number] for row in self._rows[start : start + count]]


class Selected:
    """The rows of a relation that have the given arguments. They are read in order, to be the same on every run."""

    def __init__(self, store: Store, relation: Relation, args: Sequence[Value | None], limits: Limits) -> None:
        self._store, self._sorts, self._limits = store, relation.sorts, limits  # the store keeps its database open
        literal, columns = store.backend.dialect.literal, ", ".join(relation.columns)
        keys = [f"{c} = {literal(arg)}" for c, arg in zip(relation.columns, args, strict=False) if arg is not None]
        rows = f"FROM {relation.table} WHERE {' AND '.join([f'stamp <= {relation.stamp}', *keys])}"
        self._select = f"SELECT {columns} {rows} ORDER BY {columns}"
        self._count = int(store.backend.rows(f"SELECT COUNT(*) {rows}")[0][0]) if keys else relation.count
        self._pages: Iterator[list[Row]] | None = None
        #: The rows that are at hand, and the number of the first.
        self._window: list[Row] = []
        self._first = 0

    def __len__(self) -> int:
        return self._count

    def column(self, number: int, start: int, count: int) -> list[Value]:
        end = min(start + count, self._count)
        if not self._first <= start <= end <= self._first + len(self._window):
            self._move_window(start, end)
        cells = [row[number] for row in self._window[start - self._first : end - self._first]]
        return self._store.backend.dialect.codec.decode(cells, self._sorts[number])

    def _move_window(self, start: int, end: int) -> None:
        backend = self._store.backend
        backend.limits = self._limits
        if self._count <= _PAGE_ROWS:
            self._window = backend.rows(self._select)
            return
        pages, self._pages = self._pages, None  # a failure ends the pages
        if pages is None or start < self._first:
            pages, self._window, self._first = backend.pages(self._select, _PAGE_ROWS), [], 0
        while self._first + len(self._window) < end:
            passed = min(start - self._first, len(self._window))
            del self._window[:passed]
            self._first += passed
            self._window += next(pages)
        self._pages = pages
