"""Runs one phase of rewritten rules to its fixpoint, planning each rule when it first has work to do."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import NamedTuple, Protocol

from godelpy.datalog.rules import Atom, Pattern, Predicate, Rule, atom_of, bound_part, pattern_of, variables_in
from godelpy.datalog.safety import Safety
from godelpy.engine import codes
from godelpy.engine.errors import Replan
from godelpy.engine.lowering import Lowering, Surroundings
from godelpy.engine.operations import pipeline
from godelpy.engine.ordering import Orderer, Placed
from godelpy.engine.pipeline import Meter, Step
from godelpy.engine.relation import Relation
from godelpy.engine.rounds import Rounds, Variant

_UNLIMITED = 1 << 60
_RESTARTS_BEFORE_INDEXING = 3


class Demanded(NamedTuple):
    """A lower predicate's ``answers`` for the ``keys`` asked so far. ``complete`` computes those that are new."""

    pattern: Pattern
    keys: Relation
    answers: Relation
    complete: Callable[[], None]


class Sources(Surroundings, Protocol):
    """Where a fixpoint gets the predicates of lower components."""

    safety: Safety
    meter: Meter
    #: Called after each round, with the phase's rules and their relations.
    observer: Callable[[Sequence[Rule], Mapping[Predicate, Relation]], None] | None

    def available(self, predicate: Predicate) -> Relation | None:
        """All its tuples, if they need no computing."""

    def source(self, predicate: Predicate, pattern: Pattern, bindings: float) -> Relation | Demanded:
        """All its tuples, or a way to demand some, whichever suits about so many bindings."""


class Fixpoint:
    """``relations`` holds the predicates that the rewrite made; the ``seed`` may grow between runs."""

    def __init__(
        self,
        rules: Sequence[Rule],
        relations: Mapping[Predicate, Relation],
        seed: Predicate | None,
        sources: Sources,
        naive: bool = False,
    ) -> None:
        self.rules = rules
        self.restarts = 0
        self.relations = relations
        self.sources = sources
        changing = {seed, *[rule.head.predicate for rule in rules]}
        growing: dict[Predicate, Relation] = {}
        self.variants: list[Variant] = []
        for rule in rules:
            atoms = [literal for literal in rule.body if isinstance(literal, Atom) and literal.predicate in changing]
            read = [growing.setdefault(atom.predicate, relations[atom.predicate]) for atom in atoms]
            if naive or not atoms:
                self.variants.append(
                    Variant(None, read, [], partial(self._plan, rule, dict.fromkeys(atoms, codes.KNOWN), None))
                )
                continue
            for n, delta in enumerate(atoms):
                rows = {
                    atom: codes.KNOWN if i < n else codes.DELTA if i == n else codes.OLD for i, atom in enumerate(atoms)
                }
                self.variants.append(Variant(read[n], read[:n], read[n + 1 :], partial(self._plan, rule, rows, delta)))
        self.rounds = Rounds(self.variants, list(growing.values()), sources.meter, naive)

    def restart(self) -> None:
        """Its relations have been emptied. The plans are kept, once it is clear that indexes will be used again."""
        self.rounds.started = False
        self.restarts += 1
        if self.restarts == _RESTARTS_BEFORE_INDEXING:
            self._forget_plans()

    def _forget_plans(self) -> None:
        for variant in self.variants:
            variant.outgrown = -1

    def run(self, most_tuples: int = _UNLIMITED) -> bool:
        """False if it stopped early, after the round in which it had derived more than so many tuples."""
        observer, enough = self.sources.observer, self.sources.meter.derived + most_tuples
        while True:
            try:
                if observer is None:
                    return self.rounds.run(most_tuples)
                before = self.sources.meter.rounds
                finished = self.rounds.run(0)
                if self.sources.meter.rounds > before:
                    observer(self.rules, self.relations)
                if finished or self.sources.meter.derived > enough:
                    return finished
            except Replan:
                self._forget_plans()

    def relation(self, predicate: Predicate) -> Relation | None:
        return self.relations.get(predicate) or self.sources.available(predicate)

    def order(self, rule: Rule, delta: Atom | None) -> list[Placed]:
        repeated = self.restarts >= _RESTARTS_BEFORE_INDEXING
        return Orderer(rule, self.relation, self.sources.safety, self.sources.strict, repeated).order(delta)

    def _plan(self, rule: Rule, rows: Mapping[Atom, int], delta: Atom | None) -> Step:
        order, demands = self._settled_order(rule, delta)
        lowering = Lowering(self.sources, self.sources.observer is not None, once=not self.restarts, in_one_go=not rows)
        for n, placed in enumerate(order):
            literal, atom = placed.literal, atom_of(placed.literal)
            lowering.needed = set(variables_in([rule.head, *[later.literal for later in order[n + 1 :]]]))
            relation = self.relation(atom.predicate) if atom else None
            if atom and (demanded := demands.get(placed)):
                lowering.emit(
                    codes.DEMAND,
                    bound_part(atom.args, demanded.pattern),
                    relation=demanded.keys,
                    function=demanded.complete,
                )
                relation = demanded.answers
            elif atom and relation and atom.predicate not in self.relations:
                lowering.finished.add(relation)
            inputs = variables_in(rule.body[: rule.body.index(literal)]) if atom is None else ()
            lowering.literal(
                literal, relation, rows.get(literal, codes.ALL) if isinstance(literal, Atom) else codes.ALL, inputs
            )
        lowering.insert(rule.head.args, self.relations[rule.head.predicate])
        return pipeline(lowering.operations, self.sources.meter, self.sources.values)

    def _settled_order(self, rule: Rule, delta: Atom | None) -> tuple[list[Placed], dict[Placed, Demanded]]:
        """Order the rule, and again whenever a lower predicate gets computed whole and so can be measured."""
        while True:
            order, demands = self.order(rule, delta), {}
            for placed in order:
                atom = atom_of(placed.literal)
                if atom and self.relation(atom.predicate) is None:
                    source = self.sources.source(atom.predicate, pattern_of(atom.args, placed.bound), placed.bindings)
                    if not isinstance(source, Demanded):
                        break
                    demands[placed] = source
            else:
                return order, demands
