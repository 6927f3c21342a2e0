"""Random programs and goals that are dense in waiting, waking, negation and commits.

A predicate calls only earlier ones, or itself on a smaller term, so most goals end. Integer comparisons and
arithmetic stand only where their variables are sure to be ground.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from random import Random

from oracles.module import Delay, Goal, Program, Statement
from oracles.syntax import (
    ANY,
    NIL,
    And,
    Anonymous,
    Atom,
    Formula,
    Or,
    Term,
    Var,
    atom,
    conjoin,
    fn,
    free_variables,
    make_list,
)
from oracles.writer import (
    GENERATORS,
    INTEGER,
    ITEM,
    LIST,
    PREAMBLE,
    TYPE_OF,
    VARIABLES,
    A,
    B,
    C,
    Writer,
    random_term,
    random_type,
)


class _Builder:
    def __init__(self, rng: Random) -> None:
        self.rng = rng
        self.predicates: dict[str, tuple[str, ...]] = {}
        self.statements: list[Statement] = []
        self.delays: list[Delay] = []

    def program(self) -> Program:
        rng = self.rng
        values: dict[str, list[Term]] = {
            ITEM: [A, B, *rng.choice([[], [], [C], [fn("F", A)]])],
            LIST: [random_term(rng, LIST), make_list(rng.choices([A, B], k=2))],
            INTEGER: [0, 1, 2],
        }
        for type_, name in GENERATORS.items():
            rng.shuffle(values[type_])
            self.predicates[name] = (type_,)
            self.statements += [Statement(atom(name, value)) for value in values[type_]]
        for number in range(rng.randint(3, 6)):
            if number > 0 and rng.random() < 0.2:
                self.recursive(f"R{number}")
            else:
                self.layer(f"P{number}", facts=number < 2)
        return Program(self.predicates, tuple(self.statements), tuple(self.delays), PREAMBLE)

    def commit_style(self) -> tuple[float, float]:
        """How often one predicate's statements have a bar, and how often their literals are in braces."""
        return self.rng.choice([(0, 0), (0, 0), (0.85, 0), (0, 0.6), (0, 0.6), (0.5, 0.4)])

    def layer(self, name: str, facts: bool) -> None:
        rng = self.rng
        types = tuple(random_type(rng) for _ in range(rng.choices([0, 1, 2, 3], [0.3, 2, 6, 2])[0]))
        bound = self.delay(name, types) if types and rng.random() < (0.75 if facts else 0.25) else ()
        style = self.commit_style()
        key = rng.choice([len(types) - 1, rng.randint(0, len(types))])
        for _ in range(rng.choice([2, 3, 3, 4] if facts else [1, 2, 2, 3])):
            writer = Writer(rng, self.predicates)
            # One argument is mostly not a variable, so that indexing on it tells the statements apart.
            head = [writer.term(type_, 0.15 if i == key else 0.8, 0.85) for i, type_ in enumerate(types)]
            watched = (head[index] for index in bound if types[index] == INTEGER)
            writer.ground_integers = [arg for arg in watched if isinstance(arg, Var)]
            length = rng.choice([0, 0, 0, 1] if facts else [0, 1, 1, 2, 2, 3])
            parts = [writer.literal(0 if facts else rng.choice([1, 1, 2])) for _ in range(length)]
            own = [v for v in free_variables(*parts) if v not in free_variables(*head)]
            parts += writer.binders([v for v in own if rng.random() < 0.8])
            if not facts and rng.random() < 0.25:
                parts = self.coroutines(writer, 0)
            self.statements.append(Statement(Atom(name, tuple(head)), writer.body(parts, *style)))
        self.predicates[name] = types

    def recursive(self, name: str) -> None:
        """Recursion down a list or a chain of F: a search for one element, or a map over all."""
        rng = self.rng
        (x, y, *_), (xs, ys, _) = VARIABLES[ITEM], VARIABLES[LIST]
        ends: list[Term] = [x, A]
        results: list[Term] = [y, fn("F", y)]
        shapes: list[tuple[tuple[str, str], tuple[Term, Term], tuple[Term, Term], tuple[Term, Term]]] = [
            ((LIST, ITEM), (fn("Cons", x, ANY), x), (fn("Cons", y, xs), x), (xs, x)),
            ((LIST, LIST), (NIL, NIL), (fn("Cons", x, xs), fn("Cons", rng.choice([x, y]), ys)), (xs, ys)),
            ((LIST, LIST), (xs, xs), (fn("Cons", x, xs), ys), (xs, ys)),
            ((ITEM, ITEM), (x, rng.choice(ends)), (fn("F", x), rng.choice(results)), (x, y)),
        ]
        types, base, step, smaller = rng.choice(shapes)
        order = rng.choice([1, -1])
        style = self.commit_style()
        statements = []
        for head, calls in (base, []), (step, [Atom(name, smaller[::order])]):
            writer = Writer(rng, self.predicates, list(free_variables(*head)))
            parts: list[Formula] = [
                *calls,
                *(writer.literal(1) for _ in range(rng.choice([0, len(calls), 1]))),
            ]
            rng.shuffle(parts)
            statements.append(Statement(Atom(name, head[::order]), writer.body(parts, *style)))
        self.statements += statements[:: rng.choice([1, 1, -1])]
        if rng.random() < 0.95:
            watched = VARIABLES[types[0]][0]
            test = atom(rng.choice(["NONVAR", "NONVAR", "GROUND"]), watched)
            self.delays.append(Delay(Atom(name, (watched, ANY)[::order]), test))
        self.predicates[name] = types[::order]

    def delay(self, name: str, types: tuple[str, ...]) -> tuple[int, ...]:
        """Declare when a predicate waits. Returns places that are sure to be bound whenever it runs."""
        rng = self.rng
        variables = [Var(f"a{index}") for index in range(len(types))]
        place = rng.choice([0, 0, rng.randrange(len(types))])
        roll = rng.random()

        def declare(args: Mapping[int, Term]) -> None:
            pattern = Atom(name, tuple(args.get(index, ANY) for index in range(len(types))))
            self.delays.append(Delay(pattern, self.delay_condition(free_variables(pattern))))

        twins = [index for index, type_ in enumerate(types) if type_ == types[place]]
        if roll < 0.12 and len(twins) > 1:
            nested = types[place] == ITEM and rng.random() < 0.3
            declare({twins[0]: variables[0], twins[1]: fn("F", variables[0]) if nested else variables[0]})
        elif roll < 0.3:
            u, v = Var("u"), Var("v")
            exclusive: dict[str, list[Term]] = {
                ITEM: [A, B, fn("F", u), fn("G", u, rng.choice([u, v]))],
                LIST: [NIL, make_list([u]), make_list([u, rng.choice([u, v])], ANY)],
                INTEGER: [0, 1, 2],
            }
            for pattern in rng.sample(exclusive[types[place]], rng.randint(1, 3)):
                other = rng.randrange(len(types))
                declare({other: variables[other]} | {place: pattern})
        elif roll < 0.5:
            declare(dict(enumerate(variables)))
        else:
            test = atom(rng.choice(["NONVAR", "NONVAR", "GROUND"]), variables[place])
            self.delays.append(Delay(Atom(name, tuple(variables)), test))
            return (place,)
        return ()

    def delay_condition(self, variables: Sequence[Var], depth: int = 2) -> Formula:
        roll = self.rng.random()
        if not variables or roll < 0.1:
            return atom("TRUE")
        if depth == 0 or len(variables) == 1 or roll < (0.2 if depth == 2 else 0.8):
            return atom(self.rng.choice(["NONVAR", "NONVAR", "GROUND"]), self.rng.choice(variables))
        parts = tuple(self.delay_condition(variables, depth - 1) for _ in range(2))
        return Or(parts) if self.rng.random() < 0.6 else And(parts)

    def coroutines(self, writer: Writer, braces: float) -> list[Formula]:
        """Calls that wait, often for the same variable, and then generators for just what they wait for."""
        rng = self.rng
        delays = [delay for delay in self.delays if delay.atom.name in self.predicates]
        calls: list[Formula] = []
        triggers: list[Term] = []
        for delay in rng.choices(delays, k=rng.choice([1, 2, 2, 3])) if delays else ():
            tested = free_variables(delay.condition) or free_variables(delay.atom)
            args = []
            for pattern, type_ in zip(delay.atom.args, self.predicates[delay.atom.name], strict=True):
                if pattern in tested or not isinstance(pattern, Var | Anonymous):
                    shared = [v for v in free_variables(*triggers) if TYPE_OF[v] == type_]
                    share = shared and rng.random() < 0.6
                    args.append(rng.choice(shared) if share else writer.term(type_, 0.9, 0.7))
                    triggers.append(args[-1])
                else:
                    args.append(writer.term(type_, 0.9, 0.9))
            calls.append(Atom(delay.atom.name, tuple(args)))
        if not calls or rng.random() < 0.4:
            calls.insert(rng.randint(0, len(calls)), writer.literal(1))
        return writer.commit(calls, braces) + writer.commit(writer.binders(free_variables(*triggers)), braces / 3)

    def goal(self) -> Goal:
        """Literals that may well wait, then literals that wake them."""
        rng = self.rng
        writer = Writer(rng, self.predicates)
        if rng.random() < 0.4:
            return Goal(conjoin(*self.coroutines(writer, 0.6)))
        parts = [writer.call() if rng.random() < 0.5 else writer.literal(2) for _ in range(rng.randint(1, 3))]
        variables = free_variables(*parts)
        share = rng.choice([0, 0, 0.6, 0.8, 1, 1])
        binders = writer.binders([v for v in variables if rng.random() < share])
        if rng.random() < 0.6:
            body = conjoin(*writer.commit(parts, 0.55), *writer.commit(binders, 0.15))
        else:
            body = writer.body(parts + binders, 0.15, rng.choice([0, 0.4]))
        if rng.random() < 0.85:
            return Goal(body)
        return Goal(body, tuple(rng.sample(variables, rng.randint(0, len(variables)))))


def random_case(seed: int, goals: int = 8) -> tuple[Program, list[Goal]]:
    """A well-typed program and goals for it. `program.predicates` has the types for `random_term`."""
    builder = _Builder(Random(seed))
    return builder.program(), [builder.goal() for _ in range(goals)]
