"""Datalog programs in clingo's syntax, and their model as clingo finds it. A constant becomes a string."""

import itertools
from collections.abc import Iterator

from oracles.databases import Database
from oracles.model import Model
from oracles.module import Program
from oracles.syntax import (
    All,
    And,
    Anonymous,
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
    atom,
    free_variables,
    negate,
    rename,
    rename_term,
    unabbreviate,
)
from oracles.text import quote

RELATIONS = {"=": "=", "~=": "!=", "<": "<", "=<": "<=", ">": ">", ">=": ">="}
AGGREGATES = {"Size": "#count", "Total": "#sum", "Least": "#min", "Greatest": "#max"}
# clingo's `/` and `\` truncate; Div and Mod round down.
FUNCTIONS = {
    "+": "({0}+{1})",
    "-": "({0}-{1})",
    "*": "({0}*{1})",
    "Div": r"(({0}-(({0}\{1})+{1})\{1})/{1})",
    "Mod": r"((({0}\{1})+{1})\{1})",
    "Abs": "|{0}|",
    "Max": "(({0}+{1}+|{0}-{1}|)/2)",
    "Min": "(({0}+{1}-|{0}-{1}|)/2)",
    "Per": "{0},{1}",
}


def _term(term: Term) -> str:
    match term:
        case Var(name, serial):
            return f"V{name}_{serial}"
        case Anonymous():
            return "_"
        case int():
            return f"({term})"
        case Fn(name, args):
            return FUNCTIONS[name].format(*map(_term, args)) if args else quote(name)
        case str():
            return quote(term)
    raise ValueError(f"a set cannot stand here: {term}")


def _atom(call: Atom) -> str:
    return f"p{call.name}({','.join(map(_term, call.args))})"


class _Translator:
    """Bodies go to disjunctive normal form, and a negated formula becomes a count of zero.

    Aggregates do not nest in clingo, so a negation inside one gets a predicate of its own.
    """

    def __init__(self, program: Program) -> None:
        self.predicates = program.predicates
        self.serials = itertools.count(1)
        self.rules: list[str] = []
        for statement in program.statements:
            self.rule(statement.head, statement.body, nested=False)

    def rule(self, head: Atom, body: Formula, nested: bool) -> None:
        self.rules += [f"{_atom(head)} :- {each}." for each in list(self.disjuncts(body, nested))]

    def apart(self, variables: tuple[Var, ...]) -> dict[Var, Var]:
        return {v: Var(v.name, next(self.serials)) for v in variables}

    def elements(self, elements: SetOf) -> str:
        names = self.apart(free_variables(elements.template))
        template = _term(rename_term(elements.template, names))
        conditions = self.disjuncts(rename(elements.body, names), nested=True)
        return "{" + "; ".join(f"{template} : {each}" for each in conditions) + "}"

    def disjuncts(self, formula: Formula, nested: bool) -> Iterator[str]:
        match formula:
            case Atom(name) if name in self.predicates:
                yield _atom(formula)
            case Atom("True" | "False" as name):
                yield f"#{name.lower()}"
            case Atom("In", (term, Fn("{}", elements))):
                yield from (f"{_term(term)} = {_term(element)}" for element in elements)
            case Atom("In", (term, SetOf(Var() as local, body))):
                yield from self.disjuncts(Some((local,), And((body, atom("=", term, local)))), nested)
            case Atom(name, (SetOf() as elements, result)):
                own = _term(Var("result", next(self.serials)))
                value = f"{own} = {AGGREGATES[name]}{self.elements(elements)}"
                yield f"{value}, #inf < {own}, {own} < #sup, {own} = {_term(result)}"
            case Atom(name, (left, right)):
                yield f"{_term(left)} {RELATIONS[name]} {_term(right)}"
            case Range(low, term, high, open_low, open_high):
                yield f"{_term(term)} = ({_term(low)}+{open_low:d})..({_term(high)}-{open_high:d})"
            case And(parts):
                yield from map(", ".join, itertools.product(*(self.disjuncts(part, nested) for part in parts)))
            case Or(parts):
                for part in parts:
                    yield from self.disjuncts(part, nested)
            case Some(variables, body):
                yield from self.disjuncts(rename(body, self.apart(variables)), nested)
            case All() | Implies() | Iff():
                yield from self.disjuncts(unabbreviate(formula), nested)
            case If(condition, then, otherwise, some):
                branches = Some(some, And((condition, then))), And((Not(Some(some, condition)), otherwise))
                yield from self.disjuncts(Or(branches), nested)
            case Not(Atom() as call):
                yield f"not {next(self.disjuncts(call, nested))}"
            case Not(Some((), body)):
                yield from self.disjuncts(negate(body), nested)
            case Not(body) if nested:
                helper = Atom(f"_{next(self.serials)}", free_variables(body))
                self.rule(helper, body, nested=False)
                yield f"not {_atom(helper)}"
            case Not(body):
                yield f"0 = #count{self.elements(SetOf(1, body))}"
            case _:
                raise ValueError(f"outside the fragment: {formula}")


def _finite(program: Database | Program) -> Program:
    return program.finite if isinstance(program, Database) else program


def clingo_source(program: Database | Program) -> str:
    return "\n".join(_Translator(_finite(program)).rules)


def clingo_model(program: Database | Program) -> Model:
    """Every relation, in the same form as `Database.model`."""
    import clingo

    control = clingo.Control(["--models=0", "--warn=none"])
    control.add("base", [], clingo_source(program))
    control.ground([("base", [])])
    with control.solve(yield_=True) as handle:
        (symbols,) = [found.symbols(atoms=True) for found in handle]
    model: Model = {name: set() for name in _finite(program).predicates}
    for symbol in symbols:
        if symbol.name[1:] in model:
            row = (arg.number if arg.type == clingo.SymbolType.Number else arg.string for arg in symbol.arguments)
            model[symbol.name[1:]].add(tuple(row))
    return model
