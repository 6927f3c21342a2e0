"""What the source program may do besides giving answers, which decides how freely it can be unfolded."""

from __future__ import annotations

from collections.abc import Iterable
from enum import Flag, auto

from godelpy.datalog.analysis import Analysis
from godelpy.language.builtin import FLOAT, RATIONAL, SYSTEM_MODULES
from godelpy.language.limits import Limits
from godelpy.language.literals import Call, Choice, Clause, Constraint, Differ, Literal, Pruned, Unify, walk
from godelpy.language.modules import CheckedProgram
from godelpy.language.symbols import Symbol
from godelpy.language.terms import Struct, open_subterms
from godelpy.semantics.normal_form import normalise

IO_MODULES = ("IO", "NumbersIO")
_DIVISIONS = ("Div", "Mod", "Rem", "/", "//")


class Effect(Flag):
    NONE = 0
    #: It may wait, and then only tests or solves.
    WAITS = auto()
    #: It may wait, and then do anything: search, loop or raise an error.
    COROUTINES = auto()
    #: It prunes, reads or writes, so the order of events shows in what it does.
    ORDERS = auto()
    #: It may raise an error, or runs differently when it is given more arguments.
    OPAQUE = auto()


IMPURE = Effect.ORDERS | Effect.OPAQUE
_SYSTEM_CALL = Effect.WAITS | Effect.COROUTINES | Effect.OPAQUE


def is_system(symbol: Symbol) -> bool:
    return symbol.module in SYSTEM_MODULES or not symbol.module


def is_closed(symbol: Symbol) -> bool:
    """Whether it is a system predicate whose statements, if it has any, a user's module could not hold."""
    return is_system(symbol) and symbol.module != "Lists"


def own_effect(literal: Literal) -> Effect:
    """That of the literal itself, without the literals within it and the predicate that it calls."""
    match literal:
        case Call() | Unify() | Choice():
            return Effect.NONE
        case Pruned():
            return Effect.ORDERS
        case Differ():
            return Effect.WAITS
        case Constraint():
            return _SYSTEM_CALL if _may_raise(literal) else Effect.WAITS
        case _:
            return Effect.WAITS | Effect.COROUTINES


def _may_raise(constraint: Constraint) -> bool:
    for term in open_subterms((constraint.left, constraint.right)):
        if isinstance(term, Struct) and term.symbol.evaluated:
            name, last = term.symbol.name, term.args[-1] if term.args else None
            harmless = isinstance(last, int) and last > 0
            if constraint.domain is FLOAT or ((name in _DIVISIONS or name == "^") and not harmless):
                return True
    return False


class Survey:
    """The predicates that ``root`` rests on, in normal form, with their effects.

    A binding wakes literals, so unfolding can change when they run. ``careful`` says that this could
    change what is pruned or written: each unification then stays a step of its own. ``calm`` says that
    no woken literal does more than test, so that a binding may move leftward past pure literals.
    """

    def __init__(self, program: CheckedProgram, root: Symbol, limits: Limits) -> None:
        self.program = program
        self.limits = limits
        self.has_rationals = RATIONAL.module in program.modules
        self._analysis = Analysis(program)
        self._clauses: dict[Symbol, list[Clause]] = {}
        self._callees: dict[Symbol, list[Symbol]] = {}
        self.predicates = self.rests_on([root], system=True)
        self._effects = self._propagated()
        whole = self._effects[root]
        self.careful = Effect.ORDERS in whole and Effect.WAITS in whole
        self.calm = not self.careful and Effect.COROUTINES not in whole

    def clauses(self, symbol: Symbol) -> list[Clause]:
        if symbol not in self._clauses:
            clauses = self._clauses[symbol] = []
            for statement in () if is_closed(symbol) else self.program.definition(symbol).statements:
                self.limits.poll()
                clauses.append(normalise(statement))
        return self._clauses[symbol]

    def callees(self, symbol: Symbol) -> list[Symbol]:
        if symbol not in self._callees:
            calls = [x for clause in self.clauses(symbol) for x in walk(clause.body) if isinstance(x, Call)]
            self._callees[symbol] = list(dict.fromkeys(call.symbol for call in calls))
        return self._callees[symbol]

    def rests_on(self, symbols: Iterable[Symbol], system: bool = False) -> list[Symbol]:
        """The predicates given and all that they call, directly or not."""
        found = list(dict.fromkeys(symbols))
        seen = set(found)
        for symbol in found:
            new = [s for s in self.callees(symbol) if s not in seen and (system or not is_system(s))]
            found += new
            seen.update(new)
        return found

    def why_kept(self, symbol: Symbol) -> str | None:
        """The reason, if the predicate must stay as it is."""
        if is_system(symbol):
            return None
        definition = self.program.definition(symbol)
        if definition.input:
            return "it has INPUT data"
        declared = definition.evaluate and definition.evaluate.method != "top-down"
        return "it runs bottom-up" if declared or self._analysis.may_run_bottom_up(symbol) else None

    def effect(self, symbol: Symbol) -> Effect:
        return self._effects[symbol]

    def _direct_effect(self, symbol: Symbol) -> Effect:
        if is_closed(symbol):
            return _SYSTEM_CALL | (Effect.ORDERS if symbol.module in IO_MODULES else Effect.NONE)
        definition = self.program.definition(symbol)
        effect = Effect.OPAQUE if self.why_kept(symbol) else Effect.NONE
        if definition.delays or (definition.evaluate and definition.evaluate.method != "top-down"):
            effect |= Effect.WAITS | Effect.COROUTINES
        for clause in self.clauses(symbol):
            for literal in walk(clause.body):
                effect |= own_effect(literal)
        return effect

    def _propagated(self) -> dict[Symbol, Effect]:
        effects = {symbol: self._direct_effect(symbol) for symbol in self.predicates}
        callers: dict[Symbol, list[Symbol]] = {symbol: [] for symbol in self.predicates}
        for symbol in self.predicates:
            for callee in self.callees(symbol):
                callers[callee].append(symbol)
        changed = list(self.predicates)
        while changed:
            self.limits.poll()
            symbol = changed.pop()
            for caller in callers[symbol]:
                if effects[symbol] not in effects[caller]:
                    effects[caller] |= effects[symbol]
                    changed.append(caller)
        return effects
