"""Finds a proof of least height. The joins are the engine's; Python visits only the facts of the proof.

1. The *relevant* facts are the goal, and the premises of each true rule instance with a relevant head.
2. They are derived again a *level* at a time, each from those of lower levels, until the goal appears.
   A fact's level is then the height of its least proof: facts and data rows have height 0.
3. From the goal down, each fact gets a rule instance whose premises all have lower levels.

Negations, tests, aggregates and top-down calls are leaves. A helper predicate, which stands for a
disjunction, adds nothing to a height.
"""

from __future__ import annotations

from array import array
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from godelpy.datalog.rules import Atom, Literal, Predicate, Rule, Test, pattern_of, variables_in
from godelpy.datalog.safety import arrange
from godelpy.engine.fixpoint import Fixpoint
from godelpy.explanation.workspace import Bindings, Row, Workspace, instance
from godelpy.language.errors import EvaluationError
from godelpy.language.terms import Var, is_evaluated


class Fact(NamedTuple):
    """The arguments are ids, since 1 and 1.0 are different values."""

    predicate: Predicate
    ids: tuple[int, ...]


@dataclass(frozen=True, slots=True)
class Condition:
    """A literal of a rule that holds under the bindings, and is no fact."""

    literal: Literal
    rule: Rule
    bindings: Bindings


@dataclass(frozen=True, slots=True)
class Step:
    rule: Rule
    premises: tuple[Fact | Condition, ...]


def store_of(rule: Rule) -> str | None:
    """``"facts"`` or ``"data"``, for the rule that brings those into a predicate that has other statements too."""
    match rule.body:
        case [Atom(predicate=only)] if only.owner is rule.head.predicate.owner:
            return only.stored
    return None


def builds_argument(literal: Literal) -> bool:
    """Whether it only names a term that the user wrote as an argument. That is not worth a line."""
    return (
        isinstance(literal, Test)
        and literal.relation == "="
        and isinstance(literal.left, Var)
        and literal.left.name == "_"
        and not is_evaluated(literal.right)
    )


def _is_given(rule: Rule) -> bool:
    """Whether a rule only states facts."""
    return bool(store_of(rule)) or (not rule.head.predicate.helper and all(map(builds_argument, rule.body)))


def _derived_atoms(rule: Rule) -> list[Atom]:
    return [literal for literal in rule.body if isinstance(literal, Atom) and not literal.predicate.stored]


