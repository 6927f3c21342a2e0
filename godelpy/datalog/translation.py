"""From clauses in normal form to Datalog rules, in the manner of Lloyd and Topor.

Disjunctions and conditionals multiply out into several rules. A negated formula that is not an
atom, and the body of an intensional set, become helper predicates over their free variables.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence

from godelpy.datalog.rules import Aggregate, Argument, Atom, External, Literal, Negated, OnSet, Predicate, Rule, Test
from godelpy.language import literals as source
from godelpy.language.builtin import FLOAT
from godelpy.language.source import Span
from godelpy.language.symbols import Symbol
from godelpy.language.terms import Struct, Term, Var, is_value, open_subterms, variables

#: A statement that would multiply out into more rules than this gets helpers for its disjunctions.
_MOST_RULES = 16

_Bodies = list[list[Literal]]


def set_function(call: source.Call) -> str | None:
    """The name that rules give to a call of ``In``, ``Size`` or an aggregate; None for any other call."""
    symbol = call.symbol
    if symbol.module == "Aggregates":
        return symbol.name + ("/Float" if call.domain is FLOAT and symbol.name in ("Total", "Mean") else "")
    return symbol.name if symbol.module == "Sets" and symbol.name in ("In", "Size") else None


class Translator:
    """Adds rules to ``target``. ``predicate_of`` gives None for a predicate that must be called top-down."""

    def __init__(self, target: Predicate, predicate_of: Callable[[Symbol], Predicate | None]) -> None:
        self.target = target
        self.predicate_of = predicate_of
        self.helpers: list[Predicate] = []
        self._occurrences: Counter[Var] = Counter()

    def add(self, clause: source.Clause) -> None:
        self._span = clause.span
        self._occurrences = _count([*clause.head, *_terms(clause.body)])
        # Values that the head computes are computed last, when the body has had its say on the inputs.
        computed = 0
        while computed < len(clause.body) and _computes_for(clause.body[computed], clause.head):
            computed += 1
        self._rules(self.target, clause.head, (*clause.body[computed:], *clause.body[:computed]))

    def _rules(self, predicate: Predicate, head: Sequence[Term], body: source.Body) -> None:
        start: list[Literal] = []
        atom = Atom(predicate, self._arguments(head, start, self._span), self._span)
        predicate.rules += [Rule(atom, (*start, *rest), self._span) for rest in self._bodies(body)]

    def _helper(self, kind: str, head: Sequence[Var], body: source.Body, span: Span) -> Atom:
        target = self.target
        name = f"{target.name if target.name[0].isalpha() else 'Op'}_{kind}{len(self.helpers) + 1}"
        helper = Predicate(name, len(head), target.owner, helper=True, finite=target.finite)
        self.helpers.append(helper)
        self._rules(helper, head, body)
        return Atom(helper, tuple(head), span)

    def _arguments(self, terms: Sequence[Term], out: list[Literal], span: Span) -> tuple[Argument, ...]:
        """Name each term that is neither a variable nor a value."""
        args: list[Argument] = []
        for term in terms:
            if isinstance(term, Struct) and not term.ground:
                out.append(Test("=", named := Var("_", span), term, span))
                args.append(named)
            else:
                args.append(term)  # type: ignore[arg-type]
        return tuple(args)

    def _bodies(self, body: source.Body) -> _Bodies:
        bodies: _Bodies = [[]]
        folds = self._folds(body)
        for literal in body:
            if literal in folds.values():
                continue
            alternatives = (
                self._collect(literal, folds.get(literal))
                if isinstance(literal, source.Collect)
                else self._literal(literal)
            )
            if len(alternatives) > 1 and len(bodies) > 1 and len(bodies) * len(alternatives) > _MOST_RULES:
                inside = _count(_terms((literal,)))
                shared = [variable for variable, count in inside.items() if count < self._occurrences[variable]]
                alternatives = [[self._helper("or", shared, (literal,), literal.span)]]
            if len(alternatives) == 1:
                for start in bodies:
                    start += alternatives[0]
            else:
                bodies = [[*start, *rest] for start in bodies for rest in alternatives]
        return bodies

    def _folds(self, body: source.Body) -> dict[source.Literal, source.Call]:
        """For each intensional set that is only counted or aggregated, the call that does so."""
        calls = {
            c.args[0]: c
            for c in body
            if isinstance(c, source.Call) and set_function(c) not in (None, "In") and isinstance(c.args[0], Var)
        }
        collects = [literal for literal in body if isinstance(literal, source.Collect)]
        return {c: calls[c.result] for c in collects if c.result in calls and self._occurrences[c.result] == 2}

    def _literal(self, literal: source.Literal) -> _Bodies:
        span = literal.span
        match literal:
            case source.Call():
                out: list[Literal] = []
                args = self._arguments(literal.args, out, span)
                if function := set_function(literal):
                    return [[*out, OnSet(function, *(args[::-1] if function == "In" else args), span)]]  # type: ignore[call-arg, arg-type]
                predicate = self.predicate_of(literal.symbol)
                return [[*out, Atom(predicate, args, span) if predicate else External(literal, args, span)]]
            case source.Unify():
                return [self._equations(literal.left, literal.right, span)]
            case source.Differ() if literal.universal:
                free = tuple(v for v in variables(literal.left, literal.right) if v not in literal.universal)
                return [[self._negated((source.Unify(literal.left, literal.right, span),), free, span)]]
            case source.Differ():
                return [[Test("~=", literal.left, literal.right, span)]]
            case source.Constraint():
                return [[Test(literal.relation, literal.left, literal.right, span)]]
            case source.Between():
                return [[literal]]
            case source.Choice():
                return [body for branch in literal.branches for body in self._bodies(branch)]
            case source.Negation():
                return [[self._negated(literal.body, literal.free, span)]]
            case source.Conditional():
                return self._conditional(literal)
        raise AssertionError("a commit is never evaluated bottom-up")

    def _conditional(self, literal: source.Conditional) -> _Bodies:
        refuted = self._negated(literal.condition, literal.free, literal.span)
        shared = _count(_terms(literal.condition)).keys() & _count(_terms(literal.then)).keys()
        disjunctive = any(isinstance(inner, source.Choice) for inner in source.walk(literal.condition))
        if disjunctive and isinstance(refuted, Negated) and shared <= set(literal.free):
            # Such a condition stops at its first answer, so its branches must not become rules of their own.
            holding: _Bodies = [[refuted.atom, *body] for body in self._bodies(literal.then)]
        else:
            holding = self._bodies((*literal.condition, *literal.then))
        return [*holding, *([refuted, *body] for body in self._bodies(literal.otherwise))]

    def _equations(self, left: Term, right: Term, span: Span) -> list[Literal]:
        """``[x|_] = [1|t]`` binds x though neither side is known, so like functors are taken apart."""
        equations: list[Literal] = []
        pairs = [(left, right)]
        while pairs:
            left, right = pairs.pop()
            if (
                isinstance(left, Struct)
                and isinstance(right, Struct)
                and left.symbol is right.symbol
                and not (is_value(left) or is_value(right))
            ):
                pairs += zip(left.args[::-1], right.args[::-1], strict=True)
            else:
                equations.append(Test("=", left, right, span))
        return equations

    def _plain_atom(self, body: source.Body, may_repeat: Sequence[Var]) -> Atom | None:
        """The body's atom, if it is just one atom in which only the given variables repeat."""
        call = body[0] if len(body) == 1 else None
        if not isinstance(call, source.Call) or any(isinstance(arg, Struct) and not arg.ground for arg in call.args):
            return None
        predicate = None if set_function(call) else self.predicate_of(call.symbol)
        if predicate is None or any(count > 1 and v not in may_repeat for v, count in _count(call.args).items()):
            return None
        return Atom(predicate, call.args, call.span)  # type: ignore[arg-type]

    def _negated(self, body: source.Body, free: tuple[Var, ...], span: Span) -> Literal:
        only = body[0] if len(body) == 1 else None
        if isinstance(only, (source.Unify, source.Differ, source.Constraint)) and set(
            variables(only.left, only.right)
        ) == set(free):
            relation = (
                only.relation
                if isinstance(only, source.Constraint)
                else "="
                if isinstance(only, source.Unify)
                else "~="
            )
            return Test(_OPPOSITES[relation], only.left, only.right, span)
        return Negated(self._plain_atom(body, free) or self._helper("not", free, body, span), free, span)

    def _collect(self, literal: source.Collect, fold: source.Call | None) -> _Bodies:
        out: list[Literal] = []
        result = self._arguments(fold.args[1:], out, fold.span)[0] if fold else literal.result
        columns = variables(*literal.free, literal.template)
        atom = self._plain_atom(literal.body, ())
        if atom is None or set(variables(*atom.args)) != set(columns):
            atom = self._helper("set", columns, literal.body, literal.span)
        function = (fold and set_function(fold)) or "Set"
        return [
            [
                Aggregate(function, result, literal.template, atom, literal.free, fold.span if fold else literal.span),
                *out,
            ]
        ]


_OPPOSITES = {"=": "~=", "~=": "=", "<": ">=", ">=": "<", ">": "=<", "=<": ">"}


def _terms(body: source.Body) -> list[Term]:
    return [term for literal in source.walk(body) for term in source.own_terms(literal)]


def _count(terms: Sequence[Term]) -> Counter[Var]:
    return Counter(term for term in open_subterms(terms) if isinstance(term, Var))


def _computes_for(literal: source.Literal, head: Sequence[Term]) -> bool:
    return (
        isinstance(literal, source.Constraint)
        and isinstance(literal.left, Var)
        and literal.left.name == "_"
        and literal.left in variables(*head)
    )
