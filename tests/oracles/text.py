"""Terms and formulas as Gödel text. Formulas get more brackets than they need; answers get none."""

from collections.abc import Iterable

from oracles.syntax import (
    BAR,
    COMPARISONS,
    NIL,
    TRUE,
    All,
    And,
    Anonymous,
    Atom,
    Commit,
    Fn,
    Formula,
    If,
    Iff,
    Implies,
    Not,
    Or,
    Range,
    SetOf,
    Some,
    Term,
    Var,
    conjoin,
)

INFIX_FUNCTIONS = {"+", "-", "*", "Div", "Mod", "Per"}
INFIX_PREDICATES = {"=", "~=", "In", *COMPARISONS}


def quote(string: str) -> str:
    return '"' + string.replace("\\", "\\\\").replace('"', '\\"') + '"'


def show_term(term: Term) -> str:
    match term:
        case Var(name):
            return name
        case Anonymous():
            return "_"
        case int():
            return str(term)
        case str():
            return quote(term)
        case SetOf(template, body):
            return f"{{{show_term(template)} : {show(body)}}}"
        case Fn("Nil" | "Cons"):
            return _list(term)
        case Fn("{}", elements):
            return f"{{{show_terms(elements)}}}"
        case Fn(name, args) if name in INFIX_FUNCTIONS:
            return f" {name} ".join(map(_operand, args))
    return _application(term.name, term.args)


def show_terms(terms: Iterable[Term]) -> str:
    return ",".join(map(show_term, terms))


def _application(name: str, args: tuple[Term, ...]) -> str:
    return f"{name}({show_terms(args)})" if args else name


def _operand(term: Term) -> str:
    loose = term < 0 if isinstance(term, int) else isinstance(term, Fn) and term.name in INFIX_FUNCTIONS
    return f"({show_term(term)})" if loose else show_term(term)


def _list(term: Term) -> str:
    elements = []
    while isinstance(term, Fn) and term.name == "Cons":
        element, term = term.args
        elements.append(element)
    return f"[{show_terms(elements)}{'' if term == NIL else '|' + show_term(term)}]"


def show(formula: Formula) -> str:
    match formula:
        case Atom(name, args) if name in INFIX_PREDICATES:
            return f" {name} ".join(map(show_term, args))
        case Atom(name, args):
            return _application(name, args)
        case Range(low, term, high, open_low, open_high):
            first, second = ("<" if is_open else "=<" for is_open in (open_low, open_high))
            return f"{show_term(low)} {first} {show_term(term)} {second} {show_term(high)}"
        case Commit(guard, label) if label == BAR:
            return _bar(guard, TRUE)
        case And((Commit(guard, label), *rest)) if label == BAR:
            return _bar(guard, conjoin(*rest))
        case Commit(body, label):
            return f"{{{show(body)}}}" + ("" if label is None else f"_{label}")
        case And(parts):
            return " & ".join(map(_tight, parts))
        case Or(parts):
            return " \\/ ".join(map(_tight, parts))
        case Not(body):
            return f"~ {_tight(body)}"
        case Some(variables, body):
            return f"SOME [{show_terms(variables)}] {_closed(body)}"
        case All(variables, body):
            return f"ALL [{show_terms(variables)}] {_closed(body)}"
        case Implies(premise, conclusion):
            return f"{_tight(premise)} -> {_tight(conclusion)}"
        case Iff(left, right):
            return f"{_tight(left)} <-> {_tight(right)}"
        case If(condition, then, otherwise, some):
            test = show(Some(some, condition)) if some else _closed(condition)
            return f"IF {test} THEN {_tight(then)}" + ("" if otherwise == TRUE else f" ELSE {_tight(otherwise)}")


def _bar(guard: Formula, rest: Formula) -> str:
    return " | ".join("" if side == TRUE else show(side) for side in (guard, rest)).strip()


def _tight(formula: Formula) -> str:
    """The formula as an operand of a connective."""
    return f"({show(formula)})" if isinstance(formula, And | Or | Implies | Iff | If) else show(formula)


def _closed(formula: Formula) -> str:
    """The formula in brackets, unless it is a plain call."""
    plain = isinstance(formula, Atom) and formula.name not in INFIX_PREDICATES
    return show(formula) if plain else f"({show(formula)})"