class Proof:
    """The least proof of a fact that holds. Its steps are found as they are asked for."""

    def __init__(self, predicate: Predicate, row: Row, workspace: Workspace) -> None:
        self._workspace = workspace
        self.root = self._fact(predicate, row)
        self._levels: dict[Predicate, dict[tuple[int, ...], int]] = {}
        self._proved: dict[Predicate, Predicate] = {}
        self._searches: dict[Predicate, tuple[Predicate, list[Rule], Fixpoint]] = {}
        self._tabulated: dict[Rule, list[Literal]] = {}
        self._steps: dict[Fact, Step] = {}
        if not predicate.stored:
            self._find_levels(self._find_relevant(row))

    def height(self, fact: Fact) -> int:
        return 0 if fact.predicate.stored else self._levels[fact.predicate][fact.ids]

    def row(self, fact: Fact) -> Row:
        return self._workspace.decode(array("i", fact.ids), len(fact.ids))

    def step(self, fact: Fact) -> Step:
        """How a derived fact follows from lower ones."""
        if fact not in self._steps:
            self._steps[fact] = self._find_step(fact)
        return self._steps[fact]

    def _fact(self, predicate: Predicate, row: Row) -> Fact:
        return Fact(predicate, tuple(self._workspace.values.encode(row)))

    def _copies(self, predicates: list[Predicate]) -> dict[Predicate, Predicate]:
        return {p: self._workspace.new([Var("x") for _ in range(p.arity)]).predicate for p in predicates}

    def _over_proved(self, literal: Literal) -> Literal:
        if isinstance(literal, Atom) and literal.predicate in self._proved:
            return Atom(self._proved[literal.predicate], literal.args)
        return literal

    def _find_relevant(self, row: Row) -> dict[Rule, list[Literal]]:
        """Returns for each rule a body that derives just its relevant facts, from those proved."""
        workspace, predicates = self._workspace, [self.root.predicate]
        for predicate in predicates:
            used = dict.fromkeys(atom.predicate for rule in predicate.rules for atom in _derived_atoms(rule))
            predicates += [other for other in used if other not in predicates]
        relevant, self._proved = self._copies(predicates), self._copies(predicates)
        rules, bodies, safety = [], {}, workspace.safety
        for rule in [rule for predicate in predicates for rule in predicate.rules]:
            premises = _derived_atoms(rule)
            body = [Atom(relevant[rule.head.predicate], rule.head.args), *workspace.in_order(rule)]
            if self._reads_all_of_itself(rule):
                # No join leads back from n + 1 to n, so all the instances are found once, and then looked up.
                reached, table = workspace.new(()), workspace.new(variables_in([rule.head, *premises]))
                rules += [Rule(reached, (body[0],)), Rule(table, (reached, *arrange(rule.body, set(), safety)[0]))]
                body, self._tabulated[rule] = [body[0], table], [table]
            # The instances are kept, unless joins of derived facts could make them many more than the facts.
            if len(premises) < 2 or not rule.head.predicate.finite:
                kept = workspace.new(variables_in([rule.head, *premises]))
                rules.append(Rule(kept, tuple(body)))
                body, bodies[rule] = [kept], [kept, *map(self._over_proved, premises)]
            else:
                bodies[rule] = list(map(self._over_proved, body))
            rules += [Rule(Atom(relevant[atom.predicate], atom.args), tuple(body)) for atom in premises]
        workspace.add(relevant[self.root.predicate], row)
        workspace.fixpoint(rules).run()
        return bodies

    def _reads_all_of_itself(self, rule: Rule) -> bool:
        """Whether even a ground call of a rule starts from its whole predicate, as ``N(n + 1) <- N(n)`` does."""
        predicate, first = rule.head.predicate, next(iter(self._workspace.in_order(rule)), None)
        return (
            not predicate.finite
            and isinstance(first, Atom)
            and first.predicate is predicate
            and not any(pattern_of(first.args, variables_in([rule.head])))
        )

    def _find_levels(self, bodies: dict[Rule, list[Literal]]) -> None:
        """Rules read ``proved`` and write ``found``, so one run of them makes exactly one level."""
        workspace, proved = self._workspace, self._proved
        found = proved | self._copies([predicate for predicate in proved if not predicate.helper])
        self._levels = {predicate: {} for predicate in proved}
        given: list[Rule] = []
        others: list[Rule] = []
        for rule, body in bodies.items():
            head = Atom(found[rule.head.predicate], rule.head.args)
            (given if _is_given(rule) else others).append(Rule(head, tuple(body)))
        for predicate in proved.values():  # a fixpoint watches for new tuples only in the heads of its rules
            same = Atom(predicate, tuple(Var("x") for _ in range(predicate.arity)))
            others.append(Rule(same, (same,)))
        tracked = [(p, self._levels[p], workspace.made[found[p]], workspace.made[proved[p]]) for p in proved]
        fixpoint, later = workspace.fixpoint(given), workspace.fixpoint(others)
        level = 0
        while self.root.ids not in self._levels[self.root.predicate]:
            fixpoint.run()
            grown = [entry for entry in tracked if entry[2].count > len(entry[1])]
            if level and not grown:
                raise self._no_proof()
            for predicate, levels, source, target in grown:
                start, height = len(levels), level - predicate.helper
                levels |= {tuple(source.row(n)): height for n in range(start, source.count)}
                if target is not source:
                    target.absorb(source, start, 0, None)
            fixpoint, level = later, level + 1

    def _find_step(self, fact: Fact) -> Step:
        workspace, predicate = self._workspace, fact.predicate
        if predicate not in self._searches:
            wanted = self._copies([predicate])[predicate]
            searches = []
            for rule in predicate.rules:
                body = [*self._tabulated.get(rule, ()), *map(self._over_proved, workspace.in_order(rule))]
                searches.append(workspace.solutions(Atom(wanted, rule.head.args), body))
            self._searches[predicate] = wanted, searches, workspace.fixpoint(searches, wanted)
        wanted, searches, fixpoint = self._searches[predicate]
        workspace.limits.poll()
        starts = [workspace.made[search.head.predicate].count for search in searches]
        workspace.add(wanted, self.row(fact))
        fixpoint.run()
        for rule, search, start in zip(predicate.rules, searches, starts, strict=True):
            greatest = self.height(fact) - (not predicate.helper and not _is_given(rule))
            for number in range(start, workspace.made[search.head.predicate].count if greatest >= 0 else 0):
                bindings = workspace.complete(search, number)
                premises = [
                    self._premise(literal, rule, bindings) for literal in rule.body if not builds_argument(literal)
                ]
                if all(self.height(premise) <= greatest for premise in premises if isinstance(premise, Fact)):
                    return Step(rule, tuple(self._without_helpers(premises)))
        raise self._no_proof()

    def _premise(self, literal: Literal, rule: Rule, bindings: Bindings) -> Fact | Condition:
        if isinstance(literal, Atom):
            return self._fact(literal.predicate, instance(literal.args, bindings))
        return Condition(literal, rule, bindings)

    def _without_helpers(self, premises: list[Fact | Condition]) -> Iterator[Fact | Condition]:
        for premise in premises:
            if isinstance(premise, Fact) and premise.predicate.helper:
                yield from self.step(premise).premises
            else:
                yield premise

    def _no_proof(self) -> EvaluationError:
        assert self.root.predicate.owner
        message = "the fact holds, but a top-down predicate beneath it denies an answer when it is given that answer"
        return EvaluationError(message, self.root.predicate.owner.span)
