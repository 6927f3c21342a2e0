"""The bottom-up work of one goal: the engine's face to the machine and to the Python interface."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias

from godelpy.datalog.analysis import Question
from godelpy.datalog.rules import Pattern, Predicate
from godelpy.engine.database import Database
from godelpy.engine.errors import Premature
from godelpy.engine.index import index_on
from godelpy.engine.pipeline import Meter
from godelpy.engine.relation import Relation
from godelpy.language.errors import LimitExceeded
from godelpy.language.limits import Limits
from godelpy.language.literals import Call
from godelpy.language.nesting import deep_recursion
from godelpy.language.symbols import Symbol
from godelpy.language.terms import Value, Var

if TYPE_CHECKING:
    from godelpy.engine.tables import Tables

TopDown: TypeAlias = Callable[[Call, Sequence[Value | None]], Iterable[Sequence[Value]]]

_CHUNK = 4096
_FEW_ROWS = 8


class Tuples(Protocol):
    """The answers of a call, which no later work changes."""

    def __len__(self) -> int: ...

    def column(self, number: int, start: int, count: int) -> list[Value]: ...


class Stored:
    """The first ``count`` rows in a block of ids. ``holder`` has the block, which may move as it grows."""

    __slots__ = ("database", "holder", "count", "arity")

    def __init__(self, database: Database, holder: Any, count: int, arity: int) -> None:
        self.database, self.holder, self.count, self.arity = database, holder, count, arity

    def __len__(self) -> int:
        return self.count

    def column(self, number: int, start: int, count: int) -> list[Value]:
        return self.database.values.decode(
            getattr(self.holder, "block", self.holder), start * self.arity + number, count, self.arity
        )


class Answers:
    """Some columns of the answers of a call."""

    __slots__ = ("tuples", "columns")

    def __init__(self, tuples: Tuples, columns: Sequence[int]) -> None:
        self.tuples, self.columns = tuples, columns

    def __len__(self) -> int:
        return len(self.tuples)

    def column(self, position: int) -> list[Value]:
        return self.tuples.column(self.columns[position], 0, len(self))

    def chunks(self) -> Iterator[list[list[Value]]]:
        """The columns, some thousands of rows at a time."""
        for start in range(0, len(self), _CHUNK):
            yield [self.tuples.column(column, start, min(_CHUNK, len(self) - start)) for column in self.columns]

    def __iter__(self) -> Iterator[Sequence[Value]]:
        if not self.columns:
            yield from [()] * len(self)
        for chunk in self.chunks() if self.columns else ():
            yield from zip(*chunk, strict=True)


class Evaluation:
    def __init__(
        self,
        database: Database,
        strategy: str,
        engine: str,
        limits: Limits,
        top_down: TopDown,
        note: Callable[[str], None],
    ) -> None:
        self.database = database
        self.analysis = database.analysis
        self.strategy = strategy
        self.engine = engine
        #: What answers calls in place of the in-memory engine, if ``engine`` names another.
        self.other_engine: Callable[[Evaluation, Predicate, Sequence[Value | None]], Tuples] | None = None
        self.limits = limits
        self._top_down = top_down
        self._note = note
        self._noted: set[str] = set()
        self._methods: dict[str, bool] = {}
        self._derived = self._rounds = 0
        self._meters: list[tuple[Meter, int, int]] = []
        self._working: list[tuple[Predicate, ...]] = []

    # Statistics and remarks

    @property
    def methods(self) -> tuple[str, ...]:
        """Those that computed recursive predicates; if there were none, those that computed others."""
        return tuple(m for m, recursive in self._methods.items() if recursive) or tuple(self._methods)

    @property
    def derived(self) -> int:
        return self._derived + sum(meter.derived - before for meter, before, _ in self._meters)

    @property
    def rounds(self) -> int:
        return self._rounds + sum(meter.rounds - before for meter, _, before in self._meters)

    @property
    def stratum(self) -> str:
        return ", ".join(predicate.name for predicate in self._working[-1]) if self._working else ""

    def used(self, method: str, recursive: bool) -> None:
        self._methods[method] = recursive or self._methods.get(method, False)

    def count(self, derived: int, rounds: int) -> None:
        self._derived += derived
        self._rounds += rounds

    def note(self, message: str) -> None:
        if message not in self._noted:
            self._noted.add(message)
            self._note(message)

    def working_on(self, component: tuple[Predicate, ...]) -> Evaluation:
        """For use with ``with``."""
        self._working.append(component)
        return self

    def __enter__(self) -> None:
        pass

    def __exit__(self, *exception: object) -> None:
        self._working.pop()

    # Calls

    def ask(self, question: Question, args: Sequence[Value | None]) -> Answers:
        """The answers of a whole goal, given the values of some of its variables."""
        given = dict(zip(question.head, args, strict=True))
        tuples = self.call(question.predicate, [given[arg] if isinstance(arg, Var) else arg for arg in question.args])
        if not self._methods:
            self.used("semi-naive" if self.strategy in ("auto", "top-down") else self.strategy, False)
        return Answers(tuples, [question.args.index(variable) for variable in question.head])

    def answers(self, symbol: Symbol, args: Sequence[Value | None]) -> Iterable[Sequence[Value]] | None:
        predicate = self.analysis.predicate(symbol)
        assert predicate
        if not self.analysis.safety(predicate, tuple([arg is not None for arg in args])):
            return None
        return self._rows(self.call(predicate, args), args)

    def stored(self, symbol: Symbol, args: Sequence[Value | None]) -> Iterable[Sequence[Value]]:
        return self._rows(self.call(self.analysis.stored(symbol, "data"), args), args)

    def _rows(self, tuples: Tuples, args: Sequence[Value | None]) -> Iterable[Sequence[Any]]:
        """A list, if it is short, so that the machine knows the last row when it comes to it."""
        count = len(tuples)
        if isinstance(tuples, Stored) and count <= _FEW_ROWS:
            return self.database.values.decode_rows(getattr(tuples.holder, "block", tuples.holder), count, len(args))
        if _FEW_ROWS < count <= _CHUNK:
            columns = [tuples.column(n, 0, count) if arg is None else [None] * count for n, arg in enumerate(args)]
            return zip(*columns, strict=True)
        answers = Answers(tuples, range(len(args)))
        return list(answers) if count <= _FEW_ROWS else iter(answers)

    def call(self, predicate: Predicate, args: Sequence[Value | None]) -> Tuples:
        """The tuples of a safe call, each once. ``args`` has None for each argument that is not bound."""
        return self.other_engine(self, predicate, args) if self.other_engine else self.call_in_memory(predicate, args)

    def call_in_memory(self, predicate: Predicate, args: Sequence[Value | None]) -> Tuples:
        derived = self.database.derived
        if ("strict", predicate) not in derived:
            try:
                return self._call(predicate, args, strict=False)
            except Premature:
                derived["strict", predicate] = True
        return self._call(predicate, args, strict=True)

    def tables(self, strict: bool = False) -> Tables:
        derived = self.database.derived
        if (self.strategy, strict) not in derived:
            # This brings in the planner and the rewrites, which many programs never need.
            from godelpy.engine.tables import Tables

            derived[self.strategy, strict] = Tables(self.database, self.strategy, strict)
        return derived[self.strategy, strict]  # type: ignore[no-any-return]

    def _call(self, predicate: Predicate, args: Sequence[Value | None], strict: bool) -> Tuples:
        database, tables = self.database, self.tables(strict)
        pattern: Pattern = tuple([arg is not None for arg in args])
        key = database.values.encode([arg for arg in args if arg is not None])
        outer = getattr(tables, "evaluation", None)
        tables.evaluation, database.memory.limits = self, self.limits
        try:
            relation = tables.computed(predicate) or self._derive(tables, predicate, pattern, key)
            if not key:
                return Stored(database, relation, relation.count, len(args))
            if all(pattern):
                return Stored(database, key, int(relation.contains(key)), len(args))
            selected = index_on(relation, tuple([n for n, bound in enumerate(pattern) if bound])).select(key)
            return Stored(database, selected, len(selected) // len(args), len(args))
        except BaseException as failure:
            # What was half done may be endless or in error, and later goals must not inherit it.
            database.derived.pop((self.strategy, strict), None)
            if isinstance(failure, RecursionError):
                raise LimitExceeded("the predicates of this goal are nested too deeply for the engine") from None
            raise
        finally:
            tables.evaluation = outer  # type: ignore[assignment]

    def _derive(self, tables: Tables, predicate: Predicate, pattern: Pattern, key: object) -> Relation:
        meter = tables.meter
        nested = any(entry[0] is meter for entry in self._meters) if self._meters else False
        if not nested:
            self._meters.append((meter, meter.derived, meter.rounds))
        try:
            with deep_recursion:
                return tables.answers(predicate, pattern, key)
        finally:
            if not nested:
                _, derived, rounds = self._meters.pop()
                self.count(meter.derived - derived, meter.rounds - rounds)

    def call_top_down(self, call: Call, args: tuple[Value | None, ...]) -> Sequence[Sequence[Value]]:
        """Each distinct call is made once."""
        known = self.database.derived.setdefault("top-down calls", {})
        key = call.symbol, call.domain, args, tuple(map(type, args))
        if key not in known:
            known[key] = list(self._top_down(call, args))
        return known[key]  # type: ignore[no-any-return]
