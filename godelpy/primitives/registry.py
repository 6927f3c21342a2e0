"""Finds the Python function behind a system predicate."""

from __future__ import annotations

from importlib import import_module

from godelpy.language.builtin import FLOAT
from godelpy.language.symbols import Symbol
from godelpy.primitives.interface import Primitive


def primitive(symbol: Symbol, domain: Symbol | None = None) -> Primitive:
    """The primitive for a system predicate without statements; only its own module's file is imported.

    ``domain`` heads the type of the call's last argument. It matters to Total and Mean, since an
    empty set does not tell whether its total is 0 or 0.0.
    """
    primitives: dict[str, Primitive] = import_module(f"{__package__}.{symbol.module.lower()}").PRIMITIVES
    for_floats = primitives.get(f"{symbol.name}/Float") if domain is FLOAT else None
    return for_floats or primitives[symbol.name]
