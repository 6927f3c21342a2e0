"""Substitution, scope and commit labels in bodies that are in normal form."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace

from godelpy.language.literals import (
    Between,
    Body,
    Call,
    Choice,
    Clause,
    Collect,
    Conditional,
    Constraint,
    Differ,
    Literal,
    Negation,
    Pruned,
    Unify,
    bodies,
    body_variables,
    own_terms,
    walk,
)
from godelpy.language.source import NOWHERE
from godelpy.language.terms import Term, Var, substitute, variables

Bindings = Mapping[Var, Term]

FALSE = Choice((), NOWHERE)


def is_false(body: Body) -> bool:
    return len(body) == 1 and isinstance(body[0], Choice) and not body[0].branches


def all_substituted(terms: Iterable[Term], bindings: Bindings) -> tuple[Term, ...]:
    return tuple([substitute(term, bindings) for term in terms])


def substituted(body: Body, bindings: Bindings) -> Body:
    return tuple([new for literal in body for new in _substituted(literal, bindings)]) if bindings else body


def _substituted(literal: Literal, bindings: Bindings) -> Body:
    terms = all_substituted(own_terms(literal), bindings)
    inner = tuple([substituted(body, bindings) for body in bodies(literal)])

    def those(old: Iterable[Var]) -> tuple[Var, ...]:
        return tuple(variables(*all_substituted(old, bindings)))

    match literal:
        case Call():
            return (Call(literal.symbol, terms, literal.span, literal.domain),)
        case Unify() | Constraint():
            return (replace(literal, left=terms[0], right=terms[1]),)
        case Differ():
            return (replace(literal, left=terms[0], right=terms[1], universal=those(literal.universal)),)
        case Between():
            return (replace(literal, low=terms[0], term=terms[1], high=terms[2]),)
        case Choice():
            return (replace(literal, branches=inner),)
        case Pruned():
            return (replace(literal, body=inner[0]),)
        case Negation():
            return (replace(literal, body=inner[0], free=those(literal.free)),)
        case Conditional():
            free = those(literal.free)
            return (replace(literal, condition=inner[0], then=inner[1], otherwise=inner[2], free=free),)
        case Collect():
            result = terms[0] if isinstance(terms[0], Var) else Var("_")
            new = replace(literal, result=result, template=terms[1], body=inner[0], free=those(literal.free))
            return (new,) if result is terms[0] else (new, Unify(result, terms[0], literal.span))


def renamed(clause: Clause) -> Clause:
    apart = {v: v.renamed() for v in (*variables(*clause.head), *body_variables(clause.body))}
    return Clause(all_substituted(clause.head, apart), substituted(clause.body, apart), clause.span)


def outer_variables(body: Body) -> list[Var]:
    """The variables that are not local to a negation, condition, set or disequation within the body."""
    found: list[Var] = []
    for literal in body:
        match literal:
            case Differ():
                found += [v for v in variables(literal.left, literal.right) if v not in literal.universal]
            case Negation():
                found += literal.free
            case Collect():
                found += literal.result, *literal.free
            case Conditional():
                local = set(outer_variables(literal.condition))
                found += [*literal.free, *[v for v in outer_variables(literal.then) if v not in local]]
                found += outer_variables(literal.otherwise)
            case _:
                found += variables(*own_terms(literal))
                found += [v for inner in bodies(literal) for v in outer_variables(inner)]
    return list(dict.fromkeys(found))


def all_terms(clause: Clause) -> list[Term]:
    return [*clause.head, *[term for literal in walk(clause.body) for term in own_terms(literal)]]


def length(body: Body) -> int:
    return sum(1 for _ in walk(body))


def has_commit(body: Body) -> bool:
    return any(isinstance(literal, Pruned) for literal in body)


def without_commits(body: Body) -> Body:
    return tuple([new for x in body for new in (without_commits(x.body) if isinstance(x, Pruned) else (x,))])


def leaves_no_alternative(literal: object) -> bool:
    return isinstance(literal, (Unify, Differ))


def relabelled(clauses: Sequence[Clause], fresh: Callable[[], int]) -> list[Clause]:
    """The statements of one call, with new labels.

    A label that stands only once ties nothing together, and is dropped; so then is a commit that
    has nothing to prune.
    """
    commits = [x for clause in clauses if has_commit(clause.body) for x in walk(clause.body)]
    counts = Counter(x.label for x in commits if isinstance(x, Pruned))
    labels = {label: fresh() for label, count in counts.items() if label is not None and count > 1}

    def visit(body: Body) -> Body:
        out: list[Literal] = []
        for literal in body:
            if not isinstance(literal, Pruned):
                out.append(literal)
                continue
            inner = visit(literal.body)
            label = None if literal.label is None else labels.get(literal.label)
            idle = label is None and (is_false(inner) or all(map(leaves_no_alternative, inner)))
            out += inner if idle else (Pruned(inner, label, literal.span),)
        return tuple(out)

    return [replace(clause, body=visit(clause.body)) if counts else clause for clause in clauses]
