"""Random stratified Datalog programs, and goals with their answers."""

from __future__ import annotations

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from random import Random

from oracles.bodies import ABSENT, COLOUR, INTEGER, PRESENT, STRING, Body, Features
from oracles.model import Model, Row, answers, stratified_model
from oracles.module import Goal, Program, Statement
from oracles.syntax import ANY, Atom, Fn, Formula, If, Not, Or, Some, Term, Var, atom, conjoin, free_variables
from oracles.text import show_terms

PAIR = (INTEGER, INTEGER)
# The predicates that are safe only with one of these arguments bound.
NEEDS_ONE_OF = {"Same": (0, 1), "Peer": (0, 1), "Apart": (0,)}


@dataclass(frozen=True)
class Query:
    """`answers` has the values of `variables`, in order; a goal without variables has `{()}` for Yes."""

    goal: Goal
    answers: set[Row]
    predicate: str | None = None  # if the goal is a single call
    needs_binding: bool = False  # it rests on a rule that is not safe with nothing bound

    @property
    def variables(self) -> tuple[str, ...]:
        return tuple(variable.name for variable in self.goal.shown)

    def source(self) -> str:
        return self.goal.source()


@dataclass(frozen=True)
class Database:
    """`program` has the facts of the INPUT predicates too; `source` leaves them out and `rows` gives them."""

    program: Program
    features: Features
    shapes: Mapping[str, str]  # for each predicate, "base" or how its rules were made

    def source(self) -> str:
        inputs = self.inputs
        return replace(
            self.program,
            preamble=(*self.program.preamble, *(f"INPUT {name}." for name in inputs)),
            statements=tuple(each for each in self.program.statements if each.head.name not in inputs),
        ).source()

    @property
    def inputs(self) -> list[str]:
        return [name for name, shape in self.shapes.items() if shape == "base" and self.features.inputs]

    @property
    def rows(self) -> dict[str, list[Row]]:
        return {name: sorted(self.model[name]) for name in self.inputs}

    @cached_property
    def finite(self) -> Program:
        """The program with each unsafe head variable confined to the values that facts and goals can have.

        That changes no answer to a call that is safe.
        """
        values = Fn("{}", (*PRESENT[INTEGER], ABSENT[INTEGER]))
        statements = (
            Statement(each.head, conjoin(each.body, atom("In", each.head.args[0], values)))
            if each.head.name in NEEDS_ONE_OF
            else each
            for each in self.program.statements
        )
        return replace(self.program, statements=tuple(statements))

    @cached_property
    def model(self) -> Model:
        return stratified_model(self.finite)

    def queries(self, rng: Random, conjunctive: int = 3, only: str | None = None) -> list[Query]:
        """Calls of each derived predicate, with every safe pattern of bound arguments; then conjunctions."""
        found = [
            Query(Goal(call), answers(Goal(call), self.model), name, shape == "bound only")
            for name, shape in self.shapes.items()
            if shape != "base" and only in (None, name)
            for call in dict.fromkeys(self._calls(rng, name))
        ]
        safe = {name: types for name, types in self.program.predicates.items() if self.shapes[name] != "bound only"}
        for _ in range(conjunctive):
            body = Body(rng, self.features, safe)
            for _ in range(rng.choice([1, 2, 2])):
                body.add(body.join_lower())
            if rng.random() < 0.3:
                body.add(body.binder(computing=True))
            if rng.random() < 0.7 or len(body.literals) == 1:
                body.add(body.test())
            shown = tuple(rng.sample(body.bound, len(body.bound) // 2)) if rng.random() < 0.2 else None
            goal = Goal(body.formula(), shown)
            found.append(Query(goal, answers(goal, self.model)))
        return found

    def _calls(self, rng: Random, name: str) -> list[Atom]:
        types, rows = self.program.predicates[name], sorted(self.model[name])
        variables = [Var(letter) for letter in "xyz"]
        calls = []
        for pattern in itertools.product([False, True], repeat=len(types)):
            if name in NEEDS_ONE_OF and not any(pattern[index] for index in NEEDS_ONE_OF[name]):
                continue
            guess = [ABSENT[t] if rng.random() < 0.25 else rng.choice(PRESENT[t]) for t in types]
            row = zip(rng.choice(rows), types, strict=True) if rows else None
            present = [Fn(str(value)) if t == COLOUR else value for value, t in row] if row else guess
            for constants in present, guess:
                args = [constants[i] if bound else variables[i] for i, bound in enumerate(pattern)]
                calls.append(Atom(name, tuple(args)))
            free = [index for index, bound in enumerate(pattern) if not bound]
            if len(free) > 1:
                first, second = sorted(rng.sample(free, 2))
                repeated = types[first] == types[second] and rng.random() < 0.8
                args[second] = args[first] if repeated else ANY
                calls.append(Atom(name, tuple(args)))
        return calls


class _Builder:
    def __init__(self, rng: Random, features: Features) -> None:
        self.rng = rng
        self.features = features
        self.predicates: dict[str, tuple[str, ...]] = {}
        self.shapes: dict[str, str] = {}
        self.statements: list[Statement] = []

    def database(self) -> Database:
        rng, on = self.rng, self.features
        others = [t for t, wanted in ((STRING, on.strings), (COLOUR, on.constants)) if wanted and rng.random() < 0.25]
        cyclic = rng.random() < 0.5
        base = [PAIR] * rng.randint(2, 3) + [(INTEGER,)] + [(INTEGER,) * 3] * rng.randint(0, 1)
        base += [types for t in others for types in ((t, t), (INTEGER, t))]
        for number, types in enumerate(base):
            self.base(f"E{number}", types, cyclic and rng.random() < 0.8)
        shapes = ["plain", "general", "left-linear", "right-linear", "mixed-linear", "same generation"]
        for number in range(rng.randint(on.components // 2, on.components)):
            shape = rng.choices(shapes, [4, 2.5, 1.5, 1.2, 0.8, 3])[0]
            several = on.mutual and shape not in ("plain", "mixed-linear") and rng.random() < 0.4
            names = [f"{letter}{number}" for letter in "PQR"[: rng.choice([2, 2, 3]) if several else 1]]
            self.component(names, shape, rng.choice([INTEGER, INTEGER, *others]))
        if on.bound_only:
            self.bound_only()
        imports = ["Integers", *["Strings"] * (STRING in others), *["Sets"] * on.membership]
        preamble = [f"IMPORT {', '.join(imports + ['Aggregates'] * on.aggregates)}."]
        if COLOUR in others:
            colours = show_terms([*PRESENT[COLOUR], ABSENT[COLOUR]])
            preamble += [f"BASE {COLOUR}.", f"CONSTANT {colours} : {COLOUR}."]
        return Database(Program(self.predicates, tuple(self.statements), (), tuple(preamble)), on, self.shapes)

    def declare(self, declared: Mapping[str, tuple[str, ...]], shape: str) -> None:
        self.predicates |= declared
        self.shapes |= dict.fromkeys(declared, shape)

    def base(self, name: str, types: tuple[str, ...], cyclic: bool) -> None:
        """Without cycles, each row leads from a value to a later one."""
        rows = list(itertools.product(*(PRESENT[type_] for type_ in types)))
        if not cyclic and len(types) > 1 and types[0] == types[-1]:
            position = PRESENT[types[0]].index
            rows = [row for row in rows if position(row[0]) < position(row[-1])]
        size = self.rng.randint(*{1: (2, 4), 2: (4, 10), 3: (10, 24)}[len(types)])
        self.statements += [Statement(Atom(name, row)) for row in self.rng.sample(rows, min(size, len(rows)))]
        self.declare({name: types}, "base")

    def body(self) -> Body:
        return Body(self.rng, self.features, self.predicates)

    def component(self, names: Sequence[str], shape: str, type_: str) -> None:
        """Predicates that call each other in a ring, each with exit rules and recursive ones."""
        rng = self.rng
        columns = [t for types in self.predicates.values() for t in types]
        if shape in ("plain", "general"):
            arities = [0.5 * self.features.propositions, 3, 6, 1.5]
            group = {name: tuple(rng.choices(columns, k=rng.choices(range(4), arities)[0])) for name in names}
        else:
            group = dict.fromkeys(names, (type_, type_, *[INTEGER] * (rng.random() < 0.2)))
        rules = []
        for index, (name, types) in enumerate(group.items()):
            exits = rng.choice([1, 1, 2, 3] if shape == "plain" else [1, 1, 2] if index == 0 else [0, 1])
            rules += [self.rule(name, types, [], shape == "plain") for _ in range(exits)]
            if rng.random() < 0.2 and (types or shape == "general"):
                rules.append(Statement(Atom(name, tuple(rng.choice(PRESENT[t]) for t in types))))
            if shape == "plain":
                continue
            callees = [names[(index + 1) % len(names)], *rng.choices(names, k=rng.choice([0, 0, 1, 2]))]
            if shape == "general":
                for callee in callees:
                    calls = [callee, *rng.choices(names, k=self.features.nonlinear and rng.random() < 0.4)]
                    rules.append(self.rule(name, types, [(each, group[each]) for each in calls], False))
            elif shape == "mixed-linear":
                rules += [self.chain(name, name, types, side) for side in ("left-linear", "right-linear")]
            else:
                rules += [self.chain(name, callee, types, shape) for callee in callees]
        rng.shuffle(rules)
        self.statements += rules
        self.declare(group, shape)

    def rule(
        self,
        name: str,
        types: tuple[str, ...],
        recursive: Sequence[tuple[str, tuple[str, ...]]],
        computing: bool,
    ) -> Statement:
        """A rule of no particular shape."""
        rng, body = self.rng, self.body()
        joins = [*recursive, *[None] * rng.choice([1, 1, 2] if len(recursive) < 2 else [0, 1])]
        for call in rng.sample(joins, len(joins)):
            body.add(body.join_lower() if call is None else self.hidden(body, body.join(*call)))
        if rng.random() < (0.7 if computing else 0.15):
            body.add(body.binder(computing))
        for _ in range(rng.choice([0, 1, 1, 2] if computing else [0, 0, 1])):
            body.add(body.test())
        args: list[Term] = []
        for type_ in reversed(types):
            unused = [v for v in body.bound if v not in args and body.types[v] == type_]
            roll = rng.random()
            if roll < 0.15 or (roll < 0.3 and not unused):
                args.append(body.known(type_, constants=0.4))
            elif roll < 0.25 and computing and self.features.arithmetic and type_ == INTEGER:
                args.append(body.expression())
            elif unused:
                args.append(rng.choice(unused if args else unused[-2:]))
            else:
                args.append(extra := body.new(type_))
                body.add(body.lookup(extra))
        return Statement(Atom(name, tuple(reversed(args))), body.formula())

    def hidden(self, body: Body, call: Atom) -> Formula:
        """The recursive call, now and then as a branch of a disjunction or a conditional."""
        new = [v for v in free_variables(call) if v not in body.bound]
        roll = self.rng.random()
        if roll < 0.12 and self.features.disjunction:
            return Or((call, conjoin(*map(body.source, new))))
        if roll > 0.92 and self.features.conditionals:
            return If(body.condition(), call, conjoin(*map(body.source, new)))
        return call

    def step(self, body: Body, start: Var, end: Var) -> None:
        """Add literals that lead from one variable to the other and touch no third that is in use."""
        rng, type_ = self.rng, body.types[start]
        edges = [name for name, types in self.predicates.items() if types == (type_, type_)]

        def edge(start: Var, end: Var) -> Atom:
            name = rng.choices(edges, [3 if self.shapes[each] == "base" else 1 for each in edges])[0]
            return atom(name, start, end) if rng.random() < 0.85 else atom(name, end, start)

        roll, middle = rng.random(), body.new(type_)
        if roll < 0.1 and self.features.disjunction:
            body.add(Or((edge(start, end), edge(start, end))))
        elif roll > 0.95:
            body.add(Some((middle,), conjoin(edge(start, middle), edge(middle, end))))
        elif roll > 0.88:
            body.add(edge(start, middle))
            body.add(edge(middle, end))
        else:
            body.add(edge(start, end))
        if rng.random() < 0.2:
            body.add(body.test(rng.choice([[end], [start, end]])))

    def chain(self, name: str, callee: str, types: tuple[str, ...], shape: str) -> Statement:
        """A recursive rule of a classic shape. A third column is passed on unchanged."""
        rng, body = self.rng, self.body()
        x, y, *carried = map(body.new, types)
        u, v, w = (body.new(types[0]) for _ in range(3))

        def recurse(first: Var, second: Var) -> None:
            body.literals.append(atom(callee, first, second, *carried))

        if shape == "same generation":
            variants = ["plain", "reuse", "two calls", "two in a row", "doubling"]
            shape = rng.choices(variants, [6, 2, *[self.features.nonlinear] * 3])[0]
        match shape:
            case "left-linear":
                recurse(x, v)
                self.step(body, v, y)
            case "right-linear":
                self.step(body, x, u)
                recurse(u, y)
            case "doubling":
                recurse(x, u)
                recurse(u, y)
            case "two calls":
                for middle in u, v:
                    self.step(body, x, middle)
                    recurse(middle, y)
            case "two in a row":
                self.step(body, x, u)
                recurse(u, w)
                recurse(w, v)
                self.step(body, v, y)
            case _:
                self.step(body, x, u)
                recurse(u, v)
                self.step(body, v, y)
                if shape == "reuse":
                    body.add(rng.choice([body.lookup(x, rng.choice([v, y])), body.test([x, y])]))
        return Statement(atom(name, x, y, *carried), body.formula())

    def bound_only(self) -> None:
        x, y, u, v = map(Var, "xyuv")
        up, down = self.rng.choices(["E0", "E1"], k=2)
        other = Not(atom(up, x, y)) if self.features.negation else atom("Same", x, x)
        self.statements += [
            Statement(atom("Same", x, x)),
            Statement(atom("Peer", x, y), atom("Same", x, y)),
            Statement(atom("Peer", x, y), conjoin(atom(up, x, u), atom("Peer", u, v), atom(down, y, v))),
            Statement(atom("Apart", x, y), conjoin(other, atom(down, y, ANY))),
            Statement(atom("Uses", x, y), conjoin(atom(self.rng.choice(["Peer", "Apart"]), u, y), atom(up, x, u))),
        ]
        self.declare(dict.fromkeys([*NEEDS_ONE_OF, "Uses"], PAIR), "bound only")


def random_database(seed: int, **features: bool) -> Database:
    """A well-typed, stratified program. The keywords are the fields of Features."""
    return _Builder(Random(seed), Features(**features)).database()
