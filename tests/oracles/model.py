"""The stratified model of a Datalog program, by naive iteration over the formulas as they are written.

A relation is a set of tuples of Python values; a constant is its name.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import lru_cache
from typing import Any

from oracles.module import Goal, Program
from oracles.syntax import (
    ANY,
    ARITHMETIC,
    COMPARISONS,
    All,
    And,
    Atom,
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
    children,
    free_variables,
)

Row = tuple[int | str, ...]
Model = dict[str, set[Row]]
Assignment = dict[Var, Any]

# What the second argument can be, given the first: a set.
OF_A_SET: dict[str, Callable[[set[Any]], list[Any]]] = {
    "Size": lambda elements: [len(elements)],
    "Total": lambda elements: [sum(value for value, _key in elements)],
    "Least": lambda elements: sorted(elements)[:1],
    "Greatest": lambda elements: sorted(elements)[-1:],
}


def stratified_model(program: Program) -> Model:
    """Every rule must be safe with nothing bound."""
    model: Model = {name: set() for name in program.predicates}
    for stratum in strata(program):
        rules = [statement for statement in program.statements if statement.head.name in stratum]
        while new := [
            (rule.head.name, row)
            for rule in rules
            for row in _rows(rule.head.args, rule.body, model) - model[rule.head.name]
        ]:
            for name, row in new:
                model[name].add(row)
    return model


def answers(goal: Goal, model: Model) -> set[Row]:
    """The values of the goal's variables; `{()}` for Yes."""
    return _rows(goal.shown, goal.body, model)


def strata(program: Program) -> list[set[str]]:
    """The sets of mutually recursive predicates, each after those it uses."""
    uses = {
        (statement.head.name, name, positive)
        for statement in program.statements
        for name, positive in _uses(statement.body, True)
        if name in program.predicates
    }
    reach = {name: {name} for name in program.predicates}
    for _ in reach:
        for user, used, _positive in uses:
            reach[user] |= reach[used]
    if any(user in reach[used] for user, used, positive in uses if not positive):
        raise ValueError("the program is not stratified")
    ordered = sorted(reach, key=lambda name: len(reach[name]))
    components = (frozenset(other for other in reach[name] if name in reach[other]) for name in ordered)
    return [set(component) for component in dict.fromkeys(components)]


def _uses(node: Term | Formula, positive: bool) -> Iterator[tuple[str, bool]]:
    if isinstance(node, Atom):
        yield node.name, positive
    for index, child in enumerate(children(node)):
        tested = isinstance(node, Not | All | Iff | SetOf) or (isinstance(node, If | Implies) and index == 0)
        yield from _uses(child, positive and not tested)


def _rows(terms: tuple[Term, ...], body: Formula, model: Model) -> set[Row]:
    return {tuple(_value(term, each, model) for term in terms) for each in _solutions(body, {}, model)}


def _value(term: Term, given: Assignment, model: Model) -> Any:
    match term:
        case Var():
            return given[term]
        case SetOf(template, body):
            inside = _without(given, free_variables(template))
            return {_value(template, each, model) for each in _solutions(body, inside, model)}
        case Fn("{}", elements):
            return {_value(element, given, model) for element in elements}
        case Fn("Per", pair):
            return tuple(_value(part, given, model) for part in pair)
        case Fn(name, args):
            return ARITHMETIC[name](*(_value(arg, given, model) for arg in args)) if args else name
    return term


def _without(given: Mapping[Var, Any], variables: tuple[Var, ...]) -> Assignment:
    return {variable: value for variable, value in given.items() if variable not in variables}


def _match(terms: tuple[Term, ...], rows: Iterable[Row], given: Assignment, model: Model) -> list[Assignment]:
    unknown = [(i, term) for i, term in enumerate(terms) if isinstance(term, Var) and term not in given]
    for i, term in enumerate(terms):
        if term != ANY and (i, term) not in unknown:
            value = _value(term, given, model)
            rows = [row for row in rows if row[i] == value]
    found = []
    for row in rows:
        extended = dict(given)
        if all(extended.setdefault(variable, row[i]) == row[i] for i, variable in unknown):
            found.append(extended)
    return found


