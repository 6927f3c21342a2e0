"""Runs rules made for the occasion on the engine, beside the program's own."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TypeAlias, TypeVar

from godelpy.datalog.methods import Decision, decide
from godelpy.datalog.rules import (
    Argument,
    Atom,
    Literal,
    Pattern,
    Predicate,
    Rule,
    bound_part,
    pattern_of,
    variables_in,
)
from godelpy.datalog.safety import arrange, bound_by
from godelpy.engine.errors import Premature
from godelpy.engine.evaluation import Evaluation
from godelpy.engine.fixpoint import Fixpoint
from godelpy.engine.index import index_on
from godelpy.engine.relation import Relation
from godelpy.engine.tables import Tables
from godelpy.explanation.notation import occurrences
from godelpy.language.terms import Value, Var

T = TypeVar("T")
Row: TypeAlias = Sequence[Value]
Bindings: TypeAlias = dict[Var, Value]


class Workspace(Tables):
    """Tables of its own, and the relations of the predicates that it has made."""

    def __init__(self, evaluation: Evaluation, strict: bool) -> None:
        super().__init__(evaluation.database, "auto", strict)
        self.evaluation = evaluation
        self.memory.limits = evaluation.limits
        self.made: dict[Predicate, Relation] = {}

    def choose(self, predicate: Predicate, pattern: Pattern, bindings: float, called: bool = False) -> Decision:
        """A proof asks for every fact beneath a fact. Magic has answered those already; Linear would start again."""
        if pattern and all(pattern) and predicate.finite and not self.strict:
            return decide(self.analysis, predicate, pattern, "magic")
        return super().choose(predicate, pattern, bindings, called)

    def note(self, predicate: Predicate, message: str) -> None:
        """Which method is used is of no concern to a proof."""

    def new(self, args: Sequence[Argument]) -> Atom:
        """An atom of a new, empty predicate."""
        predicate = Predicate("Scratch", len(args))
        self.made[predicate] = Relation(len(args), self.memory)
        return Atom(predicate, tuple(args))

    def fixpoint(self, rules: Sequence[Rule], seed: Predicate | None = None) -> Fixpoint:
        return Fixpoint(rules, self.made, seed, self)

    def add(self, predicate: Predicate, row: Row) -> None:
        self.made[predicate].add(self.values.encode(row))

    def decode(self, ids: object, arity: int) -> Row:
        return self.values.decode(ids, 0, arity, 1)

    def bindings(self, atom: Atom, number: int) -> Bindings:
        """What a row of a made predicate gives the variables of an atom."""
        return _bind(atom.args, self.decode(self.made[atom.predicate].row(number), len(atom.args)))

    def in_order(self, rule: Rule) -> list[Literal]:
        """A rule's body in the order that a ground call reads it: from left to right, as far as that is safe."""
        return arrange(rule.body, bound_by(rule, (True,) * len(rule.head.args)), self.safety)[0]

    def solutions(self, call: Atom, body: Sequence[Literal]) -> Rule:
        """A rule that collects the solutions of a body for a call, but for the variables that ``complete`` can look up.

        Those occur once, in an atom. To collect them too would multiply the solutions to no purpose.
        """
        whole = (call, *body)
        uses, in_atoms = occurrences(whole), variables_in([x for x in body if isinstance(x, Atom)])
        return Rule(self.new([v for v in variables_in(whole) if uses[v] > 1 or v not in in_atoms]), whole)

    def complete(self, solutions: Rule, number: int) -> Bindings:
        """One solution, with the first matching row of each atom for the variables that were left out."""
        bindings = self.bindings(solutions.head, number)
        for atom in solutions.body:
            if isinstance(atom, Atom) and not all(pattern := pattern_of(atom.args, bindings)):
                row = self.first(atom.predicate, pattern, instance(bound_part(atom.args, pattern), bindings))
                assert row is not None
                bindings |= _bind(atom.args, row)
        return bindings

    def first(self, predicate: Predicate, pattern: Pattern, given: Row) -> Row | None:
        """The earliest row that a safe call finds."""
        key = self.values.encode(given)
        relation = self.made.get(predicate) or self.answers(predicate, pattern, key)
        if not given:
            return self.decode(relation.row(0), relation.arity) if relation.count else None
        if all(pattern):
            return given if relation.contains(key) else None
        selected = index_on(relation, tuple([n for n, bound in enumerate(pattern) if bound])).select(key)
        return self.decode(selected, relation.arity) if selected else None


def in_workspace(evaluation: Evaluation, work: Callable[[Workspace], T]) -> T:
    """As for any call, an arithmetic error counts only if the rules reach it again in the order written."""
    try:
        return work(Workspace(evaluation, strict=False))
    except Premature:
        return work(Workspace(evaluation, strict=True))


def instance(args: Sequence[Argument], bindings: Bindings) -> list[Value]:
    return [bindings[arg] if isinstance(arg, Var) else arg for arg in args]


def _bind(args: Sequence[Argument], row: Row) -> Bindings:
    return {arg: value for arg, value in zip(args, row, strict=True) if isinstance(arg, Var)}
