"""Local control: makes the residual statements of one atom, from left to right.

A call becomes a call to the residual predicate for its atom. When that has a single statement that
fits, the statement takes its place; when it has several and the call comes first, each gives a statement.
Literals are never reordered.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import count
from typing import Protocol

from godelpy.language.literals import (
    Between,
    Body,
    Call,
    Choice,
    Clause,
    Collect,
    Conditional,
    Constraint,
    Differ,
    Literal,
    Negation,
    Unify,
    body_variables,
    walk,
)
from godelpy.language.source import NOWHERE
from godelpy.language.symbols import Symbol
from godelpy.language.terms import Term, Var, variables
from godelpy.language.unification import unify
from godelpy.specialiser import bodies
from godelpy.specialiser.atoms import are_distinct_variables, size
from godelpy.specialiser.branches import Branch, Close, Open, Place, flattened, literals_of, unifier
from godelpy.specialiser.evaluation import primitive_facts, simplified
from godelpy.specialiser.nodes import Budget, Node
from godelpy.specialiser.survey import IMPURE, Survey, is_closed, own_effect

#: The most literals that replace a call, the most statements that one splits into, and that splitting makes.
_LONGEST_BODY = 40
_MOST_ALTERNATIVES = 32
_MOST_STATEMENTS = 128
#: Indexing looks only so far into a head.
_LARGEST_INDEXED = 3
#: The effort of handling one literal.
_STEP = 10


class Resolver(Protocol):
    """Global control, as far as unfolding needs it."""

    def resolve(self, call: Call) -> tuple[Call, list[Clause] | None]:
        """The residual call, and its predicate's statements if they may take its place."""

    def origin(self, symbol: Symbol) -> Symbol:
        """The source predicate that a residual one is made from."""


