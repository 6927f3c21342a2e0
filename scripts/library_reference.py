#!/usr/bin/env python3
"""Write docs/library.md from the comments and declarations of the system modules."""

from __future__ import annotations

import re
from pathlib import Path

import godelpy
from godelpy import SymbolInfo

PAGE = Path(__file__).parent.parent / "docs" / "library.md"

MODULES = (
    *("Integers", "Rationals", "Floats", "Numbers"),
    *("Lists", "Sets", "Strings", "Tables", "Aggregates"),
    *("IO", "NumbersIO"),
)

INTRODUCTION = """\
# The library

<!-- Written by scripts/library_reference.py from the comments in stdlib/. Edit those, and run it again. -->

`IMPORT Lists.` makes a system module accessible, and with it the modules that it passes on. `;doc NAME` shows these
entries in the [REPL](repl.md). A call that does not meet its [DELAY](language.md#delay) declaration waits. Functions
of numbers, sets and strings are [evaluated](language.md#evaluated-terms) wherever they stand.
"""

#: A comment often starts with the form it describes: "Member(x, xs): x is ...", or "x Div y is the ...".
_FORM = re.compile(r"\w+\([^)]*\)|-?[a-z]\w*(?: \S+ [a-z]\w*)?(?=:| is )")


def reference() -> str:
    programs = {name: godelpy.load(name) for name in MODULES}
    contents = [f"| [{name}](#{name.lower()}) | {', '.join(_passed_on(programs[name]))} |" for name in MODULES]
    table = "\n".join(["| Module | Passes on |", "|---|---|", *contents])
    return "\n".join([INTRODUCTION, table + "\n", *map(_section, programs.values())])


def _passed_on(program: godelpy.Program) -> list[str]:
    visible = {symbol.module for symbol in program.symbols()}
    return [name for name in MODULES if name in visible and name != program.name]


def _section(program: godelpy.Program) -> str:
    # Only a search by name gives the DELAY declarations.
    named = (program.symbols(name) for name in {symbol.name for symbol in program.symbols()})
    own = sorted((symbol for symbols in named for symbol in symbols if symbol.module == program.name), key=_position)
    heading = [f"## {program.name}", "", _prose(program.modules()[program.name]), ""]
    return "\n".join([*heading, "| Declaration | Meaning |", "|---|---|", *map(_row, own), ""])


def _position(symbol: SymbolInfo) -> list[int]:
    assert symbol.place
    return [int(number) for number in symbol.place.split(":")[-2:]]


def _row(symbol: SymbolInfo) -> str:
    declarations = [symbol.declaration, *(f"DELAY {delay}" for delay in symbol.delays)]
    form = _FORM.match(symbol.doc)
    meaning = f"`{form[0]}`{_prose(symbol.doc[form.end() :])}" if form else _prose(symbol.doc)
    cells = "<br>".join(f"`{text.rstrip('.')}`" for text in declarations), meaning
    return "| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |"


def _prose(comment: str) -> str:
    return comment.replace("\n", " ")


if __name__ == "__main__":
    PAGE.write_text(reference(), encoding="utf-8")
