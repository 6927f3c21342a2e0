"""Programs of one module, and goals."""

from collections.abc import Mapping
from dataclasses import dataclass

from oracles.syntax import TRUE, Atom, Formula, Var, free_variables
from oracles.text import show, show_terms


@dataclass(frozen=True)
class Statement:
    head: Atom
    body: Formula = TRUE

    def source(self) -> str:
        return show(self.head) + ("." if self.body == TRUE else f" <- {show(self.body)}.")


@dataclass(frozen=True)
class Delay:
    """The condition is made of And, Or and the atoms NONVAR(v), GROUND(v) and TRUE."""

    atom: Atom
    condition: Formula

    def source(self) -> str:
        return f"DELAY {show(self.atom)} UNTIL {show(self.condition)}."


@dataclass(frozen=True)
class Program:
    """The module Main. `predicates` gives each one's argument types; `preamble` is the other declarations."""

    predicates: Mapping[str, tuple[str, ...]]
    statements: tuple[Statement, ...]
    delays: tuple[Delay, ...] = ()
    preamble: tuple[str, ...] = ()

    def source(self) -> str:
        declarations = [
            f"PREDICATE {name} : {' * '.join(types)}." if types else f"PROPOSITION {name}."
            for name, types in self.predicates.items()
        ]
        items = [delay.source() for delay in self.delays] + [each.source() for each in self.statements]
        return "\n".join(["MODULE Main.", *self.preamble, *declarations, *items, ""])


@dataclass(frozen=True)
class Goal:
    """`body`, or `only : body`."""

    body: Formula
    only: tuple[Var, ...] | None = None

    @property
    def shown(self) -> tuple[Var, ...]:
        return free_variables(self.body) if self.only is None else self.only

    def source(self) -> str:
        return show(self.body) if self.only is None else f"{show_terms(self.only)} : {show(self.body)}".strip()