class Unfolder:
    """The methods that take a step return the branches that come of it."""

    def __init__(self, survey: Survey, resolver: Resolver, budget: Budget) -> None:
        self.survey = survey
        self.resolver = resolver
        self.budget = budget
        self._fresh_label = count(1).__next__

    def statements(self, node: Node, sources: Sequence[Clause]) -> list[Clause]:
        """``sources`` are the statements whose heads unify with the node's atom, renamed apart from it."""
        parameters, clauses = variables(node.atom), []
        for source in sources:
            bindings = unifier(node.atom.args, source.head, lambda _: False)
            assert bindings is not None
            head = bodies.all_substituted(parameters, bindings)
            clauses.append(Clause(head, bodies.substituted(source.body, bindings), source.span))
        # The second pass uses the bindings that the first has moved leftward, and the commits it has dropped.
        for _ in range(2):
            unfolded: list[Clause] = []
            for clause in bodies.relabelled(clauses, self._fresh_label):
                start = Branch(clause.head, flattened(clause.body), frozenset(variables(*clause.head)))
                for branch in self._run(start, _MOST_STATEMENTS - len(clauses) - len(unfolded)):
                    unfolded.append(Clause(branch.head or (), branch.body, clause.span))
            clauses = unfolded
        return bodies.relabelled(clauses, self._fresh_label)

    def _run(self, start: Branch, room: int = 0) -> list[Branch]:
        """``room`` is how many more branches there may be."""
        finished, stack = [], [start]
        while stack:
            branch = stack.pop()
            if not branch.todo:
                finished.append(branch)
                continue
            self.budget.spend(_STEP)
            item, branch = branch.todo[0], replace(branch, todo=branch.todo[1:])
            if isinstance(item, (Open, Close)):
                stack.append(branch.passing(item))
            else:
                children = self._step(item, branch, room)
                room -= len(children) - 1 if room else 0
                stack += children[::-1]
        return finished

    def _step(self, literal: Literal, branch: Branch, room: int) -> list[Branch]:
        match literal:
            case Unify():
                same = Var("_")
                fact = Clause((same, same), (), NOWHERE)
                return self._replace(literal, (literal.left, literal.right), [fact], branch, room)
            case Constraint() | Differ() | Between():
                outcome = simplified(literal)
                if isinstance(outcome, bool):
                    return [branch] if outcome else self._fail(branch)
                return [branch.before((outcome,)) if isinstance(outcome, Unify) else branch.leaving(outcome)]
            case Call():
                return self._call(literal, branch, room)
            case Choice():
                return self._choice(literal, branch, room)
            case Negation():
                return self._negation(literal, branch)
            case Conditional():
                return self._conditional(literal, branch)
            case _:
                assert isinstance(literal, Collect)
                body, _ = self._barred(literal.body, literal.free, variables(literal.template))
                return [branch.leaving(replace(literal, body=body))]

    # Calls, bindings and failure

    def _call(self, call: Call, branch: Branch, room: int) -> list[Branch]:
        if is_closed(call.symbol):
            clauses = primitive_facts(call, self.survey, _MOST_ALTERNATIVES)
        else:
            call, clauses = self.resolver.resolve(call)
        if clauses is None:
            return [branch.leaving(call)]
        fitting = []
        for clause in clauses:
            self.budget.spend(_STEP)
            if unify(clause.head, call.args) is not None:
                fitting.append(clause)
                if len(fitting) > 1 and not self._may_split(branch, len(fitting), room):
                    return [branch.leaving(call)]
        self.budget.spend(sum(size(*bodies.all_terms(clause)) for clause in fitting))
        fitting = list(map(bodies.renamed, fitting))
        return self._replace(call, call.args, bodies.relabelled(fitting, self._fresh_label), branch, room)

    def _replace(
        self, literal: Literal, args: Sequence[Term], clauses: list[Clause], branch: Branch, room: int
    ) -> list[Branch]:
        """Put the statements in the literal's place if that changes nothing but speed; else leave it."""
        left = [branch.leaving(literal)]
        if not clauses:
            return self._fail(branch)
        if self.budget.spent or not all(self._may_stand(clause.body, branch) for clause in clauses):
            return left
        if len(clauses) > 1:
            if not self._may_split(branch, len(clauses), room):
                return left
            branch = branch.labelled(self._fresh_label)
        children = []
        for clause in clauses:
            bindings = unifier(clause.head, args, branch.seen.__contains__)
            if bindings is None:
                return self._fail(branch)
            body = bodies.without_commits(clause.body) if branch.place is Place.BARRED else clause.body
            child = self._bind(branch.before(body), bindings)
            if child is None:
                return left
            _lend_names(bindings)
            children.append(child)
        return children

    def _may_stand(self, body: Body, branch: Branch) -> bool:
        if branch.place is Place.NESTED and bodies.has_commit(body):
            return False
        # A range that met its caller's constraints would enumerate later, and so in another order.
        if self.survey.careful and any(isinstance(x, Between) for x in bodies.without_commits(body)):
            return False
        return bodies.length(body) <= _LONGEST_BODY

    def _may_split(self, branch: Branch, alternatives: int, room: int) -> bool:
        indexed = all(size(term) <= _LARGEST_INDEXED or not variables(term) for term in branch.head or ())
        few = alternatives <= min(room, _MOST_ALTERNATIVES)
        return few and indexed and branch.may_split and self._may_merge(branch)

    def _may_merge(self, branch: Branch) -> bool:
        """Whether the next unification may be made together with that of the head."""
        return not self.survey.careful or are_distinct_variables(branch.head or ())

    def _bind(self, branch: Branch, bindings: bodies.Bindings) -> Branch | None:
        if not bindings:
            return branch
        events = sum(variable in branch.seen for variable in bindings)
        if events and branch.head is not None and self._may_move_left(branch):
            bound = branch.bound_throughout(bindings)
        elif events > 1 and self.survey.careful:
            return None  # literals would wake between the equations
        else:
            bound = branch.bound_ahead(bindings)
        self.budget.spend(_STEP * len(bound.todo))
        return bound if self.budget.affords(bound.terms) else None

    def _may_move_left(self, branch: Branch) -> bool:
        if branch.at_start:
            return self._may_merge(branch)
        return self.survey.calm and self._is_pure(branch)

    def _is_pure(self, branch: Branch) -> bool:
        """Whether what has run so far has pruned nothing, written nothing and raised no error."""
        if any(isinstance(item, Close) for item in branch.done):
            return False
        for literal in walk(literals_of(branch.done)):
            effect = own_effect(literal)
            if isinstance(literal, Call):
                effect = self.survey.effect(self.resolver.origin(literal.symbol))
            if effect & IMPURE:
                return False
        return True

    def _fail(self, branch: Branch) -> list[Branch]:
        """Drop the branch, unless something that it does on its way to failure could be noticed."""
        wakes = self.survey.careful and not (branch.at_start and self._may_merge(branch))
        return [branch.failing()] if wakes or not self._is_pure(branch) else []

    # Literals with bodies

    def _nested(self, body: Body, branch: Branch, more: Iterable[Var] = ()) -> Body:
        """A branch of a disjunction or conditional. What it binds is not known after it."""
        later = [*body_variables(literals_of(branch.todo)), *variables(*branch.watched)]
        place = Place.BARRED if branch.place is Place.BARRED else Place.NESTED
        found = self._run(Branch(None, flattened(body), branch.seen.union(later, more), place))
        return found[0].body if found else (bodies.FALSE,)

    def _choice(self, choice: Choice, branch: Branch, room: int) -> list[Branch]:
        ways = [self._nested(body, branch) for body in choice.branches]
        ways = [body for body in ways if not bodies.is_false(body)]
        if len(ways) == 1:
            return [branch.before(ways[0])]
        clauses = [Clause((), body, choice.span) for body in ways]
        return self._replace(Choice(tuple(ways), choice.span), (), clauses, branch, room)

    def _barred(
        self, body: Body, free: Sequence[Var], fixed: Sequence[Var] = (), watched: Sequence[Var] = ()
    ) -> tuple[Body, Sequence[Term]]:
        """The body of a negation, condition or set, and what it makes of the ``watched`` variables.

        It still mentions all of ``free``, so that it waits exactly as long as before.
        """
        start = Branch(None, flattened(body), frozenset([*free, *fixed]), Place.BARRED, (), tuple(watched))
        found = self._run(start)
        body, terms = (found[0].body, found[0].watched) if found else ((bodies.FALSE,), tuple(watched))
        mentioned = set(bodies.outer_variables(body))
        return (*[Unify(v, v, NOWHERE) for v in free if v not in mentioned], *body), terms

    def _verdict(self, condition: Body, free: Sequence[Var]) -> bool | None:
        """Whether a condition that never waits has an answer, if that is known."""
        if free:
            return None
        found = self._run(Branch(None, flattened(condition), frozenset(), Place.BARRED), _MOST_STATEMENTS)
        return False if not found else None if found[0].done else True

    def _negation(self, negation: Negation, branch: Branch) -> list[Branch]:
        body, _ = self._barred(negation.body, negation.free)
        verdict = self._verdict(body, negation.free)
        if verdict is None:
            return [branch.leaving(replace(negation, body=body))]
        return self._fail(branch) if verdict else [branch]

    def _conditional(self, literal: Conditional, branch: Branch) -> list[Branch]:
        shared = bodies.outer_variables(literal.condition) if literal.every else literal.free
        condition, terms = self._barred(literal.condition, literal.free, watched=shared)
        # THEN runs only when the condition has held, so it may use the condition's bindings.
        known = {
            variable: term
            for variable, term in zip(shared, terms, strict=True)
            if literal.every or set(variables(term)) <= set(literal.free)
        }
        then = bodies.substituted(literal.then, known)
        verdict = self._verdict(condition, literal.free)
        if verdict is False:
            return [branch.before(literal.otherwise)]
        if verdict and not (literal.every and condition):
            return [branch.before(then)]
        local = body_variables(condition)
        then, otherwise = self._nested(then, branch, local), self._nested(literal.otherwise, branch)
        return [branch.leaving(replace(literal, condition=condition, then=then, otherwise=otherwise))]


def _lend_names(bindings: bodies.Bindings) -> None:
    """A variable without a name takes after one that it stands in for, and stays anonymous."""
    for variable, term in bindings.items():
        if isinstance(term, Var) and term.name == "_":
            term.name += variable.name.lstrip("_")
