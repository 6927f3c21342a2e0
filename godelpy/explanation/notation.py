"""Datalog rules, and instances of their literals, in Gödel syntax."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import count

from godelpy.datalog.rules import (
    Aggregate,
    Atom,
    External,
    Literal,
    Negated,
    OnSet,
    Predicate,
    Rule,
    Test,
    variables_of,
)
from godelpy.language import formulas as f
from godelpy.language.builtin import CONS, INC
from godelpy.language.literals import Between
from godelpy.language.printer import Printer
from godelpy.language.sets import SetValue
from godelpy.language.source import NOWHERE, Span
from godelpy.language.terms import Struct, Term, Value, Var, make_list, open_subterms, variables

#: A value is cut off after this many of its parts.
_MOST_PARTS = 40
_CUT = Var("...")


class Notation:
    """Writes the parts of one rule. Different variables get different names, and the user's keep theirs if they can."""

    def __init__(self, rule: Rule, values: Mapping[Var, Value] | None = None) -> None:
        self._names: dict[Var, str] = {_CUT: _CUT.name}
        self._values = {variable: abridged(value) for variable, value in (values or {}).items()}
        self.printer = Printer(self._names.__getitem__, bindings=self._values)
        self._name_variables(rule)

    def _name_variables(self, rule: Rule) -> list[Var]:
        """Returns those that are given a name."""
        uses = occurrences([rule.head, *rule.body])
        unmatched = {v for x in rule.body if isinstance(x, Negated) for v in variables(*x.atom.args) if v not in x.free}
        new = [v for v in uses if v not in self._names and v not in self._values]
        self._names |= {v: "_" for v in new if v in unmatched or (v.anonymous and uses[v] == 1)}
        named = [v for v in new if v not in self._names]
        taken, written = set(self._names.values()), {v.name for v in named}
        for variable in sorted(named, key=lambda v: v.span is NOWHERE):
            name, stem = variable.name, "v" if variable.anonymous else f"{variable.name}_"
            if variable.anonymous or name in taken:
                name = next(f"{stem}{n}" for n in count(1) if f"{stem}{n}" not in taken | written)
            taken.add(name)
            self._names[variable] = name
        return named

    def terms(self, terms: Iterable[Term]) -> str:
        return ",".join([self.printer.term(term) for term in terms])

    def rule(self, rule: Rule) -> str:
        body = " & ".join([self.literal(literal) for literal in rule.body])
        return self.atom(rule.head) + (f" <- {body}." if body else ".")

    def atom(self, atom: Atom) -> str:
        return _atom(self.printer, atom.predicate, atom.args)

    def literal(self, literal: Literal) -> str:
        term = self.printer.term
        match literal:
            case Atom():
                return self.atom(literal)
            case Negated():
                return f"~ {self.atom(literal.atom)}"
            case Test():
                return f"{term(literal.left)} {literal.relation} {term(literal.right)}"
            case Between():
                low, high = literal.low_strict, literal.high_strict
                return self.printer.formula(f.Range(literal.low, literal.term, literal.high, low, high))
            case OnSet(function="In"):
                return f"{term(literal.result)} In {term(literal.set)}"
            case OnSet():
                return f"{fold_name(literal.function)}({self.terms([literal.set, literal.result])})"
            case Aggregate():
                members, result = f"{{{term(literal.template)} : {self.atom(literal.atom)}}}", term(literal.result)
                if literal.function == "Set":
                    return f"{result} = {members}"
                return f"{fold_name(literal.function)}({members},{result})"
            case External():
                return self.printer.atom(literal.call.symbol, literal.args)


class UserNotation(Notation):
    """Writes formulas where the rules have helper predicates. ``negations`` are those that the user wrote."""

    def __init__(self, rule: Rule, values: Mapping[Var, Value], negations: Mapping[Span, f.Formula]) -> None:
        super().__init__(rule, values)
        self._negations = negations

    def literal(self, literal: Literal) -> str:
        if isinstance(literal, Negated) and (written := self._negations.get(literal.span)):
            # Normal form renames quantified variables, but each copy keeps the name and place of the original.
            current = {(v.name, v.span): self._shown(v) for v in literal.free}
            bindings = {v: current.get((v.name, v.span), v) for v in f.free_variables(written)}
            return Printer(bindings=bindings).formula(written)
        return super().literal(literal)

    def _shown(self, variable: Var) -> Term:
        return self._values[variable] if variable in self._values else Var(self._names[variable])

    def atom(self, atom: Atom) -> str:
        if not atom.predicate.helper:
            return super().atom(atom)
        branches = [self._body(rule) for rule in atom.predicate.rules]
        return _bracketed(" \\/ ", branches) if branches else "False"

    def _body(self, rule: Rule) -> str:
        """A helper's head has the very variables of its call, so nothing needs to be substituted."""
        self._name_variables(rule)
        inner = dict.fromkeys(v for literal in rule.body for v in variables_of(literal))
        local = [v for v in inner if v not in rule.head.args and self._names.get(v, "_") != "_"]
        body = _bracketed(" & ", [self.literal(literal) for literal in rule.body]) if rule.body else "True"
        return f"SOME [{self.terms(local)}] {body}" if local else body


def _bracketed(connective: str, parts: Sequence[str]) -> str:
    return parts[0] if len(parts) == 1 else f"({connective.join(parts)})"


def _atom(printer: Printer, predicate: Predicate, args: Sequence[Term]) -> str:
    owner = predicate.owner
    if owner and owner.name == predicate.name:
        return printer.atom(owner, args)
    return f"{predicate.name}({','.join([printer.term(arg) for arg in args])})" if args else predicate.name


def show_fact(predicate: Predicate, row: Sequence[Value]) -> str:
    return _atom(Printer(), predicate, [abridged(value) for value in row])


def fold_name(function: str) -> str:
    return function.removesuffix("/Float")


def occurrences(literals: Iterable[Literal]) -> Counter[Var]:
    """How often each variable is written, those local to a negation or a set included."""
    terms = [term for literal in literals for term in _terms(literal)]
    return Counter(term for term in open_subterms(terms) if isinstance(term, Var))


def _terms(literal: Literal) -> Iterator[Term]:
    match literal:
        case Atom() | External():
            yield from literal.args
        case Negated():
            yield from literal.atom.args
        case Test():
            yield from (literal.left, literal.right)
        case Between():
            yield from (literal.low, literal.term, literal.high)
        case OnSet():
            yield from (literal.set, literal.result)
        case Aggregate():
            yield from (literal.template, *literal.atom.args, literal.result)


def abridged(value: Value) -> Term:
    """The value with ``...`` for what follows its first parts, so that a line costs little however large it is."""
    left = _MOST_PARTS

    def cut(term: Term) -> Term:
        nonlocal left
        left -= 1
        if isinstance(term, SetValue) and len(term) > max(left, 1):
            return Struct(INC, (*[cut(member) for member in term.ordered[: max(left, 1)]], _CUT))
        if not isinstance(term, Struct) or not term.args:
            return term
        items = []
        while isinstance(term, Struct) and term.symbol is CONS and left > 0:
            items.append(cut(term.args[0]))
            term = term.args[1]
        if not isinstance(term, Struct) or not term.args:
            return make_list(items, term)
        return make_list(items, Struct(term.symbol, tuple(map(cut, term.args))) if left > 0 else _CUT)

    return cut(value)
