"""Finds recursive rules that can make ever new values, so that their fixpoint need not be finite."""

from __future__ import annotations

from godelpy.datalog.rules import Aggregate, Atom, Literal, OnSet, Predicate, Rule, Test, recursive_atoms, variables_of
from godelpy.datalog.safety import Safety
from godelpy.language.literals import Between
from godelpy.language.terms import Term, Var, is_evaluated, variables


class Growth:
    """Predicates must be shown to ``growing_literal`` from the bottom up."""

    def __init__(self, safety: Safety) -> None:
        self.safety = safety
        #: Predicates that, like ``Next(x, x+1)``, give new values for whatever they are given.
        self._computing: set[Predicate] = set()
        #: Predicates that are finite only because a recursive atom binds a variable before a literal could compute
        #: it, as in ``P(x,y) <- P(y,x) & x < y < x+3``. Their bindings must pass in the order written.
        self.order_matters: set[Predicate] = set()

    def growing_literal(self, component: tuple[Predicate, ...]) -> Literal | None:
        """A literal that computes an argument of the head or of a recursive atom in a recursive rule."""
        literal = self._growing_literal(component, in_order=False)
        if literal and self.safety.stands_alone(component[0]):
            literal = self._growing_literal(component, in_order=True)
            self.order_matters.update(() if literal else component)
        return literal

    def _growing_literal(self, component: tuple[Predicate, ...], in_order: bool) -> Literal | None:
        for rule in [rule for predicate in component for rule in predicate.rules]:
            computed = self._computed(rule, in_order)
            recursive = recursive_atoms(rule)
            for atom in [rule.head, *recursive]:
                for variable in variables_of(atom):
                    if variable in computed and recursive:
                        return computed[variable]
                    if variable in computed and not self.safety.stands_alone(rule.head.predicate):
                        self._computing.update(component)
        return None

    def is_anchor(self, literal: Literal, rule: Rule) -> bool:
        """Whether a literal confines its variables to a finite relation that lies beneath the rule."""
        if not isinstance(literal, Atom) or literal.predicate.component is rule.head.predicate.component:
            return False
        return self.safety.stands_alone(literal.predicate)

    def may_compute(self, literal: Literal) -> bool:
        if isinstance(literal, Test):
            return literal.relation == "=" and (is_evaluated(literal.left) or is_evaluated(literal.right))
        return isinstance(literal, (Aggregate, OnSet)) or (
            isinstance(literal, Atom) and literal.predicate in self._computing
        )

    def _computed(self, rule: Rule, in_order: bool) -> dict[Var, Literal]:
        """The variables that may take new values, each with the literal that makes them."""
        if not any(map(self.may_compute, rule.body)):
            return {}
        anchored = self._anchored(rule)
        confined = anchored | self._confined_results(rule, anchored)
        recursive = recursive_atoms(rule) if in_order else []
        computed: dict[Var, Literal] = {}
        count = -1
        while count < len(computed):
            count, given = len(computed), set(anchored)
            for literal in rule.body:
                given.update(variables_of(literal) if literal in recursive else ())
                for variable in self._new_values(literal, confined, computed):
                    if variable not in given:
                        computed.setdefault(variable, literal)
        return computed

    def _anchored(self, rule: Rule) -> set[Var]:
        return {v for literal in rule.body if self.is_anchor(literal, rule) for v in variables_of(literal)}

    def _confined_results(self, rule: Rule, anchored: set[Var]) -> set[Var]:
        """The variables for intensional sets, or folds of them, of which there can be only so many."""
        results: list[Term] = [
            x.result for x in rule.body if isinstance(x, Aggregate) and self._is_confined(x, anchored)
        ]
        for x in rule.body:
            if isinstance(x, Test) and x.relation == "=" and (x.left in results or x.right in results):
                results += x.left, x.right
        return {term for term in results if isinstance(term, Var)}

    def _is_confined(self, aggregate: Aggregate, anchored: set[Var]) -> bool:
        """Whether its inputs, or else its members, come from finite relations."""
        atom, members = aggregate.atom, variables(aggregate.template)
        if anchored.issuperset(aggregate.free) or self.safety.stands_alone(atom.predicate):
            return True
        return all(
            self._anchored(rule).issuperset(variables(*[rule.head.args[atom.args.index(v)] for v in members]))
            for rule in atom.predicate.rules
        )

    def _new_values(self, literal: Literal, anchored: set[Var], computed: dict[Var, Literal]) -> list[Var]:
        touched = any(variable in computed for variable in variables_of(literal))
        match literal:
            case Test(relation="="):
                sides = (literal.left, literal.right), (literal.right, literal.left)
                return [v for v, term in sides if isinstance(v, Var) and (touched or is_evaluated(term))]
            case Atom():
                return (
                    variables_of(literal)
                    if literal.predicate in self._computing or (touched and literal.predicate.rules)
                    else []
                )
            case Between():
                return variables(literal.term) if touched else []
            case OnSet(function="In"):
                return variables(literal.result) if _has_new_members(literal.set, computed) else []
            case OnSet():
                return [] if anchored.issuperset(variables(literal.set)) else variables(literal.result)
            case Aggregate():
                return [] if self._is_confined(literal, anchored) else variables(literal.result)
        return []


def _has_new_members(set_: Term, computed: dict[Var, Literal]) -> bool:
    """``{x, 1}`` is a new value, but its members are not."""
    source = computed.get(set_) if isinstance(set_, Var) else None
    if not isinstance(source, Test) or source.left is not set_ or not is_evaluated(source.right):
        return source is not None
    return any(variable in computed for variable in variables(source.right))
