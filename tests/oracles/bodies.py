"""Random safe rule bodies for Datalog: each literal uses only variables that earlier ones have bound."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from random import Random

from oracles.syntax import (
    ANY,
    COMPARISONS,
    All,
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
    conjoin,
    fn,
    free_variables,
)

INTEGER, STRING, COLOUR = "Integer", "String", "Colour"
# The values that programs mention, and one more of each type that only goals do.
PRESENT: dict[str, list[Term]] = {
    INTEGER: [-1, 0, 1, 2, 3, 4],
    STRING: ["a", "B", "it's", 'é"\\', "007", ""],
    COLOUR: [Fn("Red"), Fn("Green"), Fn("Blue"), Fn("Amber")],
}
ABSENT: dict[str, Term] = {INTEGER: 99, STRING: "nowhere", COLOUR: Fn("Mauve")}


@dataclass(frozen=True)
class Features:
    """What a random database may use."""

    components: int = 4  # of derived predicates: at most so many, and at least half as many
    negation: bool = True
    quantifiers: bool = True  # with negation: ALL, `->`, `<->`, and negated SOME and conjunctions
    correlated: bool = True  # a quantified formula or a set may test outer variables that it does not bind
    disjunction: bool = True
    conditionals: bool = True  # these negate their condition, whatever `negation` says
    comparisons: bool = True  # and `~=`
    arithmetic: bool = True
    ranges: bool = True
    membership: bool = True  # `In`
    aggregates: bool = True
    strings: bool = True
    constants: bool = True
    propositions: bool = True
    mutual: bool = True
    nonlinear: bool = True  # more than one recursive atom in a rule
    bound_only: bool = False  # predicates that are safe only with an argument bound
    inputs: bool = False  # base predicates are INPUT, and their rows are kept out of the source


class Body:
    """A body under construction, over the predicates of lower strata. No variable hides another."""

    def __init__(self, rng: Random, features: Features, lower: Mapping[str, tuple[str, ...]]) -> None:
        self.rng = rng
        self.features = features
        self.lower = lower
        self.types: dict[Var, str] = {}
        self.bound: list[Var] = []
        self.literals: list[Formula] = []

    def formula(self) -> Formula:
        """The literals, as built or shuffled."""
        parts = self.literals
        return conjoin(*(self.rng.sample(parts, len(parts)) if self.rng.random() < 0.6 else parts))

    def add(self, literal: Formula) -> None:
        self.literals.append(literal)
        self.bound += [v for v in free_variables(literal) if v not in self.bound]

    def new(self, type_: str) -> Var:
        variable = Var(f"v{len(self.types)}")
        self.types[variable] = type_
        return variable

    def known(self, type_: str, among: Sequence[Var] | None = None, constants: float = 0.1) -> Term:
        """A bound variable or a constant."""
        variables = [v for v in (self.bound if among is None else among) if self.types[v] == type_]
        return self.rng.choice(variables if variables and self.rng.random() >= constants else PRESENT[type_])

    def join(self, name: str, types: tuple[str, ...]) -> Atom:
        """An atom that binds new variables, and usually shares one with what is bound."""
        shared = self.rng.choice([0, self.rng.randrange(len(types))]) if types and self.bound else None
        args: list[Term] = []
        for index, type_ in enumerate(types):
            roll = self.rng.random()
            if index == shared or roll < 0.12:
                args.append(self.known(type_, [*self.bound, *free_variables(*args)]))
            else:
                args.append(ANY if roll < 0.18 else self.new(type_))
        return Atom(name, tuple(args))

    def join_lower(self) -> Atom:
        """Later predicates are likelier, so that strata pile up."""
        name = self.rng.choices(list(self.lower), range(2, len(self.lower) + 2))[0]
        return self.join(name, self.lower[name])

    def lookup(self, *wanted: Var, among: Sequence[Var] | None = None) -> Atom:
        """A call of a lower predicate with the wanted variables, and otherwise only known terms and `_`."""
        needed = [self.types[v] for v in wanted]
        fitting = [n for n, types in self.lower.items() if all(types.count(t) >= needed.count(t) for t in needed)]
        name = self.rng.choice(fitting)
        types = self.lower[name]
        args = [ANY if self.rng.random() < 0.2 else self.known(type_, among) for type_ in types]
        places = self.rng.sample(range(len(types)), len(types))
        for variable in wanted:
            place = next(index for index in places if types[index] == self.types[variable])
            places.remove(place)
            args[place] = variable
        return Atom(name, tuple(args))

    def some_type(self) -> str:
        return self.rng.choice([type_ for types in self.lower.values() for type_ in types])

    def comparison(self, among: Sequence[Var]) -> Formula:
        if not among or not self.features.comparisons:
            return self.lookup(among=among)
        left = self.rng.choice(among)
        type_ = self.types[left]
        name = self.rng.choice(["~=", "~=", "~=", "=", *(COMPARISONS if type_ != COLOUR else ())])
        return atom(name, left, self.known(type_, [v for v in among if v != left], 0.3))

    def simple_test(self, among: Sequence[Var]) -> Formula:
        roll = self.rng.random()
        if roll < 0.4:
            return self.comparison(among)
        call = self.lookup(among=among)
        return Not(call) if roll < 0.7 and self.features.negation else call

    def search(self, *wanted: Var) -> tuple[Atom, Sequence[Var]]:
        """An atom that binds local variables, and the variables that a test beside it may use."""
        source = self.lookup(*wanted)
        own = free_variables(source)
        correlated = self.features.correlated and self.rng.random() < 0.4
        return source, list(dict.fromkeys([*self.bound, *own])) if correlated else own

    def filtered(self, *wanted: Var) -> Formula:
        source, visible = self.search(*wanted)
        parts = [source, *(self.simple_test(visible) for _ in range(self.rng.choice([0, 1, 1])))]
        return conjoin(*self.rng.sample(parts, len(parts)))

    def exists(self) -> Formula:
        local = self.new(self.some_type())
        return Some((local,), self.filtered(local))

    def universal(self) -> Formula:
        local, deeper = self.new(self.some_type()), self.new(self.some_type())
        source, visible = self.search(local)
        conclusions: list[Formula] = [self.lookup(local, among=visible), self.simple_test(visible)]
        conclusions.append(Some((deeper,), self.lookup(deeper, among=visible)))
        conclusions.append(conjoin(*conclusions[:2]))
        if self.features.disjunction:
            conclusions.append(Or(tuple(conclusions[:2])))
        return All((local,), Implies(source, self.rng.choice(conclusions)))

    def condition(self) -> Formula:
        return self.exists() if self.rng.random() < 0.25 else self.simple_test(self.bound)

    def range(self, term: Term, low: Term, high: Term) -> Range:
        return Range(low, term, high, self.rng.random() < 0.3, self.rng.random() < 0.3)

    def elements(self, type_: str) -> Term:
        if self.features.aggregates and self.rng.random() < 0.25:
            local = self.new(type_)
            return SetOf(local, self.filtered(local))
        return Fn("{}", tuple(self.known(type_, constants=0.7) for _ in range(self.rng.randint(2, 4))))

    def aggregate(self) -> tuple[Atom, Var]:
        name = self.rng.choice(["Size", "Size", "Total", "Least", "Greatest"])
        local = self.new(INTEGER if name == "Total" else self.some_type())
        if name == "Total":
            key = self.new(INTEGER)
            elements = SetOf(fn("Per", local, key), self.filtered(local, key))
        else:
            elements = SetOf(local, self.filtered(local))
        result = self.new(INTEGER if name == "Size" else self.types[local])
        return atom(name, elements, result), result

    def aggregate_test(self) -> Formula:
        call, result = self.aggregate()
        if self.rng.random() < 0.3 or not self.features.comparisons:
            return atom(call.name, call.args[0], self.known(self.types[result]))
        return Some((result,), conjoin(call, self.comparison([result])))

    def expression(self, depth: int = 2) -> Term:
        """Arithmetic that cannot raise, and whose values stay small."""
        left = self.expression(depth - 1) if depth > 1 and self.rng.random() < 0.25 else self.known(INTEGER)
        right, small = self.known(INTEGER, constants=0.5), self.rng.choice([2, 3])
        options = [fn(name, left, right) for name in ("+", "+", "-", "Max", "Min")]
        options += [fn(name, left, small) for name in ("*", "Div", "Mod")]
        return self.rng.choice([*options, fn("Abs", left), fn("Mod", fn("*", left, right), 5)])

    def choose(self, kinds: Sequence[tuple[float, Callable[[], Formula]]]) -> Formula:
        return self.rng.choices([make for _, make in kinds], [weight for weight, _ in kinds])[0]()

    def test(self, among: Sequence[Var] | None = None) -> Formula:
        """A literal that binds nothing and computes nothing, so that any rule may have it."""
        everything, self.bound = self.bound, list(self.bound if among is None else among)
        rng, on, bound = self.rng, self.features, self.bound
        logic = on.negation and on.quantifiers
        integer = self.known(INTEGER, constants=0)
        type_ = self.types[rng.choice(bound)] if bound else INTEGER
        literal = self.choose(
            [
                (1, self.lookup),
                (0.5, self.exists),
                (4 * on.comparisons, lambda: self.comparison(bound)),
                (5 * on.negation, lambda: Not(self.lookup())),
                (1.5 * logic, lambda: Not(self.exists())),
                (1 * logic, lambda: Not(conjoin(self.lookup(), self.lookup()))),
                (2 * logic, self.universal),
                (0.7 * logic, lambda: Implies(self.condition(), self.simple_test(bound))),
                (0.3 * logic, lambda: Iff(self.lookup(), self.lookup())),
                (1.5 * on.disjunction, lambda: Or((self.condition(), self.condition()))),
                (1 * on.conditionals, lambda: If(self.condition(), self.condition(), self.condition())),
                (0.7 * on.ranges, lambda: self.range(integer, rng.randint(-1, 1), rng.randint(2, 5))),
                (0.7 * on.membership, lambda: atom("In", self.known(type_), self.elements(type_))),
                (1 * on.aggregates, self.aggregate_test),
            ]
        )
        self.bound = everything
        return literal

    def source(self, target: Var) -> Formula:
        """A literal that binds the target without computing."""
        if self.rng.random() < 0.6:
            return self.lookup(target)
        return Atom("=", (target, self.known(self.types[target], constants=0.4))[:: self.rng.choice([1, -1])])

    def for_each(self, target: Var) -> Formula:
        local = self.new(self.types[target])
        return If(self.filtered(local), atom("=", target, local), self.source(target), (local,))

    def binder(self, computing: bool) -> Formula:
        """A literal, other than a plain join, that binds one new variable."""
        rng, on = self.rng, self.features
        target, number = self.new(self.some_type()), self.new(INTEGER)
        start = self.known(INTEGER, constants=0.5)
        end = fn("+", start, 2) if on.arithmetic and rng.random() < 0.5 else rng.randint(2, 5)
        sums = computing and on.arithmetic
        return self.choose(
            [
                (1, lambda: self.source(target)),
                (2 * on.disjunction, lambda: Or((self.source(target), self.source(target)))),
                (1 * on.conditionals, lambda: If(self.condition(), self.source(target), self.source(target))),
                (1 * on.conditionals, lambda: self.for_each(target)),
                (3 * sums, lambda: Atom("=", (number, self.expression())[:: rng.choice([1, 1, -1])])),
                (1 * sums, lambda: atom("E0", self.expression(), number)),
                (1.5 * (computing and on.ranges), lambda: self.range(number, start, end)),
                (
                    1.5 * (computing and on.membership),
                    lambda: atom("In", target, self.elements(self.types[target])),
                ),
                (4 * (computing and on.aggregates), lambda: self.aggregate()[0]),
            ]
        )
