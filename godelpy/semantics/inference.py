"""Type inference with overloading: equations between types, and choices among sets of them.

Equations are solved as they come. A choice is made when only one of its options still fits,
which settles nearly all of them without search; the rest go by preference.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from enum import IntEnum
from typing import Any, NamedTuple, TypeAlias

from godelpy.language.source import Span
from godelpy.language.symbols import Applied, Param, Symbol, Type

_SEARCH_BUDGET = 20_000


class Unknown:
    """A type that is not known yet. A ``Param``, by contrast, is fixed: it equals only itself."""

    __slots__ = ("value",)

    def __init__(self) -> None:
        self.value: Partial | None = None


class Compound(NamedTuple):
    symbol: Symbol
    args: tuple[Partial, ...]


Partial: TypeAlias = Unknown | Param | Applied | Compound


class Stage(IntEnum):
    """The order in which preferences settle choices that the types leave open."""

    OWN_SYMBOL = 0
    DECIMAL = 1
    NUMBER = 2
    NONE = 3


class Option(NamedTuple):
    """``meaning`` is for the caller. The lowest ``rank`` that fits is preferred; a tie is ambiguous."""

    meaning: Any
    rank: int
    equations: Sequence[tuple[Partial, Partial]]
    choices: Sequence[Choice] = ()


class Choice:
    """``subject`` and ``types`` are for the caller, to explain a failure with."""

    __slots__ = ("options", "stage", "span", "subject", "types", "chosen")

    def __init__(self, options: list[Option], stage: Stage, span: Span, subject: str, types: Sequence[Partial]) -> None:
        self.options = options
        self.stage = stage
        self.span = span
        self.subject = subject
        self.types = types
        self.chosen: Any = None


class Unsettled(Exception):
    """No option of ``choice`` fits, or, with ``rivals``, several do."""

    def __init__(self, choice: Choice, rivals: Sequence[Option] = ()) -> None:
        self.choice = choice
        self.rivals = rivals


def resolve(type_: Partial) -> Partial:
    while isinstance(type_, Unknown) and type_.value is not None:
        type_ = type_.value
    return type_


def fresh(type_: Type, unknowns: dict[Param, Unknown]) -> Partial:
    """A declared type with unknowns for its parameters."""
    if isinstance(type_, Param):
        return unknowns.setdefault(type_, Unknown())
    return Compound(type_.symbol, tuple([fresh(arg, unknowns) for arg in type_.args])) if type_.args else type_


def finished(type_: Partial, names: dict[Unknown, Param]) -> Type:
    """The type as it is now known, with parameters for what is not."""
    type_ = resolve(type_)
    if isinstance(type_, Unknown):
        return names.setdefault(type_, Param(f"t{len(names) + 1}" if names else "t"))
    if isinstance(type_, Compound):
        return Applied(type_.symbol, tuple([finished(arg, names) for arg in type_.args]))
    return type_


def head_of(type_: Partial) -> Symbol | None:
    type_ = resolve(type_)
    return type_.symbol if isinstance(type_, (Applied, Compound)) else None


def _unknowns(types: list[Partial]) -> Iterator[Unknown]:
    seen = set()
    while types:
        type_ = resolve(types.pop())
        if isinstance(type_, Unknown):
            yield type_
        elif isinstance(type_, Compound) and id(type_) not in seen:
            seen.add(id(type_))
            types += type_.args


class Solver:
    def __init__(self) -> None:
        self.pending: list[Choice] = []
        self._trail: list[Unknown] = []
        self._budget = _SEARCH_BUDGET

    def unify(self, left: Partial, right: Partial) -> bool:
        """Make two types equal, or change nothing."""
        mark = len(self._trail)
        if self._unify(left, right):
            return True
        self._undo(mark)
        return False

    def could_unify(self, left: Partial, right: Partial) -> bool:
        mark = len(self._trail)
        fits = self._unify(left, right)
        self._undo(mark)
        return fits

    def offer(self, choice: Choice) -> bool:
        """Make a choice now if it has one option left, else later. False if it has none."""
        fitting = [option for option in choice.options if self._fits(option)]
        if len(fitting) == 1:
            self.pending += self._take(choice, fitting[0])
        elif fitting:
            self.pending.append(choice)
        return bool(fitting)

    def settle(self) -> None:
        """Make all remaining choices. Raises ``Unsettled``."""
        for group in _independent(self._propagate(self.pending)):
            self._search(group, True)

    def _unify(self, left: Partial, right: Partial) -> bool:
        left, right = resolve(left), resolve(right)
        if left is right:
            return True
        if isinstance(right, Unknown):
            left, right = right, left
        if isinstance(left, Unknown):
            if isinstance(right, Compound) and left in _unknowns([right]):
                return False
            left.value = right
            self._trail.append(left)
            return True
        if isinstance(left, Param) or isinstance(right, (Param, Unknown)):
            return left == right
        if left.symbol is not right.symbol:
            return False
        for pair in zip(left.args, right.args, strict=True):  # noqa: SIM110 (a generator would recurse in C)
            if not self._unify(*pair):
                return False
        return True

    def _undo(self, mark: int) -> None:
        while len(self._trail) > mark:
            self._trail.pop().value = None

    def _fits(self, option: Option) -> bool:
        mark = len(self._trail)
        try:
            for left, right in option.equations:
                if not self._unify(left, right):
                    return False
            if option.choices:
                self._propagate(option.choices)
            return True
        except Unsettled:
            return False
        finally:
            self._undo(mark)

    def _take(self, choice: Choice, option: Option) -> Sequence[Choice]:
        for left, right in option.equations:
            self._unify(left, right)
        choice.chosen = option.meaning
        return option.choices

    def _propagate(self, choices: Sequence[Choice]) -> list[Choice]:
        """Make every choice that is forced, and return the others."""
        remaining, progress = list(choices), True
        while progress:
            open_choices, progress = list[Choice](), False
            for choice in remaining:
                fitting = [option for option in choice.options if self._fits(option)]
                if not fitting:
                    raise Unsettled(choice)
                if len(fitting) == 1:
                    open_choices += self._take(choice, fitting[0])
                    progress = True
                else:
                    open_choices.append(choice)
            remaining = open_choices[::-1]  # types flow both ways along a chain
        return sorted(remaining, key=lambda choice: choice.span.start)

    def _search(self, choices: list[Choice], uniquely: bool) -> None:
        """Make the choices by preference. Without ``uniquely``, any way of making them will do."""
        choices = self._propagate(choices)
        if not choices:
            return
        choice = min(choices, key=lambda c: c.stage)
        others = [other for other in choices if other is not choice]
        self._budget -= 1
        if self._budget < 0:
            raise Unsettled(choice, choice.options)
        fitting = [option for option in choice.options if self._fits(option)]
        for rank in sorted({option.rank for option in fitting}):
            rivals = [option for option in fitting if option.rank == rank]
            if len(rivals) > 1:
                rivals = [option for option in rivals if self._attempt(choice, option, others, False)]
                if len(rivals) > 1 and uniquely:
                    raise Unsettled(choice, rivals)
            if rivals and (not uniquely and len(rivals) > 1 or self._attempt(choice, rivals[0], others, uniquely)):
                return
        raise Unsettled(choice)

    def _attempt(self, choice: Choice, option: Option, others: list[Choice], keep: bool) -> bool:
        mark = len(self._trail)
        try:
            for group in _independent([*others, *self._take(choice, option)]):
                self._search(group, keep)
        except Unsettled as failure:
            if failure.rivals:
                raise
            self._undo(mark)
            return False
        if not keep:
            self._undo(mark)
        return True


def _independent(choices: list[Choice]) -> list[list[Choice]]:
    """Groups of choices that share no unknown, so that each can be searched alone."""
    if len(choices) < 2:
        return [choices]
    users: dict[Unknown, list[int]] = {}
    mentioned = [set(_unknowns(list(_types_in(choice)))) for choice in choices]
    for n, unknowns in enumerate(mentioned):
        for unknown in unknowns:
            users.setdefault(unknown, []).append(n)
    groups, placed = [], set()
    for first in range(len(choices)):
        if first not in placed:
            placed.add(first)
            group = [first]
            for n in group:
                for other in [other for unknown in mentioned[n] for other in users.pop(unknown, ())]:
                    if other not in placed:
                        placed.add(other)
                        group.append(other)
            groups.append([choices[n] for n in sorted(group)])
    return groups


def _types_in(choice: Choice) -> Iterator[Partial]:
    for option in choice.options:
        for equation in option.equations:
            yield from equation
        for inner in option.choices:
            yield from _types_in(inner)
