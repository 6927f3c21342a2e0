"""Checks one statement, goal or DELAY declaration: its formulas, its variables and its head."""

from __future__ import annotations

from typing import TypeVar

from godelpy.language import formulas as f
from godelpy.language.builtin import INTEGER, INTERVAL
from godelpy.language.diagnostics import error, warning
from godelpy.language.modules import Condition, Delay, Goal, Instantiated, Junction, Statement
from godelpy.language.source import Span
from godelpy.language.symbols import Applied, Param
from godelpy.language.terms import Var, is_evaluated, open_subterms
from godelpy.semantics import type_errors
from godelpy.semantics.inference import Unknown, Unsettled, finished, head_of
from godelpy.semantics.normal_form import fold
from godelpy.semantics.operators import atom_readings, term_reading
from godelpy.semantics.terms import Builder, Layer, TermChecker
from godelpy.semantics.type_errors import Place
from godelpy.syntax import trees
from godelpy.syntax.tokens import Token

T = TypeVar("T")

_LONGEST_LABEL = 18


class StatementChecker(TermChecker):
    """Each entry point returns None after reporting an error."""

    def statement(self, tree: trees.Statement, span: Span) -> Statement | None:
        head = self._head(tree.head, "a statement", general=True)
        body = self._body(tree.body) if tree.body else lambda: f.TRUTH
        statement = self._finish(lambda: Statement(head(), body(), span))
        if statement and not self.setting.module.system:
            for entry in self.all_variables:
                if entry.count == 1 and not entry.variable.anonymous and entry.variable.span == entry.typed_at:
                    name = entry.variable.name
                    message, hint = f"the variable {name} occurs only once", f"if that is meant, write `_{name}`"
                    self.setting.report.append(warning("singleton", message, entry.variable.span, hint))
        return statement

    def goal(self, tree: trees.Goal, span: Span) -> Goal | None:
        body = self._body(tree.body)
        free = {name: entry.variable for name, entry in self.layers[0].variables.items()}
        everything = tuple(sorted(free.values(), key=lambda variable: variable.span.start))
        shown: dict[Var, None] = {}
        for node in tree.shown or ():
            token = node.items[0] if isinstance(node, trees.Sequence) and len(node.items) == 1 else None
            if not isinstance(token, Token) or token.kind != "VARIABLE":
                self.complain(error("syntax", "only variables stand before the `:` of a goal", self.span(node)))
            elif token.text in free:
                shown[free[token.text]] = None
            elif not self.failed:
                self.complain(error("not-free", f"{token.text} is not a free variable of the goal", self.span(node)))
        return self._finish(lambda: Goal(body(), everything if tree.shown is None else tuple(shown), everything, span))

    def delay(self, tree: trees.Delay) -> Delay | None:
        head = self._head(tree.atom, "a DELAY declaration", general=False)
        condition = None if self.failed else self._condition(tree.condition)
        atom = self._finish(head)
        if atom is None or condition is None:
            return None
        args = tuple(fold(arg) for arg in atom.args)
        if any(is_evaluated(term) for term in open_subterms(args)):
            self.complain(error("delay", "the atom of a DELAY declaration cannot hold an evaluated term", atom.span))
            return None
        return Delay(
            f.Atom(atom.symbol, args, atom.span), condition, Span(self.source, tree.atom.start, tree.condition.end)
        )

    def _condition(self, tree: trees.Test | trees.Tests) -> Condition:
        if isinstance(tree, trees.Tests):
            return Junction(tree.every, tuple([self._condition(part) for part in tree.parts]))
        entry = self.layers[0].variables.get(tree.variable.text)
        if entry is None:
            self.complain(error("delay", f"{tree.variable.text} does not occur in the atom", self.span(tree.variable)))
            return Junction(True, ())
        return Instantiated(entry.variable, tree.keyword.kind == "GROUND")

    def _finish(self, build: Builder[T]) -> T | None:
        if self.failed:
            return None
        try:
            self.solver.settle()
        except Unsettled as failure:
            self.complain(type_errors.unsettled(failure))
            return None
        names: dict[Unknown, Param] = {}
        for entry in self.all_variables:
            entry.variable.type = finished(entry.type, names)
        return build()

    def _head(self, node: trees.Sequence, what: str, general: bool) -> Builder[f.Atom]:
        """With ``general``, the parameters of the predicate's type stay parameters: the head condition."""
        readings = atom_readings(node.items, self.scope)
        if not readings:
            return self.misread(node.items, as_atom=True)
        definitions = self.setting.module.definitions
        own = [(reading, symbol) for reading in readings for symbol in reading.candidates if symbol in definitions]
        if not own:
            foreign = readings[0].candidates[0]
            owner = f"belongs to module {foreign.module}" if foreign.module else "is built in"
            message = f"{foreign.name} {owner}, so {what} for it cannot stand here"
            hint = "declare a predicate of your own, which may have the same name"
            return self.complain(error("foreign-predicate", message, self.span(readings[0].name), hint))
        if len(own) > 1:
            return self.complain(
                error("ambiguous", "this head has more than one reading", self.span(node), "add brackets")
            )
        reading, symbol = own[0]
        types = symbol.arg_types if general else self._types_of(symbol)[0]
        args = [self.term(arg, types[n], Place(symbol, n)) for n, arg in enumerate(reading.args)]
        return lambda: f.Atom(symbol, tuple([arg() for arg in args]), self.span(node))

    def _body(self, node: trees.Node | trees.Barred) -> Builder[f.Formula]:
        if not isinstance(node, trees.Barred):
            return self.formula(node, commits=True)
        guard, rest = (self.formula(side, True) if side else lambda: f.TRUTH for side in (node.guard, node.rest))
        span = self.span(node)
        guard_span = self.span(node.guard) if node.guard else Span(self.source, node.start, node.start + 1)
        return lambda: f.And((f.Commit(guard(), f.BAR, guard_span), rest()), span)

    def formula(self, node: trees.Node, commits: bool) -> Builder[f.Formula]:
        """``commits`` says whether a commit may stand here."""
        self.descend(node)
        try:
            match node:
                case trees.Sequence():
                    return self._sequence(node, commits)
                case trees.Connective():
                    return self._connective(node, commits)
                case trees.Quantified():
                    variables, (body,) = self._quantified(node.variables, [node.body])
                    kind = f.All if node.universal else f.Some
                    return lambda: kind(variables, body(), self.span(node))
                case trees.Conditional():
                    return self._conditional(node)
        finally:
            self.depth -= 1

    def _connective(self, node: trees.Connective, commits: bool) -> Builder[f.Formula]:
        parts = [self.formula(part, commits and node.operator == "AND") for part in node.parts]
        span = self.span(node)

        def build() -> f.Formula:
            built = tuple([part() for part in parts])
            match node.operator:
                case "AND":
                    return f.And(built, span)
                case "OR":
                    return f.Or(built, span)
                case "NOT":
                    return f.Not(built[0], span)
                case "RIGHT_ARROW":
                    return f.Implies(built[0], built[1], span)
                case "LEFT_ARROW":
                    return f.Implies(built[1], built[0], span)
            return f.Iff(built[0], built[1], span)

        return build

    def _quantified(
        self, names: list[Token], nodes: list[trees.Node]
    ) -> tuple[tuple[Var, ...], list[Builder[f.Formula]]]:
        layer = Layer(captures=False)
        for name in names:
            if name.text not in layer.variables:
                layer.variables[name.text] = self.new_variable(name)
        self.layers.append(layer)
        bodies = [self.formula(node, commits=False) for node in nodes]
        self.layers.pop()
        for entry in layer.variables.values():
            if not entry.count and not self.failed:
                message = f"the quantified variable {entry.variable.name} is not used"
                hint = "a quantifier covers only the formula right after it; put a conjunction in brackets"
                self.setting.report.append(warning("unused-variable", message, entry.variable.span, hint))
        return tuple(entry.variable for entry in layer.variables.values()), bodies

    def _conditional(self, node: trees.Conditional) -> Builder[f.Formula]:
        if node.dangling:
            message, hint = (
                "this ELSE belongs to the outer IF",
                "put the inner conditional in brackets to show which is meant",
            )
            self.setting.report.append(warning("dangling-else", message, self.span(node.dangling), hint))
        names, written = _without_leading_some(node.condition)
        variables, (condition, then) = self._quantified(names, [written, node.then])
        otherwise = self.formula(node.otherwise, commits=False) if node.otherwise else lambda: f.TRUTH
        return lambda: f.If(variables, condition(), then(), otherwise(), self.span(node))

    def _sequence(self, node: trees.Sequence, commits: bool) -> Builder[f.Formula]:
        only = node.items[0] if len(node.items) == 1 else None
        if isinstance(only, trees.Group):
            if len(only.items) > 1:
                return self.complain(
                    error("syntax", "formulas are not joined by commas", self.span(only), "conjunction is `&`")
                )
            return self.formula(only.items[0], commits)
        if isinstance(only, trees.Collection) and only.braces:
            return self._commit(only, commits)
        readings = atom_readings(node.items, self.scope)
        if not readings:
            return self._range(node) or self.misread(node.items, as_atom=True)
        applying = (
            self.application(readings[0], None, None) if len(readings) == 1 else self.alternatives(readings, None)
        )

        def build() -> f.Formula:
            symbol, args, last = applying()
            self.setting.calls.setdefault(symbol, self.span(node))
            return f.Atom(symbol, args, self.span(node), None if last is None else head_of(last))

        return build

    def _commit(self, node: trees.Collection, allowed: bool) -> Builder[f.Formula]:
        span = self.span(node)
        if len(node.items) != 1 or node.tail:
            hint = "`|` cannot stand in braces, which commit already" if node.tail else "conjunction is `&`"
            return self.complain(error("syntax", "a commit holds one formula", span, hint))
        if not allowed:
            message = "a commit may stand only in the body's top-level conjunction or inside another commit"
            self.complain(error("misplaced", message, span, "move it to a predicate of its own"))
        if node.label and len(node.label.text) > _LONGEST_LABEL:
            return self.complain(error("syntax", "this label is too long", self.span(node.label)))
        body = self.formula(node.items[0], commits=True)
        return lambda: f.Commit(body(), int(node.label.text[2:]) if node.label else None, span)

    def _range(self, node: trees.Sequence) -> Builder[f.Formula] | None:
        items = node.items
        cuts = [(n, item.text) for n, item in enumerate(items) if isinstance(item, Token) and item.text in ("<", "=<")]
        if len(cuts) != 2 or INTERVAL not in self.scope:
            return None
        (first, low_sign), (second, high_sign) = cuts
        sides = (items[:first], items[first + 1 : second], items[second + 1 :])
        if not all(sides):
            return None
        readings = [term_reading(side, self.scope) for side in sides]
        low, term, high = [
            self.misread(side, False) if reading is None else self.term(reading, Applied(INTEGER), Place(INTERVAL, n))
            for n, (side, reading) in enumerate(zip(sides, readings, strict=True))
        ]
        return lambda: f.Range(low(), term(), high(), low_sign == "<", high_sign == "<", self.span(node))


def _without_leading_some(condition: trees.Node) -> tuple[list[Token], trees.Node]:
    """In ``IF SOME [x] C THEN V`` the quantifier covers all of C and V, not only what it was parsed with."""
    if isinstance(condition, trees.Quantified) and not condition.universal:
        return condition.variables, condition.body
    if isinstance(condition, trees.Connective) and condition.operator != "NOT":
        names, first = _without_leading_some(condition.parts[0])
        if names:
            return names, condition._replace(parts=[first, *condition.parts[1:]], start=first.start)
    return [], condition
