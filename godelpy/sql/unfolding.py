"""Shortens a set of rules for reading, by writing out the relations that have a single rule."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace

from godelpy.datalog.rules import Atom, Literal, Predicate, Rule, Test, atom_of, variables_in
from godelpy.datalog.safety import arrange
from godelpy.language.terms import Term, Var, substitute


def unfolded(rules: list[Rule], wanted: Callable[[Predicate], bool]) -> list[Rule]:
    """Replaces the positive atoms of each ``wanted`` relation that one rule of atoms and tests defines."""
    for relation in filter(wanted, dict.fromkeys(rule.head.predicate for rule in rules)):
        definition, *others = [rule for rule in rules if rule.head.predicate is relation]
        simple = all(isinstance(literal, (Atom, Test)) for literal in definition.body)
        if simple and not others and not _uses(definition, relation):
            rules = [_unfold(rule, definition) if _uses(rule, relation) else rule for rule in rules]
    return rules


def _uses(rule: Rule, relation: Predicate) -> bool:
    return any(atom and atom.predicate is relation for atom in map(atom_of, rule.body))


def _unfold(rule: Rule, definition: Rule) -> Rule:
    body: list[Literal] = []
    for literal in rule.body:
        if not isinstance(literal, Atom) or literal.predicate is not definition.head.predicate:
            body.append(literal)
            continue
        names: dict[Var, Term] = {}
        for formal, actual in zip(definition.head.args, literal.args, strict=True):
            if isinstance(formal, Var) and formal not in names:
                names[formal] = actual
            elif (known := substitute(formal, names)) != actual:
                body.append(Test("=", actual, known, literal.span))
        names = {variable: variable.renamed() for variable in variables_in(definition.body)} | names
        body += [_renamed(part, names) for part in definition.body]
    return Rule(rule.head, tuple(arrange(body, set(), lambda *_: True)[0]), rule.span)


def _renamed(literal: Literal, names: Mapping[Var, Term]) -> Literal:
    if isinstance(literal, Test):
        return replace(literal, left=substitute(literal.left, names), right=substitute(literal.right, names))
    assert isinstance(literal, Atom)
    return replace(literal, args=tuple(substitute(arg, names) for arg in literal.args))  # type: ignore[misc]