def _solutions(formula: Formula, given: Assignment, model: Model) -> list[Assignment]:
    """The ways to extend the assignment to the formula's free variables so that it is true."""

    def value(term: Term) -> Any:
        return _value(term, given, model)

    def among(term: Term, values: Iterable[Any]) -> list[Assignment]:
        return _match((term,), [(each,) for each in values], given, model)

    def true(formula: Formula) -> bool:
        return bool(_solutions(formula, given, model))

    def provided(test: bool) -> list[Assignment]:
        return [given] if test else []

    match formula:
        case Atom(name, args) if name in model:
            return _match(args, model[name], given, model)
        case Atom("True" | "False" as name):
            return provided(name == "True")
        case Atom("=", (left, right)):
            if isinstance(right, Var) and right not in given:
                left, right = right, left
            return among(left, [value(right)])
        case Atom("~=", (left, right)):
            return provided(value(left) != value(right))
        case Atom("In", (element, elements)):
            return among(element, value(elements))
        case Atom(name, (elements, result)) if name in OF_A_SET:
            return among(result, OF_A_SET[name](value(elements)))
        case Atom(name, (left, right)):
            return provided(COMPARISONS[name](value(left), value(right)))
        case Range(low, term, high, open_low, open_high):
            return among(term, range(value(low) + open_low, value(high) + 1 - open_high))
        case And(parts):
            found = [given]
            for part in _ordered(parts, frozenset(given)) or _unsafe(formula):
                found = [after for before in found for after in _solutions(part, before, model)]
            return found
        case Or(parts):
            return [each for part in parts for each in _solutions(part, given, model)]
        case Not(body):
            return provided(not true(body))
        case Some(variables, body):
            inside = _solutions(body, _without(given, variables), model)
            return [given | _without(each, variables) for each in inside]
        case All(variables, Implies(premise, conclusion)):
            cases = _solutions(premise, _without(given, variables), model)
            return provided(all(_solutions(conclusion, each, model) for each in cases))
        case Implies(premise, conclusion):
            return provided(not true(premise) or true(conclusion))
        case Iff(left, right):
            return provided(true(left) == true(right))
        case If(condition, then, otherwise, some):
            chosen = Some(some, And((condition, then))) if true(Some(some, condition)) else otherwise
            return _solutions(chosen, given, model)
    raise ValueError(f"outside the fragment: {formula}")


def _unsafe(formula: Formula) -> tuple[Formula, ...]:
    raise ValueError(f"unsafe: {formula}")


@lru_cache(maxsize=1024)
def _ordered(parts: tuple[Formula, ...], bound: frozenset[Var]) -> tuple[Formula, ...] | None:
    """An order in which each conjunct is safe, the one with fewest unknowns first; None if there is none."""
    if not parts:
        return ()
    safe = [index for index, part in enumerate(parts) if _is_safe(part, bound)]
    if not safe:
        return None
    first = min(safe, key=lambda index: len(set(free_variables(parts[index])) - bound))
    rest = _ordered(parts[:first] + parts[first + 1 :], bound.union(free_variables(parts[first])))
    return None if rest is None else (parts[first], *rest)


def _is_safe(formula: Formula, bound: frozenset[Var]) -> bool:
    """Whether the formula can be solved for all its free variables, given these."""

    def known(*parts: Term | Formula) -> bool:
        return bound.issuperset(free_variables(*parts))

    def solvable(*terms: Term) -> bool:
        return all(isinstance(term, Var) or known(term) for term in terms)

    match formula:
        case Atom("=", (left, right)):
            return solvable(left, right) and (known(left) or known(right))
        case Atom("In", (term, elements)):
            return solvable(term) and known(elements)
        case Atom(name, args) if name != "~=" and name not in COMPARISONS:
            return solvable(*args)
        case Range(low, term, high):
            return solvable(term) and known(low, high)
        case And(parts):
            return _ordered(parts, bound) is not None
        case Or(parts):
            everything = set(free_variables(formula))
            return all(_is_safe(part, bound) and everything <= {*bound, *free_variables(part)} for part in parts)
        case Some(variables, body):
            return _is_safe(body, bound.difference(variables))
        case If(condition, then, otherwise, some):
            branches = Or((Some(some, And((condition, then))), otherwise))
            return known(Some(some, condition)) and _is_safe(branches, bound)
    return known(formula)
