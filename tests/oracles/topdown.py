"""A slow and plain interpreter for Gödel's top-down semantics: coroutining, negation and the commits.

A node of the search tree is a goal list, the waiting literals and a substitution. The search keeps the
untried nodes on a stack, each marked with the commit scopes that may prune it.

Where the language leaves room, these readings hold:
- The literals that one unification wakes go to the very front of the goal, oldest first.
- A negation or plain conditional with no answer but a floundered branch becomes a literal that waits for
  ever. So does `IF SOME`, once for each floundered branch of its condition, where that branch comes.
- A conditional waits only for the free variables of its condition.
- A scope is solved when its last literal has succeeded and the literals which that one woke have run.
- Late pruning is permanent: backtracking to the choice that woke the last literal brings nothing back.
- In an answer, a variable that the goal does not show is `_1`, `_2`, ... like any other.

There is no constraint solver: arithmetic must be ground when reached, and a comparison waits until it is.
"""

from __future__ import annotations

import itertools
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from oracles.module import Delay, Goal, Program
from oracles.syntax import (
    ARITHMETIC,
    COMPARISONS,
    All,
    And,
    Anonymous,
    Atom,
    Commit,
    Fn,
    Formula,
    If,
    Iff,
    Implies,
    Not,
    Or,
    Some,
    Term,
    Var,
    free_variables,
    nodes,
    rename,
    rename_term,
    unabbreviate,
)
from oracles.text import show_term
from oracles.unification import OutOfBudget, Substitution, is_ground, resolve, unify, walk

# A scope is a call and a label, so all the commits of one call that share a label are one scope.
Scopes = frozenset[tuple[int, int | str]]
NO_SCOPES: Scopes = frozenset()


@dataclass(frozen=True)
class Stuck:
    """A literal that waits for ever."""


@dataclass(frozen=True)
class End:
    """Follows a commit's formula, or (`late`) a woken literal: the places where a scope can become solved."""

    late: bool


@dataclass(frozen=True)
class Remaining:
    """The branches of the condition of an `IF SOME` that are still to come, and what follows each."""

    branches: Iterator[Node]
    then: Formula
    otherwise: Formula | None


@dataclass(frozen=True)
class Literal:
    formula: Formula | Stuck | End | Remaining
    scopes: Scopes


@dataclass(frozen=True)
class Node:
    goal: tuple[Literal, ...]
    waiting: tuple[Literal, ...]
    bindings: Substitution
    pruned_by: Scopes = NO_SCOPES

    def before(self, *literals: Literal) -> Node:
        return replace(self, goal=literals + self.goal)

    def suspend(self, literal: Literal) -> Node:
        return replace(self, waiting=(*self.waiting, literal))


