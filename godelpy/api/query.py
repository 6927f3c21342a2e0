"""A goal that is being run."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeVar

from godelpy.api.answers import Answer, Floundered, Floundering, Heading, Names, TraceEvent, floundering, trace_event
from godelpy.api.batches import Batch
from godelpy.api.runtime import Prepared, Run
from godelpy.api.values import PLAIN, to_python
from godelpy.language.diagnostics import Diagnostic
from godelpy.language.errors import GodelError
from godelpy.language.literals import Clause
from godelpy.language.terms import Value
from godelpy.machine.search import Search
from godelpy.machine.tracing import Tracer

if TYPE_CHECKING:
    from godelpy.engine.evaluation import Answers

T = TypeVar("T")

_FLOUNDERINGS_KEPT = 10


@dataclass(frozen=True)
class Statistics:
    """The work of one goal so far.

    ``strategy`` names the methods that produced its answers. ``derived`` counts the tuples that
    bottom-up evaluation stored, and ``inferences`` the top-down calls of predicates defined by
    statements. ``stratum`` names the predicates being evaluated bottom-up right now.
    """

    strategy: tuple[str, ...]
    derived: int
    rounds: int
    inferences: int
    seconds: float
    stratum: str = ""


def statistics_of(run: Run, bottom_up: bool) -> Statistics:
    evaluation, inferences = run.evaluation, run.inferences
    top_down = ("top-down",) if inferences or not (evaluation.methods or bottom_up) else ()
    methods = (*evaluation.methods, *top_down)
    return Statistics(
        methods, evaluation.derived, evaluation.rounds, inferences, run.context.limits.elapsed, evaluation.stratum
    )


class Query(Iterator[Answer]):
    """The answers of a goal, computed as they are asked for. Made by ``Program.query``.

    If any branch floundered, iteration raises ``Floundered`` after the last answer. A query ends,
    closing its files, when it is exhausted, raises, is closed or leaves a ``with`` block.
    """

    def __init__(
        self,
        prepared: Prepared,
        clause: Clause,
        args: Sequence[Value | None],
        run: Run,
        notes: list[str],
        trace: Callable[[TraceEvent], None] | None,
        progress: Callable[[Statistics], None] | None,
    ) -> None:
        #: The names of the variables that answers give, in order.
        self.variables = tuple(prepared.heading.positions)
        self.warnings: tuple[Diagnostic, ...] = prepared.warnings
        #: Remarks made while running, such as that a method did not apply. The list grows.
        self.notes = notes
        self._heading: Heading = prepared.heading
        self._clause, self._args, self._run, self._trace = clause, args, run, trace
        self._limits = run.context.limits
        self._limits.pause()
        if progress:
            self._limits.on_poll = lambda: progress(self.stats)
        given = tuple([arg is not None for arg in args])
        single_call = trace is not None and len(clause.body) == 1
        self._question = None if single_call else run.runtime.analysis.question(clause, given, run.strategy)
        self._first_only = all(given)
        self._search: Search | None = None
        self._rows: Iterator[Sequence[Value]] | None = None
        self._floundered: list[Floundering] = []
        self._started = self._closed = self._running = False

    @property
    def bottom_up(self) -> bool:
        """Whether the whole goal is evaluated a set at a time, so that all its answers come at once."""
        return self._question is not None

    @property
    def may_have_more(self) -> bool:
        """False once it is certain, without running further, that no branch is left."""
        return not self._closed and (self._search is None or self._search.machine.choice > 0)

    @property
    def stats(self) -> Statistics:
        return statistics_of(self._run, self.bottom_up)

    def __next__(self) -> Answer:
        for branch in self.branches():
            if isinstance(branch, Answer):
                return branch
            self._remember(branch)
        self._raise_if_floundered()
        raise StopIteration

    def branches(self) -> Iterator[Answer | Floundering]:
        """The answers and the floundered branches, in the order found. This never raises ``Floundered``."""
        while not self._closed:
            if (rows := self._rows) is not None:
                with self._run.runtime.lock:
                    row = next(rows, None)
                if row is None:
                    self.close()
                else:
                    yield Answer(self._heading, row)
            elif (branch := self._step(self._next_branch)) is not None:
                yield branch

    def count(self, on_floundering: Callable[[Floundering], None] | None = None) -> int:
        """Run to the end, and say how many answers were left. Floundered branches go to the callback, if any."""
        report = on_floundering or self._remember
        if self._closed or self._started:
            total = 0
            for branch in self.branches():
                if isinstance(branch, Answer):
                    total += 1
                else:
                    report(branch)
        else:
            total = self._step(lambda: self._count(report))
            self.close()
        self._raise_if_floundered()
        return total

    def columns(self) -> dict[str, list[Any]]:
        """Run to the end, and give each variable's values as a list."""
        if not self.bottom_up or self._closed or self._started:
            answers = list(self)
            return {name: [answer[name] for answer in answers] for name in self.variables}
        columns = {}
        table = self._step(self._table)
        for position, variable in enumerate(self._heading.variables):
            column: list[Any] = table.column(position)
            if variable.type not in PLAIN:
                converted = {value: to_python(value, variable.type, self._heading.scope, str) for value in set(column)}
                column = [_unshared(converted[value]) for value in column]
            columns[variable.name] = column
        self.close()
        return columns

    def lines(self) -> Iterator[list[str] | Floundering]:
        """The text of the answers, many lines at a time where they come at once, and the floundered branches."""
        if not self.bottom_up or self._closed or self._started or not self.variables:
            yield from (branch if isinstance(branch, Floundering) else [str(branch)] for branch in self.branches())
            return
        for batch in self._table_batches():
            parts = [map(f"{name} = ".__add__, batch.texts(name)) for name in self.variables]
            yield list(map(", ".join, zip(*parts, strict=True)))

    def batches(self) -> Iterator[Batch | Floundering]:
        """The answers by column, many at a time where they come at once, and the floundered branches."""
        if not self.bottom_up or self._closed or self._started or not self.variables:
            yield from (branch if isinstance(branch, Floundering) else branch.as_batch() for branch in self.branches())
        else:
            yield from self._table_batches()

    def _table_batches(self) -> Iterator[Batch]:
        table = self._step(self._table)
        following = len(table)
        for chunk in table.chunks():
            if size := len(chunk[0]):
                following -= size
                yield Batch(self._heading.variables, chunk, self._heading.scope, following)
        self.close()

    def to_pandas(self) -> Any:
        """All the answers as a pandas DataFrame, with a column for each variable."""
        from godelpy.api.frames import to_pandas

        if not self.variables:
            return to_pandas({}, (), index=range(self.count()))
        return to_pandas(self.columns(), self._heading.variables)

    def to_arrow(self) -> Any:
        """All the answers as an Arrow table. Values that Arrow has no type for become their Gödel text."""
        from godelpy.api.frames import to_arrow

        batches = []
        for batch in self.batches():
            if isinstance(batch, Batch):
                batches.append(batch)
            else:
                self._remember(batch)
        self._raise_if_floundered()
        return to_arrow(batches, self._heading.variables)

    def close(self) -> None:
        with self._run.runtime.lock:
            if self._running:
                raise GodelError("a query cannot be closed from within itself")
            self._closed, self._rows, self._search = True, None, None
            self._limits.on_poll = None
            self._run.close()

    def __enter__(self) -> Query:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __del__(self) -> None:
        # A query that is dropped must still flush its files.
        if hasattr(self, "_running") and not self._closed and not self._running:
            self.close()

    def _step(self, work: Callable[[], T]) -> T:
        """Do some of the goal's work, on its clock. Any exception ends the goal."""
        runtime = self._run.runtime
        with runtime.lock:
            runtime.require_idle()
            try:
                self._started = self._running = runtime.busy = True
                self._limits.resume()
                return work()
            except MemoryError:
                self._closed = True
                raise self._limits.out_of_memory() from None
            except BaseException:
                self._closed = True
                raise
            finally:
                self._running = runtime.busy = False
                self._limits.pause()
                if self._closed:
                    self.close()

    def _table(self) -> Answers:
        assert self._question
        return self._run.evaluation.ask(self._question, self._args)

    def _advance(self) -> Search | None:
        """Run the machine to the end of its next branch, if it has one."""
        if self._closed:
            return None
        if self._search is None:
            report, names = self._trace, Names()
            tracer = report and Tracer(lambda step: report(trace_event(step, names)))
            self._search = self._run.start(self._clause, self._args, tracer)
        search = self._search
        found = search.advance()
        self._closed = not found or (self._first_only and not search.floundered)
        return search if found else None

    def _next_branch(self) -> Answer | Floundering | None:
        if self._question:
            if self._rows is None and not self._closed:  # another thread may have come first
                self._rows = iter(self._table())
            return None
        search = self._advance()
        if search is None:
            return None
        branch = search.branch()
        if branch.waiting:
            return floundering(self._heading, branch.values, branch.waiting)
        return Answer(self._heading, branch.values, branch.constraints)

    def _count(self, report: Callable[[Floundering], None]) -> int:
        if self._question:
            return len(self._table())
        total = 0
        while search := self._advance():
            if search.floundered:
                branch = search.branch()
                report(floundering(self._heading, branch.values, branch.waiting))
            else:
                total += 1
        return total

    def _remember(self, branch: Floundering) -> None:
        if len(self._floundered) < _FLOUNDERINGS_KEPT:
            self._floundered.append(branch)

    def _raise_if_floundered(self) -> None:
        branches, self._floundered = self._floundered, []
        if branches:
            raise Floundered(branches)


def _unshared(value: Any) -> Any:
    """Each row gets a list of its own."""
    return [_unshared(element) for element in value] if type(value) is list else value
