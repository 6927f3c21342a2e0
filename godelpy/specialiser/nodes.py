"""Residual predicates, each the subtree of one atom, and the work that may be spent on them."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from godelpy.language.limits import Limits
from godelpy.language.literals import Call, Clause
from godelpy.language.modules import Delay
from godelpy.language.source import Span
from godelpy.language.symbols import Symbol
from godelpy.language.terms import Struct, Term, variables
from godelpy.specialiser.atoms import LARGEST, match, size
from godelpy.specialiser.bodies import all_substituted

#: In units of about one term looked at. It is counted, not timed, so that every run gives the same result.
_EFFORT = 1_000_000
_ALWAYS_ALLOWED = 500


#: The module of the predicates that the specialiser makes. No real module can have this name.
RESIDUAL = "<residual>"


def stand_in(symbol: Symbol) -> Symbol:
    """A new predicate that is made from ``symbol``."""
    return replace(symbol, module=RESIDUAL)


@dataclass(eq=False)
class Node:
    """A predicate whose arguments are the variables of ``atom``. It gets its name and types at the end.

    ``looped`` says that it was called while it was being made. Every cycle of calls has such a node,
    so never unfolding those makes the unfolding of all others end.
    """

    atom: Struct
    symbol: Symbol
    delays: list[Delay]
    clauses: list[Clause] = field(default_factory=list)
    finished: bool = False
    looped: bool = False

    def call(self, instance: Struct, span: Span) -> Call:
        bindings = match(self.atom, instance)
        assert bindings is not None
        return Call(self.symbol, all_substituted(variables(self.atom), bindings), span)


class Stop(NamedTuple):
    """A place where unfolding stopped. ``reason`` has a ``{}`` for each of the ``related`` atoms."""

    span: Span
    atom: Struct
    reason: str
    related: tuple[Struct, ...] = ()


class Budget:
    """``written`` are the terms of the program and goal. None is built that is much larger than those,
    or ``F(x,x)`` and ``x*x`` would double at every step.
    """

    def __init__(self, limits: Limits, written: Iterable[Term]) -> None:
        self.limits = limits
        self._largest = min(LARGEST, _ALWAYS_ALLOWED + 2 * max(map(size, written), default=0))
        self.left = _EFFORT

    def spend(self, amount: int) -> None:
        self.limits.poll()
        self.left -= amount

    def affords(self, terms: Iterable[Term]) -> bool:
        """Pay for handling the terms, and say whether all are small enough to go on with."""
        sizes = list(map(size, terms))
        self.spend(sum(sizes))
        return max(sizes, default=0) <= self._largest

    @property
    def spent(self) -> bool:
        return self.left <= 0
