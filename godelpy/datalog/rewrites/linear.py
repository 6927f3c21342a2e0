"""The generalised left-linear, right-linear and mixed transformations. Sound for one seed at a time.

They apply when each rule has at most one recursive call, which passes some arguments on unchanged.

A *left-linear* rule passes on the bound arguments. They are then the same in every tuple, so
their columns are dropped. For the call ``Path(c, y)``::

    Path(x,y) <- Path(x,z) & Edge(z,y).        Ans_Path_bf(y) <- Ans_Path_bf(z) & Edge(z,y).

A *right-linear* rule passes on the free arguments. Every answer of the recursive call is then an
answer of the goal, so it is enough to find the calls::

    Path(x,y) <- Edge(x,z) & Path(z,y).        Reach_Path_bf(z) <- Reach_Path_bf(x) & Edge(x,z).

Either kind may run through any number of mutually recursive predicates. The two may be mixed
within a single predicate, whose left-linear rules make no other use of the bound arguments:
such rules commute.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import TypeAlias

from godelpy.datalog.analysis import Analysis
from godelpy.datalog.rewrites.rewritten import (
    Maker,
    NotApplicable,
    Rewritten,
    general_arguments,
    require_reorderable_recursion,
)
from godelpy.datalog.rules import Argument, Atom, Literal, Pattern, Predicate, Rule, recursive_atoms, variables_in
from godelpy.datalog.safety import is_safe_rule
from godelpy.language.terms import Var, variables

#: The columns of an atom that hold the arguments passed on unchanged, in the order of the original call.
Columns: TypeAlias = tuple[int, ...]


def linear(analysis: Analysis, predicate: Predicate, pattern: Pattern) -> Rewritten:
    require_reorderable_recursion(analysis, predicate)
    for rule in [rule for member in predicate.component for rule in member.rules]:
        if len(recursive_atoms(rule)) > 1:
            raise NotApplicable(f"the rule at {rule.span} has more than one recursive call")
    for transformation in (_Transformation.left, _Transformation.right):
        rewritten = transformation(_Transformation(predicate, pattern))
        if rewritten and all(is_safe_rule(rule, (), analysis.safety) for phase in rewritten.phases for rule in phase):
            return rewritten
    raise NotApplicable("its recursive rules do not all pass the bound arguments, or the free ones, on unchanged")


class _Transformation:
    def __init__(self, predicate: Predicate, pattern: Pattern) -> None:
        self.predicate = predicate
        self.pattern = pattern
        self.bound = tuple(n for n, bound in enumerate(pattern) if bound)
        self.free = tuple(n for n, bound in enumerate(pattern) if not bound)
        self.make = Maker()
        self.args, constants, _ = general_arguments(pattern)
        self.seed = self.make.atom("Seed", predicate, pattern, constants)

    def left(self) -> Rewritten | None:
        rules, calls = [], [(self.predicate, self.bound)]
        for predicate, columns in calls:
            for rule in predicate.rules:
                call, rest = _parts(rule)
                head, constants = self._answers(rule.head, columns), _at(rule.head, columns)
                body = [Atom(self.seed.predicate, constants), *rest]
                if call:
                    passed = _passed_on(rule.head, columns, call)
                    if passed is None:
                        return None
                    if (call.predicate, passed) not in calls:
                        calls.append((call.predicate, passed))
                    inner = self._answers(call, passed)
                    uses_constants = not set(variables(*constants)).isdisjoint(variables_in([head, inner, *rest]))
                    body = [*body[:uses_constants], inner, *rest]
                rules.append(Rule(head, tuple(body), rule.span))
        return self._finished("left-linear", tuple(rules))

    def right(self) -> Rewritten | None:
        reaching = [Rule(self._reached(Atom(self.predicate, self.args), self.free), (self.seed,))]
        answering, calls, variant = [], [(self.predicate, self.free)], "right-linear"
        for predicate, columns in calls:
            for rule in predicate.rules:
                call, rest = _parts(rule)
                reached = self._reached(rule.head, columns)
                answer = Atom(
                    self._answers(Atom(self.predicate, self.args), self.bound).predicate, _at(rule.head, columns)
                )
                if call is None:
                    answering.append(Rule(answer, (reached, *rest), rule.span))
                elif (passed := _only_passed_on(rule.head, columns, call, rest)) is not None:
                    if (call.predicate, passed) not in calls:
                        calls.append((call.predicate, passed))
                    reaching.append(Rule(self._reached(call, passed), (reached, *rest), rule.span))
                elif len(predicate.component) == 1 and _only_passed_on(rule.head, self.bound, call, rest) == self.bound:
                    variant = "mixed linear"
                    answering.append(Rule(answer, (Atom(answer.predicate, _at(call, columns)), *rest), rule.span))
                else:
                    return None
        if variant == "mixed linear" and len(calls) > 1:
            return None
        return self._finished(variant, tuple(reaching), tuple(answering))

    def _answers(self, atom: Atom, bound: Columns) -> Atom:
        pattern = tuple(n in bound for n in range(len(atom.args)))
        return self.make.atom("Ans", atom.predicate, pattern, _besides(atom, bound), bound)

    def _reached(self, atom: Atom, free: Columns) -> Atom:
        pattern = tuple(n not in free for n in range(len(atom.args)))
        return self.make.atom("Reach", atom.predicate, pattern, _besides(atom, free), free)

    def _finished(self, variant: str, *phases: tuple[Rule, ...]) -> Rewritten:
        result = self.make.atom("", self.predicate, self.pattern, self.args)
        last = Rule(result, (self.seed, self._answers(Atom(self.predicate, self.args), self.bound)))
        return Rewritten(
            "linear", self.seed.predicate, result.predicate, (*phases, (last,)), self.make.made, variant, True
        )


def _parts(rule: Rule) -> tuple[Atom | None, list[Literal]]:
    call = next(iter(recursive_atoms(rule)), None)
    return call, [literal for literal in rule.body if literal is not call]


def _at(atom: Atom, columns: Columns) -> tuple[Argument, ...]:
    return tuple(atom.args[n] for n in columns)


def _besides(atom: Atom, columns: Columns) -> tuple[Argument, ...]:
    return tuple(arg for n, arg in enumerate(atom.args) if n not in columns)


def _passed_on(head: Atom, columns: Columns, call: Atom) -> Columns | None:
    """Where the call has the head's arguments of those columns, if they are distinct variables that it has."""
    args = _at(head, columns)
    if len(variables(*args)) < len(args) or not all(arg in call.args for arg in args):
        return None
    return tuple(call.args.index(arg) for arg in args)


def _only_passed_on(head: Atom, columns: Columns, call: Atom, rest: Sequence[Literal]) -> Columns | None:
    """The same, if the rule does nothing else with them."""
    uses = Counter([*[arg for arg in (*head.args, *call.args) if isinstance(arg, Var)], *variables_in(rest)])
    passed = _passed_on(head, columns, call)
    return passed if all(isinstance(arg, Var) and uses[arg] == 2 for arg in _at(head, columns)) else None
