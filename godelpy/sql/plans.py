"""Plans: the rewritten rules of a call and of all beneath it, over relations that can each be one table.

A *unit* is one component under one rewrite. An atom over a lower component reads either the
whole relation, or a unit that is *demanded*: the literals before the atom put keys into its seed.
A relation has at least one column, since a table must; that of a proposition holds 1.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from typing import NamedTuple

from godelpy.datalog.analysis import Analysis
from godelpy.datalog.methods import decide
from godelpy.datalog.rewrites.magic import magic
from godelpy.datalog.rewrites.rewritten import Rewritten
from godelpy.datalog.rules import (
    Aggregate,
    Argument,
    Atom,
    Literal,
    Negated,
    Pattern,
    Predicate,
    Rule,
    atom_of,
    beneath,
    bound_part,
    pattern_of,
    variables_of,
)
from godelpy.datalog.safety import arrange
from godelpy.language.literals import Between
from godelpy.language.symbols import Param
from godelpy.language.terms import Var
from godelpy.sql.errors import Refusal, blaming, owner_of
from godelpy.sql.sorts import Sort, Sorts, evident_sort, sort_of_type

_MOST_UNITS = 5000


class Demand(NamedTuple):
    """``rule`` puts keys into the seed of ``unit``."""

    rule: Rule
    unit: Unit


class Step(NamedTuple):
    """A rule that can run once its ``demands`` are met, in order."""

    rule: Rule
    demands: Sequence[Demand]


@dataclass(eq=False)
class Unit:
    """The rules for calls of ``predicate``. They need the units in ``lower`` to be complete."""

    predicate: Predicate
    method: str
    seed: Predicate | None
    answer: Predicate
    #: The tuple that its seed starts with.
    key: tuple[Argument, ...] | None = None
    #: Why its method is not the one that was asked for.
    note: str | None = None
    phases: list[list[Step]] = field(default_factory=list)
    lower: list[Unit] = field(default_factory=list)


def padded(args: Sequence[Argument]) -> tuple[Argument, ...]:
    return tuple(args) or (1,)


def is_generic(predicate: Predicate) -> bool:
    """Whether its calls may differ in what a column holds, so that they cannot share tables."""
    return bool(predicate.owner and any(isinstance(type_, Param) for type_ in predicate.owner.arg_types))


class Planner:
    """Plans calls, sharing units between them.

    Wherever there is a ``delicate`` literal, the plan keeps to the order written and computes only
    what is called, so that its errors are the program's. A ``flat`` plan can be read as one set of
    rules, demands included: no two atoms share a demanded unit.
    """

    def __init__(
        self,
        analysis: Analysis,
        strategy: str,
        delicate: Callable[[Literal], bool] = lambda _: False,
        flat: bool = False,
    ) -> None:
        self.analysis, self.strategy, self.flat = analysis, strategy, flat
        self.sorts = Sorts(analysis.program)
        self.units: list[Unit] = []
        #: For each relation of facts or data, the program's predicate.
        self.stored: dict[Predicate, Predicate] = {}
        self._delicate = delicate
        self._shared: dict[Hashable, Unit] = {}
        self._relations: dict[Predicate, Predicate] = {}
        self._is_delicate = _anywhere_beneath(lambda p: any(delicate(x) for rule in p.rules for x in rule.body))
        self._may_be_large = _anywhere_beneath(
            lambda p: p.recursive or any(isinstance(x, Between) for rule in p.rules for x in rule.body)
        )

    def relation_of(self, stored: Predicate) -> Predicate:
        if stored not in self._relations:
            relation = self._relations[stored] = self._relation(stored)
            self.stored[relation] = stored
            self.sorts.declare(relation, self._declared(stored))
        return self._relations[stored]

    def unit(self, predicate: Predicate, pattern: Pattern, key: tuple[Argument, ...] | None = None) -> Unit:
        """The unit for a safe call of a derived predicate: for one ``key``, or else for whichever are demanded."""
        rewritten, note = self._rewritten(predicate, pattern, key is not None)
        key = key if rewritten.seed else None
        sorts = tuple(map(evident_sort, key or ()))
        identity = (predicate, pattern, key, sorts) if rewritten.seed else predicate
        if identity in self._shared:
            return self._shared[identity]
        if self.flat and len(self.units) > _MOST_UNITS:
            raise Refusal("the query would be too long")
        made = {member: self._relation(member) for member in rewritten.made}
        unit = Unit(predicate, rewritten.method, rewritten.seed and made[rewritten.seed], made[rewritten.answer])
        unit.note = note
        self.sorts.declare(unit.answer, self._declared(predicate))
        if unit.seed and key is not None:
            unit.key = padded(key)
            self.sorts.declare(unit.seed, sorts)
        unit.phases = [[self._step(rule, unit, made) for rule in phase] for phase in rewritten.phases]
        self.units.append(unit)
        generic = is_generic(predicate)
        if not rewritten.seed and not generic:
            self._shared.update({member: replace(unit, answer=made[member]) for member in made})
        elif key is not None or not (generic or self.flat):
            self._shared[identity] = unit
        return unit

    def _rewritten(self, predicate: Predicate, pattern: Pattern, one_key: bool) -> tuple[Rewritten, str | None]:
        if self._is_delicate(predicate):
            return magic(self.analysis, predicate, pattern, left_to_right=True), None
        method = self.analysis.method(predicate, self.strategy)
        decision = decide(self.analysis, predicate, pattern, method)
        rewritten, reason = decision.rewritten, decision.reason if decision.refused else None
        if rewritten.counted or (rewritten.one_seed and not one_key):
            why = "it cannot watch for cycles in SQL" if rewritten.counted else "it takes one key at a time"
            reason = f"{rewritten.method} is not used for {predicate.name} because {why}"
            rewritten = magic(self.analysis, predicate, pattern)
        worth_a_note = reason and method != "auto" and predicate.recursive
        return rewritten, f"{reason}; using {rewritten.method}" if worth_a_note else None

    def _relation(self, predicate: Predicate) -> Predicate:
        return Predicate(predicate.name, max(predicate.arity, 1), predicate.owner, helper=predicate.helper)

    def _declared(self, predicate: Predicate) -> list[Sort | None]:
        return list(map(sort_of_type, predicate.owner.arg_types)) if predicate.owner and not predicate.helper else []

    def _step(self, rule: Rule, unit: Unit, made: dict[Predicate, Predicate]) -> Step:
        as_written = self._is_delicate(unit.predicate) or not unit.predicate.finite
        order, _ = arrange(rule.body, set(), self.analysis.safety, None if as_written else _ranges_last)
        body: list[Literal] = []
        demands: list[Demand] = []
        bound: set[Var] = set()
        for literal in order:
            if atom := atom_of(literal):
                if atom.predicate in made or atom.predicate.stored:
                    relation = made.get(atom.predicate) or self.relation_of(atom.predicate)
                else:
                    with blaming(owner_of(rule), literal.span):
                        lower, pattern = self._lower(atom, pattern_of(atom.args, bound), unit, literal is atom)
                    relation = lower.answer
                    if lower.seed and lower.key is None:
                        keys = Atom(lower.seed, padded(bound_part(atom.args, pattern)))
                        demands.append(
                            Demand(self._demand(Rule(keys, tuple(body), rule.span), unit, lower, made), lower)
                        )
                    else:
                        unit.lower.append(lower)
                atom = Atom(relation, padded(atom.args), atom.span)
                literal = replace(literal, atom=atom) if isinstance(literal, (Negated, Aggregate)) else atom
            body.append(literal)
            bound.update(variables_of(literal))
        planned = Rule(Atom(made[rule.head.predicate], padded(rule.head.args)), tuple(body), rule.span)
        self.sorts.learn(planned)
        return Step(planned, demands)

    def _lower(self, atom: Atom, pattern: Pattern, caller: Unit, positive: bool) -> tuple[Unit, Pattern]:
        predicate, constants = atom.predicate, pattern_of(atom.args, ())
        if self._is_delicate(predicate) or not predicate.finite or not self.analysis.safety.stands_alone(predicate):
            return self.unit(predicate, pattern), pattern
        if self._may_be_large(predicate):
            if any(constants):
                return self.unit(predicate, constants, bound_part(atom.args, constants)), constants
            if positive and any(pattern) and not caller.predicate.recursive:
                return self.unit(predicate, pattern), pattern
        return self.unit(predicate, predicate.free), predicate.free

    def _demand(self, rule: Rule, caller: Unit, lower: Unit, made: dict[Predicate, Predicate]) -> Rule:
        """In a flat plan, keys come from outside the caller's recursion if they can. Too many keys do no harm."""
        harmless = lower.predicate.finite and not self._is_delicate(lower.predicate)
        if self.flat and caller.predicate.recursive and harmless:
            bound: set[Var] = set()
            own = made.values()
            outside = [
                x for x in rule.body if not self._delicate(x) and not (isinstance(x, Atom) and x.predicate in own)
            ]
            body, _ = arrange(outside, bound, self.analysis.safety)
            if bound.issuperset(variables_of(rule.head)):
                rule = Rule(rule.head, tuple(body), rule.span)
        self.sorts.learn(rule)
        return rule


def _ranges_last(literal: Literal, bound: set[Var]) -> int:
    """A range only tests its variable, if anything else can bind it."""
    return isinstance(literal, Between) and not bound.issuperset(variables_of(literal))


def _anywhere_beneath(test: Callable[[Predicate], bool]) -> Callable[[Predicate], bool]:
    cached = cache(test)
    return cache(lambda predicate: any(map(cached, beneath(predicate))))
