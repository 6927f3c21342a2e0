"""Decides which calls of a program run bottom-up, and gives those predicates their rules."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from weakref import WeakKeyDictionary

from godelpy.datalog.fragment import Dependency, Obstacle, clause_obstacles, declared_obstacles, dependencies
from godelpy.datalog.graphs import components, shortest_path
from godelpy.datalog.growth import Growth
from godelpy.datalog.rules import Argument, Atom, Pattern, Predicate, Rule, atom_of
from godelpy.datalog.safety import Safety
from godelpy.datalog.translation import Translator
from godelpy.language.diagnostics import Diagnostic, error, warning
from godelpy.language.literals import Clause
from godelpy.language.modules import CheckedProgram, Definition, Fact
from godelpy.language.nesting import deep_recursion
from godelpy.language.symbols import Symbol
from godelpy.language.terms import Var, variables
from godelpy.semantics.normal_form import normalise


@dataclass(eq=False)
class Entry:
    """What is known of one of the user's predicates."""

    definition: Definition
    clauses: list[Clause]
    dependencies: list[Dependency]
    #: What keeps it out of the fragment. Growth is only looked for once it is ``translated``.
    obstacles: list[Obstacle]
    component: list[Entry] = field(default_factory=list)
    recursive: bool = False
    #: Whether it is recursive, or rests on a recursive or INPUT predicate.
    wants_engine: bool = False
    #: Whether an EVALUATE declaration puts it, or a predicate it is recursive with, bottom-up.
    forced: bool = False
    translated: bool = False
    predicate: Predicate | None = None

    @property
    def symbol(self) -> Symbol:
        return self.definition.symbol


@dataclass(frozen=True, eq=False)
class Question:
    """A goal as a call. Each argument is a value, or the variable of the goal's ``head`` that gives or gets it."""

    predicate: Predicate
    args: tuple[Argument, ...]
    head: tuple[Var, ...]


