"""A loaded program."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias, TypeVar

from godelpy import engine, machine
from godelpy.api.answers import Answer, Floundered, Floundering, Heading, TraceEvent
from godelpy.api.inputs import checked_columns, input_named
from godelpy.api.query import Query, Statistics, statistics_of
from godelpy.api.runtime import Prepared, Run, Runtime
from godelpy.api.symbols import SymbolInfo, comment_above, describe
from godelpy.api.values import PLAIN, Importer
from godelpy.datalog.analysis import Analysis
from godelpy.engine.database import Database
from godelpy.language.diagnostics import Diagnostic
from godelpy.language.errors import DataError, GodelError, ProgramError
from godelpy.language.limits import Limits
from godelpy.language.literals import Clause
from godelpy.language.modules import METHODS, Goal
from godelpy.language.nesting import deep_recursion
from godelpy.language.source import Source
from godelpy.language.terms import Value
from godelpy.semantics.contents import check_goal
from godelpy.semantics.loader import in_reading_order, load_program
from godelpy.semantics.normal_form import normalise_goal
from godelpy.syntax.text import source_of

if TYPE_CHECKING:
    from godelpy.specialiser.specialise import Residual

#: Whether both cores are compiled. If not, everything works, about a hundred times more slowly.
COMPILED = machine.COMPILED and engine.COMPILED
STRATEGIES = tuple(METHODS.values())
ENGINES = ("memory", "duckdb", "spark")

T = TypeVar("T")
PathLike: TypeAlias = str | os.PathLike[str]
Progress: TypeAlias = Callable[[Statistics], None] | None
#: Gets each remark that a query would keep in its ``notes``.
Note: TypeAlias = Callable[[str], None] | None

_GOALS_KEPT = 1000


@dataclass(frozen=True)
class _Recipe:
    """All that is needed to load a program again."""

    target: str | Path | Source
    include: tuple[Path, ...]
    inputs: Mapping[str, Path]
    folder: Path = Path()
    additions: tuple[Source, ...] = ()


def load(
    target: PathLike,
    *,
    include: Iterable[PathLike] = (),
    inputs: Mapping[str, PathLike] | None = None,
    strategy: str = "auto",
    engine: str = "memory",
    max_memory: int | None = None,
) -> Program:
    """Load and check a source file, or a module by name, with all that it imports.

    ``include`` are folders to search for modules. ``inputs`` gives INPUT predicates their data files.
    The other arguments become the program's attributes. Raises ``ProgramError``.
    """
    recipe = _recipe(target if isinstance(target, str) else Path(target), include, inputs)
    return Program(recipe, strategy, engine, max_memory)


def loads(
    text: str,
    *,
    name: str = "<text>",
    folder: PathLike = ".",
    include: Iterable[PathLike] = (),
    inputs: Mapping[str, PathLike] | None = None,
    strategy: str = "auto",
    engine: str = "memory",
    max_memory: int | None = None,
) -> Program:
    """Like ``load``, for source text. It is called ``name`` in messages, and is taken to stand in ``folder``."""
    return Program(
        replace(_recipe(source_of(name, text), include, inputs), folder=Path(folder)), strategy, engine, max_memory
    )


def _recipe(target: str | Path | Source, include: Iterable[PathLike], inputs: Mapping[str, PathLike] | None) -> _Recipe:
    folders = [include] if isinstance(include, (str, os.PathLike)) else include
    return _Recipe(target, tuple(map(Path, folders)), {name: Path(path) for name, path in (inputs or {}).items()})


class Program:
    """Checked modules and their data. Made by ``load`` or ``loads``.

    Programs are independent of each other. One may be shared between threads: its goals then take turns.
    """

    def __init__(self, recipe: _Recipe, strategy: str, engine: str, max_memory: int | None) -> None:
        #: Defaults for every goal: one of ``STRATEGIES``, one of ``ENGINES``, and bytes (None for half the machine's).
        self.strategy = _one_of(strategy, STRATEGIES, "strategy")
        self.engine = _one_of(engine.partition(":")[0], ENGINES, "engine") and engine
        self.max_memory = max_memory
        self._recipe = recipe
        checked, warnings = load_program(recipe.target, recipe.include, recipe.additions, recipe.folder)
        analysis = Analysis(checked)
        report = in_reading_order([*warnings, *analysis.diagnostics])
        if any(diagnostic.severity == "error" for diagnostic in report):
            raise ProgramError(report)
        self.warnings: tuple[Diagnostic, ...] = tuple(report)
        self._checked = checked
        self._runtime = Runtime(checked, analysis)
        self._database = Database(analysis, {input_named(checked, p).symbol: path for p, path in recipe.inputs.items()})
        self._own_goals = {goal.span.text: goal for goal in checked.main.goals}
        self._prepared: dict[str, Prepared] = {}

    @property
    def name(self) -> str:
        """The name of the main module."""
        return self._checked.main.name

    @property
    def goals(self) -> tuple[str, ...]:
        """The text of the goals that stand in the main module. Errors in running one are located there."""
        return tuple(goal.span.text for goal in self._checked.main.goals)

    def __repr__(self) -> str:
        return f"<Program {self.name}>"

    # Goals

    def query(
        self,
        goal: str,
        values: Mapping[str, Any] | None = None,
        *,
        timeout: float | None = None,
        max_memory: int | None = None,
        strategy: str | None = None,
        trace: Callable[[TraceEvent], None] | None = None,
        progress: Progress = None,
    ) -> Query:
        """Check a goal, and return its answers to come. Nothing runs until they are asked for.

        ``values`` binds variables of the goal; they are never spliced into its text. ``timeout`` is
        in seconds of the goal's own running time. ``trace`` gets every event of the top-down search,
        and ``progress`` is called many times a second during long work.
        """
        with self._runtime.lock:
            prepared = self._prepare(goal)
            clause, args = self._instance(prepared, values or {})
            notes: list[str] = []
            return Query(
                prepared, clause, args, self._run(timeout, max_memory, strategy, notes.append), notes, trace, progress
            )

    def ask(self, goal: str, values: Mapping[str, Any] | None = None, **options: Any) -> bool:
        """Whether a goal has an answer; ``Floundered`` if that cannot be decided. Options are those of ``query``."""
        floundered: list[Floundering] = []
        with self.query(goal, values, **options) as query:
            for branch in query.branches():
                if isinstance(branch, Answer):
                    return True
                floundered = floundered or [branch]
        if floundered:
            raise Floundered(floundered)
        return False

    def _prepare(self, text: str) -> Prepared:
        if not isinstance(text, str):
            raise TypeError(f"a goal is a str, not a {type(text).__name__}")
        prepared = self._prepared.get(text)
        if prepared is None:
            main = self._checked.main
            goal, warnings = (
                (self._own_goals[text], []) if text in self._own_goals else check_goal(main, source_of("<goal>", text))
            )
            if len(self._prepared) >= _GOALS_KEPT:
                self._prepared.clear()
                self._runtime.forget_code()
            prepared = self._prepared[text] = Prepared(goal, Heading(goal.shown, main.goal_scope), tuple(warnings))
        return prepared

    def _instance(self, prepared: Prepared, values: Mapping[str, Any]) -> tuple[Clause, list[Value | None]]:
        """The goal as a clause, and the arguments to call it with."""
        goal, names = prepared.goal, tuple(values)
        clause = prepared.clauses.get(names)
        if clause is None:
            if strangers := [name for name in names if all(variable.name != name for variable in goal.variables)]:
                raise DataError(f"a value is given for {strangers[0]}, which is not a free variable of the goal")
            hidden = [variable for variable in goal.variables if variable.name in values and variable not in goal.shown]
            clause = prepared.clauses[names] = replace(normalise_goal(goal), head=(*goal.shown, *hidden))
        importer, args = None, list[Value | None]()
        variable: Any
        for variable in clause.head:
            value = values.get(variable.name)
            if variable.name in values and type(value) is not PLAIN.get(variable.type):
                importer = importer or Importer(prepared.heading.scope)
                value = importer.value(value, variable.type, f"the value for {variable.name}")
            args.append(value)
        return clause, args

    def _run(
        self, timeout: float | None, max_memory: int | None, strategy: str | None, note: Callable[[str], None]
    ) -> Run:
        strategy = _one_of(strategy or self.strategy, STRATEGIES, "strategy")
        for name, limit in ("timeout", timeout), ("max_memory", max_memory or self.max_memory):
            if limit is not None and not (isinstance(limit, (int, float)) and limit >= 0):
                raise GodelError(f"{name} must be a number that is not negative, or None; it is {limit!r}")
        return Run(
            self._runtime, self._database, strategy, self.engine, Limits(timeout, max_memory or self.max_memory), note
        )

    # Data

    def add(self, predicate: str, rows: Any) -> None:
        """Add rows to an INPUT predicate: tuples, or a pandas, polars or Arrow table. With a bad row, none is added."""
        self._change(predicate, rows, adding=True)

    def remove(self, predicate: str, rows: Any) -> None:
        """Remove rows from an INPUT predicate's data. Rows that it does not have are ignored."""
        self._change(predicate, rows, adding=False)

    def _change(self, predicate: str, rows: Any, adding: bool) -> None:
        definition = input_named(self._checked, predicate)
        columns = checked_columns(self._checked, definition, rows)
        with self._runtime.lock:
            self._database = self._database.changed(definition.symbol, columns, adding)

    # Other versions of the program

    def reloaded(self) -> Program:
        """The program as its files now stand. Rows added from Python are not carried over."""
        return Program(self._recipe, self.strategy, self.engine, self.max_memory)

    def extended(self, text: str, name: str = "<added>") -> Program:
        """The program reloaded with more items in its main module: imports, declarations or statements."""
        recipe = replace(self._recipe, additions=(*self._recipe.additions, source_of(name, text)))
        return Program(recipe, self.strategy, self.engine, self.max_memory)

    # Looking at the program

    def symbols(self, name: str | None = None) -> list[SymbolInfo]:
        """The symbols that goals can use; or those with one name, and then with their DELAY declarations."""
        scope = self._checked.main.goal_scope
        return [
            describe(s, self._checked, name is not None)
            for s in (scope.symbols() if name is None else scope.named(name))
        ]

    def modules(self) -> dict[str, str]:
        """Each module of the program, with the comment above its heading."""
        return {name: comment_above(module.span) for name, module in self._checked.modules.items()}

    def types(self, goal: str) -> dict[str, str]:
        """The type of each free variable of a goal."""
        with self._runtime.lock:
            return {variable.name: str(variable.type) for variable in self._prepare(goal).goal.variables}

    def explain(
        self,
        goal: str,
        *,
        rounds: bool = False,
        dot: bool = False,
        strategy: str | None = None,
        timeout: float | None = None,
        progress: Progress = None,
        note: Note = None,
    ) -> str:
        """How a goal would be evaluated. ``rounds`` runs it and shows each round; ``dot`` draws its dependencies."""
        from godelpy.explanation.explain import explain

        def look(_: Goal, clause: Clause, run: Run) -> str:
            return explain(clause, run.evaluation, rounds, dot, lambda: run.start(clause, [None] * len(clause.head)))

        return self._inspect(goal, strategy, timeout, look, progress, note)

    def why(
        self, fact: str, *, timeout: float | None = None, progress: Progress = None, note: Note = None
    ) -> tuple[bool, str]:
        """Whether a ground atom holds; and a proof of least height, or how far each rule gets."""
        from godelpy.explanation.why import why

        return self._inspect(
            fact, "auto", timeout, lambda checked, _, run: why(checked, run.evaluation), progress, note
        )

    def sql(self, goal: str, dialect: str = "sqlite") -> str:
        """One SQL query for a goal, over tables named after the INPUT predicates."""
        from godelpy.sql.query import sql_query

        return self._inspect(goal, None, None, lambda _, clause, run: sql_query(clause, run.evaluation, dialect))

    def specialise(
        self, atom: str, *, folder: PathLike | None = None, timeout: float | None = None, progress: Progress = None
    ) -> Residual:
        """The program specialised to an atom: the ``text`` of a module to save in ``folder``, and a ``report``."""
        from godelpy.specialiser.specialise import specialise

        place = None if folder is None else Path(folder)
        return self._inspect(
            atom,
            None,
            timeout,
            lambda goal, _, run: specialise(self._checked, goal, run.context.limits, place),
            progress,
        )

    def _inspect(
        self,
        text: str,
        strategy: str | None,
        timeout: float | None,
        look: Callable[[Goal, Clause, Run], T],
        progress: Progress = None,
        note: Note = None,
    ) -> T:
        with self._runtime.lock, deep_recursion:
            self._runtime.require_idle()
            prepared = self._prepare(text)
            run = self._run(timeout, None, strategy, note or (lambda _: None))
            if progress:
                run.context.limits.on_poll = lambda: progress(statistics_of(run, bottom_up=True))
            try:
                self._runtime.busy = True
                return look(prepared.goal, self._instance(prepared, {})[0], run)
            finally:
                self._runtime.busy = False
                run.close()


def _one_of(given: str, allowed: Sequence[str], what: str) -> str:
    if given not in allowed:
        raise GodelError(f"there is no {what} {given!r}; choose from {', '.join(allowed)}")
    return given
