"""Adornment: the patterns with which a component's predicates are called, by sideways information passing."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from godelpy.datalog.analysis import Analysis
from godelpy.datalog.rules import (
    Atom,
    Literal,
    Pattern,
    Predicate,
    Rule,
    Test,
    is_partial,
    pattern_of,
    recursive_atoms,
    variables_of,
)
from godelpy.datalog.safety import Preference, arrange, bound_by
from godelpy.language.terms import Var


class AdornedRule(NamedTuple):
    """``body`` is in the order that bindings pass, with each recursive atom's pattern and None for the rest."""

    rule: Rule
    pattern: Pattern
    body: list[tuple[Literal, Pattern | None]]


def adorn(analysis: Analysis, predicate: Predicate, pattern: Pattern, left_to_right: bool) -> Iterator[AdornedRule]:
    """Every rule under every pattern that the call leads to. The call must be safe."""
    calls = [(predicate, pattern)]
    for called, called_pattern in calls:
        for rule in called.rules:
            # Outside the fragment, the author's order may be what makes the rule end. It also decides errors.
            written = left_to_right or not called.finite or any(map(is_partial, rule.body))
            written = written or called in analysis.growth.order_matters
            order, _ = arrange(
                rule.body, bound_by(rule, called_pattern), analysis.safety, None if written else _bound_first(rule)
            )
            if written and called.finite:
                order = _anchors_hoisted(analysis, rule, order)
            bound, recursive = bound_by(rule, called_pattern), recursive_atoms(rule)
            body: list[tuple[Literal, Pattern | None]] = []
            for literal in order:
                if isinstance(literal, Atom) and literal in recursive:
                    body.append((literal, passed := pattern_of(literal.args, bound)))
                    if (literal.predicate, passed) not in calls:
                        calls.append((literal.predicate, passed))
                else:
                    body.append((literal, None))
                bound.update(variables_of(literal))
            yield AdornedRule(rule, called_pattern, body)


def _bound_first(rule: Rule) -> Preference:
    """Filters, then whatever follows on from a bound variable, with recursive calls as late as that allows."""
    recursive = recursive_atoms(rule)

    def rank(literal: Literal, bound: set[Var]) -> int:
        own = variables_of(literal)
        if isinstance(literal, Test) or (bound.issuperset(own) and literal not in recursive):
            return 0
        if not isinstance(literal, Atom):
            return 3
        reached = 1 if bound.intersection(own) or not own else 4 if any(pattern_of(literal.args, ())) else 6
        return reached + (literal in recursive)

    return rank


def _anchors_hoisted(analysis: Analysis, rule: Rule, order: list[Literal]) -> list[Literal]:
    """A computed value must meet the relation that confines it before a recursive call gets it, or calls never end."""
    anchors = [literal for literal in order if analysis.growth.is_anchor(literal, rule)]
    recursive = recursive_atoms(rule)
    computed: set[Var] = set()
    hoisted: list[Literal] = []
    for literal in order:
        if literal in recursive:
            hoisted += [a for a in anchors if a not in hoisted and computed.intersection(variables_of(a))]
        elif literal not in anchors and analysis.growth.may_compute(literal):
            computed.update(variables_of(literal))
        if literal not in hoisted:
            hoisted.append(literal)
    return hoisted