class Analysis:
    @deep_recursion
    def __init__(self, program: CheckedProgram) -> None:
        self.program = program
        self.safety = Safety()
        self.growth = Growth(self.safety)
        self.diagnostics: list[Diagnostic] = []
        self.entries = {d.symbol: self._entry(d) for d in program.user_definitions()}
        self._questions: WeakKeyDictionary[Clause, dict[tuple[Pattern, str], Question | None]] = WeakKeyDictionary()
        self._stored: dict[tuple[Symbol, str], Predicate] = {}
        for component in components(self.entries.values(), self._callees):
            self._classify(component)
        if not any(diagnostic.severity == "error" for diagnostic in self.diagnostics):
            for entry in self.entries.values():
                if entry.forced:
                    self._check_safety(entry)

    # What callers ask

    def predicate(self, symbol: Symbol) -> Predicate | None:
        """Its rules, if it can run bottom-up: if it is in the fragment, or is declared so."""
        entry = self.entries.get(symbol)
        if entry and not entry.translated and (entry.forced or not entry.obstacles):
            self._translate_from(entry)
        return entry.predicate if entry else None

    def obstacle(self, symbol: Symbol) -> Obstacle | None:
        """What keeps one of the user's predicates out of the fragment."""
        self.predicate(symbol)
        return next(iter(self.entries[symbol].obstacles), None)

    def runs_bottom_up(self, symbol: Symbol, strategy: str) -> bool:
        """Whether its calls go to the engine, when they are safe."""
        entry = self.entries.get(symbol)
        if entry is None or not (
            entry.forced or strategy not in ("auto", "top-down") or (strategy == "auto" and entry.wants_engine)
        ):
            return False
        return self.predicate(symbol) is not None

    def may_run_bottom_up(self, symbol: Symbol) -> bool:
        return self.runs_bottom_up(symbol, "auto")

    def method(self, predicate: Predicate, strategy: str) -> str:
        """The method that is asked for, for a predicate that runs bottom-up."""
        entry = self.entries.get(predicate.owner) if predicate.owner else None
        for member in [entry, *entry.component] if entry else ():
            if member.definition.evaluate:
                return member.definition.evaluate.method
        return "auto" if strategy == "top-down" else strategy

    def stored(self, symbol: Symbol, kind: str) -> Predicate:
        """The predicate that holds just the ``"facts"`` or the ``"data"`` of one of the user's."""
        if (symbol, kind) not in self._stored:
            predicate = self._stored[symbol, kind] = Predicate(symbol.name, symbol.arity, symbol, stored=kind)
            predicate.component = (predicate,)
        return self._stored[symbol, kind]

    def question(self, goal: Clause, given: Pattern, strategy: str) -> Question | None:
        """The goal as one bottom-up call, if all its literals are in the fragment and one runs bottom-up."""
        known = self._questions.setdefault(goal, {})
        if (given, strategy) not in known:
            calls = [dependency.call.symbol for dependency in dependencies(goal.body, self.program)]
            wanted = any(self.runs_bottom_up(symbol, strategy) for symbol in calls)
            known[given, strategy] = self.as_question(goal, given) if wanted else None
        return known[given, strategy]

    @deep_recursion
    def as_question(self, goal: Clause, given: Pattern) -> Question | None:
        """The same, for any safe goal of the fragment."""
        calls = [dependency.call.symbol for dependency in dependencies(goal.body, self.program)]
        if any(clause_obstacles(goal, self.program)) or any(self.obstacle(symbol) for symbol in calls):
            return None
        head = tuple(variables(*goal.head))
        predicate = Predicate("Goal", len(head))
        translator = Translator(predicate, self.predicate)
        translator.add(goal)
        self._connect([predicate, *translator.helpers])
        if not self.safety(predicate, given):
            return None
        only = predicate.rules[0].body[0] if len(predicate.rules) == 1 and len(predicate.rules[0].body) == 1 else None
        if isinstance(only, Atom) and sorted(map(id, head)) == sorted(
            id(arg) for arg in only.args if isinstance(arg, Var)
        ):
            return Question(only.predicate, only.args, head)
        return Question(predicate, head, head)

    # Classifying

    def _entry(self, definition: Definition) -> Entry:
        clauses = [normalise(statement) for statement in definition.statements if not isinstance(statement, Fact)]
        obstacles = [*declared_obstacles(definition), *[o for c in clauses for o in clause_obstacles(c, self.program)]]
        return Entry(definition, clauses, [d for c in clauses for d in dependencies(c.body, self.program)], obstacles)

    def _callees(self, entry: Entry) -> list[Entry]:
        return [self.entries[dependency.call.symbol] for dependency in entry.dependencies]

    def _classify(self, component: list[Entry]) -> None:
        inside = {entry.symbol for entry in component}
        calls = [(entry, dependency) for entry in component for dependency in entry.dependencies]
        recursive = any(dependency.call.symbol in inside for _, dependency in calls)
        wants_engine = recursive or any(
            e.definition.input or any(c.wants_engine for c in self._callees(e)) for e in component
        )
        declared = next(
            (e for e in component if e.definition.evaluate and e.definition.evaluate.method != "top-down"), None
        )
        for entry in component:
            entry.component, entry.recursive, entry.wants_engine, entry.forced = (
                component,
                recursive,
                wants_engine,
                bool(declared),
            )
        if declared:
            for entry in component:
                self._check_declared(entry, declared)
        self._inherit_obstacles(component)
        for entry, dependency in calls:
            if dependency.negative and dependency.call.symbol in inside:
                self._unstratified(entry, dependency)
                break

    def _inherit_obstacles(self, component: Sequence[Entry]) -> None:
        clear = [entry for entry in component if not entry.obstacles]
        while clear:
            for entry in clear:
                call = next((d.call for d in entry.dependencies if self.entries[d.call.symbol].obstacles), None)
                if call:
                    entry.obstacles.append(
                        Obstacle(call.span, f"calls {call.symbol.name}, which is not in the fragment")
                    )
            if all(not entry.obstacles for entry in clear):
                break
            clear = [entry for entry in clear if not entry.obstacles]

    def _check_declared(self, entry: Entry, declared: Entry) -> None:
        assert declared.definition.evaluate
        name, note = (
            entry.symbol.name,
            (declared.definition.evaluate.span, f"{declared.symbol.name} is declared bottom-up"),
        )
        if entry.definition.evaluate:
            faults = [obstacle for obstacle in entry.obstacles if obstacle.absolute]
        else:
            faults = [o for o in entry.obstacles if o.absolute or o in declared_obstacles(entry.definition)]
        for obstacle in faults[:1]:
            because = "" if entry is declared else f", and it is recursive with {declared.symbol.name}"
            message = f"{name} cannot run bottom-up: it {obstacle.reason}{because}"
            self.diagnostics.append(error("not-bottom-up", message, obstacle.span, None, note))

    def _unstratified(self, entry: Entry, dependency: Dependency) -> None:
        path = shortest_path(self.entries[dependency.call.symbol], entry, self._callees)
        cycle = f"{entry.symbol.name} -> ~" + " -> ".join(member.symbol.name for member in path)
        message, span = f"{entry.symbol.name} is recursive through negation ({cycle})", dependency.call.span
        if entry.forced:
            self.diagnostics.append(error("unstratified", f"{message}, so it cannot run bottom-up", span))
        elif not entry.obstacles:
            hint = f"to say that this is meant, declare `EVALUATE {entry.symbol.name} BY TopDown.`"
            self.diagnostics.append(warning("unstratified", f"{message}, so it runs top-down and may loop", span, hint))
        entry.obstacles.append(Obstacle(span, f"is recursive through negation ({cycle})", absolute=True))
        self._inherit_obstacles(entry.component)

    def _check_safety(self, entry: Entry) -> None:
        predicate = self.predicate(entry.symbol)
        if predicate and entry.definition.evaluate and not self.safety(predicate, (True,) * predicate.arity):
            rule, variable = self.safety.unbound_variable(predicate, (True,) * predicate.arity)
            message = f"{entry.symbol.name} cannot run bottom-up: nothing binds {variable.name}"
            hint = f"{variable.name} must be an argument of a positive atom, or be given by a range, In or an equation"
            place = variable.span if variable.span.source is rule.span.source else rule.span
            self.diagnostics.append(error("unsafe", message, place, hint))

    # Translating

    @deep_recursion
    def _translate_from(self, root: Entry) -> None:
        def untranslated(entry: Entry) -> list[Entry]:
            return [e for e in self._callees(entry) if not e.translated and (e.forced or not e.obstacles)]

        for component in components([root], untranslated):
            self._inherit_obstacles(component)
            if component[0].forced or not component[0].obstacles:
                self._translate(component)
            for entry in component:
                entry.translated = True

    def _translate(self, component: list[Entry]) -> None:
        derived = []
        for entry in component:
            symbol, definition = entry.symbol, entry.definition
            kinds = ["data"] if definition.input else []
            kinds += (
                ["facts"] if len(entry.clauses) < len(definition.statements) or not (kinds or entry.clauses) else []
            )
            if len(kinds) == 1 and not entry.clauses:
                entry.predicate = self.stored(symbol, kinds[0])
                continue
            entry.predicate = Predicate(symbol.name, symbol.arity, symbol, finite=not entry.obstacles)
            derived.append(entry.predicate)
            for kind in kinds:
                args = tuple(Var(f"x{n + 1}") for n in range(symbol.arity))
                self.stored(symbol, kind).name = f"{symbol.name}_{kind}"
                entry.predicate.rules.append(
                    Rule(Atom(entry.predicate, args), (Atom(self.stored(symbol, kind), args),), symbol.span)
                )
        for entry in component:
            assert entry.predicate
            translator = Translator(entry.predicate, lambda s: self.entries[s].predicate if s in self.entries else None)
            for clause in entry.clauses:
                translator.add(clause)
            derived += translator.helpers
        for members in self._connect(derived):
            if not component[0].obstacles and (literal := self.growth.growing_literal(members)):
                culprit = self.entries[members[0].owner] if members[0].owner else component[0]
                culprit.obstacles.append(Obstacle(literal.span, "computes an argument in a recursive rule"))
                self._inherit_obstacles(component)
        if component[0].obstacles:
            for predicate in derived:
                predicate.finite = False
            for entry in component:
                entry.predicate = entry.predicate if entry.forced else None

    def _connect(self, predicates: list[Predicate]) -> list[tuple[Predicate, ...]]:
        """Set the components and heights of new predicates. Returns the components, lowest first."""
        new = set(predicates)

        def used(predicate: Predicate) -> list[Predicate]:
            return [atom.predicate for rule in predicate.rules for atom in map(atom_of, rule.body) if atom]

        found = [tuple(members) for members in components(predicates, lambda p: [q for q in used(p) if q in new])]
        for members in found:
            below = [other for predicate in members for other in used(predicate)]
            height = 1 + max((other.height for other in below if other not in members), default=0)
            for predicate in members:
                predicate.component, predicate.height = members, height
                predicate.recursive = any(other in members for other in below)
        return found
