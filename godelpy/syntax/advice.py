"""Guesses at what was meant, where an item does not parse."""

from __future__ import annotations

from collections.abc import Collection

from godelpy.syntax.tokens import KEYWORDS, RESERVED_GRAPHICS, Token

#: What people write out of habit from Prolog and other languages, and what Gödel has for it.
PROLOG_HABITS = {
    ":-": "Gödel writes `<-` where Prolog writes `:-`",
    "?-": "a goal starts with `<-`",
    "\\+": "negation is `~`",
    "\\=": "inequality is `~=`",
    "\\==": "inequality is `~=`",
    "=\\=": "inequality is `~=`",
    "!=": "inequality is `~=`",
    "<>": "inequality is `~=`",
    "==": "equality is `=`",
    "=:=": "equality is `=`",
    "<=": "less-or-equal is `=<`",
    "=>": "greater-or-equal is `>=`, and implication is `->`",
    "!": "there is no cut; use a commit, `Guard | Body` or `{...}`",
    "/*": "comments start with `%`",
    "'": "a string stands in double quotes",
}

#: Words that people take for keywords or symbols. In Gödel they are variables.
LOWER_CASE_WORDS = {
    "not": "negation is `~`",
    "and": "conjunction is `&`",
    "or": "disjunction is `\\/`",
    "is": "`=` evaluates both of its sides",
    "true": "write `True`",
    "false": "write `False`",
    "fail": "write `False`",
    "mod": "write `Mod`",
    "div": "write `Div`",
    "in": "write `In`",
}

_FORMS = {
    "BASE": "write `BASE Colour, Node.`; a type that takes parameters is a CONSTRUCTOR",
    "CONSTRUCTOR": "write `CONSTRUCTOR Tree/1, Pair/2.`, with the number of parameters",
    "CONSTANT": "write `CONSTANT Red, Green : Colour; Leaf : Tree(a).`; a symbol with arguments is a FUNCTION",
    "FUNCTION": "write `FUNCTION F : a * b -> Pair(a,b).`; an operator has a precedence: `F : xFy(200) : ...`",
    "PROPOSITION": "write `PROPOSITION Ready, Done.`; a symbol with arguments is a PREDICATE",
    "PREDICATE": "write `PREDICATE P : Colour * List(a).`; a symbol without arguments is a PROPOSITION",
}
_HEAD = "a statement is `Head.` or `Head <- Body.`, and its head is a single atom"
_NO_CHAINS = "use brackets: implications do not chain"
_IN_FORMULAS = {
    "COMMA": "conjunction is `&`",
    "SEMICOLON": "disjunction is `\\/`",
    "BAR": "a body has at most one `|`, outside all brackets; elsewhere use `{...}`",
    "IF": "put this conditional in brackets",
    "LEFT_ARROW": f"is a full stop missing above? Otherwise {_NO_CHAINS}",
    "RIGHT_ARROW": _NO_CHAINS,
    "BOTH_ARROW": _NO_CHAINS,
    "TRUE": "write `True`; TRUE belongs to DELAY declarations",
    "GROUND": "GROUND belongs to DELAY declarations",
    "NONVAR": "NONVAR belongs to DELAY declarations",
}
_CONNECTIVES = ("AND", "OR", "NOT", "RIGHT_ARROW", "BOTH_ARROW", "ALL", "SOME", "IF")


def misspelt_keyword(token: Token) -> str | None:
    """A hint for a keyword in the wrong case, or in the plural."""
    keyword = next((word for word in KEYWORDS if token.text.upper() in (word, f"{word}S")), token.text)
    return None if keyword == token.text else f"the keyword is {keyword}"


def advice(tokens: list[Token], position: int, expected: Collection[str], unclosed: Token | None) -> str | None:
    """A hint for a parse that stopped at ``position``, which may be the end, inside the bracket ``unclosed``."""
    first = tokens[0].kind
    if position == len(tokens):
        return _FORMS.get(first)
    token = tokens[position]
    after = tokens[position + 1] if position + 1 < len(tokens) else None
    written = token.text + after.text if after and after.start == token.end else token.text
    if habit := PROLOG_HABITS.get(written) or PROLOG_HABITS.get(token.text):
        return habit
    if token.text[0] in ")]}":
        if not unclosed:
            return "nothing is open here"
        if unclosed.text + token.text[0] not in ("()", "[]", "{}"):
            return f"it does not match the `{unclosed.text}` before it"
        return "a symbol without arguments takes no brackets" if tokens[position - 1] is unclosed else None
    if first in _FORMS or first in ("IMPORT", "LIFT", "MODULE", "EXPORT", "LOCAL"):
        return _in_declaration(tokens, position, expected)
    if first == "DELAY":
        return "brackets must show how `&` and `\\/` combine here" if token.kind in ("AND", "OR") else None
    if all(earlier.kind != "LEFT_ARROW" for earlier in tokens[:position]):
        if token.kind == "COLON":
            return misspelt_keyword(tokens[0]) or "a declaration starts with CONSTANT, FUNCTION or PREDICATE"
        if token.kind in _CONNECTIVES and not unclosed:
            return _HEAD
    return _IN_FORMULAS.get(token.kind)


def _in_declaration(tokens: list[Token], position: int, expected: Collection[str]) -> str | None:
    token, before, first = tokens[position], tokens[position - 1], tokens[0].kind
    if "NAME" in expected and (token.text in KEYWORDS or token.text in RESERVED_GRAPHICS):
        return f"`{token.text}` is reserved, so it cannot be a name"
    if token.kind == "VARIABLE" and before.kind in (first, "COMMA", "SEMICOLON"):
        return "the name of a symbol or module starts with an upper-case letter"
    if token.kind == "COMMA" and first in ("FUNCTION", "PREDICATE"):
        return "argument types are joined by `*`, and declarations by `;`"
    if token.kind == "OPEN" and before.text == "zPz":
        return "a predicate has no precedence: it is looser than every function"
    if token.kind == "NAME" and "$END" in expected:
        return f"is a `{';' if 'SEMICOLON' in expected else ','}` or a full stop missing before it?"
    return _FORMS.get(first)
