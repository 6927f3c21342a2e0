"""Descriptions of a program's symbols, for completion and documentation."""

from __future__ import annotations

from dataclasses import dataclass

from godelpy.language.modules import CheckedProgram
from godelpy.language.source import NOWHERE, Span
from godelpy.language.symbols import Symbol


@dataclass(frozen=True)
class SymbolInfo:
    """``signature`` is its type alone. ``doc`` is the comment above its declaration. ``delays`` are as written."""

    name: str
    category: str
    module: str
    signature: str
    declaration: str
    doc: str
    place: str | None
    delays: tuple[str, ...]


def describe(symbol: Symbol, program: CheckedProgram, with_delays: bool) -> SymbolInfo:
    module = program.modules.get(symbol.module)
    span = module.declared[symbol] if module else NOWHERE
    delays = module.definition(symbol).delays if with_delays and module and symbol.is_relation else []
    return SymbolInfo(
        symbol.name,
        symbol.category.value,
        symbol.module,
        symbol.signature,
        symbol.declaration,
        comment_above(span),
        None if span is NOWHERE else str(span),
        tuple(" ".join(delay.span.text.split()) for delay in delays),
    )


def comment_above(span: Span) -> str:
    """The comment lines directly above a place, without their ``%``."""
    text, lines = span.source.text, []
    end = text.rfind("\n", 0, span.start)
    while end > 0:
        start = text.rfind("\n", 0, end)
        line = text[start + 1 : end].strip()
        if not line.startswith("%"):
            break
        lines.append(line.lstrip("%").removeprefix(" "))
        end = start
    return "\n".join(reversed(lines))
