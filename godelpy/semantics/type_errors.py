"""Puts type errors into words."""

from __future__ import annotations

from typing import NamedTuple

from godelpy.language.builtin import EQUAL, INTERVAL, UNEQUAL
from godelpy.language.diagnostics import Diagnostic, error
from godelpy.language.source import NOWHERE, Span
from godelpy.language.symbols import Param, Symbol, parameters
from godelpy.semantics.inference import Choice, Partial, Unknown, Unsettled, finished
from godelpy.semantics.operators import Application, Reading

_LONGEST_QUOTE = 40
_DIVIDING = "Integers are divided by `Div`, or by `//` to give a Rational"


class Place(NamedTuple):
    """Why a term must have the type it must: it is argument ``index`` of ``symbol``."""

    symbol: Symbol
    index: int  # type: ignore[assignment]


def quoted(span: Span) -> str:
    text = " ".join(span.source.text[span.start : min(span.end, span.start + 4 * _LONGEST_QUOTE)].split())
    return f"`{text if len(text) <= _LONGEST_QUOTE else text[: _LONGEST_QUOTE - 3] + '...'}`"


def mismatch(
    span: Span, found: Partial | str, expected: Partial, place: Place | None, origin: tuple[Span, str] | None
) -> Diagnostic:
    """``found`` is a type, or words for a kind of term. ``origin`` says where that type came from."""
    names: dict[Unknown, Param] = {}
    wanted = finished(expected, names)
    given = None if isinstance(found, str) else finished(found, names)
    description = f"is {found}" if given is None else f"has type {given}"
    notes = [origin] if origin and origin[0] != span else []
    if place is None:
        demand = f"{wanted} is needed here"
    elif place.symbol in (EQUAL, UNEQUAL):
        demand = f"the other side of `{place.symbol.name}` has type {wanted}"
    else:
        demand = f"argument {place.index + 1} of {place.symbol.name} needs {wanted}"
        notes.append((place.symbol.span, place.symbol.declaration))
    fixed = [p for type_ in (wanted, given) if type_ for p in parameters(type_) if p not in names.values()]
    hint, code = None, "type"
    if fixed and not (isinstance(wanted, Param) and wanted in names.values()):
        code = "head-condition"
        hint = (
            f"a statement must hold for every type `{fixed[0]}` in its predicate's declaration; declare a narrower type"
        )
    elif names and given and (isinstance(wanted, Param) or isinstance(given, Param)):
        hint = "no type can contain itself"
    elif place and place.symbol is INTERVAL:
        hint = "a range is over Integers; for other types write `a < x & x < b`"
    elif place and place.symbol.name == "/" and str(given) == "Integer":
        hint = _DIVIDING
    return error(code, f"{quoted(span)} {description}, but {demand}", span, hint, *notes)


def unsettled(failure: Unsettled) -> Diagnostic:
    choice = failure.choice
    if not failure.rivals:
        return no_option(choice)
    meanings = [option.meaning for option in failure.rivals]
    if isinstance(meanings[0], Symbol):
        notes = [(symbol.span, f"it could be {symbol.declaration}, of module {symbol.module}") for symbol in meanings]
        hint = "use it with arguments whose types tell them apart, or import only one of the modules"
        return error("ambiguous", f"{choice.subject} is ambiguous here", choice.span, hint, *notes)
    readings = [(NOWHERE, f"it could be {_bracketed(reading, choice.span)}") for reading, _ in meanings]
    return error(
        "ambiguous", f"{quoted(choice.span)} has more than one reading", choice.span, "add brackets", *readings
    )


def no_option(choice: Choice) -> Diagnostic:
    names: dict[Unknown, Param] = {}
    types = [str(finished(type_, names)) for type_ in choice.types]
    symbols = [option.meaning for option in choice.options if isinstance(option.meaning, Symbol)]
    if symbols and not symbols[0].is_type:
        result = f" -> {types.pop()}" if symbols[0].result else ""
        notes = [(symbol.span, f"module {symbol.module} has {symbol.declaration}") for symbol in symbols]
        message = f"no {choice.subject} has the type needed here, {' * '.join(types)}{result}"
        hint = _DIVIDING if symbols[0].name == "/" and "Integer" in types else None
        return error("type", message, choice.span, hint, *notes)
    if choice.subject:
        allowed = " or ".join(symbol.name for symbol in symbols)
        if not symbols:
            return error("type", f"{choice.subject} must be Rational or Float", choice.span, "add `IMPORT Rationals.`")
        return error("type", f"{choice.subject} must be {allowed}, but {types[0]} is needed here", choice.span)
    found = f", whose parts have the types {', '.join(types)}" if types else ""
    return error("type", f"no operators fit {quoted(choice.span)}{found}", choice.span)


def _bracketed(reading: Reading, within: Span, outermost: bool = True) -> str:
    if not isinstance(reading, Application) or not reading.candidates[0].indicator:
        return within.source.text[reading.start : reading.end]
    parts = [_bracketed(arg, within, False) for arg in reading.args]
    parts.insert(0 if reading.candidates[0].is_prefix else 1, reading.name.text)
    return " ".join(parts) if outermost else f"({' '.join(parts)})"
