"""Statements and goals to normal form (see language/literals.py).

``ALL`` and the implications give way to negations and conditionals, in the manner of Lloyd and
Topor, and each evaluated term becomes a new variable and an equation.
"""

from __future__ import annotations

from collections.abc import Sequence

from godelpy.language import builtin
from godelpy.language import formulas as f
from godelpy.language.arithmetic import apply
from godelpy.language.errors import EvaluationError, LimitExceeded
from godelpy.language.limits import Limits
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
    Origin,
    Pruned,
    Unify,
)
from godelpy.language.modules import Fact, Goal, Statement
from godelpy.language.nesting import deep_recursion
from godelpy.language.source import Span
from godelpy.language.symbols import Applied, Symbol
from godelpy.language.terms import SetOf, Struct, Term, Var, is_evaluated, is_value, open_subterms, rebuild, variables

_DOMAINS = {
    "Integers": builtin.INTEGER, "Rationals": builtin.RATIONAL, "Floats": builtin.FLOAT,
    "Strings": builtin.STRING, "Sets": builtin.SET,
}  # fmt: skip
#: A power with more bits than this is left for run time, where the limits apply.
_LARGEST_FOLDED_BITS = 4096
_FOLDING_LIMITS = Limits(memory=1)


@deep_recursion
def normalise(statement: Statement | Fact) -> Clause:
    if isinstance(statement, Fact):
        return Clause(statement.args, (), statement.span)
    normaliser, body = _Normaliser(), list[Literal]()
    head = tuple([normaliser.free_term(arg, body, statement.head.span) for arg in statement.head.args])
    normaliser.holds(statement.body, body)
    return Clause(head, tuple(body), statement.span)


@deep_recursion
def normalise_goal(goal: Goal) -> Clause:
    """A clause whose head is the goal's free variables."""
    return Clause(goal.variables, _Normaliser().body(goal.body), goal.span)


def fold(term: Term) -> Term:
    """The term with its ground evaluated subterms computed, except those that are costly or in error."""
    return rebuild(term, lambda leaf: leaf, _folded)


def _folded(symbol: Symbol, args: tuple[Term, ...]) -> Term:
    if symbol.evaluated and all(map(is_value, args)) and not _is_costly(symbol, args):
        try:
            return apply(symbol, args, _FOLDING_LIMITS)  # type: ignore[arg-type]
        except (EvaluationError, LimitExceeded):
            pass
    return Struct(symbol, args)


def _is_costly(symbol: Symbol, args: Sequence[Term]) -> bool:
    if symbol.name != "^" or not isinstance(args[1], int):
        return False
    size = max(getattr(args[0], part, 0).bit_length() for part in ("numerator", "denominator"))
    return size * abs(args[1]) > _LARGEST_FOLDED_BITS


