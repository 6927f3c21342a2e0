"""Checks a module's statements, goals and control declarations, once its scopes are known."""

from __future__ import annotations

import _thread
from collections.abc import Callable

from godelpy.language.diagnostics import Diagnostic, error, warning
from godelpy.language.errors import ProgramError
from godelpy.language.formulas import TRUTH
from godelpy.language.modules import METHODS, Definition, Delay, Evaluate, Fact, Goal, Input, Module, Scope
from godelpy.language.nesting import deep_recursion
from godelpy.language.source import Source, Span
from godelpy.language.symbols import Symbol
from godelpy.language.terms import is_value, substitute, variables
from godelpy.language.unification import unify
from godelpy.semantics.facts import FactReader
from godelpy.semantics.hints import count, did_you_mean, unknown_name
from godelpy.semantics.normal_form import fold
from godelpy.semantics.parts import ModuleText
from godelpy.semantics.statements import StatementChecker
from godelpy.semantics.terms import Setting
from godelpy.syntax import trees
from godelpy.syntax.faults import SyntaxFault
from godelpy.syntax.parser import DECLARATIONS, Item, parse, split_items, with_own_keywords
from godelpy.syntax.tokens import Token, split_graphics, string_value


class Contents:
    def __init__(self, module: Module, text: ModuleText, report: list[Diagnostic], broken: set[str]) -> None:
        self.module = module
        self.text = text
        self.report = report
        self.broken = broken
        self.facts = FactReader(module)
        self.calls: dict[Symbol, Span] = {}
        self._deferred: list[tuple[Item, Scope]] = []
        self._completed: set[Symbol] = set()
        self._lock = _thread.RLock()

    def check(self) -> None:
        module = self.module
        items = [
            (item, module.exported if part is self.text.export else module.local)
            for part in self.text.parts
            for item in part.items
            if item.kind not in DECLARATIONS and item.kind not in ("IMPORT", "LIFT")
        ]
        if module.system:
            self._deferred, module.complete = items, self._complete
            return
        errors_before = sum(diagnostic.severity == "error" for diagnostic in self.report)
        for item, scope in items:
            self._item(item, scope)
        if errors_before == sum(diagnostic.severity == "error" for diagnostic in self.report):
            self._warn_of_empty_predicates()

    def _complete(self, symbol: Symbol) -> None:
        """Check the items of a system module that may be about ``symbol``."""
        if symbol in self._completed:
            return
        with self._lock, deep_recursion:
            for entry in [entry for entry in self._deferred if _names_in_head(entry[0], symbol.name)]:
                self._item(*entry)
                self._deferred.remove(entry)
            if self.report:
                raise ProgramError(self.report)
            self._completed.add(symbol)

    def _item(self, item: Item, scope: Scope) -> None:
        module = self.module
        if scope is module.local and (fact := self.facts.read(item)):
            module.definitions[fact[0]].statements.append(fact[1])
            return
        checker = StatementChecker(Setting(module, scope, self.report, self.broken, self.calls), item.source)
        try:
            match tree := self._parse(item, scope):
                case trees.Delays():
                    for written in tree.delays:
                        if delay := StatementChecker(checker.setting, item.source).delay(written):
                            self._add_delay(delay)
                case trees.Input():
                    self._input(tree, item, scope)
                case trees.Evaluate():
                    self._evaluate(tree, item, scope)
                case _ if scope is module.exported:
                    hint = f"put it after `LOCAL {module.name}.`"
                    self.report.append(
                        error("misplaced", "an export part holds no statements or goals", item.span, hint)
                    )
                case trees.Goal():
                    if goal := checker.goal(tree, item.span):
                        module.goals.append(goal)
                case trees.Statement():
                    if statement := checker.statement(tree, item.span):
                        args = [fold(arg) for arg in statement.head.args] if statement.body is TRUTH else None
                        ground = args is not None and all(map(is_value, args))
                        stored = Fact(tuple(args), item.span) if ground else statement  # type: ignore[arg-type]
                        module.definitions[statement.head.symbol].statements.append(stored)
        except SyntaxFault as fault:
            self.report.append(fault.diagnostic(item.source))

    def _parse(self, item: Item, scope: Scope) -> trees.Tree:
        if marked := with_own_keywords(item.tokens):
            taken = [symbol for symbol in scope.named(marked[0].text) if not symbol.is_type]
            try:
                if not any(symbol.is_prefix for symbol in taken):
                    return parse(marked)
            except SyntaxFault:
                if not taken:
                    raise
        return parse(split_graphics(item.tokens, scope.by_name))

    def _add_delay(self, delay: Delay) -> None:
        delays = self.module.definitions[delay.atom.symbol].delays
        apart = {variable: variable.renamed() for variable in variables(*delay.atom.args)}
        args = [substitute(arg, apart) for arg in delay.atom.args]
        for earlier in delays:
            if unify(args, earlier.atom.args) is not None:
                message = f"two DELAY declarations of {delay.atom.symbol.name} cover the same calls"
                note = (earlier.span, "its atom unifies with this one")
                self.report.append(error("delay", message, delay.span, "combine them into one", note))
                return
        delays.append(delay)

    def _own(self, name: Token, item: Item, scope: Scope, fits: Callable[[Symbol], bool]) -> list[Definition]:
        """The definitions that an INPUT or EVALUATE declaration means by a name."""
        named = [symbol for symbol in scope.named(name.text) if symbol.is_relation]
        own = [symbol for symbol in named if symbol in self.module.definitions]
        span = item.place(name)
        if own and not any(map(fits, own)):
            message = f"{name.text} has {count(own[0].arity, 'argument')}, and each needs one column"
            self.report.append(error("arity", message, span))
        elif named and not own:
            message = f"{name.text} belongs to module {named[0].module}, so this declaration must stand there"
            self.report.append(error("foreign-predicate", message, span))
        elif not named and name.text not in self.broken:
            self.report.append(unknown_name(name.text, "predicate", lambda s: s.is_relation, span, self.module, scope))
        return [self.module.definitions[symbol] for symbol in own if fits(symbol)]

    def _input(self, tree: trees.Input, item: Item, scope: Scope) -> None:
        columns = [string_value(c) if c.kind == "STRING" else c.text for c in tree.columns or ()]
        found = self._own(tree.name, item, scope, lambda s: s.arity == len(columns) if columns else s.arity > 0)
        if len(found) > 1:
            message = f"several predicates are named {tree.name.text}"
            self.report.append(error("ambiguous", message, item.place(tree.name), "name the columns to choose one"))
        elif found and found[0].input:
            note = (found[0].input.span, "the first is here")
            self.report.append(
                error("declared-twice", f"{tree.name.text} has two INPUT declarations", item.span, None, note)
            )
        elif found:
            written, table = (string_value(token) if token else None for token in (tree.path, tree.table))
            path = None if written is None else self.text.folder / written
            found[0].input = Input(tuple(columns) if columns else None, written, path, table, item.span)

    def _evaluate(self, tree: trees.Evaluate, item: Item, scope: Scope) -> None:
        method = tree.method.text
        if method not in METHODS:
            hint = did_you_mean(method, METHODS) or f"the methods are {', '.join(METHODS)}"
            self.report.append(error("unknown-name", f"there is no method {method}", item.place(tree.method), hint))
            return
        for name in tree.names:
            for definition in self._own(name, item, scope, lambda _: True):
                if definition.evaluate:
                    message, note = f"{name.text} has two EVALUATE declarations", "the first is here"
                    self.report.append(
                        error("declared-twice", message, item.place(name), None, (definition.evaluate.span, note))
                    )
                definition.evaluate = Evaluate(METHODS[method], item.place(name))

    def _warn_of_empty_predicates(self) -> None:
        modules = [self.module]
        for module in modules:
            modules += [m for m in module.imports if not m.system and m not in modules]
        for symbol, span in self.calls.items():
            definition = next((m.definitions[symbol] for m in modules if symbol in m.definitions), None)
            if definition and not definition.statements and not definition.input:
                message = f"{symbol.name} has no statements and no input, so this call always fails"
                self.report.append(warning("no-statements", message, span))


