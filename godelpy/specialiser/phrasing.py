"""Normal form back to formulas as a person would write them, with names for their variables."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from itertools import chain, count

from godelpy.language import formulas as f
from godelpy.language.builtin import EQUAL, FALSE, UNEQUAL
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
    own_terms,
    walk,
)
from godelpy.language.symbols import Symbol
from godelpy.language.terms import SetOf, Struct, Term, Var, is_evaluated, open_subterms, variables
from godelpy.specialiser.bodies import all_terms, outer_variables, substituted

_SUM_LIKE = ("Total", "Mean")


class Names:
    """Names for the variables of one item: the user's where there is one, numbered apart.

    A variable that stands only once is ``_``, unless it is among the ``significant``.
    """

    def __init__(self, terms: Iterable[Term], significant: Iterable[Var] = ()) -> None:
        self.uses = Counter(term for term in open_subterms(terms) if isinstance(term, Var))
        self.significant = set(significant)
        self._names: dict[Var, str] = {}
        self._taken: set[str] = set()

    def is_named(self, variable: Var) -> bool:
        return self.uses[variable] > 1 or variable in self.significant

    def __call__(self, variable: Var) -> str:
        if not self.is_named(variable):
            return "_"
        if variable not in self._names:
            wanted = variable.name.lstrip("_")
            wanted = wanted if wanted[:1].islower() else "v"
            stem = wanted.rstrip("0123456789")
            name = next(n for n in chain([wanted], (f"{stem}{n}" for n in count(1))) if n not in self._taken)
            self._names[variable] = name
            self._taken.add(name)
        return self._names[variable]


def typed_terms(literal: Literal) -> tuple[Symbol, list[Term]] | None:
    """The system type on which a literal's meaning depends, and its terms that have that type."""
    if isinstance(literal, Call) and literal.symbol.module == "Aggregates" and literal.symbol.name in _SUM_LIKE:
        return (literal.domain, [literal.args[-1]]) if literal.domain else None
    if not isinstance(literal, Constraint):
        return None
    found, stack = [], [literal.left, literal.right]
    while stack:
        term = stack.pop()
        if isinstance(term, Var):
            found.append(term)
        elif isinstance(term, Struct) and term.symbol.evaluated:
            pairs = zip(term.args[::-1], term.symbol.arg_types[::-1], strict=False)
            stack += [arg for arg, type_ in pairs if type_ == term.symbol.result]
    return literal.domain, [*found[-1:]]


class Phrasing:
    """``witness``, if given, supplies predicates that state the types which the text would leave open."""

    def __init__(self, clause: Clause, witness: Callable[[Symbol], Symbol] | None) -> None:
        self.witness = witness
        significant = [v for literal in walk(clause.body) for v in _significant(literal)]
        self.names = names = Names(all_terms(clause), significant)
        # These could not be written `_`, which would be local to its atom, and alone would draw a warning.
        lone = [v for v in outer_variables(clause.body) if names.uses[v] == 1 and v in names.significant]
        self.parts = [*[_mention(variable) for variable in lone], *self._parts(clause.body)]

    def _formula(self, body: Body) -> f.Formula:
        return _conjunction(self._parts(body))

    def _parts(self, body: Body) -> list[f.Formula]:
        body = body if self.witness else self._with_terms_restored(body)
        stated = dict.fromkeys((typed[0], t) for typed in map(typed_terms, body) if typed for t in typed[1])
        parts: list[f.Formula] = []
        if self.witness:
            self.names.significant.update(variables(*[term for _, term in stated]))
            parts += [f.Atom(self.witness(domain), (term,)) for domain, term in stated]
        return parts + [self._literal(literal) for literal in body]

    def _with_terms_restored(self, body: Body) -> Body:
        """``v = n-1 & P(v)`` as ``P(n-1)`` again, where that has the same normal form."""
        out: list[Literal] = []
        for literal in body:
            if isinstance(literal, (Call, Between)):
                for variable in variables(*own_terms(literal))[::-1]:
                    if out and isinstance(last := out[-1], Constraint) and self._only_names(last, variable):
                        out.pop()
                        (literal,) = substituted((literal,), {variable: last.right})
            out.append(literal)
        return tuple(out)

    def _only_names(self, equation: Constraint, variable: Var) -> bool:
        temporary = variable.anonymous and self.names.uses[variable] == 2
        return temporary and equation.relation == "=" and equation.left is variable and is_evaluated(equation.right)

    def _literal(self, literal: Literal) -> f.Formula:
        match literal:
            case Call():
                return f.Atom(literal.symbol, literal.args)
            case Unify() | Differ():
                return f.Atom(EQUAL if isinstance(literal, Unify) else UNEQUAL, own_terms(literal))
            case Constraint():
                return f.Atom(replace(EQUAL, name=literal.relation), own_terms(literal))
            case Between():
                return f.Range(literal.low, literal.term, literal.high, literal.low_strict, literal.high_strict)
            case Choice():
                return f.Or(tuple(map(self._formula, literal.branches))) if literal.branches else f.Atom(FALSE)
            case Pruned():
                return f.Commit(self._formula(literal.body), literal.label)
            case Negation():
                return f.Not(self._quantified(literal.body, literal.free))
            case Collect():
                local = variables(literal.template)
                body = self._quantified(literal.body, [*literal.free, *local])
                return f.Atom(EQUAL, (literal.result, SetOf(tuple(local), literal.template, body)))
            case Conditional():
                return self._conditional(literal)

    def _locals(self, body: Body, outer: Sequence[Var]) -> tuple[Var, ...]:
        return tuple([v for v in outer_variables(body) if v not in outer and self.names.is_named(v)])

    def _quantified(self, body: Body, outer: Sequence[Var]) -> f.Formula:
        formula = self._formula(body)
        local = self._locals(body, outer)
        return f.Some(local, formula) if local else formula

    def _conditional(self, literal: Conditional) -> f.Formula:
        then, otherwise = self._formula(literal.then), self._formula(literal.otherwise)
        if not literal.every:
            return f.If((), self._quantified(literal.condition, literal.free), then, otherwise)
        parts = self._parts(literal.condition)
        local = self._locals(literal.condition, literal.free)
        if not local and not all(isinstance(x, (Unify, Differ)) for x in literal.condition):
            # Only a quantifier makes THEN run once for each answer.
            local = (Var("_"),)
            self.names.significant.update(local)
            parts.insert(0, _mention(*local))
        return f.If(local, _conjunction(parts), then, otherwise)


def _significant(literal: Literal) -> Sequence[Var]:
    """The variables that would mean something else if written ``_``."""
    match literal:
        case Collect():
            return literal.free
        case Differ() | Constraint(relation="~=") | Negation():
            return outer_variables((literal,))
        case Conditional():
            return outer_variables(literal.condition) if literal.every else literal.free
    return ()


def _mention(variable: Var) -> f.Formula:
    return f.Atom(EQUAL, (variable, Var("_")))


def _conjunction(parts: Sequence[f.Formula]) -> f.Formula:
    return f.TRUTH if not parts else parts[0] if len(parts) == 1 else f.And(tuple(parts))
