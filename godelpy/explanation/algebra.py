"""An ordered rule body as an expression of relational algebra, with variables for the names of columns."""

from __future__ import annotations

from collections.abc import Sequence

from godelpy.datalog.rules import Aggregate, Atom, External, Literal, Negated, Rule, variables_of
from godelpy.engine.ordering import Placed
from godelpy.explanation.notation import Notation, fold_name

#: The relation with no columns and one tuple.
_UNIT = "{()}"


def expression(rule: Rule, order: Sequence[Placed], delta: Atom | None, notation: Notation) -> str:
    """Joins group to the left. ``Δ`` marks the atom that reads only the last round's new tuples."""
    text = ""
    for placed in order:
        literal, own = placed.literal, variables_of(placed.literal)
        if isinstance(literal, Negated):
            text = f"{text or _UNIT} ▷ {notation.atom(literal.atom)}"
        elif isinstance(literal, (Atom, Aggregate, External)):
            operand = "Δ" * (literal is delta) + _operand(literal, notation)
            text = f"{text} {'×' if placed.bound.isdisjoint(own) else '⋈'} {operand}" if text else operand
        else:
            text = f"{'σ' if placed.bound.issuperset(own) else 'ε'}[{notation.literal(literal)}]({text or _UNIT})"
    return f"π[{notation.terms(rule.head.args)}]({text or _UNIT})"


def _operand(literal: Literal, notation: Notation) -> str:
    if not isinstance(literal, Aggregate):
        return notation.literal(literal)
    keys, result, template = (notation.terms(terms) for terms in (literal.free, [literal.result], [literal.template]))
    grouping = f"{keys}; " if keys else ""
    return f"γ[{grouping}{result} = {fold_name(literal.function)}({template})]({notation.atom(literal.atom)})"
