"""Watches an evaluation, and shows the new tuples of each round."""

from __future__ import annotations

import copy
from collections import deque
from collections.abc import Mapping, Sequence
from functools import partial
from typing import NamedTuple

from godelpy.datalog.methods import Decision
from godelpy.datalog.rules import Pattern, Predicate, Rule
from godelpy.engine.evaluation import Evaluation
from godelpy.engine.fixpoint import Fixpoint
from godelpy.engine.relation import Relation
from godelpy.engine.values import Values
from godelpy.explanation.layout import counted, indented
from godelpy.explanation.notation import show_fact
from godelpy.explanation.plans import Choice
from godelpy.language.terms import Value

_FIRST_ROUNDS, _LAST_ROUNDS = 16, 4
#: How many of a round's new tuples are shown for each predicate.
_MOST_TUPLES = 8
_LINE_WIDTH = 100


class _Growth(NamedTuple):
    predicate: Predicate
    added: int
    sample: list[list[Value]]


class _Round(NamedTuple):
    """Round 0 brings in a seed."""

    number: int
    growth: list[_Growth]


class Log:
    """The rounds that carry out one decision: the first and the last few, and counts of them all."""

    def __init__(self, choice: Choice, phases: Sequence[Fixpoint], values: Values, strict: bool) -> None:
        self.choice = choice
        self.strict = strict
        self._values = values
        self._relations = phases[0].relations
        self._seen = {predicate: relation.count for predicate, relation in self._relations.items()}
        if seed := choice.decision.rewritten.seed:
            self._seen[seed] = 0
        self._first: list[_Round] = []
        self._last: deque[_Round] = deque(maxlen=_LAST_ROUNDS)
        self._number = self._kept = self._rounds = self._derived = 0

    def restart(self) -> None:
        rewritten = self.choice.decision.rewritten
        self._seen = {p: seen if p is rewritten.answer else 0 for p, seen in self._seen.items()}
        self._seed()

    def after_round(self) -> None:
        rewritten = self.choice.decision.rewritten
        if rewritten.seed and not rewritten.one_seed:
            # Keys that came from outside were there when the round began; later ones are its own work.
            self._seed(self._relations[rewritten.seed].new)
        self._number += 1
        self._rounds += 1
        growth = self._growth({predicate: relation.count for predicate, relation in self._relations.items()})
        self._derived += sum(part.added for part in growth)
        self._keep(_Round(self._number, growth))

    def _seed(self, end: int = 1) -> None:
        seed = self.choice.decision.rewritten.seed
        assert seed
        if growth := self._growth({seed: end}):
            self._number = 0
            self._keep(_Round(0, growth))

    def _growth(self, ends: Mapping[Predicate, int]) -> list[_Growth]:
        growth = []
        for predicate, end in ends.items():
            start, relation = self._seen[predicate], self._relations[predicate]
            if end > start:
                rows = [relation.row(n) for n in range(start, min(end, start + _MOST_TUPLES))]
                sample = [self._values.decode(row, 0, relation.arity, 1) for row in rows]
                growth.append(_Growth(predicate, end - start, sample))
                self._seen[predicate] = end
        return growth

    def _keep(self, round_: _Round) -> None:
        (self._first if len(self._first) < _FIRST_ROUNDS else self._last).append(round_)
        self._kept += 1

    def lines(self) -> list[str]:
        width = max([len(f"{round_.number:,}") for round_ in (*self._first, *self._last)], default=0)
        lines = [line for round_ in self._first for line in _round_lines(round_, width)]
        if skipped := self._kept - len(self._first) - len(self._last):
            lines.append(f"... {skipped:,} more ...")
        lines += [line for round_ in self._last for line in _round_lines(round_, width)]
        summary = f"{counted(self._derived, 'new tuple')} in {counted(self._rounds, 'round')}."
        return [f"Rounds: {self.choice.title}", *indented([*lines, summary])]


def _round_lines(round_: _Round, width: int) -> list[str]:
    lines = []
    for predicate, added, sample in round_.growth:
        items = [show_fact(predicate, row) for row in sample] + [f"... ({added:,} in all)"] * (added > len(sample))
        lines.append(items[0])
        for item in items[1:]:
            if len(lines[-1]) + len(item) < _LINE_WIDTH:
                lines[-1] += f" {item}"
            else:
                lines.append(item)
    first, *others = lines or ["nothing new"]
    return [f"{round_.number:>{width},}  {first}", *[" " * (width + 2) + line for line in others]]


def watch(evaluation: Evaluation) -> list[Log]:
    """Have an evaluation start afresh, in memory. The list gains a log for each decision that it then makes."""
    evaluation.database = copy.copy(evaluation.database)
    evaluation.database.derived = {}
    evaluation.other_engine = None
    logs: list[Log] = []
    by_relations: dict[int, Log] = {}  # a log keeps its relations alive, so their identity is not reused

    def decided(
        strict: bool, predicate: Predicate, pattern: Pattern, decision: Decision, phases: Sequence[Fixpoint]
    ) -> None:
        logs.append(Log(Choice(predicate, pattern, decision), phases, evaluation.database.values, strict))
        by_relations[id(phases[0].relations)] = logs[-1]

    def observed(_: Sequence[Rule], relations: Mapping[Predicate, Relation]) -> None:
        by_relations[id(relations)].after_round()

    for strict in False, True:
        tables = evaluation.tables(strict)
        tables.on_decision, tables.observer = partial(decided, strict), observed
        tables.on_restart = lambda phases: by_relations[id(phases[0].relations)].restart()
    return logs
