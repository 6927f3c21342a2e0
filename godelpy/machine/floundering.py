"""The literals that wait, taken off the heap so that they can be reported."""

from __future__ import annotations

from dataclasses import dataclass

from godelpy.language import formulas
from godelpy.language.builtin import UNEQUAL
from godelpy.language.literals import Between, Call, Collect, Conditional, Constraint, Differ, Negation
from godelpy.language.printer import Printer
from godelpy.language.source import NOWHERE, Span
from godelpy.language.symbols import Symbol
from godelpy.language.terms import SetOf, Term, Var
from godelpy.machine import access
from godelpy.machine.image import Site
from godelpy.machine.layout import D_TEST, T_CONDITION, T_INTEGER, T_NEVER, T_PATTERNS
from godelpy.machine.state import Machine


@dataclass(frozen=True)
class Activation:
    """A literal as it stands at run time: where it was written, and its arguments now."""

    site: Site | None
    symbol: Symbol | None
    args: tuple[Term, ...]

    @property
    def span(self) -> Span:
        return self.site.literal.span if self.site else NOWHERE

    @property
    def is_barred(self) -> bool:
        """Whether it is a negation, a conditional or an intensional set."""
        return self.site is not None and isinstance(self.site.literal, (Negation, Conditional, Collect))

    def source_names(self) -> list[tuple[Var, str]]:
        """The variables that are arguments, with the names they have where the literal was written."""
        pairs = zip(self.args, self.site.args if self.site else (), strict=False)
        return [(v, w.name) for v, w in pairs if isinstance(v, Var) and isinstance(w, Var) and not w.anonymous]

    def text(self, printer: Printer) -> str:
        literal = self.site.literal if self.site else None
        if self.symbol or self.site is None or isinstance(literal, Call):
            symbol = literal.symbol if isinstance(literal, Call) else self.symbol
            return printer.atom(symbol, self.args) if symbol else "?"
        bindings = {v: arg for v, arg in zip(self.site.args, self.args, strict=False) if isinstance(v, Var)}
        result = bindings.get(literal.result) if isinstance(literal, Collect) else None
        if isinstance(literal, (Negation, Conditional, Collect)):
            bindings = {v: bindings[now] for v, now in literal.origin.renaming.items() if now in bindings}
        passed = set(bindings.values())
        bound = Printer(
            lambda v: printer.name(v) if v in passed or v.span is NOWHERE else "_" if v.anonymous else v.name,
            printer.visible,
            bindings,
        )
        match literal:
            case Between():
                return printer.formula(formulas.Range(*self.args, literal.low_strict, literal.high_strict))  # type: ignore[call-arg, arg-type]
            case Differ(universal=()):
                return printer.atom(UNEQUAL, self.args)
            case Differ():
                return bound.atom(UNEQUAL, (literal.left, literal.right))
            case Constraint():
                left, right = (literal.right, literal.left) if literal.swapped else (literal.left, literal.right)
                return f"{bound.term(left)} {literal.relation} {bound.term(right)}"
            case Negation() | Conditional() | Collect():
                written = literal.origin.written
                if not isinstance(written, SetOf):
                    return bound.formula(written, 2)
                return bound.term(written) if result is None else f"{printer.term(result)} = {bound.term(written)}"
        raise AssertionError("no other literal waits")


@dataclass(frozen=True)
class Waiting:
    """``reason`` is ``bound`` or ``ground`` (what one of ``blockers`` must become), or ``floundered``.

    The last is a negation, condition or set whose own search left the ``causes`` waiting.
    """

    literal: Activation
    reason: str
    blockers: tuple[Var, ...]
    causes: tuple[Waiting, ...] = ()


def activation(m: Machine, descriptor: int, cells: list[int], site: int, variables: dict[int, Var]) -> Activation:
    args = tuple([access.term_of(m, cell, variables) for cell in cells])
    return Activation(m.image.sites.get(site), m.image.procedures[descriptor].symbol, args)


def waiting_literal(m: Machine, suspension: int, variables: dict[int, Var]) -> Waiting:
    """Overwrites the argument registers. ``variables`` is as for ``term_of``."""
    goal, site, _ = access.suspension_parts(m, suspension)
    descriptor, cells = access.goal_parts(m, goal)
    kind = m.image.code[m.image.code[descriptor + D_TEST]]
    if kind == T_NEVER:
        causes = tuple(access.boxed_note(m, cells.pop()))
        return Waiting(activation(m, descriptor, cells, site, variables), "floundered", (), causes)
    literal = activation(m, descriptor, cells, site, variables)
    if kind == T_INTEGER:
        blockers, ground = [variable for cell in cells for variable in access.variables_in(m, cell)], False
    else:
        blockers, ground = access.blockers_of(m, descriptor, cells)
    reason = "ground" if ground and kind in (T_CONDITION, T_PATTERNS) else "bound"
    return Waiting(literal, reason, tuple(dict.fromkeys(variables[cell] for cell in blockers)))
