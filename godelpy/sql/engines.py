"""Calls answered by DuckDB or Spark in place of the in-memory engine.

A call first runs by the best plan. If arithmetic fails there, it runs again by a *strict* plan,
which computes only what the program as written would; only an error met then is reported.
"""

from __future__ import annotations

import math
import weakref
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field

from godelpy.datalog.rules import Pattern, Predicate
from godelpy.engine.errors import OutOfBudget
from godelpy.engine.evaluation import Answers, Evaluation, Tuples
from godelpy.language.errors import DataError, EvaluationError, LimitExceeded
from godelpy.language.limits import Limits
from godelpy.language.nesting import deep_recursion
from godelpy.language.source import NOWHERE
from godelpy.language.terms import Value
from godelpy.sql.arithmetic import may_fail
from godelpy.sql.backends import Backend
from godelpy.sql.errors import Refusal, blaming
from godelpy.sql.fixpoint import Fault, Fixpoints
from godelpy.sql.plans import Planner, is_generic
from godelpy.sql.results import Listed, Selected
from godelpy.sql.store import Relation, Store

#: So many calls of a predicate get rules of their own. Later ones share rules, or have the whole relation.
_FEW_CALLS = 4
#: A whole relation of at most so many rows is then brought into memory, where calls need no statement.
_SMALL_RELATION = 200_000


def call_in_sql(evaluation: Evaluation, predicate: Predicate, args: Sequence[Value | None]) -> Tuples:
    """The tuples of a safe call, each once. ``args`` has None for each argument that is not bound."""
    derived, key = evaluation.database.derived, ("sql", evaluation.engine)
    if key not in derived:
        derived[key] = _Session(_backend(evaluation.engine, evaluation.limits))
    owner = predicate.owner
    try:
        with deep_recursion, blaming(owner.name if owner else "the goal", owner.span if owner else NOWHERE):
            return derived[key].call(evaluation, predicate, args)  # type: ignore[no-any-return]
    except EvaluationError as error:
        if None not in args and error.message.startswith("division by zero"):
            # A ground call stops at its first answer, which a statement cannot do.
            with suppress(LimitExceeded):
                return evaluation.call_in_memory(predicate, args)
        raise
    except DataError:
        raise
    except BaseException:
        del derived[key]  # no one knows whether the last statement took effect
        raise


def _backend(engine: str, limits: Limits) -> Backend:
    name, _, master = engine.partition(":")
    if name == "duckdb":
        from godelpy.sql.duckdb_backend import DuckDBBackend

        return DuckDBBackend(limits)
    from godelpy.sql.spark_backend import SparkBackend

    return SparkBackend(limits, master or None)


@dataclass
class _Calls:
    """The calls of one predicate so far."""

    count: int = 0
    seconds: float = 0
    next_attempt: float = 0
    strict: bool = False
    whole: Relation | None = None
    indexes: dict[Pattern, dict[tuple[Value, ...], list[Sequence[Value]]]] = field(default_factory=dict)


class _Session:
    """All that one engine has derived from one version of the data. The database closes with the last use of it."""

    def __init__(self, backend: Backend) -> None:
        self._store = Store(backend)
        weakref.finalize(self._store, backend.close)
        self._fixpoints: dict[tuple[str, bool], Fixpoints] = {}
        self._calls: dict[tuple[str, Predicate], _Calls] = defaultdict(_Calls)

    def call(self, evaluation: Evaluation, predicate: Predicate, args: Sequence[Value | None]) -> Tuples:
        calls, limits = self._calls[evaluation.strategy, predicate], evaluation.limits
        self._store.backend.limits = limits
        calls.count += 1
        if calls.whole is None and calls.count > _FEW_CALLS and calls.seconds >= calls.next_attempt:
            self._attempt_whole(evaluation, predicate, calls)
        if calls.whole is not None:
            if predicate.owner and not predicate.stored:
                evaluation.used("semi-naive", predicate.recursive)
            return self._look_up(calls, calls.whole, args, limits)
        began = limits.elapsed
        while True:
            try:
                relation = self._answers(evaluation, predicate, args, calls)
                break
            except Fault as fault:
                if calls.strict:
                    raise fault.error from None
                calls.strict = True
        calls.seconds += limits.elapsed - began
        return Selected(self._store, relation, args, limits)

    def _answers(
        self,
        evaluation: Evaluation,
        predicate: Predicate,
        args: Sequence[Value | None],
        calls: _Calls,
        deadline: float = math.inf,
    ) -> Relation:
        """A relation that has all the tuples of a call, and perhaps others."""
        plans = evaluation.strategy, calls.strict
        if plans not in self._fixpoints:
            planner = Planner(evaluation.analysis, evaluation.strategy, lambda literal: plans[1] and may_fail(literal))
            self._fixpoints[plans] = Fixpoints(planner, self._store)
        fixpoints = self._fixpoints[plans]
        fixpoints.evaluation, fixpoints.deadline, planner = evaluation, deadline, fixpoints.planner
        pattern, key = tuple(arg is not None for arg in args), tuple(arg for arg in args if arg is not None)
        try:
            if predicate.stored:
                return fixpoints.relation(planner.relation_of(predicate))
            shared = calls.count > _FEW_CALLS and key and not is_generic(predicate)
            unit = planner.unit(predicate, pattern, None if shared else key)
            if shared and unit.seed:
                self._store.add_row(fixpoints.relation(unit.seed), key)
            return fixpoints.complete(unit)
        except (Fault, EvaluationError):
            del self._fixpoints[plans]  # its seeds have keys that later calls must not inherit
            raise
        finally:
            del fixpoints.evaluation

    def _attempt_whole(self, evaluation: Evaluation, predicate: Predicate, calls: _Calls) -> None:
        """Each time the seconds spent on single calls have doubled, as many again are spent on the whole relation."""
        analysis, calls.next_attempt = evaluation.analysis, 2 * calls.seconds
        free_to_choose = predicate.finite and analysis.method(predicate, evaluation.strategy) == "auto"
        if not predicate.stored and (calls.strict or not free_to_choose or not analysis.safety.stands_alone(predicate)):
            calls.next_attempt = math.inf
            return
        deadline = evaluation.limits.elapsed + calls.seconds
        try:
            calls.whole = self._answers(evaluation, predicate, [None] * predicate.arity, calls, deadline)
        except OutOfBudget:
            pass
        except (Fault, Refusal):
            calls.next_attempt = math.inf

    def _look_up(self, calls: _Calls, whole: Relation, args: Sequence[Value | None], limits: Limits) -> Tuples:
        pattern = tuple(arg is not None for arg in args)
        if whole.count > _SMALL_RELATION or not any(pattern):
            return Selected(self._store, whole, args, limits)
        if pattern not in calls.indexes:
            index = defaultdict(list)
            for row in Answers(Selected(self._store, whole, (), limits), range(len(args))):
                index[tuple(value for value, bound in zip(row, pattern, strict=True) if bound)].append(row)
            calls.indexes[pattern] = index
        return Listed(calls.indexes[pattern].get(tuple(arg for arg in args if arg is not None), ()))
