"""Safety: whether a predicate's rules bind every variable, given a pattern of bound arguments.

Binding more never makes a literal unready, so a rule is safe exactly if taking any ready literal,
again and again, uses them all up. The same walk gives the orders in which rewrites pass bindings sideways.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import TypeAlias

from godelpy.datalog.rules import (
    Aggregate,
    Atom,
    External,
    Literal,
    Negated,
    OnSet,
    Pattern,
    Predicate,
    Rule,
    Test,
    atom_of,
    bound_part,
    pattern_of,
    variables_of,
)
from godelpy.language.literals import Between
from godelpy.language.terms import Term, Var, is_evaluated, open_subterms, variables

SafeCall: TypeAlias = Callable[[Predicate, Pattern], bool]
#: Lower goes first among the literals that are ready; ties go to the leftmost.
Preference: TypeAlias = Callable[[Literal, set[Var]], int]


def is_ready(literal: Literal, bound: set[Var], safe: SafeCall) -> bool:
    def known(*terms: Term) -> bool:
        return bound.issuperset(variables(*terms))

    match literal:
        case Atom():
            return safe(literal.predicate, pattern_of(literal.args, bound))
        case Negated() | Aggregate():
            return known(*literal.free) and is_ready(literal.atom, bound, safe)
        case Test():
            left, right = known(literal.left), known(literal.right)
            if literal.relation != "=" or left == right:
                return left and right
            return not any(map(is_evaluated, open_subterms([literal.right if left else literal.left])))
        case Between():
            return known(literal.low, literal.high)
        case OnSet():
            return known(literal.set)
        case External():
            return True


def arrange(
    body: Sequence[Literal], bound: set[Var], safe: SafeCall, preference: Preference | None = None
) -> tuple[list[Literal], list[Literal]]:
    """The literals that can run, in an order in which they can, and those that cannot. ``bound`` grows."""
    arranged, remaining = [], list(body)
    while remaining:
        ready = (literal for literal in remaining if is_ready(literal, bound, safe))
        chosen = (
            min(ready, key=lambda literal: preference(literal, bound), default=None)
            if preference
            else next(ready, None)
        )
        if chosen is None:
            break
        remaining.remove(chosen)
        arranged.append(chosen)
        bound.update(variables_of(chosen))
    return arranged, remaining


def bound_by(rule: Rule, pattern: Pattern) -> set[Var]:
    return set(variables(*bound_part(rule.head.args, pattern)))


def is_safe_rule(rule: Rule, bound: Iterable[Var], safe: SafeCall) -> bool:
    bound = set(bound)
    return not arrange(rule.body, bound, safe)[1] and bound.issuperset(variables(*rule.head.args))


class Safety:
    def __init__(self) -> None:
        self._known: dict[tuple[Predicate, Pattern], bool] = {}

    def __call__(self, predicate: Predicate, pattern: Pattern) -> bool:
        if not predicate.rules:
            return True
        if (predicate, pattern) not in self._known:
            self._decide(predicate, pattern)
        return self._known[predicate, pattern]

    def _decide(self, predicate: Predicate, pattern: Pattern) -> None:
        """A greatest fixpoint: assume that every call is safe, and withdraw that where it proves false."""
        callers: dict[tuple[Predicate, Pattern], set[tuple[Predicate, Pattern]]] = {(predicate, pattern): set()}
        todo = [(predicate, pattern)]

        def assume(callee: Predicate, bound: Pattern) -> bool:
            if not callee.rules or (callee, bound) in self._known:
                return self._known.get((callee, bound), True)
            if (callee, bound) not in callers:
                callers[callee, bound] = set()
                todo.append((callee, bound))
            callers[callee, bound].add(call)
            return True

        while todo:
            call = todo.pop()
            if call not in self._known and not all(
                is_safe_rule(r, bound_by(r, call[1]), assume) for r in call[0].rules
            ):
                self._known[call] = False
                todo += callers[call]
        for call in callers:
            self._known.setdefault(call, True)

    def stands_alone(self, predicate: Predicate) -> bool:
        """Whether its whole component can be computed with nothing bound."""
        return all(self(member, member.free) for member in predicate.component or (predicate,))

    def unbound_variable(self, predicate: Predicate, pattern: Pattern) -> tuple[Rule, Var]:
        """Why a call is not safe: a rule, and a variable of the user's that it leaves unbound."""
        visited = set()
        while True:
            visited.add((predicate, pattern))
            rule = next(r for r in predicate.rules if not is_safe_rule(r, bound_by(r, pattern), self))
            bound = bound_by(rule, pattern)
            stuck = arrange(rule.body, bound, self)[1]
            mentioned = [v for literal in [*stuck, rule.head] for v in variables_of(literal) if v not in bound]
            atom = next((a for a in map(atom_of, stuck) if a and (a.predicate.helper or not mentioned)), None)
            inner = atom and (atom.predicate, pattern_of(atom.args, bound))
            if inner and inner not in visited and not self(*inner) and not any(not v.anonymous for v in mentioned):
                predicate, pattern = inner
            else:
                return rule, min(mentioned, key=lambda v: v.anonymous, default=Var("_", rule.span))
