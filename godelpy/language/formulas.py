"""Formulas as they were written, with every symbol resolved."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TypeAlias

from godelpy.language.builtin import TRUE
from godelpy.language.nodes import node
from godelpy.language.source import NOWHERE, Span
from godelpy.language.symbols import Symbol
from godelpy.language.terms import SetOf, Term, Var, open_subterms

#: The label that all bars of a predicate share.
BAR = -1


@node
class Atom:
    """``domain`` is the base or constructor that heads the type of the last argument, if one does."""

    symbol: Symbol
    args: tuple[Term, ...] = ()
    span: Span = NOWHERE
    domain: Symbol | None = None


@node
class Range:
    """``low =< term =< high``, with ``<`` where it is strict."""

    low: Term
    term: Term
    high: Term
    low_strict: bool = False
    high_strict: bool = False
    span: Span = NOWHERE


@node
class And:
    parts: tuple[Formula, ...]
    span: Span = NOWHERE


@node
class Or:
    parts: tuple[Formula, ...]
    span: Span = NOWHERE


@node
class Not:
    body: Formula
    span: Span = NOWHERE


@node
class Some:
    variables: tuple[Var, ...]
    body: Formula
    span: Span = NOWHERE


@node
class All:
    variables: tuple[Var, ...]
    body: Formula
    span: Span = NOWHERE


@node
class Implies:
    condition: Formula
    conclusion: Formula
    span: Span = NOWHERE


@node
class Iff:
    left: Formula
    right: Formula
    span: Span = NOWHERE


@node
class If:
    """``IF SOME [variables] condition THEN then ELSE otherwise``; plain without variables."""

    variables: tuple[Var, ...]
    condition: Formula
    then: Formula
    otherwise: Formula
    span: Span = NOWHERE


@node
class Commit:
    """``{body}_label``. The label is ``BAR`` for a bar, and None for one of its own."""

    body: Formula
    label: int | None
    span: Span = NOWHERE


Formula: TypeAlias = Atom | Range | And | Or | Not | Some | All | Implies | Iff | If | Commit

TRUTH = Atom(TRUE)


def terms_of(formula: Formula) -> tuple[Term, ...]:
    match formula:
        case Atom():
            return formula.args
        case Range():
            return formula.low, formula.term, formula.high
    return ()


def parts_of(formula: Formula) -> tuple[Formula, ...]:
    match formula:
        case And() | Or():
            return formula.parts
        case Not() | Some() | All() | Commit():
            return (formula.body,)
        case Implies():
            return formula.condition, formula.conclusion
        case Iff():
            return formula.left, formula.right
        case If():
            return formula.condition, formula.then, formula.otherwise
    return ()


def subformulas(formula: Formula) -> Iterator[Formula]:
    """The formula and all within it, the bodies of intensional sets included."""
    stack = [formula]
    while stack:
        formula = stack.pop()
        yield formula
        stack += parts_of(formula)[::-1]
        terms = list(terms_of(formula))
        while terms:
            for term in open_subterms([terms.pop()]):
                if isinstance(term, SetOf):
                    stack.append(term.body)
                    terms.append(term.template)


def free_variables(subject: Formula | SetOf) -> list[Var]:
    """The named variables that no quantifier or set in ``subject`` binds, in order of appearance."""
    found: dict[Var, None] = {}
    bound: set[Var] = set()  # each quantifier has variables of its own, so one set serves

    def in_terms(terms: tuple[Term, ...]) -> None:
        for term in open_subterms(terms):
            if isinstance(term, SetOf):
                bound.update(term.variables)
                in_terms((term.template,))
                in_formula(term.body)
            elif isinstance(term, Var) and not term.anonymous:
                found[term] = None

    def in_formula(formula: Formula) -> None:
        if isinstance(formula, (Some, All, If)):
            bound.update(formula.variables)
        in_terms(terms_of(formula))
        for part in parts_of(formula):
            in_formula(part)

    if isinstance(subject, SetOf):
        in_terms((subject,))
    else:
        in_formula(subject)
    return [variable for variable in found if variable not in bound]
