"""What a goal gives: answers, floundered branches, and the events of a trace."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from godelpy.api.batches import Batch
from godelpy.api.values import PLAIN, to_python
from godelpy.language.diagnostics import Diagnostic
from godelpy.language.errors import GodelError
from godelpy.language.modules import Scope
from godelpy.language.numerals import show_integer
from godelpy.language.printer import Printer
from godelpy.language.source import NOWHERE
from godelpy.language.terms import Term, Var
from godelpy.machine.floundering import Activation, Waiting
from godelpy.machine.search import LinearConstraint
from godelpy.machine.tracing import Step

_LONGEST_LITERAL = 2000


class Names:
    """Names unbound variables: as the user did where that is known, and otherwise ``_1``, ``_2`` ..."""

    def __init__(self) -> None:
        self._names: dict[Var, str] = {}
        self._taken: set[str] = set()
        self._unnamed = 0

    def suggest(self, variable: Var, name: str) -> None:
        if variable not in self._names:
            unique, number = name, 1
            while unique in self._taken:
                number += 1
                unique = f"{name}_{number}"
            self._names[variable] = unique
            self._taken.add(unique)

    def reserve(self, name: str) -> None:
        self._taken.add(name)

    def __call__(self, variable: Var) -> str:
        if variable not in self._names:
            self._unnamed += 1
            self._names[variable] = f"_{self._unnamed}"
        return self._names[variable]


class Heading:
    """The variables that a goal shows, and the language it shows them in."""

    def __init__(self, variables: Sequence[Var], scope: Scope) -> None:
        self.variables = variables
        self.positions = {variable.name: n for n, variable in enumerate(variables)}
        self.scope = scope

    def printer(self, values: Sequence[Term]) -> tuple[Printer, Names]:
        names = Names()
        for variable, value in zip(self.variables, values, strict=False):
            if isinstance(value, Var):
                names.suggest(value, variable.name)
            names.reserve(variable.name)
        return Printer(names, self.scope.__contains__), names


class Answer(Mapping[str, Any]):
    """The goal's variables and their Python values. ``str`` gives the line that ``godel run`` prints."""

    __slots__ = ("_heading", "_values", "_constraints", "_texts")

    def __init__(self, heading: Heading, values: Sequence[Term], constraints: Sequence[LinearConstraint] = ()) -> None:
        self._heading = heading
        self._values = values
        self._constraints = constraints
        self._texts: tuple[Names, dict[str, str], tuple[str, ...]] | None = None

    def __getitem__(self, name: str) -> Any:
        position = self._heading.positions[name]
        value, type_ = self._values[position], self._heading.variables[position].type
        if type(value) is PLAIN.get(type_):
            return value
        return to_python(value, type_, self._heading.scope, lambda variable: self._printed()[0](variable))

    def __iter__(self) -> Iterator[str]:
        return iter(self._heading.positions)

    def __len__(self) -> int:
        return len(self._heading.positions)

    def __bool__(self) -> bool:
        """An answer is true even if it has no variables."""
        return True

    @property
    def texts(self) -> dict[str, str]:
        """Each value in Gödel's syntax. A variable that is simply unbound is left out."""
        return dict(self._printed()[1])

    @property
    def constraints(self) -> tuple[str, ...]:
        """The rational constraints that remain on its variables, such as ``x >= 7/3``."""
        return self._printed()[2] if self._constraints else ()

    def as_batch(self) -> Batch:
        heading, columns = self._heading, [[value] for value in self._values]
        return Batch(heading.variables, columns, heading.scope, 0, self.constraints, lambda v: self._printed()[0](v))

    def _printed(self) -> tuple[Names, dict[str, str], tuple[str, ...]]:
        if self._texts is None:
            printer, names = self._heading.printer(self._values)
            texts = {
                variable.name: printer.term(value, variable.type)
                for variable, value in zip(self._heading.variables, self._values, strict=False)
                if not isinstance(value, Var) or names(value) != variable.name
            }
            constraints = []
            for terms, relation, constant in self._constraints:
                from godelpy.constraints.display import show_constraint

                constraints.append(show_constraint({names(v): c for v, c in terms.items()}, relation, constant))
            self._texts = names, texts, tuple(constraints)
        return self._texts

    def __str__(self) -> str:
        parts = []
        for variable, value in zip(self._heading.variables, self._values, strict=False):
            if type(value) is not int:
                return self._line()
            parts.append(f"{variable.name} = {show_integer(value)}")
        return ", ".join(parts) or "Yes"

    def _line(self) -> str:
        """The general case, which has to name variables and costs several times as much."""
        _, texts, constraints = self._printed()
        return ", ".join([*(f"{name} = {text}" for name, text in texts.items()), *constraints]) or "Yes"

    def __repr__(self) -> str:
        return f"Answer({self})"


