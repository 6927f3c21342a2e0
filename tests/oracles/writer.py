"""Random terms, literals and commits over a small fixed vocabulary, for the top-down programs."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from random import Random

from oracles.syntax import (
    ANY,
    BAR,
    COMPARISONS,
    FALSE,
    NIL,
    TRUE,
    All,
    And,
    Atom,
    Commit,
    Fn,
    Formula,
    If,
    Iff,
    Implies,
    Not,
    Or,
    Some,
    Term,
    Var,
    atom,
    conjoin,
    fn,
    make_list,
)

ITEM, LIST, INTEGER = "Item", "List(Item)", "Integer"
PREAMBLE = (
    "IMPORT Lists.",
    "BASE Item.",
    "CONSTANT A, B, C : Item.",
    "FUNCTION F : Item -> Item; G : Item * Item -> Item.",
)
A, B, C = Fn("A"), Fn("B"), Fn("C")
VARIABLES = {
    ITEM: tuple(map(Var, ["x", "y", "z", "w"])),
    LIST: tuple(map(Var, ["xs", "ys", "zs"])),
    INTEGER: tuple(map(Var, ["i", "j", "k"])),
}
TYPE_OF = {variable: type_ for type_, variables in VARIABLES.items() for variable in variables}
# Every program has these: ground facts that never wait.
GENERATORS = {ITEM: "AnItem", LIST: "AList", INTEGER: "ADigit"}


def random_term(rng: Random, type_: str, variables: Mapping[str, Sequence[Term]] | None = None, depth: int = 2) -> Term:
    """A small term: ground, or partial if `variables` offers some by type, as VARIABLES does."""
    if variables and variables.get(type_) and rng.random() < 0.35:
        return rng.choice(variables[type_])
    if type_ == INTEGER:
        return rng.randrange(3)
    if depth > 0 and rng.random() < (0.7 if type_ == LIST else 0.2):
        return _compound(rng, type_, lambda inner: random_term(rng, inner, variables, depth - 1))
    return NIL if type_ == LIST else rng.choice([A, A, A, B, B, C])


def _compound(rng: Random, type_: str, argument: Callable[[str], Term]) -> Term:
    if type_ == LIST:
        return fn("Cons", argument(ITEM), argument(LIST))
    return fn("F", argument(ITEM)) if rng.random() < 0.6 else fn("G", argument(ITEM), argument(ITEM))


def random_type(rng: Random) -> str:
    return rng.choices([ITEM, LIST, INTEGER], [7, 1.5, 1.5])[0]


@dataclass
class Writer:
    """Writes one statement or goal, returning to the variables it has used so that literals interact."""

    rng: Random
    callable: Mapping[str, tuple[str, ...]]
    used: list[Var] = field(default_factory=list)
    ground_integers: list[Var] = field(default_factory=list)

    def variable(self, type_: str, new: float = 0.3) -> Var:
        old = [v for v in self.used if TYPE_OF[v] == type_]
        unused = [v for v in VARIABLES[type_] if v not in old]
        if unused and (not old or self.rng.random() < new):
            self.used.append(unused[0])
            return unused[0]
        return self.rng.choice(old)

    def term(self, type_: str, plain: float = 0.75, new: float = 0.3) -> Term:
        """A variable with probability `plain`; otherwise `_`, a ground term or a partial one."""
        if self.rng.random() < plain:
            return self.variable(type_, new)
        roll = self.rng.random()
        if roll < 0.15:
            return ANY
        if roll < (0.8 if type_ == LIST else 0.4) and type_ != INTEGER:
            return _compound(self.rng, type_, lambda inner: self.term(inner, 0.6, new))
        return random_term(self.rng, type_, depth=1)

    def call(self, including: Var | None = None, plain: float = 0.8) -> Atom:
        names = [n for n, types in self.callable.items() if including is None or TYPE_OF[including] in types]
        name = self.rng.choices(names, [1 if n in GENERATORS.values() else 4 for n in names])[0]
        types = self.callable[name]
        args = [self.term(type_, plain, 0.3 + 0.2 * index) for index, type_ in enumerate(types)]
        if including is not None:
            places = [index for index, type_ in enumerate(types) if type_ == TYPE_OF[including]]
            args[self.rng.choice(places[-1:] + places)] = including
        return Atom(name, tuple(args))

    def relation(self, name: str) -> Atom:
        type_ = TYPE_OF[self.rng.choice(self.used)] if self.used else ITEM
        sides = [self.variable(type_, 0.1) if self.rng.random() < 0.85 else self.term(type_, 0)]
        sides.append(self.term(type_, 0.3))
        self.rng.shuffle(sides)
        return Atom(name, tuple(sides))

    def comparison(self, left: Var) -> Atom:
        rights: list[Term] = [0, 1, 1, 2, *self.ground_integers]
        return atom(self.rng.choice(list(COMPARISONS)), left, self.rng.choice(rights))

    def arithmetic(self) -> Formula:
        if self.ground_integers:
            known, guard = self.rng.choice(self.ground_integers), []
        else:
            known = self.variable(INTEGER)
            guard = [atom(GENERATORS[INTEGER], known)]
        if self.rng.random() < 0.7:
            return conjoin(*guard, self.comparison(known))
        operands: list[Term] = [1, 2, known]
        value = fn("Mod", fn(self.rng.choice("+-*"), known, self.rng.choice(operands)), 3)
        return conjoin(*guard, atom("=", self.variable(INTEGER, 0.8), value))

    def local(self) -> tuple[Var, Writer]:
        """A variable to quantify, now and then one that hides an outer one, and a writer for its scope."""
        inner = Writer(self.rng, self.callable, list(self.used), self.ground_integers)
        return inner.variable(ITEM, 0.9), inner

    def condition(self, depth: int, including: Var | None = None) -> Formula:
        """A formula to search inside: it has few free variables, so that it gets to run."""
        first = self.call(including, plain=0.35)
        if self.rng.random() < 0.55:
            return first
        if including is not None and self.rng.random() < 0.6:
            return conjoin(first, atom(self.rng.choice(["=", "~="]), including, self.rng.choice([A, B])))
        return conjoin(first, self.literal(depth - 1))

    def test(self, depth: int) -> Formula:
        roll = self.rng.random()
        if roll < 0.4:
            variable, inner = self.local()
            return Some((variable,), inner.condition(depth, variable))
        if roll < 0.5:
            return self.relation(self.rng.choice(["=", "~="]))
        integers = [v for v in self.used if TYPE_OF[v] == INTEGER]
        if roll < 0.65 and integers:
            return self.comparison(self.rng.choice(integers))
        return self.condition(depth)

    def universal(self) -> Formula:
        """The negation is pushed over calls alone, since `~ s = t` and `s ~= t` wait differently."""
        variable, inner = self.local()
        premise, one, other = (inner.call(variable, plain=0.3) for _ in range(3))
        conclusions: list[Formula] = [one, one, Not(one), And((one, other)), Or((one, other))]
        conclusion = self.rng.choice(conclusions)
        return All((variable,), Implies(premise, conclusion) if self.rng.random() < 0.8 else Not(premise))

    def conditional(self, depth: int) -> Formula:
        otherwise = self.formula(depth - 1) if self.rng.random() < 0.75 else TRUE
        if self.rng.random() < 0.5:
            return If(self.test(depth), self.formula(depth - 1), otherwise)
        variable, inner = self.local()
        condition = inner.condition(depth, variable)
        then = atom("=", self.variable(ITEM), variable) if self.rng.random() < 0.6 else inner.formula(depth - 1)
        return If(condition, then, otherwise, (variable,))

    def existential(self, depth: int) -> Formula:
        variable, inner = self.local()
        return Some((variable,), conjoin(inner.call(variable), inner.literal(depth - 1)))

    def literal(self, depth: int) -> Formula:
        kinds: list[tuple[float, Callable[[], Formula]]] = [
            (12, self.call),
            (2, lambda: self.relation("=")),
            (2, lambda: self.relation("~=")),
            (6 if self.ground_integers else 0.5, self.arithmetic),
            (0.2, lambda: self.rng.choice([TRUE, FALSE])),
        ]
        if depth > 0:
            kinds += [
                (2, lambda: Or((self.formula(depth - 1), self.formula(depth - 1)))),
                (1.5, lambda: Not(self.test(depth))),
                (2, lambda: self.conditional(depth)),
                (0.5, lambda: self.existential(depth)),
                (0.5, self.universal),
                (0.3, lambda: Implies(self.test(depth), self.literal(depth - 1))),
                (0.1, lambda: Iff(self.call(plain=0.4), self.call(plain=0.4))),
            ]
        return self.rng.choices([make for _, make in kinds], [weight for weight, _ in kinds])[0]()

    def formula(self, depth: int) -> Formula:
        return conjoin(*(self.literal(depth) for _ in range(self.rng.choice([1, 1, 1, 2]))))

    def binders(self, variables: Sequence[Var]) -> list[Formula]:
        """Literals that bind the variables, mostly in several ways, and so wake what waits for them."""
        pending = self.rng.sample(variables, len(variables))
        found: list[Formula] = []
        while pending:
            variable = pending.pop()
            type_, roll = TYPE_OF[variable], self.rng.random()
            if roll < 0.25 and pending and type_ == TYPE_OF[pending[-1]] == ITEM:
                values = [self.rng.choice([A, B]), self.rng.choice([A, B])]
                found.append(atom("=", make_list([variable, pending.pop()]), make_list(values)))
            elif roll < 0.7:
                found.append(atom(GENERATORS[type_], variable))
            else:
                choices = [atom("=", variable, random_term(self.rng, type_)) for _ in range(2)]
                found.append(Or(tuple(choices)) if roll < 0.9 else choices[0])
        return found

    def commit(self, parts: Sequence[Formula], share: float) -> list[Formula]:
        """Put runs of the parts in braces, nested at times, with labels that tend to repeat."""
        result: list[Formula] = []
        while parts:
            length = self.rng.choice([1, 1, 2, 3]) if self.rng.random() < share else 0
            if length:
                inside = conjoin(*self.commit(parts[:length], share / 2))
                result.append(Commit(inside, self.rng.choice([None, 1, 1, 1, 2])))
            else:
                result.append(parts[0])
            parts = parts[length or 1 :]
        return result

    def body(self, parts: Sequence[Formula], bars: float, braces: float) -> Formula:
        if not parts and self.rng.random() < braces:
            return Commit(TRUE, self.rng.choice([1, 1, 2]))
        parts = self.commit(parts, braces)
        if self.rng.random() >= bars:
            return conjoin(*parts)
        cut = self.rng.randint(0, len(parts)) or self.rng.randint(0, len(parts))
        return conjoin(Commit(conjoin(*parts[:cut]), BAR), *parts[cut:])