class Interpreter:
    def __init__(self, program: Program, max_steps: int, events: Counter[str]) -> None:
        self.program = program
        self.steps_left = max_steps
        self.events = events
        self.serials = itertools.count(1)

    def search(self, formula: Formula, bindings: Substitution, pruning: bool) -> Iterator[Node]:
        """The leaves that do not fail, from left to right. One with waiting literals has floundered."""
        untried = [Node(self.literals(formula, NO_SCOPES, next(self.serials)), (), bindings)]
        while untried:
            self.steps_left -= 1
            if self.steps_left < 0:
                raise OutOfBudget
            node = untried.pop()
            if not node.goal:
                yield node
                continue
            literal = node.goal[0]
            # Every alternative of a literal belongs to the scopes that the literal is in.
            rest = replace(node, goal=node.goal[1:], pruned_by=literal.scopes)
            if isinstance(literal.formula, End):
                solved = literal.scopes.difference(*(other.scopes for other in rest.goal + rest.waiting))
                kept = [other for other in untried if not other.pruned_by & solved]
                if len(kept) < len(untried):
                    kind = "late pruning" if literal.formula.late else "pruning"
                    self.events[kind if pruning else "pruning switched off"] += 1
                untried = [*(kept if pruning else untried), rest]
            elif self.may_run(literal, node.bindings):
                untried += reversed(self.expand(literal, rest))
            else:
                self.events["wait"] += 1
                untried.append(rest.suspend(literal))

    def literals(self, body: Formula, scopes: Scopes, call: int) -> tuple[Literal, ...]:
        """A body as a goal list. All its commits open at once, as a repeated label needs."""
        match body:
            case And(parts):
                return tuple(literal for part in parts for literal in self.literals(part, scopes, call))
            case Commit(inner, label):
                scopes |= {(call, f"own {next(self.serials)}" if label is None else label)}
                return (*self.literals(inner, scopes, call), Literal(End(late=False), scopes))
        return (Literal(body, scopes),)

    # Selection

    def may_run(self, literal: Literal, bindings: Substitution) -> bool:
        match literal.formula:
            case Stuck():
                return False
            case Atom("~=") as test:
                return self.differ(test, bindings) is not None
            case Atom(name, args) if name in COMPARISONS:
                ground = all(is_ground(arg, bindings) for arg in args)
                self.events["unground comparison"] += not ground
                return ground
            case Atom(name) as call:
                delays = (delay for delay in self.program.delays if delay.atom.name == name)
                return not any(self.delays(delay, call, bindings) for delay in delays)
            case Not(body):
                return all(is_ground(v, bindings) for v in free_variables(body))
            case If(condition, some=some):
                return all(is_ground(v, bindings) for v in free_variables(Some(some, condition)))
        return True

    def delays(self, delay: Delay, call: Atom, bindings: Substitution) -> bool:
        names = self.fresh(free_variables(delay.atom))
        pattern = self.arguments(rename(delay.atom, names), {})
        args = self.arguments(call, bindings)
        if unify(pattern, args, bindings) is None:
            return False
        instance = unify(pattern, args, bindings, only=free_variables(*pattern))
        return instance is None or not holds(rename(delay.condition, names), instance)

    def differ(self, test: Atom, bindings: Substitution) -> bool | None:
        """Decide `s ~= t`, if that can be done yet. Its anonymous variables are universal."""
        left, right = self.arguments(test, bindings)
        if unify((left,), (right,), bindings) is None:
            return True
        universal = [v for v in free_variables(left, right) if v not in free_variables(test)]
        return None if unify((left,), (right,), bindings, only=universal) is None else False

    # The children of a node

    def expand(self, literal: Literal, rest: Node) -> list[Node]:
        """The nodes that come of running a literal, given the node without it."""
        bindings = rest.bindings

        def run(formula: Formula | Remaining) -> Node:
            return rest.before(Literal(formula, literal.scopes))

        stuck = rest.suspend(Literal(Stuck(), literal.scopes))
        match literal.formula:
            case Atom("True"):
                return [rest]
            case Atom("False"):
                return []
            case Atom("=") as equation:
                left, right = self.arguments(equation, bindings)
                return self.bind((left,), (right,), rest)
            case Atom("~=") as test:
                return [rest] if self.differ(test, bindings) else []
            case Atom(name) as test if name in COMPARISONS:
                values = (resolve(arg, bindings) for arg in self.arguments(test, bindings))
                return [rest] if COMPARISONS[name](*values) else []
            case Atom() as call:
                return self.call(call, literal.scopes, rest)
            case And(parts):
                return [rest.before(*(Literal(part, literal.scopes) for part in parts))]
            case Or(parts):
                return [run(part) for part in parts]
            case Some(variables, body):
                return [run(rename(body, self.fresh(variables)))]
            case All() | Implies() | Iff() as abbreviation:
                return [run(unabbreviate(abbreviation))]
            case Not(body):
                found = self.has_answer(body, bindings)
                return [stuck] if found is None else [] if found else [rest]
            case If(condition, then, otherwise, ()):
                found = self.has_answer(condition, bindings)
                return [stuck] if found is None else [run(then if found else otherwise)]
            case If(condition, then, otherwise, some):
                names = self.fresh(some)
                branches = self.search(rename(condition, names), bindings, pruning=False)
                return [run(Remaining(branches, rename(then, names), otherwise))]
            case Remaining(branches, then, no_branch):
                branch = next(branches, None)
                if branch is None:
                    return [] if no_branch is None else [run(no_branch)]
                self.events["floundered condition"] += bool(branch.waiting)
                # The condition binds only its own variables, so it wakes nothing outside itself.
                first = stuck if branch.waiting else replace(run(then), bindings=branch.bindings)
                return [first, run(Remaining(branches, then, None))]
        raise ValueError(f"cannot run {literal.formula}")

    def call(self, call: Atom, scopes: Scopes, rest: Node) -> list[Node]:
        serial = next(self.serials)
        args = self.arguments(call, rest.bindings)
        alternatives = []
        for statement in self.program.statements:
            if statement.head.name == call.name:
                names = self.fresh(free_variables(statement.head, statement.body))
                body = self.literals(rename(statement.body, names), scopes, serial)
                commits = (node for node in nodes(statement.body) if isinstance(node, Commit))
                labels = {(serial, commit.label) for commit in commits if commit.label is not None}
                node = replace(rest.before(*body), pruned_by=scopes | labels)
                alternatives += self.bind(self.arguments(rename(statement.head, names), {}), args, node)
        return alternatives

    def bind(self, lefts: tuple[Term, ...], rights: tuple[Term, ...], node: Node) -> list[Node]:
        """Unify, and move the literals that may now run to the front of the goal."""
        bindings = unify(lefts, rights, node.bindings, events=self.events)
        if bindings is None:
            return []
        woken: list[Literal] = []
        waiting: list[Literal] = []
        for literal in node.waiting:
            (woken if self.may_run(literal, bindings) else waiting).append(literal)
        self.events["wake"] += len(woken)
        self.events["several woken at once"] += len(woken) > 1
        running = node.goal[0].scopes if node.goal else NO_SCOPES
        self.events["outside literal woken in a scope"] += any(running - each.scopes for each in woken)
        front = (each for literal in woken for each in (literal, Literal(End(late=True), literal.scopes)))
        return [Node((*front, *node.goal), tuple(waiting), bindings, node.pruned_by)]

    def has_answer(self, formula: Formula, bindings: Substitution) -> bool | None:
        """None if there is no answer but a branch floundered."""
        floundered = False
        for leaf in self.search(formula, bindings, pruning=False):
            if not leaf.waiting:
                return True
            floundered = True
        self.events["floundered condition"] += floundered
        return None if floundered else False

    # Terms

    def fresh(self, variables: Iterable[Var]) -> dict[Var, Var]:
        return {variable: Var(variable.name, next(self.serials)) for variable in variables}

    def arguments(self, call: Formula, bindings: Substitution) -> tuple[Term, ...]:
        assert isinstance(call, Atom)
        return tuple(self.evaluate(arg, bindings) for arg in call.args)

    def evaluate(self, term: Term, bindings: Substitution) -> Term:
        """Do the arithmetic in a term, and put a new variable for each anonymous one."""
        match term:
            case Anonymous():
                return Var("_", next(self.serials))
            case Fn(name, args) if name in ARITHMETIC:
                values = [walk(self.evaluate(arg, bindings), bindings) for arg in args]
                if not all(isinstance(value, int) for value in values):
                    raise ValueError(f"{show_term(term)} is not ground")
                return ARITHMETIC[name](*values)
            case Fn(name, args):
                return Fn(name, tuple(self.evaluate(arg, bindings) for arg in args))
        return term


