"""Everything that has been derived from one version of the data, under one strategy.

A predicate is either computed whole or has a table for each pattern that it is called with.
Tables win for a few keys and the whole relation for many, and no one knows in advance how many
will come. So the planner rents before it buys: each time the work spent on a predicate's tables
has doubled, as much again is spent on its whole relation, carrying on from the last attempt.
Whichever way would have been best, the cost stays within a small multiple of it.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING

from godelpy.datalog.methods import Decision, decide
from godelpy.datalog.rewrites.magic import magic
from godelpy.datalog.rewrites.rewritten import Rewritten
from godelpy.datalog.rewrites.whole import whole
from godelpy.datalog.rules import Pattern, Predicate, Rule, Test, beneath, is_partial, variables_of
from godelpy.datalog.safety import bound_by
from godelpy.engine.errors import OutOfBudget, Premature, Replan
from godelpy.engine.fixpoint import Demanded, Fixpoint
from godelpy.engine.pipeline import Meter
from godelpy.engine.relation import Relation
from godelpy.engine.table import Table
from godelpy.language.errors import EvaluationError
from godelpy.language.limits import Limits
from godelpy.language.literals import Between, Call
from godelpy.language.terms import Value, is_evaluated, variables

if TYPE_CHECKING:
    from godelpy.engine.database import Database
    from godelpy.engine.evaluation import Evaluation

#: What it costs to get a table's rules going once, in tuples handled.
_CALL_WORK = 6000
#: No attempt at the whole relation is made for this few keys.
_FEW_KEYS = 8
#: A join that is expected to ask for more keys than this share of the data beneath takes the whole relation.
_MANY_KEYS_SHARE = 1 / 16
_MANY_KEYS = 32
_BYTES_PER_WORK = 64
#: Evaluation nests once for each level of predicates, so taller programs are first computed up to near their top.
_TALLEST_NEST = 150


@dataclass
class _Rent:
    keys: int = 0
    work: int = 0
    next_attempt: float = 0


class Tables:
    """``evaluation`` is the goal that is using them now.

    ``strict`` tables are the slow reference: Magic, from left to right, with nothing computed that
    the program as written would not compute.
    """

    evaluation: Evaluation

    def __init__(self, database: Database, strategy: str, strict: bool = False) -> None:
        self.database = database
        self.analysis = database.analysis
        self.safety = self.analysis.safety
        self.values, self.memory = database.values, database.memory
        self.strategy = strategy
        self.strict = strict
        self.pending_errors: list[EvaluationError] | None = None
        self.meter = Meter(self._check)
        self.observer: Callable[[Sequence[Rule], Mapping[Predicate, Relation]], None] | None = None
        #: Called with each decision that is made, and the fixpoints that carry it out.
        self.on_decision: Callable[[Predicate, Pattern, Decision, Sequence[Fixpoint]], None] | None = None
        #: Called with a table's fixpoints when their relations have been emptied for the next seed.
        self.on_restart: Callable[[Sequence[Fixpoint]], None] | None = None
        self._whole: dict[Predicate, Relation] = {}
        self._methods: dict[Predicate, str] = {}
        self._unfinished: dict[tuple[Predicate, ...], Fixpoint] = {}
        self._decisions: dict[tuple[Predicate, Pattern], Decision] = {}
        self._tables: dict[tuple[Predicate, Pattern], Table] = {}
        self._rents: dict[Predicate, _Rent] = {}
        self._budget: int | None = None

    @property
    def limits(self) -> Limits:
        return self.evaluation.limits

    def call_top_down(self, call: Call, args: tuple[Value | None, ...]) -> Sequence[Sequence[Value]]:
        return self.evaluation.call_top_down(call, args)

    def note(self, predicate: Predicate, message: str) -> None:
        if self._method(predicate) != "auto":
            self.evaluation.note(message)

    def _method(self, predicate: Predicate) -> str:
        return self.analysis.method(predicate, self.strategy)

    def _check(self) -> None:
        self.limits.poll()
        if self._budget is not None:
            if self.meter.work > self._budget:
                raise OutOfBudget
            self.meter.due = min(self.meter.due, self._budget)

    # Calls

    def answers(self, predicate: Predicate, pattern: Pattern, key: object) -> Relation:
        """A relation that has all the tuples of a safe call, and perhaps others. ``key`` is an array of ids."""
        table = self._tables.get((predicate, pattern))
        if table is None and predicate not in self._whole:
            self._climb(predicate)
            source = self.available(predicate) or self.source(predicate, pattern, 1, called=True)
            if not isinstance(source, Demanded):
                return source
            table = self._tables[predicate, pattern]
        if table and predicate not in self._whole:
            self.meter.derived += table.keys.add(key)
            if self._complete(table):
                return table.answers
        self._used(predicate, self._methods[predicate])
        return self._whole[predicate]

    def available(self, predicate: Predicate) -> Relation | None:
        if predicate.stored:
            return self.database.relation(predicate, self.evaluation.note)
        return self.computed(predicate)

    def computed(self, predicate: Predicate) -> Relation | None:
        if predicate in self._whole:
            self._used(predicate, self._methods[predicate])
        return self._whole.get(predicate)

    def choose(self, predicate: Predicate, pattern: Pattern, bindings: float, called: bool = False) -> Decision:
        """How ``source`` gets a predicate. Nothing is computed."""
        if (
            not called
            and any(pattern)
            and self._may_choose(predicate)
            and self._whole_is_better(predicate, pattern, bindings)
        ):
            pattern = predicate.free
        return self._decide(predicate, pattern)

    def source(
        self, predicate: Predicate, pattern: Pattern, bindings: float, called: bool = False
    ) -> Relation | Demanded:
        decision = self.choose(predicate, pattern, bindings, called)
        if decision.refused and (predicate.recursive or (called and predicate.owner)):
            self.note(predicate, f"{decision.reason}; using {decision.rewritten.method}")
        if decision.rewritten.seed is None:
            return self._compute_whole(predicate, decision)
        if (predicate, pattern) not in self._tables:
            table = self._tables[predicate, pattern] = Table(predicate, pattern, decision.rewritten, self)
            if self.on_decision:
                self.on_decision(predicate, pattern, decision, table.phases)
        table = self._tables[predicate, pattern]
        self._used(predicate, table.rewritten.method if table.keys.answered else None)
        return Demanded(pattern, table.keys, table.answers, partial(self._demand, table))

    def _decide(self, predicate: Predicate, pattern: Pattern) -> Decision:
        if (predicate, pattern) not in self._decisions:
            if self.strict:
                rewritten = magic(self.analysis, predicate, pattern, left_to_right=True)
                if (
                    all(pattern)
                    and not predicate.recursive
                    and any(is_partial(x) for r in predicate.rules for x in r.body)
                ):
                    rewritten = replace(rewritten, one_seed=True)  # see Table.advance
                decision = Decision(rewritten, "an error needs the order as written")
            else:
                decision = decide(self.analysis, predicate, pattern, self._method(predicate))
            self._decisions[predicate, pattern] = decision
        return self._decisions[predicate, pattern]

    def _used(self, predicate: Predicate, method: str | None) -> None:
        if method and predicate.owner and not predicate.helper:
            self.evaluation.used(method, predicate.recursive)

    def _climb(self, predicate: Predicate) -> None:
        if predicate.height > _TALLEST_NEST and not self.strict:
            for lower in sorted(beneath(predicate), key=lambda p: p.height):
                near_top = lower.height > predicate.height - _TALLEST_NEST // 2
                if not near_top and lower.finite and self.safety.stands_alone(lower) and self.available(lower) is None:
                    self._compute_whole(lower, Decision(whole(self.analysis, lower), "it lies far beneath the goal"))

    # Whole relations

    def _compute_whole(self, predicate: Predicate, decision: Decision) -> Relation:
        rewritten: Rewritten = decision.rewritten
        component = predicate.component
        if component not in self._unfinished:
            relations = {member: Relation(member.arity, self.memory) for member in component}
            self._unfinished[component] = Fixpoint(
                rewritten.phases[0], relations, None, self, rewritten.method == "naive"
            )
            if self.on_decision:
                self.on_decision(predicate, predicate.free, decision, [self._unfinished[component]])
        fixpoint = self._unfinished[component]
        with self.evaluation.working_on(component):
            fixpoint.run()
        del self._unfinished[component]
        self._whole.update(fixpoint.relations)
        self._methods.update(dict.fromkeys(component, rewritten.method))
        self._used(predicate, rewritten.method)
        return self._whole[predicate]

    def _may_choose(self, predicate: Predicate) -> bool:
        """Whether the planner is free to compute all of a predicate though only some is asked for."""
        return (
            not self.strict
            and predicate.finite
            and self._method(predicate) == "auto"
            and self.safety.stands_alone(predicate)
        )

    def _whole_is_better(self, predicate: Predicate, pattern: Pattern, bindings: float) -> bool:
        if not predicate.recursive and not any(_narrows(rule, pattern) for rule in predicate.rules):
            return True
        return bindings >= _MANY_KEYS and bindings >= _MANY_KEYS_SHARE * self._size_beneath(predicate)

    def _size_beneath(self, predicate: Predicate) -> float:
        size = 0.0
        for lower in beneath(predicate):
            size += self.database.relation(lower, self.evaluation.note).count if lower.stored else 0
            for literal in [literal for rule in lower.rules for literal in rule.body if isinstance(literal, Between)]:
                low, high = literal.low, literal.high
                size += min(max(high - low, 0), 10**18) if isinstance(low, int) and isinstance(high, int) else 10**18
        return size

    # Tables

    def _demand(self, table: Table) -> None:
        if not self._complete(table):
            raise Replan

    def _complete(self, table: Table) -> bool:
        """Answer the table's new keys. False if the whole relation is there instead."""
        keys, predicate, meter = table.keys, table.predicate, self.meter
        while keys.answered < keys.count:
            rent = self._rents.get(predicate) or self._rents.setdefault(predicate, _Rent())
            if rent.keys > _FEW_KEYS and rent.work > rent.next_attempt and self._budget is None:
                self._attempt_whole(predicate, rent)
            if predicate in self._whole:
                return False
            rent.keys += 1 if table.rewritten.one_seed else keys.count - keys.answered
            before = meter.work
            meter.work += _CALL_WORK
            with self.evaluation.working_on(predicate.component):
                table.advance()
            rent.work += meter.work - before
        self._used(predicate, table.rewritten.method)
        return True

    def _attempt_whole(self, predicate: Predicate, rent: _Rent) -> None:
        rent.next_attempt = 2 * rent.work
        if not self._may_choose(predicate) or predicate.owner is None or self.observer:
            rent.next_attempt = float("inf")
            return
        # A tuple of work stores at most one tuple, so this cannot use more than a share of the memory left.
        self._budget = self.meter.work + min(rent.work, self.limits.available() // _BYTES_PER_WORK)
        self.meter.due = min(self.meter.due, self._budget)
        try:
            self._compute_whole(predicate, self._decide(predicate, predicate.free))
        except OutOfBudget:
            if self.limits.available() < self.limits.memory // 2:  # leave the rest for what is really asked
                self._abandon(predicate, rent)
        except Premature:
            self._abandon(predicate, rent)
        finally:
            self._budget = None

    def _abandon(self, predicate: Predicate, rent: _Rent) -> None:
        rent.next_attempt = float("inf")
        self._unfinished.pop(predicate.component, None)


def _narrows(rule: Rule, pattern: Pattern) -> bool:
    """Whether bound arguments may spare a rule some of its search. They do not if they are only compared at its end."""
    bound = bound_by(rule, pattern)
    if len(bound) < sum(pattern):
        return True
    for literal in rule.body:
        compared = (
            isinstance(literal, Test) and is_evaluated(literal.right) and bound.isdisjoint(variables(literal.right))
        )
        if not compared and not bound.isdisjoint(variables_of(literal)):
            return True
    return False
