"""One branch of an unfolding: the literals that are left for run time, and those still to look at."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from typing import TypeAlias

from godelpy.language.literals import Body, Clause, Literal, Pruned, Unify, body_variables
from godelpy.language.source import NOWHERE
from godelpy.language.terms import Term, Var, substitute, variables
from godelpy.language.unification import unify
from godelpy.specialiser.bodies import FALSE, Bindings, all_substituted, all_terms, leaves_no_alternative, substituted


@dataclass(frozen=True, slots=True)
class Open:
    """The start of a commit's scope."""

    label: int | None


class Close:
    """The end of a commit's scope."""


Item: TypeAlias = Literal | Open | Close


class Place(Enum):
    """Where a body stands, which decides what becomes of the commits of a predicate unfolded there."""

    #: They may stand here.
    STATEMENT = auto()
    #: Under a disjunction, THEN or ELSE: they may not, so the call stays.
    NESTED = auto()
    #: Within a negation, condition or set, where pruning is off: they are dropped.
    BARRED = auto()


def unifier(lefts: Sequence[Term], rights: Sequence[Term], visible: Callable[[Var], bool]) -> Bindings | None:
    """A most general unifier that binds the fewest ``visible`` variables, and keeps the user's names."""
    bindings = unify(lefts, rights)
    if bindings is None:
        return None

    def rank(variable: Var) -> tuple[bool, bool]:
        return visible(variable), not variable.anonymous

    for variable in list(bindings):
        other = bindings[variable]
        if isinstance(other, Var) and rank(variable) > rank(other):
            swap = {other: variable}
            bindings = {v: substitute(t, swap) for v, t in bindings.items() if v is not variable} | swap
    return bindings


def flattened(body: Body) -> tuple[Item, ...]:
    items: list[Item] = []
    for literal in body:
        items += (Open(literal.label), *flattened(literal.body), Close()) if isinstance(literal, Pruned) else (literal,)
    return tuple(items)


def literals_of(items: Iterable[Item]) -> Body:
    return tuple([item for item in items if not isinstance(item, (Open, Close))])


def _substituted(items: tuple[Item, ...], bindings: Bindings) -> tuple[Item, ...]:
    out: list[Item] = []
    for item in items:
        out += (item,) if isinstance(item, (Open, Close)) else substituted((item,), bindings)
    return tuple(out)


@dataclass(frozen=True, slots=True)
class Branch:
    """``seen`` are the variables that exist at run time when ``done`` has run; to bind one is an event.

    ``head`` is None within a literal. ``watched`` are terms that the caller wants to see instantiated.
    """

    head: tuple[Term, ...] | None
    todo: tuple[Item, ...]
    seen: frozenset[Var]
    place: Place = Place.STATEMENT
    done: tuple[Item, ...] = ()
    watched: tuple[Term, ...] = ()

    @property
    def at_start(self) -> bool:
        """Whether nothing runs between the head and the next literal."""
        return all(isinstance(item, Open) for item in self.done)

    @property
    def body(self) -> Body:
        stack: list[tuple[int | None, list[Literal]]] = [(None, [])]
        for item in self.done:
            if isinstance(item, Open):
                stack.append((item.label, []))
            elif isinstance(item, Close):
                label, scope = stack.pop()
                stack[-1][1].append(Pruned(tuple(scope), label, NOWHERE))
            else:
                stack[-1][1].append(item)
        return tuple(stack[0][1])

    @property
    def terms(self) -> list[Term]:
        return all_terms(Clause((*(self.head or ()), *self.watched), literals_of(self.done + self.todo), NOWHERE))

    def before(self, body: Body) -> Branch:
        return replace(self, todo=flattened(body) + self.todo)

    def leaving(self, *literals: Literal) -> Branch:
        return replace(self, done=self.done + literals, seen=self.seen.union(body_variables(literals)))

    def passing(self, mark: Open | Close) -> Branch:
        """Past the start or end of a scope. A commit that has nothing to prune goes."""
        if isinstance(mark, Close):
            start = len(self.done) - 1
            while leaves_no_alternative(self.done[start]):
                start -= 1
            if self.done[start] == Open(None):
                return replace(self, done=self.done[:start] + self.done[start + 1 :])
        return replace(self, done=(*self.done, mark))

    def failing(self) -> Branch:
        """Ended by False. It keeps its labels, since they decide what prunes it and when it prunes."""
        ends: list[Item] = []
        unlabelled: list[bool] = []
        for item in self.todo:
            if isinstance(item, Open):
                unlabelled.append(item.label is None)
                ends += () if item.label is None else (item,)
            elif isinstance(item, Close) and not (unlabelled and unlabelled.pop()):
                ends.append(item)
        return replace(self, done=(*self.done, FALSE, *ends), todo=())

    def bound_ahead(self, bindings: Bindings) -> Branch:
        """With the bindings known from here on, and made by equations where they are events."""
        equations = [Unify(v, term, NOWHERE) for v, term in bindings.items() if v in self.seen]
        todo, watched = _substituted(self.todo, bindings), all_substituted(self.watched, bindings)
        return replace(self.leaving(*equations), todo=todo, watched=watched)

    def bound_throughout(self, bindings: Bindings) -> Branch:
        """With the bindings made by the head."""
        assert self.head is not None
        seen = self.seen.union(variables(*[term for v, term in bindings.items() if v in self.seen]))
        todo, done = _substituted(self.todo, bindings), _substituted(self.done, bindings)
        return replace(self, head=all_substituted(self.head, bindings), todo=todo, done=done, seen=seen)

    @property
    def may_split(self) -> bool:
        """Whether the alternatives of the next literal can become statements.

        Statements that share a label prune each other, which the alternatives of a literal outside
        the label's scope must not do.
        """
        return self.at_start and all(
            item.label is None or item in self.done for item in self.todo if isinstance(item, Open)
        )

    def labelled(self, fresh: Callable[[], int]) -> Branch:
        """With a label on each open scope, so that it prunes the statements that it is split into."""
        return replace(self, done=tuple([Open(fresh()) if item == Open(None) else item for item in self.done]))