def holds(condition: Formula, bindings: Substitution) -> bool:
    """Whether the condition of a DELAY declaration is true."""
    match condition:
        case And(parts):
            return all(holds(part, bindings) for part in parts)
        case Or(parts):
            return any(holds(part, bindings) for part in parts)
        case Atom("NONVAR", (term,)):
            return not isinstance(walk(term, bindings), Var)
        case Atom("GROUND", (term,)):
            return is_ground(term, bindings)
        case Atom("TRUE"):
            return True
    raise ValueError(f"not a DELAY condition: {condition}")


def answer_line(shown: tuple[Var, ...], bindings: Substitution) -> str:
    names: dict[Var, Var] = {}
    values = {}
    for variable in shown:
        value = resolve(variable, bindings)
        if isinstance(value, Var) and value not in names:
            names[value] = variable
        else:
            values[variable] = value
    others = [v for v in free_variables(*values.values()) if v not in names]
    names |= {v: Var(f"_{number}") for number, v in enumerate(others, 1)}
    equations = (f"{v.name} = {show_term(rename_term(value, names))}" for v, value in values.items())
    return ", ".join(equations) or "Yes"


def solve(program: Program, goal: Goal, max_steps: int = 1000, events: Counter[str] | None = None) -> list[str] | None:
    """The lines that the goal prints, with a bare `Floundered` for such a branch; None if over budget.

    `events` is given a count of what happened on the way, such as "late pruning".
    """
    interpreter = Interpreter(program, max_steps, Counter() if events is None else events)
    lines = []
    try:
        for leaf in interpreter.search(goal.body, {}, pruning=True):
            lines.append("Floundered" if leaf.waiting else answer_line(goal.shown, leaf.bindings))
            if not leaf.waiting and not goal.shown:
                break
    except (OutOfBudget, RecursionError):
        return None
    return lines or ["No"]
