"""Explains why a sequence has no reading as an atom or a term."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import pairwise

from godelpy.language.diagnostics import Diagnostic, error
from godelpy.language.modules import Module, Scope
from godelpy.language.source import Source, Span
from godelpy.language.symbols import Symbol
from godelpy.semantics.hints import count, unknown_name
from godelpy.semantics.operators import role_of, roles, term_reading
from godelpy.syntax import trees
from godelpy.syntax.advice import LOWER_CASE_WORDS, PROLOG_HABITS, misspelt_keyword
from godelpy.syntax.tokens import NAME_KINDS, Token


class Misreading:
    def __init__(
        self, items: Sequence[trees.Item], as_atom: bool, source: Source, module: Module, scope: Scope
    ) -> None:
        self.items = items
        self.as_atom = as_atom
        self.source = source
        self.module = module
        self.scope = scope
        self.whole = Span(source, items[0].start, items[-1].end)

    def explain(self) -> list[Diagnostic]:
        if habit := self._habit() or self._word():
            return [habit]
        if unknown := [found for n in range(len(self.items)) if (found := self._unknown(n))]:
            return unknown
        return [self._application() or self._juxtaposition() or self._shape()]

    def _span(self, item: trees.Item) -> Span:
        return Span(self.source, item.start, item.end)

    def _named(self, item: trees.Item) -> list[Symbol]:
        if not isinstance(item, Token) or item.kind not in NAME_KINDS:
            return []
        return [symbol for symbol in self.scope.named(item.text) if not symbol.is_type]

    def _arguments(self, n: int) -> trees.Group | None:
        following = self.items[n + 1] if n + 1 < len(self.items) else None
        return following if isinstance(following, trees.Group) else None

    def _heads_atom(self, n: int) -> bool:
        return self.as_atom and n == 0 and len(self.items) == (2 if self._arguments(0) else 1)

    def _habit(self) -> Diagnostic | None:
        for n, item in enumerate(self.items):
            if not isinstance(item, Token):
                continue
            after = self.items[n + 1] if n + 1 < len(self.items) else None
            run = item.text + after.text if isinstance(after, Token) and after.start == item.end else item.text
            run = run if run in PROLOG_HABITS else item.text
            if n == 0 and self.as_atom and run in ("#", "//") and not self.scope.named(run):
                return error("syntax", f"`{run}` is not Gödel", self._span(item), PROLOG_HABITS["/*"])
            if run in PROLOG_HABITS and not self.scope.named(run):
                span = Span(self.source, item.start, item.start + len(run))
                return error("syntax", f"`{run}` is not Gödel", span, PROLOG_HABITS[run])
            if item.kind == "VARIABLE" and isinstance(after, trees.Group) and after.start == item.end:
                name = item.text[0].upper() + item.text[1:]
                hint = LOWER_CASE_WORDS.get(item.text, f"symbols start with an upper-case letter: `{name}`")
                return error("syntax", f"{item.text} is a variable, so it takes no arguments", self._span(item), hint)
        return None

    def _word(self) -> Diagnostic | None:
        """A word that was meant as a keyword or an operator, and stands where no operand can."""
        for n, item in enumerate(self.items):
            neighbours = [*self.items[max(0, n - 1) : n], *self.items[n + 1 : n + 2]]
            if not isinstance(item, Token) or self._named(item):
                continue
            if any(symbol.indicator for other in neighbours for symbol in self._named(other)):
                continue
            if hint := LOWER_CASE_WORDS.get(item.text) or (neighbours and misspelt_keyword(item)):
                return error("syntax", f"`{item.text}` is not Gödel", self._span(item), hint)
        return None

    def _unknown(self, n: int) -> Diagnostic | None:
        item = self.items[n]
        if not isinstance(item, Token) or item.kind not in NAME_KINDS or self._named(item):
            return None
        span, group = self._span(item), self._arguments(n)
        if self.scope.named(item.text):
            return error("category", f"{item.text} is a type, and cannot stand in a formula", span)
        if self._heads_atom(n):
            kind = "predicate" if group else "proposition"
            return unknown_name(item.text, kind, lambda s: s.is_relation, span, self.module, self.scope)
        follows_operand = n > 0 and not any(s.indicator for s in self._named(self.items[n - 1]))
        if follows_operand or not item.text[0].isalpha():
            return unknown_name(item.text, "operator", lambda s: bool(s.indicator), span, self.module, self.scope)
        kind = "function" if group else "constant"
        return unknown_name(item.text, kind, lambda s: s.result is not None, span, self.module, self.scope)

    def _application(self) -> Diagnostic | None:
        """A name that is no operator, with the wrong number of arguments or in the wrong place."""
        for n, item in enumerate(self.items):
            named = self._named(item)
            if not named or any(symbol.indicator for symbol in named):
                continue
            group, span, name = self._arguments(n), self._span(item), named[0].name
            in_place = [symbol for symbol in named if symbol.is_relation == self._heads_atom(n)]
            notes = [(symbol.span, symbol.declaration) for symbol in in_place or named]
            if not in_place and self._heads_atom(n):
                return error(
                    "category",
                    f"{name} is a {named[0].category.value}, but a formula is needed here",
                    span,
                    None,
                    *notes,
                )
            if not in_place and (joined := self._juxtaposition()):
                return joined
            if not in_place:
                return error(
                    "category", f"{name} is a {named[0].category.value}, but a term is needed here", span, None, *notes
                )
            given = len(group.items) if group else 0
            if all(symbol.arity != given for symbol in in_place):
                message = f"{name} takes {count(in_place[0].arity, 'argument')}, but has {given or 'none'} here"
                return error("arity", message, span, None, *notes)
        return None

    def _juxtaposition(self) -> Diagnostic | None:
        for left, right in pairwise(self.items):
            left_is_operator = any(role_of(symbol) in ("infix", "prefix") for symbol in self._named(left))
            right_is_operator = any(role_of(symbol) in ("infix", "postfix") for symbol in self._named(right))
            if not (left_is_operator or right_is_operator or (self._named(left) and isinstance(right, trees.Group))):
                if "\n" in self.source.text[left.end : right.start]:
                    span = Span(self.source, left.end, left.end + 1)
                    return error("syntax", "a full stop, `&` or an operator is missing here", span)
                label = isinstance(left, trees.Collection) and re.fullmatch(r"_\d+", self._span(right).text)
                hint = "a label follows its `}` with no space" if label else None
                if re.fullmatch(r"\d+[eE]\d*", self.source.text[left.start : right.end]):
                    hint = "a numeral with an exponent has a decimal point, as in `1.0e5`"
                return error("syntax", "an operator, `&` or `,` is missing before this", self._span(right), hint)
        return None

    def _shape(self) -> Diagnostic:
        items = self.items
        cuts = [n for n, item in enumerate(items) if any(s.is_relation and s.indicator for s in self._named(item))]
        if self.as_atom and not cuts and term_reading(items, self.scope) is not None:
            arrow = re.match(r" *<-\w", self.source.text[self.whole.end : self.whole.end + 9])
            hint = "`<-` is an arrow; to compare with a negative number, write `< -`" if arrow else None
            return error("category", "this is a term, but a formula is needed here", self.whole, hint)
        if cuts and not self.as_atom:
            return error("category", "this is a formula, but a term is needed here", self.whole)
        if len(cuts) > 1:
            hint = "join atoms with `&`; only `<` and `=<` chain, as in `1 =< x < 9`"
            return error("syntax", "this atom has more than one predicate", self._span(items[cuts[1]]), hint)
        for side in (items[: cuts[0]], items[cuts[0] + 1 :]) if cuts else (items,):
            if side and term_reading(side, self.scope) is None and next(roles(side, self.scope), None):
                span = Span(self.source, side[0].start, side[-1].end)
                return error("precedence", "the precedences of these operators allow no reading", span, "add brackets")
        return error("syntax", "an operator here lacks an operand, or has one too many", self.whole)
