"""Guesses at what the user meant by a name that is not accessible."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from godelpy.language.builtin import SYSTEM_MODULES
from godelpy.language.diagnostics import Diagnostic, error
from godelpy.language.modules import Module, Scope
from godelpy.language.source import Span
from godelpy.language.symbols import Symbol
from godelpy.syntax.advice import LOWER_CASE_WORDS, PROLOG_HABITS

_FOREIGN_NAMES = {
    "Int": "the type is Integer",
    "Str": "the type is String",
    **{word.upper(): LOWER_CASE_WORDS[word] for word in ("not", "and", "or")},
}


def did_you_mean(name: str, known: Iterable[str]) -> str | None:
    from difflib import get_close_matches

    spellings = {candidate.casefold(): candidate for candidate in known if candidate != name}
    close = get_close_matches(name.casefold(), spellings, n=1, cutoff=0.66 if len(name) == 3 else 0.7)
    return f"did you mean {spellings[close[0]]}?" if close else None


def count(number: int, noun: str) -> str:
    return f"{number or 'no'} {noun}{'' if number == 1 else 's'}"


def unknown_name(
    name: str, kind: str, fits: Callable[[Symbol], bool], span: Span, module: Module, scope: Scope
) -> Diagnostic:
    """The error for a name that no accessible symbol has. ``fits`` tells the symbols that could stand here."""
    hint = PROLOG_HABITS.get(name) or _declared_elsewhere(name, fits, module)
    hint = hint or _FOREIGN_NAMES.get(name)
    hint = hint or did_you_mean(name, [symbol.name for symbol in scope.symbols() if fits(symbol)])
    if not hint and kind == "constant" and name[0].isalpha():
        hint = f"declare it with CONSTANT; or, for a variable, write `{name[0].lower() + name[1:]}`"
    elif not hint and kind in ("predicate", "proposition"):
        hint = f"declare it with {kind.upper()}"
    elif hint and name == "/":
        hint = f"for whole numbers, use `Div`; for fractions, {hint}"
    return error("unknown-name", f"there is no {kind} {name} here", span, hint)


def _declared_elsewhere(name: str, fits: Callable[[Symbol], bool], module: Module) -> str | None:
    from godelpy.semantics.loader import system_module

    def declares(other: Module) -> Symbol | None:
        return next((symbol for symbol in other.declared if symbol.name == name and fits(symbol)), None)

    if module.system:
        return None
    if any(fits(symbol) for symbol in module.local.named(name)):
        return f"{name} is accessible only in the local part of {module.name}"
    seen, others = {module.name}, list(module.imports)
    for other in others:
        if other.name not in seen:
            seen.add(other.name)
            others += other.imports
            if (symbol := declares(other)) and symbol in other.exported:
                return f"add `IMPORT {other.name}.`"
            if symbol and not other.system:
                return f"{name} is local to module {other.name}; move its declaration to the export part"
    for other in map(system_module, SYSTEM_MODULES):
        if (symbol := declares(other)) and symbol in other.exported:
            return f"add `IMPORT {other.name}.`"
    return None
