"""Splits a source into items and parses one item at a time.

Items are parsed singly so that an error costs only its own item, and because the graphic runs of
a statement cannot be split until the module's declarations are known.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

from godelpy.language.diagnostics import Diagnostic, error
from godelpy.language.nesting import MAX_NESTING
from godelpy.language.source import Source, Span
from godelpy.syntax import actions
from godelpy.syntax.faults import CLOSING, OPENING, bad_token, too_deep, unexpected
from godelpy.syntax.tables import Tables, load_tables
from godelpy.syntax.tokens import NAME_KINDS, Token, tokenise, tokens_from
from godelpy.syntax.trees import Tree

HEADERS = ("EXPORT", "CLOSED", "LOCAL", "MODULE", "THEORY")
DECLARATIONS = ("BASE", "CONSTRUCTOR", "CONSTANT", "FUNCTION", "PROPOSITION", "PREDICATE")

_OPENS_ITEM = frozenset((*HEADERS, *DECLARATIONS, "IMPORT", "LIFT", "DELAY"))
_END = Token("$END", "", 0, 0)


class Item(NamedTuple):
    """What stands between two full stops. ``pieces`` are its tokens, or one for a whole row."""

    source: Source
    pieces: list[Token]

    @property
    def kind(self) -> str:
        return self.pieces[0].kind

    @property
    def tokens(self) -> list[Token]:
        return tokens_from(self.source.text, self.pieces[0].start)[:-1] if self.kind == "ROW" else self.pieces

    @property
    def span(self) -> Span:
        return Span(self.source, self.pieces[0].start, self.pieces[-1].end)

    def place(self, node: Any) -> Span:
        """The span of a token or tree of this item."""
        return Span(self.source, node.start, node.end)


def split_items(source: Source, report: list[Diagnostic], last_stop_optional: bool = False) -> list[Item]:
    """The items of a source. One that holds something that is no token is reported and left out."""
    items: list[Item] = []
    tokens = tokenise(source)
    first, bad = 0, None

    def finish(end: int, stopped: bool) -> None:
        if bad:
            report.append(bad_token(bad).diagnostic(source))
        elif first < end:
            items.append(Item(source, tokens[first:end]))
            if not stopped:
                after = tokens[end - 1].end
                report.append(error("syntax", "a full stop is missing here", Span(source, after, after + 1)))
        elif stopped:
            report.append(
                error("syntax", "this full stop ends nothing", Span(source, tokens[end].start, tokens[end].end))
            )

    for position, token in enumerate(tokens):
        kind = token.kind
        if kind == "STOP":
            finish(position, True)
            first, bad = position + 1, None
        elif kind == "ROW":
            items.append(Item(source, [token]))
            first = position + 1
        elif kind == "BAD":
            bad = bad or token
        elif kind in _OPENS_ITEM and position > first and "\n" in source.text[tokens[position - 1].end : token.start]:
            finish(position, False)
            first, bad = position, None
    if first < len(tokens):
        finish(len(tokens), last_stop_optional)
    return items


def with_own_keywords(tokens: list[Token]) -> list[Token] | None:
    """The tokens of an INPUT or EVALUATE declaration, whose words are not reserved; None for any other item."""
    if len(tokens) < 2 or tokens[0].text not in ("INPUT", "EVALUATE") or tokens[1].kind not in NAME_KINDS:
        return None
    marked = []
    for position, token in enumerate(tokens):
        following = tokens[position + 1].kind if position + 1 < len(tokens) else None
        if (
            position == 0
            or (position > 1 and token.text in ("FROM", "TABLE") and following not in ("COMMA", "CLOSE", "NAME"))
            or (position > 1 and token.text == "BY" and position == len(tokens) - 2)
        ):
            token = Token(token.text, token.text, token.start, token.end)
        marked.append(token)
    return marked


@cache
def _automaton() -> tuple[Tables, list[tuple[str, int, Callable[..., Any] | None]]]:
    tables = load_tables()
    return tables, [(left, length, getattr(actions, alias) if alias else None) for left, length, alias in tables.rules]


def parse(tokens: list[Token]) -> Tree:
    """The tree of one item. Raises ``SyntaxFault``."""
    if len(tokens) > MAX_NESTING:
        _check_brackets(tokens)
    tables, rules = _automaton()
    moves = tables.moves
    states = [tables.start]
    values: list[Any] = []
    for position, token in enumerate([*tokens, _END]):
        kind = token.kind
        while True:
            move = moves[states[-1]].get(kind)
            if move is None:
                raise unexpected(tokens, position, _acceptable(tokens[:position]))
            if move >= 0:
                states.append(move)
                values.append(token)
                break
            left, length, action = rules[~move]
            if action is None:
                states[-1] = moves[states[-2]][left]
                continue
            split = len(values) - length
            values[split:] = [action(*values[split:])]
            states[split + 1 :] = [moves[states[split]][left]]
            if states[-1] == tables.end and token is _END:
                tree: Tree = values[0]
                return tree
    raise AssertionError("the end token is never shifted")


def _acceptable(prefix: list[Token]) -> list[str]:
    """The terminals that can follow ``prefix``. An LALR state alone would name too many."""
    tables, rules = _automaton()

    def after(states: list[int], kind: str) -> bool:
        while (move := tables.moves[states[-1]].get(kind)) is not None:
            if move >= 0:
                states.append(move)
                return True
            left, length, _ = rules[~move]
            del states[len(states) - length :]
            states.append(tables.moves[states[-1]][left])
            if states[-1] == tables.end:
                return kind == _END.kind
        return False

    states = [tables.start]
    for token in prefix:
        after(states, token.kind)
    return [kind for kind in tables.moves[states[-1]] if not kind.islower() and after(states.copy(), kind)]


def _check_brackets(tokens: list[Token]) -> None:
    depth = 0
    for token in tokens:
        depth += (token.kind in OPENING) - (token.kind in CLOSING)
        if depth > MAX_NESTING:
            raise too_deep(token.start, token.end)
