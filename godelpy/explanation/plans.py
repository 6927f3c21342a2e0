"""The method, rewritten rules and plans of each call under a goal. Data is read for its sizes; nothing is derived."""

from __future__ import annotations

from array import array
from collections.abc import Hashable, Iterable, Iterator, Sequence
from functools import cache
from typing import NamedTuple

from godelpy.datalog.methods import Decision
from godelpy.datalog.rewrites.rewritten import Rewritten
from godelpy.datalog.rules import Atom, External, Pattern, Predicate, Rule, adornment, atom_of, pattern_of, variables_in
from godelpy.engine.ordering import Orderer, Placed
from godelpy.engine.relation import Relation
from godelpy.engine.tables import Tables
from godelpy.explanation.algebra import expression
from godelpy.explanation.layout import Places, counted, indented, remarked
from godelpy.explanation.modes import Modes
from godelpy.explanation.notation import Notation
from godelpy.explanation.survey import METHOD_NAMES, Survey
from godelpy.language.source import NOWHERE
from godelpy.language.terms import Var

#: A relation that is not there yet is taken to have this many tuples, which differ in every column.
_ASSUMED_SIZE = 1000


class Choice(NamedTuple):
    """What the planner decided for a call."""

    predicate: Predicate
    pattern: Pattern
    decision: Decision

    @property
    def subject(self) -> Hashable:
        """What it computes: a whole component, or a predicate for one pattern."""
        return self.predicate.component if self.decision.rewritten.seed is None else (self.predicate, self.pattern)

    @property
    def title(self) -> str:
        rewritten = self.decision.rewritten
        if rewritten.seed is None:
            subject = f"All of {', '.join([member.name for member in self.predicate.component])}"
        else:
            subject = f"{self.predicate.name} for the pattern {adornment(self.pattern) or '()'}"
        variant = f" ({rewritten.variant})" if rewritten.variant else ""
        return f"{subject}, by {METHOD_NAMES[rewritten.method]}{variant}"


class Planner:
    def __init__(self, survey: Survey) -> None:
        self._survey = survey
        self._modes = Modes(survey)
        self._place = Places()
        self._tables = Tables(survey.evaluation.database, survey.strategy)
        self._tables.evaluation = survey.evaluation
        self._tables.memory.limits = survey.evaluation.limits
        self._sizes: dict[Predicate, int] = {}
        self._queue: list[Choice] = []
        self._shown: set[tuple[Hashable, str]] = set()

    def blocks(self) -> list[list[str]]:
        """The sizes of the stored relations; then the calls, each before those that its rules make."""
        if question := self._survey.question:
            self._called([(question.predicate, tuple([not isinstance(arg, Var) for arg in question.args]))])
        else:
            self._called(self._modes.of_goal(self._survey.goal))
        blocks, subjects = [], set[Hashable]()
        for choice in self._queue:
            if subjects.isdisjoint([choice.subject, choice.predicate.component]):
                subjects.add(choice.subject)
                blocks.append(self.block(choice))
        self._queue = []
        width = max([len(predicate.name) for predicate in self._sizes], default=0)
        sizes = [f"{predicate.name:<{width}}  {counted(size, 'tuple')}" for predicate, size in self._sizes.items()]
        return [["Stored relations", *indented(sizes)] if sizes else [], *blocks]

    def has_shown(self, choice: Choice) -> bool:
        return (choice.subject, choice.decision.rewritten.method) in self._shown

    def block(self, choice: Choice, strict: bool = False) -> list[str]:
        self._survey.evaluation.limits.poll()
        rewritten, reason = choice.decision.rewritten, choice.decision.reason
        self._shown.add((choice.subject, rewritten.method))
        asked = self._survey.analysis.method(choice.predicate, self._survey.strategy)
        if asked == "auto" and rewritten.seed is None and any(choice.pattern):
            reason = "its bound arguments would save little work"
        lines = [f"Why: {reason}."]
        if rewritten.seed:
            takes = "one call's bound arguments at a time" if rewritten.one_seed else "the bound arguments of the calls"
            lines.append(f"{rewritten.seed.name} takes {takes}; {rewritten.answer.name} gets the answers.")
        for number, rules in enumerate(rewritten.phases, 1):
            written = remarked([line for rule in rules for line in self._rule(rule, rules, rewritten, strict)])
            lines += [f"Phase {number}:" if len(rewritten.phases) > 1 else "Rules:", *indented(written)]
        return [choice.title, *indented(lines)]

    def _called(self, calls: Iterable[tuple[Predicate, Pattern]]) -> None:
        for predicate, pattern in calls:
            self._need(predicate, pattern, 1, called=True)

    def _need(self, predicate: Predicate, pattern: Pattern, bindings: float, called: bool) -> None:
        if relation := self._tables.available(predicate):
            self._sizes[predicate] = relation.count
        else:
            self._queue.append(Choice(predicate, pattern, self._tables.choose(predicate, pattern, bindings, called)))

    def _rule(self, rule: Rule, phase: Sequence[Rule], rewritten: Rewritten, strict: bool) -> Iterator[tuple[str, str]]:
        """The rule, and a plan for each atom that can have new tuples."""
        notation = Notation(rule)
        yield notation.rule(rule), "" if rule.span is NOWHERE else self._place(rule.span)
        changing = {None if rewritten.one_seed else rewritten.seed, *[other.head.predicate for other in phase]}
        deltas: list[Atom | None] = [x for x in rule.body if isinstance(x, Atom) and x.predicate in changing]
        for delta in deltas if deltas and rewritten.method != "naive" else [None]:
            order = self._order(rule, delta, rewritten, strict)
            yield f"    {expression(rule, order, delta, notation)}", ""
            for placed in order:
                self._follow(placed, rule, rewritten)

    def _order(self, rule: Rule, delta: Atom | None, rewritten: Rewritten, strict: bool) -> list[Placed]:
        """The rewrite's own relations cannot be measured yet. Joins start from one, and the others have stand-ins."""

        def relation(predicate: Predicate) -> Relation | None:
            if predicate not in rewritten.made:
                return self._tables.available(predicate)
            size = 1 if rewritten.one_seed and predicate is rewritten.seed else _ASSUMED_SIZE
            stand_in = Relation(predicate.arity, self._tables.memory)
            stand_in.extend([array("i", range(size))] * predicate.arity, size)
            return stand_in

        own = (literal for literal in rule.body if isinstance(literal, Atom) and literal.predicate in rewritten.made)
        return Orderer(rule, cache(relation), self._tables.safety, strict).order(delta or next(own, None))

    def _follow(self, placed: Placed, rule: Rule, rewritten: Rewritten) -> None:
        literal = placed.literal
        if (atom := atom_of(literal)) and atom.predicate not in rewritten.made:
            self._need(atom.predicate, pattern_of(atom.args, placed.bound), placed.bindings, called=False)
        elif isinstance(literal, External):
            inputs = variables_in(rule.body[: rule.body.index(literal)])
            self._called(self._modes.of_calls([(literal.call.symbol, pattern_of(literal.args, inputs))]))