@dataclass(frozen=True)
class WaitingLiteral:
    """A literal that could not run. ``diagnostic`` says where it was written and what it waits for."""

    text: str
    waits_for: tuple[str, ...]
    diagnostic: Diagnostic


@dataclass(frozen=True)
class Floundering:
    """A branch that ended with literals still waiting. ``str`` gives the line that ``godel run`` prints."""

    literals: tuple[WaitingLiteral, ...]

    def __str__(self) -> str:
        return "Floundered: " + " & ".join(literal.text for literal in self.literals)


class Floundered(GodelError):
    """Some branches of a goal floundered, so it may have more answers. ``branches`` holds the first of them."""

    def __init__(self, branches: Sequence[Floundering]) -> None:
        self.branches = tuple(branches)
        super().__init__(self.branches)

    def __str__(self) -> str:
        first = self.branches[0]
        return "\n".join([str(first), *(str(literal.diagnostic) for literal in first.literals)])


@dataclass(frozen=True)
class TraceEvent:
    """``port`` is call, exit, redo, fail, suspend, wake or commit.

    ``text`` is the literal, ``predicate`` the name of its predicate if it has one, and ``place`` is
    ``file:line:column`` where known. ``detail`` says what a literal waits for, or what a commit pruned.
    """

    port: str
    depth: int
    text: str
    predicate: str | None
    place: str | None
    detail: str | None


def floundering(heading: Heading, values: Sequence[Term], waiting: Sequence[Waiting]) -> Floundering:
    printer, names = heading.printer(values)
    for each in waiting:
        _suggest_names(each.literal, names)
    literals = [_waiting_literal(each, printer, names) for each in waiting]
    # One formula may have become several literals, as an equivalence does.
    return Floundering(tuple({(x.text, x.diagnostic.span): x for x in literals}.values()))


def _suggest_names(literal: Activation, names: Names) -> None:
    for variable, name in literal.source_names():
        names.suggest(variable, name)


def _literal_text(literal: Activation, printer: Printer, names: Names) -> str:
    _suggest_names(literal, names)
    text = literal.text(printer)
    return text if len(text) <= _LONGEST_LITERAL else text[:_LONGEST_LITERAL] + "..."


def _need(waiting: Waiting, names: Names) -> str:
    if waiting.reason == "floundered":
        return "cannot be decided, because " + (
            "its own search floundered" if waiting.causes else "an answer within it is undecided"
        )
    blockers = [names(variable) for variable in waiting.blockers]
    return f"waits for {' or '.join(blockers[:8])}{' or others' if blockers[8:] else ''} to be {waiting.reason}"


def _waiting_literal(waiting: Waiting, printer: Printer, names: Names) -> WaitingLiteral:
    text = _literal_text(waiting.literal, printer, names)
    causes, notes = list(waiting.causes), []
    for cause in causes:
        notes.append(
            (cause.literal.span, f"within it, {_literal_text(cause.literal, printer, names)} {_need(cause, names)}")
        )
        causes += cause.causes
    blockers = tuple(names(variable) for variable in waiting.blockers)
    hint = None
    if blockers and waiting.literal.is_barred:
        hint = f"bind {blockers[0]} with another literal; or, if any value is meant, write `_` or quantify it with SOME"
    message = f"{text} {_need(waiting, names)}"
    return WaitingLiteral(
        text, blockers, Diagnostic("note", "floundered", message, waiting.literal.span, hint, tuple(notes[:8]))
    )


def trace_event(step: Step, names: Names) -> TraceEvent:
    place = None if step.span is NOWHERE else str(step.span)
    if step.literal is None:
        pruned = []
        if lines := sorted({span.line for span in step.dropped if span.source is step.span.source}):
            pruned.append(
                f"the untried statement{'s on lines' if lines[1:] else ' on line'} {', '.join(map(str, lines))}"
            )
        if elsewhere := len({span for span in step.dropped if span.source is not step.span.source}):
            pruned.append(f"{elsewhere} untried statement{'s' if elsewhere > 1 else ''} in other files")
        if step.others:
            pruned.append(f"{step.others} other choice point{'s' if step.others > 1 else ''}")
        detail = f"prunes {' and '.join(pruned) or 'nothing'}"
        return TraceEvent(step.port, step.depth, " ".join(step.span.text.split()), None, place, detail)
    text = _literal_text(step.literal, Printer(names), names)
    predicate = step.literal.symbol.name if step.literal.symbol else None
    return TraceEvent(
        step.port, step.depth, text, predicate, place, _need(step.waiting, names) if step.waiting else None
    )
