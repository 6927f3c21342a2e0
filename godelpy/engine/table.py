"""The answers of one predicate for the keys that it has been called with, under one pattern."""

from __future__ import annotations

from typing import TYPE_CHECKING

from godelpy.datalog.methods import Decision
from godelpy.datalog.rewrites.magic import magic
from godelpy.datalog.rewrites.rewritten import Rewritten
from godelpy.datalog.rules import Pattern, Predicate
from godelpy.engine.fixpoint import Fixpoint
from godelpy.engine.relation import Relation

if TYPE_CHECKING:
    from godelpy.engine.tables import Tables

#: Counting goes on while it has at most this many nodes for each distinct call, and this many more.
_REPETITION = 2
_SLACK = 16
#: Labels K and H gain a digit with every level, so they are followed only this deep.
_DEEPEST_LABELS = 250


class Table:
    """``keys`` are the bound arguments asked for; the first ``keys.answered`` have all their ``answers``."""

    def __init__(self, predicate: Predicate, pattern: Pattern, rewritten: Rewritten, tables: Tables) -> None:
        self.predicate = predicate
        self.pattern = pattern
        self.tables = tables
        self.keys = Relation(sum(pattern), tables.memory)
        self.answers = Relation(predicate.arity, tables.memory)
        self._adopt(rewritten)

    def _adopt(self, rewritten: Rewritten) -> None:
        assert rewritten.seed
        self.rewritten = rewritten
        self.relations = {predicate: Relation(predicate.arity, self.tables.memory) for predicate in rewritten.made}
        self.relations[rewritten.answer] = self.answers
        if not rewritten.one_seed:  # the rules' own calls then join the keys, and need no work when they are asked
            self.relations[rewritten.seed] = self.keys
        self._scratch = [relation for relation in self.relations.values() if relation is not self.answers]
        growing_seed = None if rewritten.one_seed else rewritten.seed
        self.phases = [Fixpoint(rules, self.relations, growing_seed, self.tables) for rules in rewritten.phases]

    def advance(self) -> None:
        """Answer the next key; or all of them, if the method can take them together.

        A negation, a condition or a ground goal stops at its first answer, so an error on the way to
        a second is not the program's. Strict tables take such calls one at a time to tell which it is.
        """
        tables, known = self.tables, self.answers.count
        outer, tables.pending_errors = tables.pending_errors, [] if tables.strict and self.rewritten.one_seed else None
        try:
            self._advance()
            if tables.pending_errors and self.answers.count == known:
                raise tables.pending_errors[0]
        finally:
            tables.pending_errors = outer

    def _advance(self) -> None:
        if not self.rewritten.one_seed:
            self.phases[0].run()
            self.keys.answered = self.keys.count
        elif self._answer_one():
            self.keys.answered += 1
        else:
            reason = "the data has a cycle, or many paths of different lengths"
            self.tables.note(self.predicate, f"counting gave way to magic for {self.predicate.name} because {reason}")
            self._adopt(magic(self.tables.analysis, self.predicate, self.pattern))
            if self.tables.on_decision:
                decision = Decision(self.rewritten, f"Counting gave way, as {reason}")
                self.tables.on_decision(self.predicate, self.pattern, decision, self.phases)

    def _answer_one(self) -> bool:
        assert self.rewritten.seed
        for relation in self._scratch:
            relation.clear()
        self.relations[self.rewritten.seed].add(self.keys.row(self.keys.answered))
        if self.tables.on_restart:
            self.tables.on_restart(self.phases)
        for phase in self.phases:
            phase.restart()
            if phase is self.phases[0] and self.rewritten.counted:
                if not self._count(phase):
                    return False
            else:
                phase.run()
        return True

    def _count(self, phase: Fixpoint) -> bool:
        """Run Counting's first phase. False if it repeats itself too much, as on a cycle it would for ever."""
        labels, meter = self.rewritten.labels, self.tables.meter
        counted = [self.relations[predicate] for predicate in self.rewritten.counted]
        calls = [Relation(relation.arity - labels, self.tables.memory) for relation in counted]
        seen, first_round = [0] * len(counted), meter.rounds
        while True:
            finished = phase.run(min(sum(seen) // 2, _DEEPEST_LABELS if labels > 1 else 1 << 40) + _SLACK)
            if finished and sum(relation.count for relation in counted) <= _SLACK:
                return True
            for n, relation in enumerate(counted):
                calls[n].absorb(relation, seen[n], labels, None)
                seen[n] = relation.count
            if sum(seen) > _REPETITION * sum(relation.count for relation in calls) + _SLACK:
                return False
            if finished:
                return True
            if labels > 1 and meter.rounds - first_round > _DEEPEST_LABELS:
                return False