def check_syntax(text: ModuleText, report: list[Diagnostic]) -> None:
    """All that can be checked of a module whose imports are not all there."""
    for item in [item for part in text.parts for item in part.items]:
        try:
            if not with_own_keywords(item.tokens):
                parse(item.tokens if item.kind in DECLARATIONS else split_graphics(item.tokens, ()))
        except SyntaxFault as fault:
            report.append(fault.diagnostic(item.source))


def _names_in_head(item: Item, name: str) -> bool:
    for token in item.tokens:
        if token.text == name:
            return True
        if token.kind == "LEFT_ARROW":
            break
    return False


@deep_recursion
def check_goal(module: Module, source: Source) -> tuple[Goal, list[Diagnostic]]:
    """A goal in the language of a module, with its warnings. Its ``<-`` and full stop are optional."""
    report: list[Diagnostic] = []
    items = split_items(source, report, last_stop_optional=True)
    if not items and not report:
        report.append(error("syntax", "the goal is empty", Span(source, 0, 0)))
    if len(items) > 1:
        report.append(error("syntax", "a goal ends at its full stop", items[1].span, "join the parts with `&`"))
    if report:
        raise ProgramError(report)
    scope, goal = module.goal_scope, None
    tokens = split_graphics(items[0].tokens, scope.by_name)
    if tokens[0].kind != "LEFT_ARROW":
        tokens.insert(0, Token("LEFT_ARROW", "<-", tokens[0].start, tokens[0].start))
    try:
        tree = parse(tokens)
        assert isinstance(tree, trees.Goal)
        goal = StatementChecker(Setting(module, scope, report, set(), {}), source).goal(tree, items[0].span)
    except SyntaxFault as fault:
        report.append(fault.diagnostic(source))
    if goal is None:
        raise ProgramError(report)
    return goal, report