class _Normaliser:
    """Methods that take ``out`` append literals to it."""

    def __init__(self) -> None:
        # Quantified variables get a new identity on each visit, since `<->` visits its parts twice.
        self.renaming: dict[Var, Var] = {}

    def body(self, formula: f.Formula, negated: bool = False) -> Body:
        out: list[Literal] = []
        (self.fails if negated else self.holds)(formula, out)
        return tuple(out)

    def holds(self, formula: f.Formula, out: list[Literal]) -> None:
        span = formula.span
        match formula:
            case f.Atom():
                self._atom(formula, out)
            case f.Range():
                low, term, high = [self.free_term(term, out, span) for term in f.terms_of(formula)]
                out.append(Between(low, term, high, formula.low_strict, formula.high_strict, span))
            case f.And():
                for part in formula.parts:
                    self.holds(part, out)
            case f.Or():
                out.append(Choice(tuple([self.body(part) for part in formula.parts]), span))
            case f.Some():
                self._rename(formula.variables)
                self.holds(formula.body, out)
            case f.Not():
                out.append(Negation(self.body(formula.body), *self._waiting(formula, formula), span))
            case f.All():
                self._rename(formula.variables)
                out.append(Negation(self.body(formula.body, negated=True), *self._waiting(formula, formula), span))
            case f.Implies():
                self._conditional(f.If((), formula.condition, formula.conclusion, f.TRUTH, span), formula, out)
            case f.Iff():
                self._conditional(f.If((), formula.left, formula.right, f.TRUTH, span), formula, out)
                self._conditional(f.If((), formula.right, formula.left, f.TRUTH, span), formula, out)
            case f.If():
                self._conditional(formula, formula, out)
            case f.Commit():
                out.append(Pruned(self.body(formula.body), formula.label, span))

    def fails(self, formula: f.Formula, out: list[Literal]) -> None:
        """The negation of a formula, pushed inward so that what it denies can generate."""
        span = formula.span
        match formula:
            case f.Not():
                self.holds(formula.body, out)
            case f.Atom(symbol=builtin.UNEQUAL):
                self._atom(f.Atom(builtin.EQUAL, formula.args, span, formula.domain), out)
            case f.And():
                out.append(Choice(tuple([self.body(part, negated=True) for part in formula.parts]), span))
            case f.Or():
                for part in formula.parts:
                    self.fails(part, out)
            case f.All():
                self._rename(formula.variables)
                self.fails(formula.body, out)
            case f.Implies():
                self.holds(formula.condition, out)
                self.fails(formula.conclusion, out)
            case f.If(variables=()) if formula.otherwise is f.TRUTH:
                self.fails(f.Implies(formula.condition, formula.then, span), out)
            case f.Iff():
                both = f.Implies(formula.left, formula.right, span), f.Implies(formula.right, formula.left, span)
                self.fails(f.And(both, span), out)
            case _:
                self.holds(f.Not(formula, span), out)

    def _rename(self, quantified: Sequence[Var]) -> None:
        for variable in quantified:
            self.renaming[variable] = variable.renamed()

    def _waiting(self, awaited: f.Formula | SetOf, written: f.Formula | SetOf) -> tuple[tuple[Var, ...], Origin]:
        renaming = {variable: self.renaming.get(variable, variable) for variable in f.free_variables(written)}
        free = renaming if awaited is written else [v for v in f.free_variables(awaited) if v in renaming]
        return tuple([renaming[variable] for variable in free]), Origin(written, renaming)

    def _conditional(self, formula: f.If, written: f.Formula, out: list[Literal]) -> None:
        self._rename(formula.variables)
        condition, then, otherwise = [self.body(part) for part in f.parts_of(formula)]
        waiting = self._waiting(formula.condition, written)
        out.append(Conditional(condition, then, otherwise, bool(formula.variables), *waiting, formula.span))

    def _atom(self, atom: f.Atom, out: list[Literal]) -> None:
        symbol, span = atom.symbol, atom.span
        self._rename([variable for variable in variables(*atom.args) if variable.anonymous])
        if symbol is builtin.TRUE:
            return
        if symbol is builtin.FALSE:
            out.append(Choice((), span))
        elif symbol is builtin.EQUAL:
            self._equation(fold(atom.args[0]), fold(atom.args[1]), atom, out)
        elif symbol is builtin.UNEQUAL:
            self._disequation(fold(atom.args[0]), fold(atom.args[1]), atom, out)
        elif builtin.is_comparison(symbol):
            self._constraint(symbol.name, fold(atom.args[0]), fold(atom.args[1]), _DOMAINS[symbol.module], span, out)
        else:
            args = tuple([self.free_term(arg, out, span) for arg in atom.args])
            is_range = symbol is builtin.INTERVAL
            out.append(
                Between(args[0], args[1], args[2], False, False, span)
                if is_range
                else Call(symbol, args, span, atom.domain)
            )

    def _equation(self, left: Term, right: Term, atom: f.Atom, out: list[Literal]) -> None:
        swapped = _is_operation(left) and not _is_operation(right)
        if swapped:
            left, right = right, left
        if not isinstance(right, Struct) or not right.symbol.evaluated:
            sides = self.free_term(left, out, atom.span), self.free_term(right, out, atom.span)
            out.append(Unify(*sides, atom.span, atom.domain))
            return
        domain = _DOMAINS[right.symbol.module]
        numeric = domain in (builtin.INTEGER, builtin.RATIONAL)
        left = self._operand(left, domain, out, atom.span) if numeric else self.free_term(left, out, atom.span)
        out.append(Constraint("=", left, self._operand(right, domain, out, atom.span), domain, atom.span, swapped))

    def _disequation(self, left: Term, right: Term, atom: f.Atom, out: list[Literal]) -> None:
        span = atom.span
        anonymous = [variable for variable in variables(left, right) if variable.anonymous]
        evaluated = [term for term in open_subterms((left, right)) if is_evaluated(term)]
        if anonymous and any(variable.anonymous for variable in variables(*evaluated)):
            equation = f.Atom(builtin.EQUAL, atom.args, span, atom.domain)
            out.append(Negation(self.body(equation), *self._waiting(atom, atom), span))
        elif not anonymous and (atom.domain is builtin.RATIONAL or (atom.domain is builtin.INTEGER and evaluated)):
            self._constraint("~=", left, right, atom.domain, span, out)
        else:
            sides = self.free_term(left, out, span), self.free_term(right, out, span)
            out.append(Differ(*sides, tuple([self.renaming[v] for v in anonymous]), span, atom.domain))

    def _constraint(
        self, relation: str, left: Term, right: Term, domain: Symbol, span: Span, out: list[Literal]
    ) -> None:
        sides = self._operand(left, domain, out, span), self._operand(right, domain, out, span)
        out.append(Constraint(relation, *sides, domain, span))

    def _operand(self, term: Term, domain: Symbol, out: list[Literal], span: Span) -> Term:
        """A term in which the functions of ``domain`` stay, down from the top, and all others are named."""
        if not isinstance(term, Struct) or not term.symbol.evaluated or _DOMAINS[term.symbol.module] is not domain:
            return self._named(term, out, span)
        if term.symbol is builtin.INC:
            elements = [self._named(element, out, span) for element in term.args[:-1]]
            return Struct(term.symbol, (*elements, self._operand(term.args[-1], domain, out, span)))
        return Struct(term.symbol, tuple([self._operand(arg, domain, out, span) for arg in term.args]))

    def free_term(self, term: Term, out: list[Literal], span: Span) -> Term:
        """The term with a new variable for each evaluated subterm, whose equation goes to ``out``."""
        return self._named(fold(term), out, span)

    def _named(self, term: Term, out: list[Literal], span: Span) -> Term:
        if isinstance(term, Var):
            return self.renaming.get(term, term)
        if isinstance(term, SetOf):
            return self._collect(term, out)
        if not isinstance(term, Struct) or term.ground:
            return term
        if term.symbol.evaluated:
            domain = _DOMAINS[term.symbol.module]
            result = Var("_", span, Applied(domain) if not domain.arity else None)
            out.append(Constraint("=", result, self._operand(term, domain, out, span), domain, span))
            return result
        # A list's spine is followed by a loop; everything else is within the limit on nesting.
        spine: list[tuple[Symbol, list[Term]]] = []
        while isinstance(term, Struct) and not term.ground and not term.symbol.evaluated:
            spine.append((term.symbol, [self._named(arg, out, span) for arg in term.args[:-1]]))
            term = term.args[-1]
        term = self._named(term, out, span)
        for symbol, leading in reversed(spine):
            term = Struct(symbol, (*leading, term))
        return term

    def _collect(self, term: SetOf, out: list[Literal]) -> Var:
        self._rename([*term.variables, *[v for v in variables(term.template) if v.anonymous]])
        body: list[Literal] = []
        self.holds(term.body, body)
        template = self.free_term(term.template, body, term.span)
        result = Var("_", term.span)
        out.append(Collect(result, template, tuple(body), *self._waiting(term, term), term.span))
        return result


def _is_operation(term: Term) -> bool:
    return isinstance(term, Struct) and term.symbol.evaluated
