"""Chooses the order of a rule's literals, from the sizes of its relations."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from math import prod

from godelpy.datalog.rules import (
    Aggregate,
    Atom,
    External,
    Literal,
    Negated,
    OnSet,
    Predicate,
    Rule,
    Test,
    atom_of,
    is_partial,
    pattern_of,
    variables_of,
)
from godelpy.datalog.safety import SafeCall, arrange, is_ready
from godelpy.engine.relation import Relation
from godelpy.language.literals import Between
from godelpy.language.terms import Var, is_evaluated

#: Guesses, for what has no statistics: results for each binding.
_UNKNOWN_FAN_OUT = 20.0
_UNKNOWN_SIZE = 1e7
_FILTERED = 0.5
#: What one row of an index that must first be built costs, in results of a join.
_INDEXING = 2.0
#: With more literals than this, only the most promising is tried as the first.
_FEW = 10


@dataclass(frozen=True)
class Placed:
    """A literal in its place: the variables bound before it, and how many bindings are expected to reach it."""

    literal: Literal
    bound: frozenset[Var]
    bindings: float


class Orderer:
    """``relation`` gives the tuples of a predicate, if they are there to be measured.

    With ``strict``, whatever could raise an error runs only after all that stands to its left.
    For a plan that will be ``repeated``, building an index counts as free.
    """

    def __init__(
        self,
        rule: Rule,
        relation: Callable[[Predicate], Relation | None],
        safe: SafeCall,
        strict: bool,
        repeated: bool = False,
    ) -> None:
        self.repeated = repeated
        self.rule = rule
        self.relation = relation
        self.safe: SafeCall = lambda predicate, pattern: relation(predicate) is not None or safe(predicate, pattern)
        self.variables = {literal: variables_of(literal) for literal in rule.body}
        self.after: dict[Literal, Sequence[Literal]] = {}
        partial: list[Literal] = []
        for literal in arrange(rule.body, set(), self.safe)[0] if any(map(is_partial, rule.body)) else ():
            # A test that is written after a division must not hide its error.
            if isinstance(literal, Test):
                self.after[literal] = tuple(partial)
            partial += [literal] * is_partial(literal)
        for n, literal in enumerate(rule.body):
            if self._keeps_its_place(literal, strict):
                self.after[literal] = rule.body[:n]

    def _keeps_its_place(self, literal: Literal, strict: bool) -> bool:
        atom = atom_of(literal)
        if atom and atom.predicate.rules and self.relation(atom.predicate) is None:
            return strict or not atom.predicate.finite
        if isinstance(literal, Test):
            return strict and (is_evaluated(literal.left) or is_evaluated(literal.right))
        return isinstance(literal, External) or (strict and isinstance(literal, (Aggregate, OnSet)))

    def order(self, delta: Atom | None) -> list[Placed]:
        """A delta comes first: it is usually the smallest, and then needs no index."""
        if delta:
            relation = self.relation(delta.predicate)
            return self._from(delta, max(1, relation.new - relation.old) if relation else 1)[1]
        starts = sorted(self._ready(list(self.rule.body), set()), key=lambda literal: self._fan_out(literal, set()))
        starts = starts[: 1 if len(self.rule.body) > _FEW else None]
        plans = [self._from(start, self._fan_out(start, set())) for start in starts]
        return min(plans, key=lambda plan: plan[0])[1] if plans else []

    def _from(self, first: Literal, bindings: float) -> tuple[float, list[Placed]]:
        """Greedily, the literal that multiplies the bindings least. Returns the cost too."""
        placed, bound, cost = [Placed(first, frozenset(), 1)], set(self.variables[first]), bindings
        remaining = [literal for literal in self.rule.body if literal is not first]
        while remaining:
            ready = self._ready(remaining, bound)
            chosen = min(ready, key=lambda literal: self._fan_out(literal, bound))
            placed.append(Placed(chosen, frozenset(bound), bindings))
            cost += self._indexing(chosen, bound)
            bindings = max(1.0, bindings * self._fan_out(chosen, bound))
            cost += bindings
            remaining.remove(chosen)
            bound.update(self.variables[chosen])
        return cost, placed

    def _ready(self, remaining: list[Literal], bound: set[Var]) -> list[Literal]:
        unplaced = set(remaining)
        return [x for x in remaining if unplaced.isdisjoint(self.after.get(x, ())) and is_ready(x, bound, self.safe)]

    def _indexing(self, literal: Literal, bound: set[Var]) -> float:
        relation = self.relation(literal.predicate) if isinstance(literal, Atom) else None
        if relation is None or not isinstance(literal, Atom) or self.repeated:
            return 0
        key = tuple(n for n, known in enumerate(pattern_of(literal.args, bound)) if known)
        return 0 if len(key) in (0, relation.arity) or key in relation.indexes else _INDEXING * relation.count

    def _fan_out(self, literal: Literal, bound: set[Var]) -> float:
        tests_only = bound.issuperset(self.variables[literal])
        atom = atom_of(literal)
        relation = atom and self.relation(atom.predicate)
        if isinstance(literal, Atom) and relation:
            key = [n for n, known in enumerate(pattern_of(literal.args, bound)) if known]
            if tests_only:
                return _FILTERED if relation.count else 0
            if len(self.rule.body) <= 2 and bound:  # there is no choice left to inform
                return _UNKNOWN_FAN_OUT
            return relation.count / min(max(1, relation.count), prod([relation.distinct(column) for column in key]))
        if isinstance(literal, Atom):  # it would have to be computed, so let other literals narrow it first
            return 1.5 if tests_only else _UNKNOWN_FAN_OUT if any(pattern_of(literal.args, bound)) else _UNKNOWN_SIZE
        if isinstance(literal, Negated):
            return _FILTERED if relation else 1.5
        if tests_only and not isinstance(literal, (Aggregate, External)):
            return _FILTERED / 2
        if isinstance(literal, Between):
            low, high = literal.low, literal.high
            return (
                float(min(max(0, high - low + 1), 10**18))
                if isinstance(low, int) and isinstance(high, int)
                else 50 * _UNKNOWN_FAN_OUT
            )
        if isinstance(literal, OnSet) and literal.function == "In":
            return _UNKNOWN_FAN_OUT
        return 1.0 if isinstance(literal, Test) else 1.6
